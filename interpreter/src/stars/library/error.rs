//! What can go wrong with a library.

use std::io;
use std::path::PathBuf;

use planner::github::{Failure, RepoName};
use rusqlite::ErrorCode;

use crate::model::ModelError;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{problem}: {}", path.display())]
    Library { path: PathBuf, problem: LibraryProblem },
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error("{0} is not among the stars in the library")]
    NotStarred(RepoName),
    /// GitHub would not say whose token it is.
    #[error(transparent)]
    Account(Failure),
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LibraryProblem {
    #[error("there is no star library yet")]
    Missing,
    #[error("this file is not a star library")]
    Foreign,
    #[error("the library has format version {0}, from a newer gitquarry")]
    Newer(i64),
    #[error("the library is damaged ({0})")]
    Damaged(String),
    #[error("the library holds the stars of another account, {0}")]
    OtherAccount(String),
    #[error("another gitquarry is already writing to the library")]
    Busy,
    #[error("the library cannot be read or written ({0})")]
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
        Self::Library(match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => LibraryProblem::Foreign,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => LibraryProblem::Busy,
            // Every statement is fixed text, so one that fails has met a table or value that is not ours.
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::Unknown) | None => {
                LibraryProblem::Damaged(error.to_string())
            }
            Some(_) => LibraryProblem::Io(error.to_string()),
        })
    }
}
