//! CSV and TSV with a header, such as Raindrop's and gitquarry's own.

use csv::{Position, ReaderBuilder, StringRecord};

use super::collect::{Collector, Mention};
use super::{Unreadable, Warning};
use crate::stars::library::address::Address;
use crate::stars::library::tag_cell;

const DELIMITERS: [u8; 4] = *b"|;\t,";
/// How far down a title and empty rows may push the header.
const HEADER_ROWS: usize = 50;
/// How much of a file is searched for the header.
const HEADER_BYTES: usize = 64 * 1024;

/// What a column holds, going by its heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Column {
    Address,
    Note,
    Tags,
    Folder,
    Other,
}

impl Column {
    fn headed(heading: &str) -> Self {
        let letters: String = heading.chars().filter(|c| c.is_alphabetic()).collect();
        match letters.to_lowercase().as_str() {
            "url" | "htmlurl" | "link" | "href" | "address" | "source" | "github" | "githuburl" | "repo"
            | "repourl" | "repository" | "repositoryurl" | "fullname" | "ownername" | "ownerrepo"
            | "project" => Self::Address,
            "note" | "notes" | "mynotes" | "comment" | "comments" | "memo" | "remark" | "remarks" => {
                Self::Note
            }
            "tag" | "tags" | "mytags" | "label" | "labels" => Self::Tags,
            "folder" | "collection" | "category" => Self::Folder,
            _ => Self::Other,
        }
    }
}

/// The row that names a table's columns.
pub(super) struct Header {
    delimiter: u8,
    columns: Vec<Column>,
    /// Parts the tags in a cell.
    split_tags: fn(&str) -> Vec<String>,
    /// The offset of the first row below it.
    body: usize,
}

impl Header {
    /// The row above the first address that names the most known columns, under any delimiter.
    pub(super) fn find(text: &str) -> Option<Self> {
        let head = crate::text::prefix(text, HEADER_BYTES);
        let mut candidates = Vec::new();
        for delimiter in DELIMITERS {
            for row in rows(head, 0, delimiter).take(HEADER_ROWS) {
                if is_an_entry(&row) {
                    break;
                }
                if row.cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 1 {
                    candidates.push(Self::of(&row, delimiter));
                }
            }
        }
        let known = |header: &Self| header.columns.iter().filter(|&&column| column != Column::Other).count();
        // Of equals, `max_by_key` takes the last, and the topmost is wanted.
        candidates.into_iter().rev().filter(|header| known(header) > 0).max_by_key(known)
    }

    fn of(row: &Row, delimiter: u8) -> Self {
        // In gitquarry's own export, a comma is part of a tag.
        let is_our_own = row.cells.iter().any(|heading| heading == "health_reason");
        Self {
            delimiter,
            columns: row.cells.iter().map(Column::headed).collect(),
            split_tags: if is_our_own { tag_cell::split } else { split_at_any_separator },
            body: row.end,
        }
    }

    /// The columns that are not read, in a table that has tags but no heading for notes.
    fn may_hold_notes(&self, address_column: usize) -> Vec<usize> {
        let has = |wanted| self.columns.contains(&wanted);
        if has(Column::Note) || !has(Column::Tags) && !has(Column::Folder) {
            return Vec::new();
        }
        let is_unread = |&index: &usize| self.columns[index] == Column::Other && index != address_column;
        (0..self.columns.len()).filter(is_unread).collect()
    }

    fn cells(&self, row: &Row, wanted: Column) -> Vec<String> {
        let cells = self.columns.iter().zip(&row.cells);
        cells
            .filter(|&(&column, _)| column == wanted)
            .map(|(_, cell)| without_formula_guards(cell.trim()))
            .collect()
    }
}

fn split_at_any_separator(cell: &str) -> Vec<String> {
    cell.split([',', ';', '|', '\n']).map(String::from).collect()
}

/// Whether `row` is about a repository, though its tag may be "tag". Beside a heading for addresses, "Pros/Cons"
/// is one more heading.
fn is_an_entry(row: &Row) -> bool {
    let starts_with_a_name = row.cells.get(0).is_some_and(|cell| Address::parse(cell.trim()).is_some());
    let heads_addresses = row.cells.iter().any(|cell| Column::headed(cell) == Column::Address);
    row.cells.iter().any(|cell| cell.contains("://")) || starts_with_a_name && !heads_addresses
}

