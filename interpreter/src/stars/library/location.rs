//! Which file holds which account's stars.

use std::fs;
use std::path::PathBuf;

use planner::github::{Account, Host};
use rusqlite::Connection;

use super::error::{Error, LibraryProblem, Result};
use super::{file, rows};
use crate::files;

const EXTENSION: &str = "sqlite3";

/// What the user said about the library that they mean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Location {
    pub data_folder: PathBuf,
    pub host: Host,
    /// `--db`
    pub file: Option<PathBuf>,
    /// `--user`, checked by [`Account::check_login`].
    pub login: Option<String>,
}

impl Location {
    /// The usual library of `host`.
    pub fn new(data_folder: PathBuf, host: Host) -> Self {
        Self { data_folder, host, file: None, login: None }
    }

    /// The library to read, found without a token: the one named, else that of the account that last
    /// synced its own stars, else the only one there is.
    pub fn path(&self) -> PathBuf {
        let login = || self.login.clone().or_else(|| self.default_login());
        self.file
            .clone()
            .or_else(|| Some(self.path_of(&login()?)))
            .or_else(|| self.only_library())
            .unwrap_or_else(|| self.path_of("stars"))
    }

    /// The library to sync `account` into. It keeps its file when it changes its login.
    pub(in crate::stars) fn path_for(&self, account: &Account) -> PathBuf {
        let usual = self.path();
        let is_theirs = || {
            file::open_for_reading(&usual)
                .and_then(|db| rows::owner(&db))
                .is_ok_and(|(_, owner)| owner.is(account))
        };
        if self.file.is_some() || is_theirs() { usual } else { self.path_of(&account.login) }
    }

    /// Makes `path` the library that is read when none is named.
    pub(in crate::stars) fn make_default(&self, path: &std::path::Path) -> Result<()> {
        let stem = path.file_stem().unwrap_or_default();
        if self.file.is_none()
            && self.login.is_none()
            && self.default_login().is_none_or(|login| *login != *stem)
        {
            files::replace(&self.folder().join("default"), stem.as_encoded_bytes())?;
        }
        Ok(())
    }

    /// Calls `read` with a snapshot of the library.
    pub(in crate::stars) fn read<T>(&self, read: impl FnOnce(&Connection) -> Result<T>) -> Result<T, Error> {
        let path = self.path();
        let checked = file::open_for_reading(&path).and_then(|db| self.check_login(&db).map(|()| db));
        checked.and_then(|db| read(&db)).map_err(|trouble| trouble.at(path))
    }

    /// Refuses a `--db` that does not hold the stars of `--user`.
    pub(in crate::stars) fn check_login(&self, db: &Connection) -> Result<()> {
        let Some(login) = self.login.as_ref().filter(|_| self.file.is_some()) else { return Ok(()) };
        let (host, owner) = rows::owner(db)?;
        match owner.login.eq_ignore_ascii_case(login) {
            true => Ok(()),
            false => Err(LibraryProblem::OtherAccount(format!("{} on {host}", owner.login)).into()),
        }
    }

    fn folder(&self) -> PathBuf {
        self.data_folder.join(self.host.to_string().replace([':', '[', ']'], "_"))
    }

    fn path_of(&self, login: &str) -> PathBuf {
        self.folder().join(format!("{}.{EXTENSION}", login.to_ascii_lowercase()))
    }

    fn default_login(&self) -> Option<String> {
        let bytes = files::read_settings(&self.folder().join("default")).ok()??;
        Account::check_login("default", &String::from_utf8_lossy(&bytes)).ok()
    }

    fn only_library(&self) -> Option<PathBuf> {
        let paths = fs::read_dir(self.folder()).ok()?.flatten().map(|entry| entry.path());
        let mut libraries =
            paths.filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
        libraries.next().filter(|_| libraries.next().is_none())
    }
}
