//! One repository, for people. Every command and the browser take their words for it from here.

use jiff::Timestamp;
use planner::choose::{Health, Status};
use planner::github::Repo;
use planner::search::Found;
use planner::stars::library::{Entry, Marks};

use crate::view::draw::{Canvas, Cell, Lines, Span, Style, age, counted, grouped, spaces};

/// The room for a label in a description of one repository.
const LABEL_COLUMN: usize = 14;

/// One line for each of `repos`.
pub(crate) fn lines<'a>(repos: impl IntoIterator<Item = &'a Repo>, now: Timestamp) -> Lines {
    lines_with(&[], repos.into_iter().map(|repo| (repo, Vec::new())), now)
}

/// The same, with the columns `more` before the description. A narrow terminal drops the last of them first.
pub(crate) fn lines_with<'a>(
    more: &[&str],
    rows: impl IntoIterator<Item = (&'a Repo, Vec<Cell>)>,
    now: Timestamp,
) -> Lines {
    let row = |(repo, more): (&Repo, Vec<Cell>)| {
        let mut cells = vec![
            Cell::name(repo.full_name.as_str(), &repo.html_url),
            Cell::count(repo.stars),
            repo.language.as_deref().unwrap_or_default().into(),
            Cell::time(repo.pushed_at, now),
        ];
        cells.extend(more);
        cells.push(Cell::prose(repo.description.as_deref().unwrap_or_default()));
        cells
    };
    let header = [&["repository", "stars", "language", "pushed"], more, &["description"]].concat();
    let last_first: Vec<&str> = more.iter().rev().copied().collect();
    Lines::new(&header, rows.into_iter().map(row).collect())
        .optional(&["pushed"])
        .optional(&last_first)
        .optional(&["language"])
}

/// One line for each star, with its health and tags.
pub(crate) fn star_lines<'a>(entries: impl IntoIterator<Item = &'a Entry>, now: Timestamp) -> Lines {
    let row = |entry: &'a Entry| {
        (&entry.star.repo, vec![health_cell(entry.health(now).status), entry.marks.tags.join(", ").into()])
    };
    lines_with(&["health", "tags"], entries.into_iter().map(row), now)
}

/// A terminal leaves `active` out, so that the others stand out.
pub(crate) fn health_cell(health: Status) -> Cell {
    Cell::differing(if health == Status::Active { spaces(0) } else { status(health) }, health.word())
}

/// Draws the entry at `position` of a list of `count`, and returns the indent for further lines.
pub(crate) fn summarise(
    canvas: &mut Canvas,
    (position, count): (usize, usize),
    repo: &Repo,
    more: Vec<String>,
    now: Timestamp,
) -> usize {
    let digits = count.to_string().len();
    let indent = digits + 2;
    let mut standing = vec![format!("★ {}", grouped(repo.stars))];
    for (holds, state) in [(repo.archived, "archived"), (repo.is_template, "template"), (repo.fork, "fork")] {
        if holds {
            standing.push(state.into());
        }
    }
    canvas.gap();
    canvas.hang(
        0,
        [Style::Dim.on(format!("{position:>digits$}  "))],
        [name(repo), spaces(2), Style::Plain.list(standing)],
    );
    canvas.prose(indent, repo.description.as_deref().unwrap_or_default());
    canvas.line(indent, [Style::Dim.list(facts(repo, now).into_iter().chain(more))]);
    canvas.line(indent, [address(repo)]);
    indent
}

/// What follows a summary: the health where it says more than the summary did, and the user's own words.
pub(crate) fn annotate(canvas: &mut Canvas, indent: usize, repo: &Repo, state: &Health, own: Option<&Marks>) {
    if state.status == Status::Deprecated || state.status == Status::Quiet || state.successor.is_some() {
        health(canvas, indent, repo, state);
    }
    if let Some(own) = own {
        marks(canvas, indent, own);
    }
}

/// `health` without a reason that would only repeat the description above it.
fn beyond_description(health: &Health, repo: &Repo) -> Health {
    let description = repo.description.as_deref().unwrap_or_default();
    let is_news = |reason: &String| !description.contains(reason.trim_end_matches('…'));
    Health { reason: health.reason.clone().filter(is_news), ..health.clone() }
}

/// The language, the licence and the last push, as far as they are known.
pub(crate) fn facts(repo: &Repo, now: Timestamp) -> Vec<String> {
    let pushed = repo.pushed_at.map(|time| format!("pushed {}", age(time, now)));
    [repo.language.clone(), license(repo), pushed].into_iter().flatten().collect()
}

/// When it was starred, as one more fact.
pub(crate) fn starred(time: Option<Timestamp>, now: Timestamp) -> Option<String> {
    time.map(|time| format!("starred {}", age(time, now)))
}

/// The one word for a project's health.
pub(crate) fn status(status: Status) -> Span {
    match status {
        Status::Archived | Status::Deprecated => Style::Warning.on(status.word()),
        // Finished software is still good.
        Status::Quiet | Status::Active => Style::Plain.on(status.word()),
    }
}

/// Why a project is not active, and what has taken its place. An active one gets no line.
pub(crate) fn health(canvas: &mut Canvas, indent: usize, repo: &Repo, health: &Health) {
    whole_health(canvas, indent, &beyond_description(health, repo));
}

