//! The facts of a comparison in words, with the best of each marked.

use std::cmp::Reverse;

use jiff::Timestamp;
use planner::choose::{Fact, Status};
use planner::text::shortened;

use crate::app::choose::{Column, Compared};
use crate::view::draw::{Span, Style, age, counted, grouped};
use crate::view::item::pretty::license;

/// It follows the best value, so that the mark needs no colour.
pub(super) const BEST: char = '✓';
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const WEEKS_PER_BAR: usize = 4;
/// A tag or a licence can be as long as its author likes.
const NAME_BYTES: usize = 24;
const UNKNOWN: &str = "unknown";

pub(super) struct Sheet {
    pub(super) rows: Vec<Row>,
}

/// One fact.
pub(super) struct Row {
    pub(super) label: &'static str,
    /// One for each repository.
    pub(super) values: Vec<Span>,
}

impl Sheet {
    pub(super) fn new(compared: &Compared, now: Timestamp) -> Self {
        let all = &compared.columns[..];
        let since = |time: Option<Timestamp>| time.map_or_else(|| UNKNOWN.to_owned(), |time| age(time, now));
        let mut rows = vec![
            ranked(
                "stars",
                all,
                |one| Some(one.facts.found.repo.stars),
                |one| grouped(one.facts.found.repo.stars),
            ),
            ranked(
                "last push",
                all,
                |one| one.facts.found.repo.pushed_at,
                |one| since(one.facts.found.repo.pushed_at),
            ),
            ranked(
                "release",
                all,
                |one| one.facts.found.latest_release.as_ref()?.published_at,
                |one| release(one, now),
            ),
            ranked("contributors", all, contributor_rank, contributors),
            ranked(
                "open issues",
                all,
                |one| Some(Reverse(one.facts.found.repo.open_issues)),
                |one| grouped(one.facts.found.repo.open_issues),
            ),
            ranked("year's commits", all, |one| one.facts.commits_last_year(), commits),
            ranked("health", all, health_rank, |one| one.facts.health.status.word().to_owned()),
            plain("license", all, |one| {
                shortened(&license(&one.facts.found.repo).unwrap_or("none".into()), NAME_BYTES)
            }),
            plain("language", all, |one| one.facts.found.repo.language.clone().unwrap_or("none".into())),
        ];
        if all.iter().any(|one| one.standing.is_starred().is_some()) {
            rows.push(plain("starred", all, |one| {
                if one.standing.marks().is_some() { "yes" } else { "no" }.to_owned()
            }));
        }
        if compared.has_tree_summaries {
            rows.push(plain("tree", all, tree));
        }
        Self { rows }
    }

    pub(super) fn has_best(&self) -> bool {
        self.rows.iter().flat_map(|row| &row.values).any(|value| value.style() == Style::Accent)
    }
}

/// A fact of which no value is better than another.
fn plain(label: &'static str, columns: &[Column], text: impl Fn(&Column) -> String) -> Row {
    ranked(label, columns, |_| None::<()>, text)
}

/// A fact whose best value has the highest `merit`. Where all are equal, none is marked.
fn ranked<M: Ord>(
    label: &'static str,
    columns: &[Column],
    merit: impl Fn(&Column) -> Option<M>,
    text: impl Fn(&Column) -> String,
) -> Row {
    let best = columns.iter().map(&merit).max().flatten();
    let is_contested = columns.iter().any(|column| merit(column) != best);
    let value = |column: &Column| {
        if is_contested && merit(column) == best {
            Style::Accent.on(format!("{} {BEST}", text(column)))
        } else {
            Style::Plain.on(text(column))
        }
    };
    Row { label, values: columns.iter().map(value).collect() }
}

fn release(column: &Column, now: Timestamp) -> String {
    let Some(release) = &column.facts.found.latest_release else {
        return if column.facts.unknown.contains(&Fact::Release) { UNKNOWN } else { "none" }.to_owned();
    };
    let tag = shortened(&release.tag_name, NAME_BYTES);
    match release.published_at {
        Some(time) => format!("{tag}, {}", age(time, now)),
        None => tag,
    }
}

/// No project that has been given up is the best.
fn health_rank(column: &Column) -> Option<Status> {
    Some(column.facts.health.status).filter(|status| matches!(status, Status::Quiet | Status::Active))
}

fn contributor_rank(column: &Column) -> Option<u32> {
    if column.facts.has_countless_contributors {
        Some(u32::MAX)
    } else {
        column.facts.found.contributor_count
    }
}

fn contributors(column: &Column) -> String {
    match column.facts.found.contributor_count {
        Some(count) => grouped(count),
        None if column.facts.has_countless_contributors => "very many".to_owned(),
        None => UNKNOWN.to_owned(),
    }
}

fn commits(column: &Column) -> String {
    match (&column.facts.weekly_commits, column.facts.commits_last_year()) {
        (Some(weeks), Some(total)) => format!("{} {}", sparkline(weeks), grouped(total)),
        _ => UNKNOWN.to_owned(),
    }
}

fn tree(column: &Column) -> String {
    let Some(tree) = &column.tree else { return UNKNOWN.to_owned() };
    let at_least = if tree.truncated { "over " } else { "" };
    format!("{at_least}{}, {}", counted(tree.blobs, "file"), counted(tree.trees, "folder"))
}

/// A bar for every four weeks, oldest first. Only a month without a commit gets the lowest.
fn sparkline(weeks: &[u32]) -> String {
    let sum = |month: &[u32]| month.iter().copied().map(u64::from).sum();
    let months: Vec<u64> = weeks.rchunks(WEEKS_PER_BAR).rev().map(sum).collect();
    let busiest = months.iter().copied().max().unwrap_or(0).max(1);
    months
        .into_iter()
        .map(|commits| BARS[(commits * (BARS.len() as u64 - 1)).div_ceil(busiest) as usize])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_commit_shows_beside_any_number() {
        let months =
            |counts: &[u32]| sparkline(&counts.iter().flat_map(|&count| [count; 4]).collect::<Vec<_>>());
        assert_eq!(months(&[0, 1, u32::MAX / 2, u32::MAX]), "▁▂▅█");
        assert_eq!(months(&[0, 0]), "▁▁");
    }
}
