//! What can go wrong, or be left undone, while looking inside a repository.

use super::Reference;
use crate::github::{Failure, RepoName, Unseen};
use crate::text::{quoted, some_of};

/// Why a repository's files could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The repository is not to be had.
    #[error(transparent)]
    Unseen(#[from] Unseen),
    /// The repository has no commit yet.
    #[error("repository {0} is empty")]
    Empty(RepoName),
    /// The repository is there, but the reference is not.
    #[error("{repository} has no branch, tag or commit named {}", quoted(reference.as_str()))]
    UnknownReference {
        /// Its current name.
        repository: RepoName,
        /// What was asked for.
        reference: Reference,
    },
    /// The archive cannot be searched to its end.
    #[error(transparent)]
    Archive(#[from] ArchiveError),
    /// A request failed for good.
    #[error(transparent)]
    GitHub(#[from] Failure),
}

impl Error {
    /// Whether looking inside other repositories would fail the same way.
    pub fn stops_everything(&self) -> bool {
        matches!(self, Self::GitHub(failure) if failure.stops_everything())
    }
}

/// Why an archive gives no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ArchiveError {
    /// The tree is there, but its archive is not.
    #[error("GitHub has no archive of this reference")]
    Absent,
    /// It stops before its end marker.
    #[error("the archive is cut short")]
    CutShort,
    /// It is not a gzipped tar file, or a checksum in it is wrong.
    #[error("the archive is damaged, or is no gzipped tar file")]
    Damaged,
    /// More than this many bytes were sent.
    #[error("the archive is larger than the limit of {} GiB", .0 >> 30)]
    TooLarge(u64),
    /// It holds more than this many bytes.
    #[error("the archive unpacks to more than the limit of {} GiB", .0 >> 30)]
    UnpacksTooLarge(u64),
}

/// A way in which an answer is less than whole.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// The tree could not be completed within the allowed requests.
    #[error("{0} has too many files to list in {most} requests, so some are missing", most = super::listing::MOST_REQUESTS)]
    TreeCut(RepoName),
    /// The repository's `export-ignore` rules keep these paths out of its archive.
    #[error(
        "the archive of {repository} leaves out {}, which went unsearched",
        some_of(paths.iter().map(|path| quoted(path)), 5)
    )]
    LeftOut {
        /// Whose archive it is.
        repository: RepoName,
        /// Files and folders, in order.
        paths: Vec<String>,
    },
    /// One repository could not be probed.
    #[error("{repository} was not probed: {error}")]
    NotProbed {
        /// The row that has no probe.
        repository: RepoName,
        /// Why not.
        error: Error,
    },
    /// Probing ended early, since the rest would have failed too.
    #[error("probing stopped with {left} more to go, since those would fail the same way")]
    ProbingStopped {
        /// How many rows were not tried.
        left: usize,
    },
}
