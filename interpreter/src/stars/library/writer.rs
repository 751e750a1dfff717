//! Every change to a library. Each method is one transaction, and leaves the indexes true to the rows.

use std::path::Path;

use planner::github::{Account, Host};
use rusqlite::{Connection, Params};

use super::error::{LibraryProblem, Result};
use super::file::{self, WriteLock};
use super::rows;

/// A library that this process alone may change.
pub(in crate::stars) struct Writer {
    pub(in crate::stars) db: Connection,
    _lock: WriteLock,
}

impl Writer {
    pub(in crate::stars) fn open(path: &Path) -> Result<Self> {
        file::recognise(path)?;
        Self::checked(path, WriteLock::acquire(path)?)
    }

    /// Opens the library of `account`, and makes it if there is none.
    pub(in crate::stars) fn open_for(path: &Path, host: &Host, account: &Account) -> Result<Self> {
        if file::exists(path) {
            file::recognise(path)?;
        }
        let lock = WriteLock::acquire(path)?;
        if !file::exists(path) {
            file::create(path, &lock, host, account)?;
        }
        let writer = Self::checked(path, lock)?;
        writer.check_owner(host, Some(account))?;
        Ok(writer)
    }

    fn checked(path: &Path, lock: WriteLock) -> Result<Self> {
        let db = file::open(path)?;
        // Writing to a damaged file could spoil what can still be rescued from it.
        let verdict: String = rows::value(&db, "PRAGMA quick_check(1)", [])?;
        if verdict != "ok" {
            return Err(LibraryProblem::Damaged(verdict.lines().last().unwrap_or_default().into()).into());
        }
        db.execute_batch(
            "PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 4000000",
        )?;
        Ok(Self { db, _lock: lock })
    }

    pub(in crate::stars) fn check_owner(&self, host: &Host, account: Option<&Account>) -> Result<()> {
        let (its_host, owner) = rows::owner(&self.db)?;
        if its_host != host.to_string() || account.is_some_and(|account| !owner.is(account)) {
            return Err(LibraryProblem::OtherAccount(format!("{} on {its_host}", owner.login)).into());
        }
        Ok(())
    }

    pub(in crate::stars) fn execute(&self, sql: &str, parameters: impl Params) -> Result<usize> {
        rows::execute(&self.db, sql, parameters)
    }

    pub(in crate::stars) fn transaction<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let transaction = self.db.unchecked_transaction()?;
        let result = work()?;
        transaction.commit()?;
        Ok(result)
    }
}
