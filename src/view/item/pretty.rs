//! One repository, for people.

use jiff::Timestamp;
use planner::github::Repo;
use planner::search::Found;

use crate::view::draw::{Canvas, Lines, Style, age, counted, grouped};

/// One line for each of `repos`.
pub(crate) fn lines<'a>(repos: impl IntoIterator<Item = &'a Repo>, now: Timestamp) -> Lines {
    let row = |repo: &Repo| {
        vec![
            repo.full_name.to_string(),
            repo.stars.to_string(),
            repo.language.clone().unwrap_or_default(),
            repo.pushed_at.map(|time| age(time, now)).unwrap_or_default(),
            repo.description.clone().unwrap_or_default(),
        ]
    };
    Lines::new(
        &["repository", "stars", "language", "pushed", "description"],
        repos.into_iter().map(row).collect(),
    )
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
    canvas.gap();
    let marks = [format!("★ {}", grouped(repo.stars))].into_iter().chain(states(repo));
    let title = [Style::Title.on(repo.full_name.as_str()), Style::Plain.on("  "), Style::Plain.list(marks)];
    canvas.hang(0, [Style::Dim.on(format!("{position:>digits$}  "))], title);
    canvas.text(indent, Style::Plain, repo.description.as_deref().unwrap_or_default());
    let pushed = repo.pushed_at.map(|time| format!("pushed {}", age(time, now)));
    let facts = [repo.language.clone(), license(repo), pushed].into_iter().flatten().chain(more);
    canvas.line(indent, [Style::Dim.list(facts)]);
    canvas.text(indent, Style::Accent, &repo.html_url);
    indent
}

/// Draws everything that is known about one repository.
pub(crate) fn describe(canvas: &mut Canvas, found: &Found, starred_at: Option<Timestamp>, now: Timestamp) {
    let repo = &found.repo;
    let date = |time: Timestamp| format!("{} ({})", time.strftime("%Y-%m-%d"), age(time, now));
    let yes_no = |flag: bool| Some(if flag { "yes" } else { "no" }.to_owned());
    let release = found.latest_release.as_ref().map(|release| match release.published_at {
        Some(time) => format!("{}, {}", release.tag_name, date(time)),
        None => release.tag_name.clone(),
    });
    canvas.text(0, Style::Title, repo.full_name.as_str());
    canvas.text(0, Style::Plain, repo.description.as_deref().unwrap_or_default());
    canvas.text(0, Style::Accent, &repo.html_url);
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
        value.into_iter().for_each(|value| canvas.field(0, 14, label, [Style::Plain.on(value)]));
    }
    if let Some(readme) = &found.readme {
        canvas.gap();
        canvas.line(0, [Style::Title.on("README  "), Style::Dim.on(counted(readme.lines().count(), "line"))]);
        canvas.gap();
        canvas.document(readme);
    }
}

fn states(repo: &Repo) -> impl Iterator<Item = String> {
    [(repo.archived, "archived"), (repo.is_template, "template"), (repo.fork, "fork")]
        .into_iter()
        .filter(|(holds, _)| *holds)
        .map(|(_, state)| state.into())
}

fn license(repo: &Repo) -> Option<String> {
    let license = repo.license.as_ref()?;
    license.spdx_id.clone().filter(|id| id != "NOASSERTION").or_else(|| license.name.clone())
}
