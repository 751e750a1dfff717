//! What the view says about itself: its titles, its advice and its main keys.

use std::time::Duration;

use planner::{Phase, Progress};

use crate::browse::listing::{Listing, Pending, Question, Wait};
use crate::browse::state::{Focus, Library, Source, State};
use crate::view::draw::{Line, Style, grouped, line_width, waiting};

/// What the list holds, or what it is waiting for.
pub(super) fn summary(state: &State) -> Line {
    let listing = state.listing();
    // The library answers too quickly for its activity to be read, unless it has progress to report.
    if let Some(pending) = &listing.pending
        && (state.source == Source::GitHub || pending.progress.is_some())
    {
        return activity(pending);
    }
    let answer = &listing.answer;
    let Some(question) = &listing.question else { return Line::new() };
    let mut facts = vec![match question {
        Question::Keywords(text) if text.is_empty() => "newest stars".to_owned(),
        Question::Keywords(_) => "by keyword".to_owned(),
        Question::Hybrid(_) => "by keyword and meaning".to_owned(),
        Question::Similar(name) => format!("similar to {name}"),
        Question::Search(text) => format!("found for “{text}”"),
        Question::Suggest(text) => format!("suggested for “{text}”"),
    }];
    if let Some(corrected) = &answer.corrected {
        facts.insert(0, format!("read as “{corrected}”"));
    }
    if answer.rows.first().is_some_and(|row| row.is_weak) {
        facts.insert(0, "no close match".to_owned());
    }
    let starred = answer.rows.iter().filter(|row| row.star.is_some()).count();
    if state.source == Source::GitHub && starred > 0 {
        facts.push(format!("✓ {starred} starred"));
    }
    vec![Style::Plain.list(facts)]
}

fn activity(pending: &Pending) -> Line {
    let words = match (pending.wait, pending.progress) {
        (Some(Wait { seconds, rate_limited }), _) => {
            return vec![Style::Warning.on(waiting(Duration::from_secs(seconds), rate_limited))];
        }
        (None, Some(Progress { phase: phase @ Phase::Downloading, done, total: Some(total @ 1..), .. })) => {
            format!("{phase} {}%", 100 * done / total)
        }
        (None, Some(Progress { phase, done, total: Some(total @ 2..), .. })) => {
            format!("{phase} {done}/{total}")
        }
        (None, Some(Progress { phase, .. })) => format!("{phase}…"),
        (None, None) => format!("{}…", Phase::Searching),
    };
    vec![Style::Accent.on(words)]
}

/// Such as `3/120`, or `3/30+` where the total is not known.
pub(super) fn position(listing: &Listing) -> String {
    let answer = &listing.answer;
    let position = grouped(listing.position() + 1);
    let shown = grouped(answer.rows.len());
    match answer.total {
        Some(total) if answer.has_more => format!("{position}/{}", grouped(total)),
        Some(total) if total > answer.rows.len() => format!("{position}/{shown} of {}", grouped(total)),
        None if answer.has_more => format!("{position}/{shown}+"),
        _ => format!("{position}/{shown}"),
    }
}

/// The paragraphs that stand in an empty list.
pub(super) fn advice(state: &State) -> Vec<&'static str> {
    let listing = state.listing();
    let mut advice = match (state.source, &listing.question) {
        _ if listing.is_stale() => Vec::new(),
        (Source::Stars, None) => Vec::new(),
        (Source::Stars, Some(_)) => vec!["No stars match. Tab looks on GitHub."],
        (Source::GitHub, _) if state.enter_searches() => {
            vec![
                "Enter searches GitHub for these words.",
                "Ctrl-G suggests repositories for a need in plain words.",
            ]
        }
        (Source::GitHub, Some(Question::Search(_))) => {
            vec![
                "No repositories found. GitHub needs every word to match, so try fewer, or Ctrl-G for suggestions.",
            ]
        }
        (Source::GitHub, _) => vec!["No repositories found."],
    };
    if state.library == Library::Missing && listing.pending.is_none() {
        advice
            .insert(0, "You have no star library yet. To make one, run: gitquarry stars sync --with-readmes");
    }
    advice
}

/// The keys that matter most just now, as many as fit in `room`. The last is always among them.
pub(super) fn main_keys(state: &State, room: usize) -> Line {
    let mut keys = match state.focus {
        Focus::Query => query_keys(state),
        Focus::Keys(_) => vec![("↑↓", "scroll"), ("Esc", "back")],
        Focus::Tags(_) => vec![("Enter", "save"), (",", "between tags"), ("Esc", "cancel")],
    };
    loop {
        let spans = keys.iter().flat_map(|(key, meaning)| {
            [Style::Accent.on(format!(" {key} ")), Style::Dim.on(format!("{meaning} "))]
        });
        let line: Line = spans.collect();
        if line_width(&line) <= room || keys.len() == 1 {
            return line;
        }
        keys.remove(keys.len() - 2);
    }
}

fn query_keys(state: &State) -> Vec<(&'static str, &'static str)> {
    let listing = state.listing();
    let mut keys = Vec::new();
    if state.source == Source::GitHub && listing.pending.is_some() {
        keys.push(("^X", "cancel"));
    } else {
        keys.push(("Enter", if state.enter_searches() { "search" } else { "choose" }));
    }
    if matches!(listing.question, Some(Question::Similar(_))) {
        keys.push(("^X", "back"));
    }
    match state.source {
        Source::Stars => keys.push(("Tab", "GitHub")),
        Source::GitHub => keys.extend([("Tab", "stars"), ("^G", "suggest")]),
    }
    if let Some(row) = listing.selected() {
        keys.push(("^O", "open"));
        if row.star.is_some() {
            keys.extend([("^T", "tags"), ("^E", "note"), ("^S", "similar")]);
        }
    }
    keys.extend([("Esc", "quit"), ("F1", "keys")]);
    keys
}
