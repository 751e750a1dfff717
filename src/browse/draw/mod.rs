//! The state as a screenful of cells. Drawing decides nothing.

mod rows;
mod sheet;
mod words;

use planner::stars::KeywordQuery;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::widgets::{Clear, Widget};

use super::event::Message;
use super::input::Input;
use super::keys::KEYS;
use super::state::{Focus, Source, State};
use crate::view::draw::{Canvas, Line, Span, Style, Surface, cut, line_width, marked, plain_text, spaces};
use sheet::Sheet;

/// The least width at which the query line also names the sources.
const ROOM_FOR_TABS: u16 = 40;
const KEY_COLUMN: usize = 17;

/// Draws `state` on `buffer`, and returns where the cursor belongs.
pub(super) fn draw(state: &State, buffer: &mut Buffer, color: bool) -> Option<Position> {
    let mut sheet = Sheet::new(buffer, color);
    let layout = state.layout;
    if let Focus::Keys(scroll) = state.focus {
        title(
            &mut sheet,
            Rect { width: layout.query.width, ..layout.list_title },
            vec![Style::Title.on("Keys")],
            None,
        );
        key_list(&mut sheet, layout.body, scroll);
    } else {
        list(&mut sheet, state);
        preview(&mut sheet, state);
    }
    if let Some(message) = &state.message {
        status(&mut sheet, layout.body, message);
    }
    sheet.line(layout.keys, &words::main_keys(state, layout.keys.width.into()));

    match &state.focus {
        Focus::Tags(prompt) => input(&mut sheet, layout.query, "tags ❯ ", &prompt.input),
        Focus::Query | Focus::Keys(_) => {
            let area = tabs(&mut sheet, layout.query, state.source);
            input(&mut sheet, area, "❯ ", &state.query)
        }
    }
}

/// Names the sources at the right of `area`, and returns the rest of it.
fn tabs(sheet: &mut Sheet<'_>, mut area: Rect, current: Source) -> Rect {
    if area.width < ROOM_FOR_TABS {
        return area;
    }
    for (source, label) in [(Source::GitHub, " GitHub "), (Source::Stars, " Stars ")] {
        let width = label.len() as u16;
        area.width -= width;
        let tab = Rect { x: area.right(), width, ..area };
        if source == current {
            sheet.line(tab, &[Style::Strong.on(label)]);
            sheet.highlight(tab);
        } else {
            sheet.line(tab, &[Style::Dim.on(label)]);
        }
    }
    area
}

fn input(sheet: &mut Sheet<'_>, area: Rect, prompt: &str, input: &Input) -> Option<Position> {
    if area.is_empty() {
        return None;
    }
    let prompt_width = (prompt.chars().count() as u16).min(area.width / 2);
    sheet.text(Rect { width: prompt_width, ..area }, Style::Title, prompt);
    let field = Rect { x: area.x + prompt_width, width: area.width - prompt_width, ..area };
    let (text, column) = input.window(field.width.into());
    sheet.text(field, Style::Plain, text);
    Some(Position::new(field.x + column as u16, field.y))
}

fn list(sheet: &mut Sheet<'_>, state: &State) {
    let area = state.layout.list;
    let listing = state.listing();
    let position = listing.selected().map(|_| words::position(listing));
    title(sheet, state.layout.list_title, words::summary(state), position);
    if listing.selected().is_none() {
        let mut canvas = canvas(area);
        for advice in words::advice(state) {
            canvas.gap();
            canvas.text(2, Style::Plain, advice);
        }
        sheet.lines(area, canvas.into_lines());
    }
    let rows = listing.answer.rows.iter().enumerate().skip(listing.top());
    for (place, (position, row)) in area.rows().zip(rows) {
        let is_selected = position == listing.position();
        sheet.line(place, &rows::line(state, row, is_selected));
        if is_selected {
            sheet.highlight(place);
        }
    }
}

fn preview(sheet: &mut Sheet<'_>, state: &State) {
    let layout = state.layout;
    let listing = state.listing();
    for place in layout.divider.rows() {
        sheet.text(place, Style::Dim, if place.y == layout.preview_title.y { "┬" } else { "│" });
    }
    let name = listing.selected().map(|row| Style::Title.on(row.repo.full_name.as_str()));
    let progress = match state.previewed {
        Some((Source::GitHub, _)) if state.preview.is_awaited() => Some("fetching the README".to_owned()),
        _ => state.preview.progress().map(|percent| format!("{percent}%")),
    };
    title(sheet, layout.preview_title, name.into_iter().collect(), progress);
    sheet
        .lines(layout.preview, state.preview.visible().map(|line| with_matches(line, &listing.answer.words)));
}

/// A rule with `label` at its left, and `note` at its right if there is room for both.
fn title(sheet: &mut Sheet<'_>, area: Rect, label: Line, note: Option<String>) {
    let room = usize::from(area.width);
    let mut line = vec![Style::Dim.on("─")];
    if !label.is_empty() {
        line.push(spaces(1));
        line.extend(cut(&label, room.saturating_sub(3)));
        line.push(spaces(1));
    }
    let left = room.saturating_sub(line_width(&line));
    let note =
        note.map(|note| format!(" {note} ─")).filter(|note| note.chars().count() < left).unwrap_or_default();
    line.push(Style::Dim.on("─".repeat(left - note.chars().count()) + &note));
    sheet.line(area, &line);
}

fn key_list(sheet: &mut Sheet<'_>, area: Rect, scroll: usize) {
    let mut canvas = canvas(area);
    for (keys, meaning) in KEYS.iter().skip(scroll) {
        canvas.hang(2, [Style::Accent.on(format!("{keys:KEY_COLUMN$}"))], [Style::Plain.on(meaning)]);
    }
    sheet.lines(area, canvas.into_lines());
}

/// Covers the last lines of `body`, as many as the message needs, so that nothing else moves.
fn status(sheet: &mut Sheet<'_>, body: Rect, message: &Message) {
    let (style, mark, text) = match message {
        Message::Note(text) => (Style::Accent, " › ", text),
        Message::Problem(text) => (Style::Warning, " ! ", text),
    };
    let mut canvas = canvas(body);
    canvas.hang(0, [style.on(mark)], [style.on(text)]);
    let lines = canvas.into_lines();
    let height = lines.len().min(body.height.div_ceil(2).into()) as u16;
    let area = Rect { y: body.bottom() - height, height, ..body };
    Clear.render(area, sheet.buffer);
    sheet.lines(area, lines);
}

fn canvas(area: Rect) -> Canvas {
    Canvas::on(Surface::Terminal { columns: area.width.saturating_sub(1).into() })
}

fn with_matches(line: &[Span], words: &KeywordQuery) -> Line {
    marked(line, &words.highlights(&plain_text(line)))
}
