//! What can go wrong with a library.

use std::io;
use std::path::PathBuf;

use planner::github::{Failure, RepoName};
use planner::text::quoted;
use rusqlite::ErrorCode;

use crate::model::ModelError;

/// Why an operation on a library failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be used.
    #[error("{problem}: {}", path.display())]
    Library {
        /// The library, or the copy that was being made of it.
        path: PathBuf,
        /// What is the matter with it.
        problem: LibraryProblem,
    },
    /// The embedding model, or the vectors that it makes, are missing or unfit.
    #[error(transparent)]
    Model(#[from] ModelError),
    /// No star has or had this full name.
    #[error("{0} is not among the stars in the library")]
    NotStarred(RepoName),
    /// No star has this text in its name.
    #[error("no star is named {}", quoted(.0))]
    NoSuchName(String),
    /// What was typed could mean several stars.
    #[error("{} stars match {}", names.len(), quoted(typed))]
    Ambiguous {
        /// A part of a name.
        typed: String,
        /// All the stars that it fits, by alphabet.
        names: Vec<String>,
    },
    /// GitHub would not say whose token it is.
    #[error(transparent)]
    Account(Failure),
}

/// What is the matter with a library's file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LibraryProblem {
    /// Nothing is at its path.
    #[error("there is no star library yet")]
    Missing,
    /// Something else is at its path.
    #[error("this file is not a star library")]
    Foreign,
    /// It has this format, which a later release wrote.
    #[error("the library has format version {0}, from a newer gitquarry")]
    Newer(i64),
    /// It has an older format, and was left as it was.
    #[error("the library has an older format, and cannot be upgraded {0}")]
    Outdated(Obstacle),
    /// Its pages, tables or values are not as they were written.
    #[error("the library is damaged ({0})")]
    Damaged(String),
    /// It belongs to this login and host.
    #[error("the library holds the stars of another account, {0}")]
    OtherAccount(String),
    /// Another process holds its lock.
    #[error("another gitquarry is already writing to the library")]
    Busy,
    /// It may be read but not changed.
    #[error("the library, or its folder, is read-only")]
    ReadOnly,
    /// The system refused, as it does when the disk is full.
    #[error("the library cannot be read or written ({0})")]
    Io(String),
    /// SQLite refused a statement, though nothing shows the file to be at fault.
    #[error("a query of the library failed ({0})")]
    Query(String),
    /// A copy would have replaced something.
    #[error("something is already at this path")]
    Occupied,
    /// A copy could not be made.
    #[error("the copy cannot be written ({0})")]
    NotCopied(String),
    /// The work was asked to stop.
    #[error("stopped, and the library is as it was")]
    Stopped,
}

/// What stands in the way of an upgrade.
#[derive(Debug, thiserror::Error)]
pub enum Obstacle {
    /// The file or its folder may not be changed.
    #[error("because it, or its folder, is read-only")]
    ReadOnly,
    /// An earlier release holds the lock.
    #[error("while an older gitquarry is writing to it")]
    OlderWriter,
    /// The system refused, as it does when the disk is full.
    #[error("({0})")]
    Io(String),
}

/// An [`Error`] before the library's path is added to it.
#[derive(Debug)]
pub(in crate::stars) enum Trouble {
    Library(LibraryProblem),
    Other(Error),
}

pub(in crate::stars) type Result<T, E = Trouble> = std::result::Result<T, E>;

impl Trouble {
    pub(in crate::stars) fn at(self, path: impl Into<PathBuf>) -> Error {
        match self {
            Self::Library(problem) => Error::Library { path: path.into(), problem },
            Self::Other(error) => error,
        }
    }
}

impl From<LibraryProblem> for Trouble {
    fn from(problem: LibraryProblem) -> Self {
        Self::Library(problem)
    }
}

impl From<ModelError> for Trouble {
    fn from(error: ModelError) -> Self {
        Self::Other(error.into())
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        LibraryProblem::Io(error.to_string()).into()
    }
}

impl From<rusqlite::Error> for Trouble {
    fn from(error: rusqlite::Error) -> Self {
        use rusqlite::Error::{FromSqlConversionFailure, InvalidColumnType, Utf8Error};

        let detail = match &error {
            // Its own wording quotes the whole statement.
            rusqlite::Error::SqlInputError { msg, .. } => msg.clone(),
            other => other.to_string(),
        };
        let is_bad_value =
            matches!(error, FromSqlConversionFailure(..) | InvalidColumnType(..) | Utf8Error(..));
        Self::Library(match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => LibraryProblem::Foreign,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => LibraryProblem::Busy,
            Some(ErrorCode::DatabaseCorrupt) => LibraryProblem::Damaged(detail),
            Some(ErrorCode::ReadOnly) => LibraryProblem::ReadOnly,
            Some(
                ErrorCode::SystemIoFailure
                | ErrorCode::DiskFull
                | ErrorCode::CannotOpen
                | ErrorCode::PermissionDenied
                | ErrorCode::FileLockingProtocolFailed
                | ErrorCode::NoLargeFileSupport,
            ) => LibraryProblem::Io(detail),
            _ if is_bad_value => LibraryProblem::Damaged(detail),
            _ => LibraryProblem::Query(detail),
        })
    }
}

#[cfg(test)]
mod tests {
    use rusqlite::Connection;

    use super::super::rows::{self, Json};
    use super::*;

    #[test]
    fn only_a_bad_stored_value_counts_as_damage() {
        let db = Connection::open_in_memory().unwrap();
        let problem = |sql| match rows::value::<Json<u8>>(&db, sql, []) {
            Err(Trouble::Library(problem)) => problem,
            _ => panic!("{sql} should fail"),
        };
        assert!(matches!(problem("SELECT 'not JSON'"), LibraryProblem::Damaged(_)));
        for sql in ["not SQL", "SELECT '1' WHERE false", "SELECT abs(-9223372036854775808)"] {
            assert!(matches!(problem(sql), LibraryProblem::Query(_)), "{sql}");
        }
    }
}
