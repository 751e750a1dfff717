//! Fitting a comparison to the width of the terminal.

use super::sheet::{Row, Sheet};
use crate::view::draw::{Align, Line, Span, Style, line_width, pad, spaces};

const GUTTER: usize = 2;

/// The cells of one column, from the top.
type Column = Vec<Span>;

/// A table with a column for each of `names`, or else with a row for each, if either fits in `room`.
pub(super) fn table(names: &[Span], sheet: &Sheet, room: usize) -> Option<Vec<Line>> {
    let upright = upright(names, sheet);
    if width(&upright) <= room { Some(lines(&upright)) } else { on_its_side(names, sheet, room) }
}

fn upright(names: &[Span], sheet: &Sheet) -> Vec<Column> {
    let labels = headed(spaces(0), sheet.rows.iter().map(|row| Style::Dim.on(row.label)));
    let of_repository = |(index, name): (usize, &Span)| {
        headed(name.clone(), sheet.rows.iter().map(|row| row.values[index].clone()))
    };
    [labels].into_iter().chain(names.iter().enumerate().map(of_repository)).collect()
}

/// The facts that do not fit beside the others go on in another table below, which repeats the names.
fn on_its_side(names: &[Span], sheet: &Sheet, room: usize) -> Option<Vec<Line>> {
    let names = headed(spaces(0), names.iter().cloned());
    let mut tables: Vec<Vec<Column>> = Vec::new();
    for Row { label, values } in &sheet.rows {
        let fact = headed(Style::Dim.on(label), values.iter().cloned());
        match tables.last_mut() {
            Some(table) if width(table) + GUTTER + widest(&fact) <= room => table.push(fact),
            _ => tables.push(vec![names.clone(), fact]),
        }
    }
    if tables.iter().any(|table| width(table) > room) {
        return None;
    }
    Some(tables.iter().map(|table| lines(table)).collect::<Vec<_>>().join(&Line::new()))
}

fn headed(heading: Span, cells: impl Iterator<Item = Span>) -> Column {
    [heading].into_iter().chain(cells).collect()
}

fn widest(column: &[Span]) -> usize {
    column.chunks(1).map(line_width).max().unwrap_or(0)
}

fn width(columns: &[Column]) -> usize {
    columns.iter().map(|column| widest(column) + GUTTER).sum::<usize>().saturating_sub(GUTTER)
}

fn lines(columns: &[Column]) -> Vec<Line> {
    let Some((last, others)) = columns.split_last() else { return Vec::new() };
    let line = |(row, end): (usize, &Span)| {
        let padded = |column: &Column| pad(&column[row..=row], widest(column) + GUTTER, Align::Left);
        others.iter().flat_map(padded).chain([end.clone()]).collect()
    };
    last.iter().enumerate().map(line).collect()
}
