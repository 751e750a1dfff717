//! Reading the files that people bring from other tools, whatever their shape and encoding.
//!
//! Some of these files hold passwords and keys. Only named fields are read, and no error or report
//! quotes anything but the name of a repository.

mod bookmarks;
mod collect;
mod json;
mod lines;
mod report;
mod sites;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use collect::{Collector, Mention};
pub use report::{Reason, Report, Skipped, Tally, Unreadable, Warning};
pub use sites::Sites;

use super::{Note, Tag, Waiting, address};
use crate::github::RepoName;
use crate::stars::Star;

/// The size of the largest file that is read.
pub const MOST_BYTES: u64 = 256 * 1024 * 1024;
/// The most repositories that one file may name, which bounds the memory that a file of short lines takes.
pub const MOST_REPOSITORIES: usize = 500_000;

/// What a file has to add to a library.
#[derive(Debug, PartialEq)]
pub struct Import {
    /// What kind of file it was found to be.
    pub shape: Shape,
    /// One for each repository, however often the file names it.
    pub items: BTreeMap<Subject, Item>,
    /// The entries that name no repository.
    pub skipped: Skipped,
    /// What may not have been read as its owner meant it.
    pub warnings: Vec<Warning>,
}

/// The kinds of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    /// JSON or JSON Lines, from gitquarry, GitHub's API, Astral or GithubStarsManager.
    Json,
    /// The HTML that browsers and bookmark services export.
    Bookmarks,
    /// CSV or TSV with a header.
    Table,
    /// A Markdown list of links.
    Markdown,
    /// Any other text, with an address on a line.
    Addresses,
    /// Another of gitquarry's own libraries.
    Library,
}

/// How a file says which repository it means. An id settles it, since a name can pass to another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// GitHub's number for it.
    Id(i64),
    /// Its `owner/name`, in lower case.
    Name(RepoName),
}

/// What a file says about one repository.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Item {
    /// The line where it first appears.
    pub line: usize,
    /// The names that the file knows it by, the present one last.
    pub names: Vec<RepoName>,
    /// Its notes, joined.
    pub note: Option<Note>,
    /// Its tags, and the folders that it was filed in.
    pub tags: BTreeSet<Tag>,
    /// Its whole record, if the file has that and it is public.
    pub record: Option<Box<Star>>,
    /// Whether the file says that it is not public.
    pub is_private: bool,
}

impl Item {
    /// Why nothing is kept of it, if it turns out not to be among the stars.
    pub fn reason_to_skip(&self) -> Option<Reason> {
        if self.is_private {
            Some(Reason::Private)
        } else if self.note.is_none() && self.tags.is_empty() {
            Some(Reason::NothingToKeep)
        } else {
            None
        }
    }
}

impl Import {
    /// Reads a whole file. An address counts if it is on github.com or on one of `sites`.
    pub fn read(bytes: &[u8], sites: &Sites) -> Result<Self, Unreadable> {
        let (text, warning) = text::decode(bytes)?;
        let mut collector = Collector::new(&text, sites, warning);
        let shape = if let Some(json) = json::find(&text) {
            json::read(json, &mut collector)?;
            Shape::Json
        } else if bookmarks::is_bookmarks(&text) {
            bookmarks::read(&text, &mut collector)?;
            Shape::Bookmarks
        } else if let Some(header) = table::Header::find(&text) {
            table::read(&text, &header, &mut collector)?;
            Shape::Table
        } else if lines::is_markdown(&text) {
            lines::read_markdown(&text, &mut collector)?;
            Shape::Markdown
        } else {
            lines::read_addresses(&text, &mut collector)?;
            Shape::Addresses
        };
        collector.finish(shape)
    }

    /// What another library holds, such as a backup or one that is damaged. Its `host` may be beyond reading.
    pub fn of_library(rescued: Vec<Waiting>, host: Option<&str>, sites: &Sites) -> Result<Self, Unreadable> {
        let mut collector = Collector::new("", sites, None);
        collector.site = host.and_then(address::site);
        for (line, Waiting { id, full_name, former_names, note, tags }) in (1..).zip(rescued) {
            let names = former_names.into_iter().chain(full_name).collect();
            let mention =
                Mention { id, names, notes: note.into_iter().collect(), tags, ..Mention::default() };
            collector.add(line, mention)?;
        }
        collector.finish(Shape::Library)
    }

    /// The whole records, which are enough to start a library.
    pub fn records(&self) -> impl Iterator<Item = &Star> {
        self.items.values().filter_map(|item| item.record.as_deref())
    }
}
