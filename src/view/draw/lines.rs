//! The `table` format: one line for each result.
//!
//! In a terminal the columns are aligned under a header and fitted to the width. In a pipe the cells
//! are whole, exact and separated by tabs, with no header.

use jiff::Timestamp;

use super::canvas::Canvas;
use super::emoji::with_emoji;
use super::fit::{Align, narrow, pad, width};
use super::span::{Span, Style, spaces};
use super::words::{age, grouped};

const GUTTER: usize = 2;
/// Prose is cut down to this before an optional column is left out.
const LEAST_PROSE: usize = 20;

/// A result as rows of cells.
pub(crate) struct Lines {
    header: Vec<String>,
    rows: Vec<Vec<Cell>>,
    /// The headings of the columns that a narrow terminal does without, the first to go first.
    optional: Vec<String>,
}

/// One value, as a person and as a program would have it. Any string converts into one.
pub(crate) struct Cell {
    shown: Span,
    piped: String,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Text,
    /// Keeps to the right.
    Number,
    /// Gives way first, since its start is useful without its end.
    Prose,
}

impl Cell {
    /// The name of a repository or a file, which leads to `address`.
    pub(crate) fn name(name: &str, address: &str) -> Self {
        Self { shown: Style::Accent.on(name).linked(address), piped: name.to_owned(), kind: Kind::Text }
    }

    /// `12,345` in a terminal, and `12345` in a pipe.
    pub(crate) fn count(count: impl ToString) -> Self {
        let piped = count.to_string();
        Self { shown: Style::Plain.on(grouped(&piped)), piped, kind: Kind::Number }
    }

    /// A score, to two places in a terminal.
    pub(crate) fn score(score: f64) -> Self {
        Self { shown: Style::Plain.on(format!("{score:.2}")), piped: score.to_string(), kind: Kind::Number }
    }

    /// `3 days ago` in a terminal, and the timestamp in a pipe.
    pub(crate) fn time(time: Option<Timestamp>, now: Timestamp) -> Self {
        let Some(time) = time else { return Self::from("") };
        Self { shown: Style::Dim.on(age(time, now)), piped: time.to_string(), kind: Kind::Text }
    }

    /// A description or another long text, which is the first thing to be cut.
    pub(crate) fn prose(text: &str) -> Self {
        Self { shown: Style::Plain.on(with_emoji(text.trim())), piped: text.to_owned(), kind: Kind::Prose }
    }

