//! The connection through which a library is changed.

use std::path::Path;
use std::time::Duration;

use planner::github::{Account, Host};
use rusqlite::{Connection, Params, Transaction, TransactionBehavior};

use super::error::{LibraryProblem, Result};
use super::file::{self, WriteLock};
use super::{Location, Watch, format, rows, upgrade};

/// How long the end of long work waits for readers. A note waits for nobody, since a sync may be writing.
const READERS_GRACE: Duration = Duration::from_millis(200);

/// A library of the current format, open for changes.
pub(in crate::stars) struct Writer {
    pub(in crate::stars) db: Connection,
    /// Long work holds it. One short transaction does not, and so can be made while a sync runs.
    lock: Option<WriteLock>,
}

impl Writer {
    /// Opens the library at `location` for long work, which excludes other long work.
    pub(in crate::stars) fn at(location: &Location, watch: &Watch<'_>) -> Result<Self> {
        Self::exclusive(&location.path(), watch, |db| location.check_login(db))
    }

    /// Opens the library of `account` for long work, and makes it if there is none.
    pub(in crate::stars) fn for_account(
        path: &Path,
        host: &Host,
        account: &Account,
        watch: &Watch<'_>,
    ) -> Result<Self> {
        if !file::exists(path) {
            let lock = WriteLock::acquire(path)?;
            if !file::exists(path) {
                file::create(path, &lock, host, account)?;
                return Self::new(file::open_for_writing(path)?, Some(lock));
            }
        }
        Self::exclusive(path, watch, |db| check_owner(db, host, Some(account)))
    }

    /// Opens the library at `location` for one short transaction, which fits between those of a sync.
    pub(super) fn briefly(location: &Location, watch: &Watch<'_>) -> Result<Self> {
        let db = open_current(&location.path(), watch, |db| location.check_login(db))?;
        let writer = Self::new(db, None)?;
        // What a person wrote should survive a power cut.
        writer.db.execute_batch("PRAGMA synchronous = FULL")?;
        Ok(writer)
    }

    fn exclusive(path: &Path, watch: &Watch<'_>, admit: impl Fn(&Connection) -> Result<()>) -> Result<Self> {
        let db = open_current(path, watch, admit)?;
        let lock = WriteLock::acquire(path)?;
        // Writing to a damaged file could spoil what can still be rescued from it.
        format::check(&db)?;
        Self::new(db, Some(lock))
    }

    pub(super) fn new(db: Connection, lock: Option<WriteLock>) -> Result<Self> {
        // A library that was restored from another program's dump may have lost its journal mode.
        db.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 4000000;
             PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL",
        )?;
        Ok(Self { db, lock })
    }

    /// Refuses the library of another host, or of an account other than `account`.
    pub(in crate::stars) fn check_owner(&self, host: &Host, account: Option<&Account>) -> Result<()> {
        check_owner(&self.db, host, account)
    }

    /// Runs a statement, and returns how many rows it changed.
    pub(in crate::stars) fn execute(&self, sql: &str, parameters: impl Params) -> Result<usize> {
        rows::execute(&self.db, sql, parameters)
    }

    /// Makes all the changes of `work`, or none.
    pub(in crate::stars) fn transaction<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let transaction = self.begin()?;
        let result = work()?;
        transaction.commit()?;
        Ok(result)
    }

    /// It is immediate, since one that began by reading would fail, not wait, if a note were saved meanwhile.
    pub(super) fn begin(&self) -> Result<Transaction<'_>> {
        Ok(Transaction::new_unchecked(&self.db, TransactionBehavior::Immediate)?)
    }
}

impl Drop for Writer {
    /// Folds the log into the file. Closing does that too, but only if nobody else has the file open.
    fn drop(&mut self) {
        // What cannot be folded in now is safe in the log, and the last to close the file does it.
        let patience = if self.lock.is_some() { READERS_GRACE } else { Duration::ZERO };
        let _ = self.db.busy_timeout(patience);
        let _ = self.db.execute_batch("PRAGMA wal_checkpoint(FULL)");
    }
}

/// Opens the library at `path` and upgrades it, unless `admit` refuses it first.
fn open_current(
    path: &Path,
    watch: &Watch<'_>,
    admit: impl Fn(&Connection) -> Result<()>,
) -> Result<Connection> {
    let snapshot = file::open_for_reading(path)?;
    admit(&snapshot).map_err(|trouble| format::diagnose(&snapshot, trouble))?;
    let is_outdated = format::version(&snapshot)? < format::CURRENT;
    drop(snapshot);
    if is_outdated {
        upgrade::upgrade(path, watch)?;
    }
    file::open_for_writing(path)
}

fn check_owner(db: &Connection, host: &Host, account: Option<&Account>) -> Result<()> {
    let (its_host, owner) = rows::owner(db)?;
    if its_host != host.to_string() || account.is_some_and(|account| !rows::may_belong_to(&owner, account)) {
        return Err(LibraryProblem::OtherAccount(format!("{} on {its_host}", owner.login)).into());
    }
    Ok(())
}