/// Like [`health`], where no description stands above it.
pub(crate) fn whole_health(canvas: &mut Canvas, indent: usize, health: &Health) {
    if health.status != Status::Active {
        canvas.line(indent, health_spans(health));
    }
}

/// The tags, Lists and note of a star, if it has any.
pub(crate) fn marks(canvas: &mut Canvas, indent: usize, marks: &Marks) {
    draw_marks(canvas, indent, "lists  ".len(), marks);
}

/// Draws everything that is known about one repository.
pub(crate) fn describe(canvas: &mut Canvas, found: &Found, health: &Health, now: Timestamp) {
    draw_record(canvas, found, None, health, now);
    draw_readme(canvas, found.readme.as_deref());
}

/// Draws everything that the library knows about one star.
pub(crate) fn describe_star(canvas: &mut Canvas, entry: &Entry, readme: Option<&str>, now: Timestamp) {
    draw_record(canvas, &entry.star.repo.clone().into(), entry.star.starred_at, &entry.health(now), now);
    if !entry.former_names.is_empty() {
        let names: Vec<&str> = entry.former_names.iter().map(|name| name.as_str()).collect();
        canvas.field(0, LABEL_COLUMN, "formerly", [Style::Plain.on(names.join(", "))]);
    }
    draw_marks(canvas, 0, LABEL_COLUMN, &entry.marks);
    draw_readme(canvas, readme);
}

/// The licence's short name.
pub(crate) fn license(repo: &Repo) -> Option<String> {
    let license = repo.license.as_ref()?;
    license.spdx_id.clone().filter(|id| id != "NOASSERTION").or_else(|| license.name.clone())
}

/// The repository's full name, which leads to its page.
pub(crate) fn name(repo: &Repo) -> Span {
    Style::Title.on(repo.full_name.as_str()).linked(&repo.html_url)
}

/// It is a link too, since a terminal would not recognise an address that is wrapped.
fn address(repo: &Repo) -> Span {
    Style::Accent.on(&repo.html_url).linked(&repo.html_url)
}

fn draw_record(
    canvas: &mut Canvas,
    found: &Found,
    starred_at: Option<Timestamp>,
    health: &Health,
    now: Timestamp,
) {
    let repo = &found.repo;
    let date = |time: Timestamp| format!("{} ({})", time.strftime("%Y-%m-%d"), age(time, now));
    let yes_no = |holds: bool| Some(if holds { "yes" } else { "no" }.to_owned());
    let release = found.latest_release.as_ref().map(|release| match release.published_at {
        Some(time) => format!("{}, {}", release.tag_name, date(time)),
        None => release.tag_name.clone(),
    });
    canvas.line(0, [name(repo)]);
    canvas.prose(0, repo.description.as_deref().unwrap_or_default());
    canvas.line(0, [address(repo)]);
    canvas.gap();
    for (label, value) in [
        ("stars", Some(grouped(repo.stars))),
        ("forks", Some(grouped(repo.forks))),
        ("open issues", Some(grouped(repo.open_issues))),
        ("contributors", found.contributor_count.map(grouped)),
        ("language", repo.language.clone()),
        ("topics", Some(repo.topics.join(", ")).filter(|topics| !topics.is_empty())),
        ("license", license(repo).or(Some("none".into()))),
        ("release", release),
        ("created", repo.created_at.map(date)),
        ("updated", repo.updated_at.map(date)),
        ("pushed", repo.pushed_at.map(date)),
        ("starred", starred_at.map(date)),
        ("archived", yes_no(repo.archived)),
        ("template", yes_no(repo.is_template)),
        ("fork", yes_no(repo.fork)),
    ] {
        if let Some(value) = value {
            canvas.field(0, LABEL_COLUMN, label, [Style::Plain.on(value)]);
        }
    }
    canvas.field(0, LABEL_COLUMN, "health", health_spans(&beyond_description(health, repo)));
}

fn health_spans(health: &Health) -> Vec<Span> {
    let mut spans = vec![status(health.status)];
    if let Some(reason) = &health.reason {
        // "archived by its owner" says the word already.
        let rest = reason.strip_prefix(health.status.word()).filter(|rest| rest.starts_with(' '));
        spans.push(Style::Plain.on(rest.map_or_else(|| format!(": {reason}"), String::from)));
    }
    if let Some(successor) = &health.successor {
        spans.extend([Style::Dim.on(" → "), Style::Accent.on(successor.as_str())]);
    }
    spans
}

fn draw_marks(canvas: &mut Canvas, indent: usize, room: usize, marks: &Marks) {
    for (label, names) in [("tags", &marks.tags), ("lists", &marks.lists)] {
        if !names.is_empty() {
            canvas.field(indent, room, label, [Style::Accent.on(names.join(", "))]);
        }
    }
    for (number, line) in marks.note.iter().flat_map(|note| note.lines()).enumerate() {
        canvas.field(indent, room, if number == 0 { "note" } else { "" }, [Style::Plain.on(line)]);
    }
}

fn draw_readme(canvas: &mut Canvas, readme: Option<&str>) {
    let Some(readme) = readme else { return };
    canvas.gap();
    canvas.line(0, [Style::Title.on("README  "), Style::Dim.on(counted(readme.lines().count(), "line"))]);
    canvas.gap();
    canvas.readme(readme);
}
