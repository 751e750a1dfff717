//! Merges a file's notes and tags into a library, in one transaction.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use planner::Phase;
use planner::github::Account;
use planner::stars::Star;
use planner::stars::library::import::{
    Import, Item, MOST_BYTES, Report, Sites, Subject, Unreadable, Warning,
};
use rusqlite::Connection;

use super::error::{Error, LibraryProblem, Result};
use super::marks::{self, Gain};
use super::rescue::rescue;
use super::{Location, Watch, Writer, file, refresh, rows};

/// How every SQLite file begins.
const SQLITE: &[u8] = b"SQLite format 3\0";

/// Where the entries to import come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportSource {
    /// A file of any shape, or another library.
    File(PathBuf),
    /// What is piped in.
    StandardInput,
}

/// Why nothing was imported.
#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    /// The source could not be opened or read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Its contents were refused.
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    /// There is no library, and the source has no whole records to start one with.
    #[error("there is no star library yet, and the file has no whole records to start one: {}", .0.display())]
    NoLibrary(PathBuf),
    /// The library could not be changed.
    #[error(transparent)]
    Library(#[from] Error),
}

impl Location {
    /// Adds the notes and tags of `source` to the library, and takes nothing away. Whole records become
    /// stars in a library that no sync has filled, which is made if need be. A `dry_run` only reports.
    #[doc(hidden)]
    pub fn import(
        &self,
        source: &ImportSource,
        dry_run: bool,
        watch: &Watch<'_>,
    ) -> Result<Report, ImportError> {
        let path = self.path();
        let import = read(source, &self.sites())?;
        let is_new = !file::exists(&path);
        if is_new && import.records().next().is_none() {
            return Err(ImportError::NoLibrary(path));
        }
        let merged = match (is_new, dry_run) {
            (true, false) => self.start_from(&path, &import, watch),
            (true, true) => self.in_memory().and_then(|writer| rehearse(&writer, &import, watch)),
            (false, false) => Writer::at(self, watch).and_then(|writer| commit(&writer, &import, watch)),
            (false, true) => {
                Writer::briefly(self, watch).and_then(|writer| rehearse(&writer, &import, watch))
            }
        };
        Ok(merged.map_err(|trouble| trouble.at(path))?)
    }

    fn sites(&self) -> Sites {
        let sql = "SELECT record ->> 'html_url' FROM stars LIMIT 1";
        let a_page = self.read_any_format(|db| rows::value::<String>(db, sql, [])).ok();
        Sites::new(&self.host.web_url(), a_page.as_deref())
    }

    /// A file does not say whose stars it holds, so the login stays empty unless one was named.
    fn presumed_owner(&self) -> Account {
        Account { id: None, login: self.login.clone().unwrap_or_default() }
    }

    fn start_from(&self, path: &Path, import: &Import, watch: &Watch<'_>) -> Result<Report> {
        let writer = Writer::for_account(path, &self.host, &self.presumed_owner(), watch)?;
        let merged = commit(&writer, import, watch);
        if merged.is_err() && rows::count(&writer.db).is_ok_and(|count| count == 0) {
            drop(writer);
            file::remove(path)?;
        }
        merged
    }

    fn in_memory(&self) -> Result<Writer> {
        let db = Connection::open_in_memory()?;
        file::start(&db, &self.host, &self.presumed_owner())?;
        Writer::new(db, None)
    }
}

fn read(source: &ImportSource, sites: &Sites) -> Result<Import, ImportError> {
    let mut bytes = Vec::new();
    match source {
        ImportSource::StandardInput => io::stdin().lock().take(MOST_BYTES + 1).read_to_end(&mut bytes)?,
        ImportSource::File(path) => {
            let mut file = File::open(path)?;
            file.by_ref().take(SQLITE.len() as u64).read_to_end(&mut bytes)?;
            if bytes == SQLITE {
                drop(file);
                return read_library(path, sites);
            }
            let size = file.metadata()?.len();
            if size > MOST_BYTES {
                return Err(Unreadable::TooLarge.into());
            }
            bytes.reserve_exact(size as usize);
            // A pipe has no size to go by.
            file.take(MOST_BYTES).read_to_end(&mut bytes)?
        }
    };
    Ok(Import::read(&bytes, sites)?)
}

fn read_library(path: &Path, sites: &Sites) -> Result<Import, ImportError> {
    let rescued = rescue(path).map_err(|trouble| match trouble.at(path) {
        Error::Library { problem: LibraryProblem::Foreign, .. } => Unreadable::OtherDatabase.into(),
        error => ImportError::Library(error),
    })?;
    let mut import = Import::of_library(rescued.marks, rescued.host.as_deref(), sites)?;
    if !rescued.is_whole {
        import.warnings.push(Warning::PartlyRescued);
    }
    Ok(import)
}

