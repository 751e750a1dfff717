//! Opening, creating and upgrading a library's file, without ever harming a file that is not one.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use planner::github::{Account, Host};
use rusqlite::{Connection, OpenFlags, TransactionBehavior};

use super::error::{LibraryProblem, Result, Trouble};
use crate::files::remove_if_present;

/// "GQRY", in the header of every library.
const APPLICATION_ID: i32 = 0x4751_5259;
/// Step `n` turns format `n` into format `n + 1`. Released steps never change.
const MIGRATIONS: &[&str] = &[include_str!("format-1.sql")];

/// The right to write to one library. The system releases it however the process ends.
pub(in crate::stars) struct WriteLock {
    _held: File,
}

impl WriteLock {
    pub(in crate::stars) fn acquire(path: &Path) -> Result<Self> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        let file = File::options().append(true).create(true).open(beside(path, ".lock"))?;
        match file.try_lock() {
            Ok(()) => Ok(Self { _held: file }),
            Err(TryLockError::WouldBlock) => Err(LibraryProblem::Busy.into()),
            Err(TryLockError::Error(error)) => Err(error.into()),
        }
    }
}

/// Whether there is anything at `path`. An empty file, as `mktemp` makes, is nothing yet.
pub(in crate::stars) fn exists(path: &Path) -> bool {
    fs::metadata(path)
        .map_or_else(|error| error.kind() != std::io::ErrorKind::NotFound, |file| file.len() > 0)
}

/// Builds a library aside and moves it into place, so that a half-made one is never seen.
pub(in crate::stars) fn create(path: &Path, _: &WriteLock, host: &Host, account: &Account) -> Result<()> {
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::metadata(path).is_ok_and(|file| !file.is_file()) {
        return Err(LibraryProblem::Foreign.into());
    }
    let draft = beside(path, ".new");
    remove(&draft)?;
    let mut db = connect(&draft, "mode=rwc")?;
    db.execute_batch(&format!(
        "PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY; PRAGMA application_id = {APPLICATION_ID}"
    ))?;
    migrate(&mut db, MIGRATIONS)?;
    db.execute(
        "INSERT INTO library (host, login, account_id) VALUES (?, ?, ?)",
        (host.to_string(), &account.login, account.id),
    )?;
    db.execute_batch("PRAGMA journal_mode = WAL")?;
    db.close().map_err(|(_, error)| error)?;
    // The log of a library that was deleted by hand must not be replayed into this one.
    remove(path)?;
    Ok(fs::rename(draft, path)?)
}

pub(in crate::stars) fn remove(path: &Path) -> Result<()> {
    Ok(["", "-wal", "-shm", "-journal"]
        .into_iter()
        .try_for_each(|suffix| remove_if_present(&beside(path, suffix)))?)
}

pub(in crate::stars) fn open(path: &Path) -> Result<Connection> {
    recognise(path)?;
    prepare(connect(path, "mode=rw")?)
}

/// Opens a consistent snapshot, which a sync may go on writing beside.
pub(in crate::stars) fn open_for_reading(path: &Path) -> Result<Connection> {
    let db = open(path).or_else(|trouble| match trouble {
        // A full or read-only disk has no room for the log's index. One reader can do without it.
        Trouble::Library(LibraryProblem::Io(_)) if exists(&beside(path, "-wal")) => {
            let db = connect(path, "mode=rw")?;
            db.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
            prepare(db)
        }
        Trouble::Library(LibraryProblem::Io(_)) => prepare(connect(path, "mode=ro&immutable=1")?),
        other => Err(other),
    })?;
    db.execute_batch("PRAGMA query_only = ON; BEGIN")?;
    Ok(db)
}

/// Looks at the header through a connection that takes no lock and writes nothing.
pub(in crate::stars) fn recognise(path: &Path) -> Result<()> {
    if !exists(path) {
        return Err(LibraryProblem::Missing.into());
    }
    if !fs::metadata(path)?.is_file() {
        return Err(LibraryProblem::Foreign.into());
    }
    match version(&connect(path, "mode=ro&immutable=1")?) {
        // Without locks, a file that is being written can look damaged. A proper connection will tell.
        Ok(_) | Err(Trouble::Library(LibraryProblem::Damaged(_))) => Ok(()),
        Err(trouble) => Err(trouble),
    }
}

fn prepare(mut db: Connection) -> Result<Connection> {
    db.busy_timeout(Duration::from_secs(10))?;
    if version(&db)? < MIGRATIONS.len() {
        migrate(&mut db, MIGRATIONS)?;
    }
    Ok(db)
}

fn version(db: &Connection) -> Result<usize> {
    let pragma = |name| db.pragma_query_value(None, name, |row| row.get::<_, i64>(0));
    if pragma("application_id")? != i64::from(APPLICATION_ID) {
        return Err(LibraryProblem::Foreign.into());
    }
    let found = pragma("user_version")?;
    match usize::try_from(found) {
        Ok(0) | Err(_) => Err(LibraryProblem::Foreign.into()),
        Ok(version) if version > MIGRATIONS.len() => Err(LibraryProblem::Newer(found).into()),
        Ok(version) => Ok(version),
    }
}

/// Applies the steps that the file has not had, all of them or none.
fn migrate(db: &mut Connection, steps: &[&str]) -> Result<()> {
    let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let done: u32 = transaction.pragma_query_value(None, "user_version", |row| row.get(0))?;
    for (version, step) in (1..).zip(steps).skip(done as usize) {
        transaction.execute_batch(step)?;
        transaction.pragma_update(None, "user_version", version)?;
    }
    Ok(transaction.commit()?)
}

fn connect(path: &Path, parameters: &str) -> Result<Connection> {
    let path = std::path::absolute(path)?;
    let uri = format!(
        "file:{}?{parameters}",
        percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC)
    );
    Ok(Connection::open_with_flags(uri, OpenFlags::default())?)
}

fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()).into_os_string();
    name.push(suffix);
    name.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_upgrade_applies_only_new_steps_and_fails_as_a_whole() {
        let mut db = Connection::open_in_memory().unwrap();
        let state = |db: &Connection| -> (i64, i64) {
            db.query_row("SELECT (SELECT * FROM pragma_user_version), count(*) FROM t", [], |row| {
                row.try_into()
            })
            .unwrap()
        };
        let steps = ["CREATE TABLE t (x)", "INSERT INTO t VALUES (1)", "not SQL"];
        migrate(&mut db, &steps[..1]).unwrap();
        assert!(migrate(&mut db, &steps).is_err());
        assert_eq!(state(&db), (1, 0));
        migrate(&mut db, &steps[..2]).unwrap();
        assert_eq!(state(&db), (2, 1));
    }
}