    /// A cell that a terminal shows as `shown`, and a pipe as `piped`.
    pub(crate) fn differing(shown: Span, piped: impl Into<String>) -> Self {
        Self { shown, piped: piped.into(), kind: Kind::Text }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::differing(Style::Plain.on(&text), text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// A column that a terminal shows.
struct Column {
    index: usize,
    kind: Kind,
    width: usize,
}

impl Lines {
    pub(crate) fn new(header: &[&str], rows: Vec<Vec<impl Into<Cell>>>) -> Self {
        Self {
            header: header.iter().map(|&heading| heading.to_owned()).collect(),
            rows: rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect(),
            optional: Vec::new(),
        }
    }

    /// One column, with no header and no word about being empty.
    pub(crate) fn bare(rows: impl IntoIterator<Item = String>) -> Self {
        Self::new(&[""], rows.into_iter().map(|text| vec![text]).collect())
    }

    /// Adds a last column.
    pub(crate) fn with_column(mut self, heading: &str, cells: impl IntoIterator<Item = String>) -> Self {
        self.header.push(heading.to_owned());
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.push(cell.into());
        }
        self
    }

    /// Lets a narrow terminal do without the columns under `headings`, the first before the others.
    pub(crate) fn optional(mut self, headings: &[&str]) -> Self {
        self.optional.extend(headings.iter().map(|&heading| heading.to_owned()));
        self
    }

    /// As [`Self::optional`], in place of any that were optional before.
    pub(crate) fn sparing_only(mut self, headings: &[&str]) -> Self {
        self.optional.clear();
        self.optional(headings)
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas) {
        if !canvas.is_terminal() {
            for row in &self.rows {
                canvas.tab_separated(row.iter().map(|cell| cell.piped.clone()));
            }
            return;
        }
        let columns = self.fitted(canvas.width());
        let is_bare = self.header.iter().all(String::is_empty);
        if self.rows.is_empty() && !is_bare {
            canvas.text(0, Style::Dim, "No results.");
        } else if !is_bare {
            canvas.row(aligned(&columns, |index| Style::Dim.on(self.header[index].to_uppercase())));
        }
        for row in &self.rows {
            canvas
                .row(aligned(&columns, |index| row.get(index).map_or(spaces(0), |cell| cell.shown.clone())));
        }
    }

    /// The columns that fit in `room`. Prose is cut first, then optional columns go, then the widest is cut.
    fn fitted(&self, room: usize) -> Vec<Column> {
        let mut columns: Vec<Column> =
            (0..self.header.len()).filter_map(|index| self.column(index)).collect();
        let for_cells = |columns: &[Column]| room.saturating_sub(GUTTER * columns.len().saturating_sub(1));
        // One very long name is cut rather than allowed to push a column out.
        let needed = |column: &Column| match column.kind {
            Kind::Prose => column.width.min(LEAST_PROSE),
            Kind::Text | Kind::Number => column.width.min(room / 2),
        };
        for heading in &self.optional {
            if columns.iter().map(needed).sum::<usize>() > for_cells(&columns) {
                columns.retain(|column| self.header[column.index] != *heading);
            }
        }

        let room = for_cells(&columns);
        let (mut prose, mut others): (Vec<_>, Vec<_>) =
            columns.iter_mut().partition(|column| column.kind == Kind::Prose);
        let kept_for_prose = prose.iter().map(|column| needed(column)).sum::<usize>().min(room / 3);
        let used = share(&mut others, room - kept_for_prose);
        share(&mut prose, room - used);
        columns
    }

    /// The column at its full width, unless it is empty.
    fn column(&self, index: usize) -> Option<Column> {
        let cells = self.rows.iter().filter_map(|row| row.get(index));
        let widest = cells.max_by_key(|cell| width(cell.shown.text()))?;
        let cells_width = width(widest.shown.text());
        (cells_width > 0).then(|| Column {
            index,
            kind: widest.kind,
            width: cells_width.max(width(&self.header[index])),
        })
    }
}

/// Narrows `columns` to fit `room`, and returns how much of it they take.
fn share(columns: &mut [&mut Column], room: usize) -> usize {
    let mut widths: Vec<usize> = columns.iter().map(|column| column.width).collect();
    narrow(&mut widths, room);
    for (column, &width) in columns.iter_mut().zip(&widths) {
        column.width = width;
    }
    widths.iter().sum()
}

fn aligned(columns: &[Column], cell: impl Fn(usize) -> Span) -> Vec<Span> {
    let mut line = Vec::new();
    for column in columns {
        let align = if column.kind == Kind::Number { Align::Right } else { Align::Left };
        line.extend(pad(&[cell(column.index)], column.width, align));
        line.push(spaces(GUTTER));
    }
    line
}

#[cfg(test)]
mod tests {
    use super::super::Surface;
    use super::*;

    fn drawn(surface: Surface) -> String {
        let now: Timestamp = "2026-03-31T12:00:00Z".parse().unwrap();
        let then = "2026-03-28T12:00:00Z".parse().ok();
        let row = |name, stars: u32, about| {
            vec![
                Cell::name(name, ""),
                Cell::count(stars),
                "".into(),
                Cell::time(then, now),
                Cell::prose(about),
            ]
        };
        let rows =
            vec![row("acme/zorb", 12_345, ":zap: Rolls\tdownhill, and never stops"), row("a/b", 7, "数据库")];
        let mut canvas = Canvas::on(surface);
        Lines::new(&["name", "stars", "tags", "pushed", "description"], rows)
            .optional(&["pushed"])
            .draw(&mut canvas);
        canvas.finish()
    }

    #[test]
    fn prose_gives_way_first_and_then_optional_columns() {
        assert_eq!(
            drawn(Surface::Terminal { columns: 52 }),
            "NAME        STARS  PUSHED      DESCRIPTION\n\
             acme/zorb  12,345  3 days ago  ⚡ Rolls downhill, a…\n\
             a/b             7  3 days ago  数据库\n"
        );
        assert_eq!(
            drawn(Surface::Terminal { columns: 40 }),
            "NAME        STARS  DESCRIPTION\n\
             acme/zorb  12,345  ⚡ Rolls downhill, a…\n\
             a/b             7  数据库\n"
        );
    }

    #[test]
    fn a_pipe_gets_every_cell_whole_and_exact() {
        assert_eq!(
            drawn(Surface::Pipe { columns: Some(20) }),
            "acme/zorb\t12345\t\t2026-03-28T12:00:00Z\t:zap: Rolls downhill, and never stops\n\
             a/b\t7\t\t2026-03-28T12:00:00Z\t数据库\n"
        );
    }
}
