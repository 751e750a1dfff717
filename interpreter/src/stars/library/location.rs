//! Which file holds which account's stars.

use std::fs;
use std::path::{Path, PathBuf};

use planner::github::{Account, Host};
use rusqlite::Connection;

use super::error::{Error, LibraryProblem, Result};
use super::{Upgraded, Watch, file, format, rows, upgrade};
use crate::files;

const EXTENSION: &str = "sqlite3";
/// Stands for the login in the name of a library that was started from a file. No account can have it.
const NO_LOGIN: &str = "stars";

/// What the user said about the library that they mean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Location {
    /// Where the libraries of every host are kept.
    pub data_folder: PathBuf,
    /// The GitHub whose stars these are.
    pub host: Host,
    /// A file of the user's choosing, in place of one in the data folder.
    pub file: Option<PathBuf>,
    /// Whose stars, if not one's own. It must have been checked by [`Account::check_login`].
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
        if let Some(file) = &self.file {
            return file.clone();
        }
        match self.login.clone().or_else(|| self.default_login()) {
            Some(login) => self.path_of(&login),
            None => self.only_library().unwrap_or_else(|| self.path_of(NO_LOGIN)),
        }
    }

    /// The library to sync `account` into. It keeps its file when it changes its login.
    pub(in crate::stars) fn path_for(&self, account: &Account) -> PathBuf {
        let usual = self.path();
        let is_theirs = || {
            file::open_for_reading(&usual)
                .and_then(|db| rows::owner(&db))
                .is_ok_and(|(_, owner)| rows::may_belong_to(&owner, account))
        };
        if self.file.is_some() || is_theirs() { usual } else { self.path_of(&account.login) }
    }

    /// Makes `path` the library that is read when none is named.
    pub(in crate::stars) fn make_default(&self, path: &Path) -> Result<()> {
        let stem = path.file_stem().unwrap_or_default();
        if self.file.is_none()
            && self.login.is_none()
            && self.default_login().is_none_or(|login| *login != *stem)
        {
            files::replace(&self.folder().join("default"), stem.as_encoded_bytes())?;
        }
        Ok(())
    }

    /// Upgrades the library if it has an older format. Reading it does that too, but without a word.
    #[doc(hidden)]
    pub fn upgrade(&self, watch: &Watch<'_>) -> Result<Option<Upgraded>, Error> {
        match self.read_any_format(format::version) {
            Ok(format::CURRENT) | Err(Error::Library { problem: LibraryProblem::Missing, .. }) => Ok(None),
            Ok(_) => upgrade::upgrade(&self.path(), watch).map_err(|trouble| trouble.at(self.path())),
            Err(error) => Err(error),
        }
    }

    /// Calls `read` with a snapshot of the library, in the current format.
    pub(in crate::stars) fn read<T>(&self, read: impl FnOnce(&Connection) -> Result<T>) -> Result<T, Error> {
        let path = self.path();
        let attempt = || {
            let mut db = self.snapshot(&path)?;
            if format::version(&db)? < format::CURRENT {
                drop(db);
                upgrade::upgrade(&path, &Watch::none())?;
                db = self.snapshot(&path)?;
            }
            read(&db).map_err(|trouble| format::diagnose(&db, trouble))
        };
        attempt().map_err(|trouble| trouble.at(&path))
    }

    /// Calls `read` with a snapshot of the library as it is.
    pub(super) fn read_any_format<T>(&self, read: impl FnOnce(&Connection) -> Result<T>) -> Result<T, Error> {
        let path = self.path();
        self.snapshot(&path).and_then(|db| read(&db)).map_err(|trouble| trouble.at(path))
    }

    fn snapshot(&self, path: &Path) -> Result<Connection> {
        let db = file::open_for_reading(path)?;
        self.check_login(&db)?;
        Ok(db)
    }

    /// Refuses a named file that does not hold the stars of the named login.
    pub(in crate::stars) fn check_login(&self, db: &Connection) -> Result<()> {
        let (Some(login), Some(_)) = (&self.login, &self.file) else { return Ok(()) };
        let (host, owner) = rows::owner(db)?;
        if !rows::may_belong_to(&owner, &Account { id: None, login: login.clone() }) {
            return Err(LibraryProblem::OtherAccount(format!("{} on {host}", owner.login)).into());
        }
        Ok(())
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
