//! A star with all that the library knows about it.

use jiff::Timestamp;

use super::Marks;
use crate::choose::{Health, Notice};
use crate::github::RepoName;
use crate::stars::Star;

/// A star with all that the library knows about it, apart from its README.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// What GitHub says.
    pub star: Star,
    /// What its owner says.
    pub marks: Marks,
    /// Where the project says that it is deprecated.
    pub notice: Option<Notice>,
    /// The names that the library knew it by before, oldest first.
    pub former_names: Vec<RepoName>,
}

impl Entry {
    /// Whether the project is still looked after, at the time `now`.
    pub fn health(&self, now: Timestamp) -> Health {
        Health::of(&self.star.repo, self.notice.as_ref(), now)
    }
}

impl From<Star> for Entry {
    fn from(star: Star) -> Self {
        Self { star, marks: Marks::default(), notice: None, former_names: Vec::new() }
    }
}

/// The note and tags of a repository that is not, or no longer, among the stars.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Waiting {
    /// GitHub's number for it, unless it came from a file that gave only a name.
    pub id: Option<i64>,
    /// Its last known name, unless it came from a file that gave only an id.
    pub full_name: Option<RepoName>,
    /// The names that it had before, oldest first.
    pub former_names: Vec<RepoName>,
    /// Never empty.
    pub note: Option<String>,
    /// By alphabet.
    pub tags: Vec<String>,
}

/// Something to bear in mind about whatever is read from a library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// Its first sync stopped early, or it was started from a file.
    #[error("no sync of this library has finished yet, so stars may be missing")]
    Unfinished,
}
