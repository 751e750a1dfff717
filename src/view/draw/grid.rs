//! A table whose cells wrap, so that nothing in it is lost.

use super::fit::{Align, cut, line_width, narrow, pad, trimmed, wrap};
use super::span::{Line, Style};

const SEPARATOR: &str = " │ ";
const CROSSING: &str = "─┼─";
/// Text wrapped into a narrower column is harder to read than the same text in a list.
const NARROWEST_WRAPPED: usize = 12;
const MOST_COLUMNS: usize = 40;

/// The lines of one cell.
pub(super) type Cell = Vec<Line>;

#[derive(Default)]
pub(super) struct Grid {
    /// Empty if the table has none.
    pub(super) header: Vec<Cell>,
    pub(super) rows: Vec<Vec<Cell>>,
    /// Columns beyond these keep to the left.
    pub(super) alignments: Vec<Align>,
}

/// A column with something in it.
struct Column {
    index: usize,
    width: usize,
}

impl Grid {
    /// The table in at most `room` columns: side by side if that is readable, or else as a list.
    pub(super) fn lay_out(mut self, room: usize) -> Vec<Line> {
        self.rows.retain(|row| has_text(row));
        match self.columns(room) {
            Some(columns) => self.side_by_side(&columns),
            None => self.listed(room),
        }
    }

    fn columns(&self, room: usize) -> Option<Vec<Column>> {
        let count = self.rows.iter().map(Vec::len).fold(self.header.len(), usize::max);
        if count > MOST_COLUMNS {
            return None;
        }
        let widest = |index: usize| {
            let cells = self.rows.iter().chain([&self.header]).filter_map(|row| row.get(index));
            cells.flatten().map(|line| line_width(line)).max().unwrap_or(0)
        };
        let mut columns: Vec<Column> =
            (0..count).map(|index| Column { index, width: widest(index) }).collect();
        columns.retain(|column| column.width > 0);

        let separators = SEPARATOR.chars().count() * columns.len().saturating_sub(1);
        let mut widths: Vec<usize> = columns.iter().map(|column| column.width).collect();
        narrow(&mut widths, room.checked_sub(separators)?);
        for (column, width) in columns.iter_mut().zip(widths) {
            if width < column.width.min(NARROWEST_WRAPPED) {
                return None;
            }
            column.width = width;
        }
        Some(columns)
    }

    fn side_by_side(&self, columns: &[Column]) -> Vec<Line> {
        let dashes: Vec<String> = columns.iter().map(|column| "─".repeat(column.width)).collect();
        let rule = vec![Style::Dim.on(dashes.join(CROSSING))];
        let rows: Vec<Vec<Line>> = self.rows.iter().map(|row| self.row(row, columns)).collect();
        // Once rows take several lines, only a rule shows where each ends.
        let is_ruled = rows.iter().any(|row| row.len() > 1);

        let mut lines = self.row(&self.header, columns);
        for (number, row) in rows.into_iter().enumerate() {
            if !lines.is_empty() && (number == 0 || is_ruled) {
                lines.push(rule.clone());
            }
            lines.extend(row);
        }
        lines
    }

    fn row(&self, cells: &[Cell], columns: &[Column]) -> Vec<Line> {
        let wrap_cell = |column: &Column| -> Cell {
            cells.get(column.index).into_iter().flatten().flat_map(|line| wrap(line, column.width)).collect()
        };
        let wrapped: Vec<Cell> = columns.iter().map(wrap_cell).collect();
        let mut lines = vec![Line::new(); wrapped.iter().map(Vec::len).max().unwrap_or(0)];
        for (number, line) in lines.iter_mut().enumerate() {
            for (column, cell) in columns.iter().zip(&wrapped) {
                if !line.is_empty() {
                    line.push(Style::Dim.on(SEPARATOR));
                }
                let align = self.alignments.get(column.index).copied().unwrap_or_default();
                line.extend(pad(cell.get(number).map_or(&[], Vec::as_slice), column.width, align));
            }
        }
        lines.into_iter().map(trimmed).collect()
    }

    /// Each row as a paragraph, with each cell after its heading.
    fn listed(mut self, room: usize) -> Vec<Line> {
        if self.rows.is_empty() {
            self.rows.push(std::mem::take(&mut self.header));
        }
        // Cut once for all rows, since a heading may be as long as a README.
        let headings: Vec<Option<Line>> =
            self.header.iter().map(|heading| heading.first().map(|line| cut(line, room / 2))).collect();
        let mut lines = Vec::new();
        for row in self.rows {
            if !lines.is_empty() {
                lines.push(Line::new());
            }
            for (index, mut cell) in row.into_iter().enumerate() {
                if let (Some(Some(heading)), Some(first)) = (headings.get(index), cell.first_mut()) {
                    first.splice(..0, heading.iter().cloned().chain([Style::Dim.on(": ")]));
                }
                lines.extend(cell.iter().flat_map(|line| wrap(line, room)));
            }
        }
        lines
    }
}

fn has_text(row: &[Cell]) -> bool {
    row.iter().flatten().any(|line| line_width(line) > 0)
}
