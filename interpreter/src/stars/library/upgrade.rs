//! Bringing a library of an older format to the current one, wholly or not at all.
//!
//! It is one transaction in the file itself, so SQLite undoes it after a kill or on a full disk, and
//! readers that have the file open keep their snapshot.

use std::fs;
use std::path::{Path, PathBuf};

use planner::Phase;
use rusqlite::{Connection, Transaction, TransactionBehavior};

use super::copy::{self, Draft};
use super::error::{LibraryProblem, Obstacle, Result, Trouble};
use super::file::{self, WriteLock};
use super::{Watch, format};
use crate::files;

/// An upgrade that has just been made.
#[derive(Clone, Debug)]
pub struct Upgraded {
    /// The library as it was, which an earlier release can still use.
    pub copy: PathBuf,
}

/// Upgrades the library at `path`, unless another process turns out to have done so.
pub(super) fn upgrade(path: &Path, watch: &Watch<'_>) -> Result<Option<Upgraded>> {
    attempt(path, watch).map_err(|trouble| {
        let obstacle = match trouble {
            Trouble::Library(LibraryProblem::ReadOnly) => Obstacle::ReadOnly,
            Trouble::Library(LibraryProblem::Busy) => Obstacle::OlderWriter,
            Trouble::Library(LibraryProblem::Io(detail)) => Obstacle::Io(detail),
            other => return other,
        };
        LibraryProblem::Outdated(obstacle).into()
    })
}

fn attempt(path: &Path, watch: &Watch<'_>) -> Result<Option<Upgraded>> {
    let db = file::open_for_writing(path)?;
    // A step that rebuilds a table must not cascade. The log is folded in on closing, after the lock is free.
    db.execute_batch("PRAGMA foreign_keys = OFF; PRAGMA wal_autocheckpoint = 0")?;
    file::widen_cache(&db)?;
    let transaction = wait_for_turn(&db, watch)?;
    let old_format = format::version(&db)?;
    if old_format == format::CURRENT {
        return Ok(None);
    }
    // This release takes the lock of an old library nowhere but here, so whoever has it is an older one.
    let _lock = WriteLock::acquire(path)?;
    format::check(&db)?;

    let draft = Draft::beside(&files::real(path))?;
    draft.fill_from(&file::open_for_reading(path)?)?;
    format::advance(&db, old_format, watch)?;
    watch.check()?;

    let copy = free_name_for_copy(path, old_format);
    draft.keep_as(&copy)?;
    if let Err(error) = transaction.commit() {
        // The library is still the old one, and a full disk needs the room.
        let _ = fs::remove_file(&copy);
        return Err(error.into());
    }
    Ok(Some(Upgraded { copy }))
}

/// Begins to write, after any upgrade that another process is making, however long that takes.
fn wait_for_turn<'a>(db: &'a Connection, watch: &Watch<'_>) -> Result<Transaction<'a>> {
    /// Upgrading 30,000 stars on a slow machine takes a few minutes.
    const MOST_SECONDS: u32 = 600;

    db.busy_timeout(std::time::Duration::from_secs(1))?;
    for _ in 0..MOST_SECONDS {
        watch.report(Phase::Upgrading.at(0, None))?;
        match Transaction::new_unchecked(db, TransactionBehavior::Immediate).map_err(Trouble::from) {
            Err(Trouble::Library(LibraryProblem::Busy)) => {}
            begun => return begun,
        }
    }
    Err(LibraryProblem::Busy.into())
}

/// `NAME.format-1.bak`, or else `NAME.format-1.2.bak` and so on.
fn free_name_for_copy(path: &Path, old_format: usize) -> PathBuf {
    let mut copy = file::beside(path, &format!(".format-{old_format}.bak"));
    let mut number = 1;
    while !copy::is_free(&copy) {
        number += 1;
        copy = file::beside(path, &format!(".format-{old_format}.{number}.bak"));
    }
    copy
}
