//! Opening and creating a library's file, without ever harming a file that is not one.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use planner::github::{Account, Host};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::copy::Draft;
use super::error::{LibraryProblem, Result, Trouble};
use super::format;
use crate::files::{real, remove_if_present};

/// What SQLite keeps beside a file that is in use.
const SIDE_FILES: [&str; 3] = ["-wal", "-shm", "-journal"];
/// Takes no lock, writes nothing and ignores the log.
const UNTOUCHED: &str = "mode=ro&immutable=1";
/// Reads the log, but takes no lock.
const UNLOCKED: &str = if cfg!(windows) { "mode=ro&vfs=win32-none" } else { "mode=ro&vfs=unix-none" };

/// How long to wait for another connection's transaction.
const PATIENCE: Duration = Duration::from_secs(30);
/// SQLite's own pauses grow to 100 ms, and would miss the gaps between the batches of a sync.
const PAUSE: Duration = Duration::from_millis(1);

/// The right to sync, embed, import into or upgrade one library. The system releases it however the
/// process ends.
pub(super) struct WriteLock(File);

impl WriteLock {
    pub(super) fn acquire(path: &Path) -> Result<Self> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        let file = File::options().append(true).create(true).open(beside(path, ".lock"))?;
        match file.try_lock() {
            Ok(()) => {
                Draft::sweep(path);
                Ok(Self(file))
            }
            Err(TryLockError::WouldBlock) => Err(LibraryProblem::Busy.into()),
            Err(TryLockError::Error(error)) => Err(error.into()),
        }
    }
}

impl Drop for WriteLock {
    /// Closing the file is not enough while a child that another thread is starting has a copy of it.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

/// Whether there is anything at `path`. An empty file, as `mktemp` makes, is nothing yet.
pub(in crate::stars) fn exists(path: &Path) -> bool {
    match fs::metadata(path) {
        Ok(file) => file.len() > 0 || !file.is_file(),
        Err(error) => error.kind() != io::ErrorKind::NotFound,
    }
}

/// Builds a library aside and moves it into place, so that a half-made one is never seen.
pub(super) fn create(path: &Path, _: &WriteLock, host: &Host, account: &Account) -> Result<()> {
    let path = &real(path);
    let draft = Draft::beside(path)?;
    let db = connect(draft.path(), "mode=rw")?;
    db.execute_batch("PRAGMA page_size = 16384; PRAGMA journal_mode = MEMORY; BEGIN")?;
    start(&db, host, account)?;
    db.execute_batch("COMMIT; PRAGMA journal_mode = WAL")?;
    db.close().map_err(|(_, error)| error)?;
    // The log of a library that was deleted by hand must not be replayed into this one.
    remove_side_files(path)?;
    Ok(draft.replace(path)?)
}

/// Makes an empty database the library of `account`.
pub(super) fn start(db: &Connection, host: &Host, account: &Account) -> Result<()> {
    format::lay_out(db, format::CURRENT)?;
    let sql = "INSERT INTO library (host, login, account_id) VALUES (?, ?, ?)";
    db.execute(sql, (host.to_string(), &account.login, account.id))?;
    Ok(())
}

/// Deletes a library.
pub(in crate::stars) fn remove(path: &Path) -> Result<()> {
    let path = real(path);
    remove_if_present(&path)?;
    Ok(remove_side_files(&path)?)
}

pub(super) fn remove_side_files(path: &Path) -> io::Result<()> {
    SIDE_FILES.iter().try_for_each(|suffix| remove_if_present(&beside(path, suffix)))
}

/// Whether a log lies at `path`'s side, which SQLite would replay into whatever is put there.
pub(super) fn has_log(path: &Path) -> bool {
    exists(&beside(path, "-wal")) || exists(&beside(path, "-journal"))
}

/// Opens a library of any known format, to change it.
pub(super) fn open_for_writing(path: &Path) -> Result<Connection> {
    recognise(path)?;
    let db = connect(path, "mode=rw")?;
    if db.is_readonly(MAIN_DB)? || fs::metadata(path)?.permissions().readonly() {
        return Err(LibraryProblem::ReadOnly.into());
    }
    unblock_side_files(path);
    format::version(&db)?;
    Ok(db)
}

/// Opens a consistent snapshot of a library of any known format. A sync may go on writing beside it.
pub(in crate::stars) fn open_for_reading(path: &Path) -> Result<Connection> {
    let db = match open_for_writing(path) {
        Err(Trouble::Library(LibraryProblem::ReadOnly | LibraryProblem::Io(_))) => {
            open_without_writing(path)?
        }
        opened => opened?,
    };
    db.execute_batch("PRAGMA query_only = ON; BEGIN")?;
    format::version(&db)?;
    Ok(db)
}

/// Opens a library that is read-only or on a full disk, and makes no file beside it. One that SQLite
/// made there would be read-only too, would outlast the connection, and would block later writes.
pub(super) fn open_without_writing(path: &Path) -> Result<Connection> {
    if !exists(&beside(path, "-wal")) {
        return connect(path, UNTOUCHED);
    }
    if exists(&beside(path, "-shm")) {
        let shared = connect(path, "mode=ro")?;
        if format::version(&shared).is_ok() {
            return Ok(shared);
        }
    }
    // A connection that believes itself alone keeps the log's index in memory.
    let alone = connect(path, UNLOCKED)?;
    alone.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
    alone.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
    Ok(alone)
}

/// Mends what other programs, and the first release, leave behind when they read a read-only library.
fn unblock_side_files(path: &Path) {
    for side_file in SIDE_FILES.map(|suffix| beside(path, suffix)) {
        if fs::metadata(&side_file).is_ok_and(|file| file.permissions().readonly())
            && let Ok(library) = fs::metadata(path)
        {
            // If this is not allowed, the write that follows says so.
            let _ = fs::set_permissions(&side_file, library.permissions());
        }
    }
}

/// Looks at the header through a connection that takes no lock and writes nothing.
fn recognise(path: &Path) -> Result<()> {
    if !exists(path) {
        return Err(LibraryProblem::Missing.into());
    }
    if !fs::metadata(path)?.is_file() {
        return Err(LibraryProblem::Foreign.into());
    }
    match format::version(&connect(path, UNTOUCHED)?) {
        // Without locks, a file that is being written can look damaged. A proper connection will tell.
        Ok(_) | Err(Trouble::Library(LibraryProblem::Damaged(_))) => Ok(()),
        Err(trouble) => Err(trouble),
    }
}

/// Connects to whatever is at `path`. Nothing is read yet.
pub(super) fn connect(path: &Path, parameters: &str) -> Result<Connection> {
    let path = std::path::absolute(path)?;
    let path = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
    // SQLite's own words would quote the encoded path.
    let mut db = Connection::open_with_flags(format!("file:{path}?{parameters}"), OpenFlags::default())
        .map_err(|_| LibraryProblem::Io("the file cannot be opened".into()))?;
    db.set_prepared_statement_cache_capacity(64);
    db.busy_handler(Some(|pauses: i32| {
        std::thread::sleep(PAUSE);
        PAUSE * pauses.unsigned_abs() < PATIENCE
    }))?;
    Ok(db)
}

/// Lets `db` keep up to 64 MiB of pages. With SQLite's 2 MiB, a transaction that touches every star spends
/// more on reading index pages again than on its work, and the more so the larger the library.
pub(super) fn widen_cache(db: &Connection) -> Result<()> {
    Ok(db.execute_batch("PRAGMA cache_size = -65536")?)
}

/// The path of a file that belongs with the one at `path`.
pub(super) fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = real(path).into_os_string();
    name.push(suffix);
    name.into()
}