pub(super) fn read(text: &str, header: &Header, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
    let address_column = address_column(text, header, collector);
    if header.columns.iter().all(|column| matches!(column, Column::Address | Column::Other)) {
        collector.warn(Warning::OnlyAddresses);
    }
    let mut unread = header.may_hold_notes(address_column);
    for row in rows(text, header.body, header.delimiter) {
        let line = collector.line_at(row.start);
        if has_open_quote(&text[row.start..row.end], header.delimiter) {
            return Err(Unreadable::OpenQuote { line });
        }
        if row.cells.iter().skip(header.columns.len()).any(|cell| !cell.trim().is_empty()) {
            return Err(Unreadable::WideRow { line });
        }
        if row.cells.iter().all(|cell| cell.trim().is_empty()) {
            continue;
        }
        let is_prose = |&&index: &&usize| row.cells.get(index).is_some_and(|cell| cell.trim().contains(' '));
        if let Some(index) = unread.iter().find(is_prose) {
            collector.warn(Warning::UnreadColumn { column: index + 1 });
            unread.clear();
        }
        let mut mention = Mention { notes: header.cells(&row, Column::Note), ..Mention::default() };
        for tags in header.cells(&row, Column::Tags) {
            mention.tags.extend((header.split_tags)(&tags));
        }
        for path in
            header.cells(&row, Column::Folder).iter().filter(|path| !path.eq_ignore_ascii_case("unsorted"))
        {
            mention.tags.extend(path.split('/').map(String::from));
        }
        collector.add_at_address(line, row.cells.get(address_column).unwrap_or_default(), mention)?;
    }
    Ok(())
}

/// The column with the most repositories in it, among those headed as addresses if any of them has one.
fn address_column(text: &str, header: &Header, collector: &mut Collector<'_>) -> usize {
    let mut counts = vec![0_usize; header.columns.len()];
    for row in rows(text, header.body, header.delimiter) {
        for ((count, column), cell) in counts.iter_mut().zip(&header.columns).zip(&row.cells) {
            let may_hold_one = matches!(column, Column::Address | Column::Other) && cell.contains('/');
            *count += usize::from(may_hold_one && collector.repository_in(cell).is_ok());
        }
    }
    let fitness =
        |&index: &usize| (header.columns[index] == Column::Address && counts[index] > 0, counts[index]);
    let best = (0..counts.len()).rev().max_by_key(fitness).unwrap_or(0);
    let has_rival = (best + 1..counts.len()).any(|other| fitness(&other) == fitness(&best));
    if has_rival && counts[best] > 0 && header.columns[best] != Column::Address {
        collector.warn(Warning::GuessedColumn { column: best + 1 });
    }
    best
}

/// A record, and the offsets between which it lies.
struct Row {
    cells: StringRecord,
    start: usize,
    end: usize,
}

/// The records of `text` from the offset `from`.
fn rows(text: &str, from: usize, delimiter: u8) -> impl Iterator<Item = Row> {
    let body = &text.as_bytes()[from..];
    let mut reader =
        ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(body);
    let offset = move |position: &Position| text.floor_char_boundary(from + position.byte() as usize);
    std::iter::from_fn(move || {
        let after_last = offset(reader.position());
        let mut cells = StringRecord::new();
        // Text in memory with rows of any width leaves the reader nothing to fail on.
        if !reader.read_record(&mut cells).ok()? {
            return None;
        }
        let end = offset(reader.position());
        let start = end - text[after_last..end].trim_start_matches('\n').len();
        Some(Row { cells, start, end })
    })
}

/// Whether a quoted cell of `row` runs over a line end and is not closed as a cell should be. The CSV
/// reader would silently take the rows that follow as its text.
fn has_open_quote(row: &str, delimiter: u8) -> bool {
    let ends_a_cell = |byte: &u8| *byte == delimiter || *byte == b'\n';
    let mut bytes = row.bytes().peekable();
    while let Some(first) = bytes.next() {
        if first == b'"' {
            let mut spans_lines = false;
            loop {
                match bytes.next() {
                    None => return true,
                    Some(b'"') if bytes.next_if_eq(&b'"').is_none() => break,
                    Some(byte) => spans_lines |= byte == b'\n',
                }
            }
            while bytes.next_if_eq(&b' ').is_some() {}
            if spans_lines && !bytes.peek().is_none_or(ends_a_cell) {
                return true;
            }
        }
        if !ends_a_cell(&first) {
            bytes.find(ends_a_cell);
        }
    }
    false
}

/// Exports put an apostrophe wherever a spreadsheet could start a cell and take it for a formula.
fn without_formula_guards(cell: &str) -> String {
    let is_formula = |text: &&str| text.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    cell.split_inclusive([';', '\n'])
        .map(|part| part.strip_prefix('\'').filter(is_formula).unwrap_or(part))
        .collect()
}
