//! One result, on one line.

use planner::choose::Status;

use super::with_matches;
use crate::browse::listing::Row;
use crate::browse::state::{Source, State};
use crate::view::draw::{Align, Line, Style, abbreviated, cut, line_width, pad, spaces, width, with_emoji};

const WIDEST_NAME: usize = 38;
/// An owner is cut no shorter than this to make room for the repository's own name.
const SHORTEST_OWNER: usize = 4;
const LANGUAGE_COLUMN: usize = 10;
/// A narrower list has room for names only.
const ROOM_FOR_COLUMNS: usize = 40;

pub(super) fn line(state: &State, row: &Row, is_selected: bool) -> Line {
    let room = usize::from(state.layout.list.width);
    let words = &state.listing().answer.words;
    let mut line = vec![Style::Strong.on(if is_selected { "› " } else { "  " })];
    if state.source == Source::GitHub {
        line.push(Style::Title.on(if row.star.is_some() { "✓ " } else { "  " }));
    }

    let rest = room.saturating_sub(line_width(&line));
    let name_room = if room < ROOM_FOR_COLUMNS { rest } else { (rest * 9 / 20).min(WIDEST_NAME) };
    let name = row.repo.name();
    let owner_room = name_room.saturating_sub(width(name) + 1).max(SHORTEST_OWNER);
    let mut full_name = cut(&with_matches(&[Style::Dim.on(row.repo.owner())], words), owner_room);
    full_name.push(Style::Dim.on("/"));
    full_name.extend(with_matches(&[if row.is_weak { Style::Dim } else { Style::Plain }.on(name)], words));
    line.extend(pad(&full_name, name_room, Align::Left));
    if room < ROOM_FOR_COLUMNS {
        return line;
    }

    line.push(Style::Dim.on(format!(" {:>4}★ ", abbreviated(row.repo.stars))));
    let language = Style::Plain.on(row.repo.language.as_deref().unwrap_or_default());
    line.extend(pad(&[language], LANGUAGE_COLUMN, Align::Left));
    if row.health.status != Status::Active {
        line.extend([spaces(1), crate::view::item::pretty::status(row.health.status)]);
    }
    let mut remarks: Line = Vec::new();
    for tag in row.star.iter().flat_map(|star| &star.marks.tags) {
        remarks.push(Style::Accent.on(format!(" #{tag}")));
    }
    if let Some(description) = &row.repo.description {
        remarks.extend([spaces(1), Style::Dim.on(with_emoji(description.trim()))]);
    }
    line.extend(with_matches(&remarks, words));
    cut(&line, room - 1)
}
