//! What can go wrong in any operation. One with troubles of its own wraps these in its own type.

use std::io;
use std::path::PathBuf;

use interpreter::credentials::StoreError;
use interpreter::github::RecordingError;
use interpreter::stars::{self, LibraryProblem};
use planner::github::{Failure, Host, Unseen};
use planner::{Mistake, UsageError};

use super::{settings, token};

#[derive(Debug)]
pub(crate) enum Error {
    Usage(UsageError),
    GitHub(Failure),
    Unseen(Unseen, Host),
    Library(stars::Error),
    Store(StoreError),
    Recording(RecordingError),
    Token(token::Problem),
    Settings(PathBuf, settings::Problem),
    /// The demo's library needs vectors, and the model is not there to make them.
    DemoWithoutModel(stars::Error),
    /// The home folder is unknown. The variable `instead` would do without it.
    NoHome {
        instead: &'static str,
    },
    NoScratch(io::Error),
    NoRuntime(io::Error),
    /// Whoever asked for the operation asked for it to stop.
    Stopped,
}

impl Error {
    /// Whether the user simply has no library, which is no fault to an operation that can do without one.
    pub(crate) fn is_lack_of_library(&self) -> bool {
        matches!(
            self,
            Self::Library(stars::Error::Library { problem: LibraryProblem::Missing, .. })
                | Self::NoHome { .. }
        )
    }
}

impl From<UsageError> for Error {
    fn from(error: UsageError) -> Self {
        Self::Usage(error)
    }
}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        Self::Usage(mistake.into())
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        Self::GitHub(failure)
    }
}

impl From<stars::Error> for Error {
    fn from(error: stars::Error) -> Self {
        Self::Library(error)
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        Self::Store(error)
    }
}
