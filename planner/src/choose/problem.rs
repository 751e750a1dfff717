//! What can go wrong, or stay unknown, while choosing.

use crate::github::{Failure, RepoName, Unseen};
use crate::search;
use crate::text::quoted;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The repository that was named is not to be had.
    #[error(transparent)]
    Unseen(#[from] Unseen),
    /// The first search failed.
    #[error("the search {} failed: {failure}", quoted(query))]
    Search {
        /// As GitHub received it.
        query: String,
        /// Why.
        failure: Failure,
    },
    /// A repository's record could not be fetched.
    #[error(transparent)]
    GitHub(#[from] Failure),
}

/// A way in which an answer is less than whole.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// A search after the first failed.
    #[error("the {name} search failed: {failure}")]
    SearchFailed {
        /// Its name in the trace.
        name: String,
        /// Why.
        failure: Failure,
    },
    /// What any search may meet.
    #[error(transparent)]
    Search(#[from] search::Warning),
    /// GitHub has only just begun to count the commits of these repositories.
    #[error("GitHub has not counted the commits of {} yet", .0.iter().map(RepoName::as_str).collect::<Vec<_>>().join(", "))]
    CommitsPending(Vec<RepoName>),
    /// The repository names a successor that cannot be fetched.
    #[error("the successor is unavailable: {0}")]
    NoSuccessor(Error),
}

/// Something that takes a request of its own to learn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// The text of the README.
    Readme,
    /// The latest release.
    Release,
    /// How many have contributed.
    Contributors,
    /// The commits of each week of the last year.
    Commits,
    /// Every language that it uses.
    Languages,
}

impl Fact {
    fn subject(self) -> &'static str {
        match self {
            Self::Readme => "the README",
            Self::Release => "the latest release",
            Self::Contributors => "the contributor count",
            Self::Commits => "the commit history",
            Self::Languages => "the language breakdown",
        }
    }
}

/// The warnings of a run, without repeats.
#[derive(Clone, Debug, Default)]
pub(super) struct Warnings(Vec<Warning>);

impl Warnings {
    pub(super) fn add(&mut self, warning: impl Into<Warning>) {
        let warning = warning.into();
        if !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    /// What a look-up found, if it worked. Failures of one kind share a warning.
    pub(super) fn known<T>(&mut self, fact: Fact, name: &RepoName, result: Result<T, Failure>) -> Option<T> {
        let reason = match result {
            Ok(value) => return Some(value),
            Err(failure) => failure.to_string(),
        };
        let fact = fact.subject();
        for warning in &mut self.0 {
            if let Warning::Search(search::Warning::Unknown { fact: earlier, names, reason: cause }) = warning
                && *earlier == fact
                && *cause == reason
            {
                names.push(name.clone());
                return None;
            }
        }
        self.add(search::Warning::Unknown { fact, names: vec![name.clone()], reason });
        None
    }

    pub(super) fn take(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.0)
    }
}