fn commit(writer: &Writer, import: &Import, watch: &Watch<'_>) -> Result<Report> {
    writer.transaction(|| {
        let merged = Merge::of(writer, import, watch)?;
        // In order of id, the indexes take many changes in one write.
        for (done, &id) in merged.changed.iter().enumerate() {
            watch.report(Phase::Importing.at(done, Some(merged.changed.len())))?;
            refresh(&writer.db, id)?;
        }
        Ok(merged.report)
    })
}

/// Does the merge itself, so that the report cannot differ from a real one, and then undoes it.
fn rehearse(writer: &Writer, import: &Import, watch: &Watch<'_>) -> Result<Report> {
    let _never_committed = writer.begin()?;
    Ok(Merge::of(writer, import, watch)?.report)
}

/// An import under way.
struct Merge<'a> {
    writer: &'a Writer,
    /// Once a sync has finished, only GitHub says what is starred.
    takes_records: bool,
    matched: BTreeSet<i64>,
    /// The stars that have to be indexed again.
    changed: BTreeSet<i64>,
    report: Report,
}

impl<'a> Merge<'a> {
    fn of(writer: &'a Writer, import: &Import, watch: &Watch<'_>) -> Result<Self> {
        file::widen_cache(&writer.db)?;
        let mut merge = Self {
            writer,
            takes_records: !rows::has_synced(&writer.db)?,
            matched: BTreeSet::new(),
            changed: BTreeSet::new(),
            report: Report::begin(import),
        };
        for (done, (subject, item)) in import.items.iter().enumerate() {
            watch.report(Phase::Importing.at(done, Some(import.items.len())))?;
            let gain = merge.item(subject, item)?;
            merge.report.notes_added += usize::from(gain.note);
            merge.report.tags_added += gain.tags;
        }
        merge.report.matched = merge.matched.len();
        Ok(merge)
    }

    fn item(&mut self, subject: &Subject, item: &Item) -> Result<Gain> {
        let db = &self.writer.db;
        let starred = match subject {
            Subject::Id(id) => rows::is_starred(db, *id)?.then_some(*id),
            Subject::Name(name) => rows::id_by_name(db, name)?,
        };
        if let Some(id) = starred {
            self.add_to_star(id, item)
        } else if let Some(star) = item.record.as_deref().filter(|_| self.takes_records) {
            self.add_star(star, item)
        } else if let Some(reason) = item.reason_to_skip() {
            self.report.skipped.add(reason, item.line);
            Ok(Gain::default())
        } else {
            self.keep_waiting(subject, item)
        }
    }

    fn add_to_star(&mut self, id: i64, item: &Item) -> Result<Gain> {
        let db = &self.writer.db;
        let has_new_names = remember_names(db, id, item)?;
        let gain = marks::merge(db, id, item.note.as_ref(), &item.tags)?;
        if gain.note || gain.tags > 0 || has_new_names {
            self.changed.insert(id);
        }
        self.matched.insert(id);
        Ok(gain)
    }

    /// Saving a star indexes it, so its marks go in first.
    fn add_star(&mut self, star: &Star, item: &Item) -> Result<Gain> {
        let db = &self.writer.db;
        remember_names(db, star.id, item)?;
        let gain = marks::merge(db, star.id, item.note.as_ref(), &item.tags)?;
        self.writer.save(star)?;
        self.matched.insert(star.id);
        self.report.stars_added += 1;
        Ok(gain)
    }

    fn keep_waiting(&mut self, subject: &Subject, item: &Item) -> Result<Gain> {
        let db = &self.writer.db;
        self.report.waiting += 1;
        match subject {
            Subject::Id(id) => {
                remember_names(db, *id, item)?;
                marks::merge(db, *id, item.note.as_ref(), &item.tags)
            }
            Subject::Name(name) => {
                let as_written = item.names.last().unwrap_or(name);
                marks::merge_by_name(db, as_written, item.note.as_ref(), &item.tags)
            }
        }
    }
}

/// Returns whether the library did not know all of the names that the file has for the repository.
fn remember_names(db: &Connection, id: i64, item: &Item) -> Result<bool> {
    let mut added = 0;
    for name in &item.names {
        added +=
            rows::execute(db, "INSERT OR IGNORE INTO names (repo, name) VALUES (?, ?)", (id, name.as_str()))?;
    }
    Ok(added > 0)
}
