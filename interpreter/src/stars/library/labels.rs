//! The tags and Lists of a library, and its names for a shell to complete.

use std::cmp::Reverse;

use planner::stars::library::{LabelKind, label_key};
use rusqlite::Connection;
use serde::Serialize;

use super::error::{Error, Result};
use super::{Location, Reader, rows};

/// A tag or a List, and how many of the stars have it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Label {
    /// As it is spelled.
    pub name: String,
    /// Unstarred repositories are not counted.
    pub count: u32,
    /// Only a List has one.
    pub description: Option<String>,
}

/// A kind of word that a shell can complete from a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vocabulary {
    /// The full names of the stars.
    Stars,
    /// The tags in use.
    Tags,
    /// The names of the Lists.
    Lists,
}

impl Reader {
    /// The tags that any star has, or the Lists, those with the most stars first.
    #[doc(hidden)]
    pub fn labels(&self, kind: LabelKind) -> Result<Vec<Label>, Error> {
        self.location.read(match kind {
            LabelKind::Tag => tags,
            LabelKind::List => lists,
        })
    }
}

impl Location {
    /// The words of one kind. Nothing is made or upgraded, and a library that cannot give them has none.
    #[doc(hidden)]
    pub fn words(&self, vocabulary: Vocabulary) -> Vec<String> {
        let names = |labels: Vec<Label>| labels.into_iter().map(|label| label.name).collect();
        let read = |db: &Connection| match vocabulary {
            Vocabulary::Stars => {
                rows::all(db, "SELECT full_name FROM current_stars ORDER BY 1", [], |row| row.get(0))
            }
            Vocabulary::Tags => tags(db).map(names),
            Vocabulary::Lists => lists(db).map(names),
        };
        self.read_any_format(read).unwrap_or_default()
    }
}

pub(super) fn tags(db: &Connection) -> Result<Vec<Label>> {
    labels(db, "SELECT name, count(*), NULL FROM tags JOIN current_stars ON id = repo GROUP BY key")
}

fn lists(db: &Connection) -> Result<Vec<Label>> {
    let sql = "SELECT name,
        (SELECT count(*) FROM list_items JOIN current_stars AS star ON star.id = repo WHERE list = lists.id),
        nullif(description, '') FROM lists";
    labels(db, sql)
}

fn labels(db: &Connection, sql: &str) -> Result<Vec<Label>> {
    let mut labels: Vec<_> = rows::all(db, sql, [], |row| {
        Ok(Label { name: row.get(0)?, count: row.get(1)?, description: row.get(2)? })
    })?;
    labels.sort_by_cached_key(|label| (Reverse(label.count), label_key(&label.name)));
    Ok(labels)
}
