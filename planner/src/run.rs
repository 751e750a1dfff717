//! The shape of every conversation with GitHub.

use crate::github::{Answer, Request};

/// A state machine that asks for one round of requests at a time.
///
/// It sees a round's answers together and in the order asked, so neither the order of arrival nor
/// the number in flight can change its result.
pub trait Run {
    /// What it ends with.
    type Output;

    /// Takes the answers to the last round (none at first), and says what comes next.
    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output>;
}

/// What a [`Run`] wants.
#[derive(Debug)]
pub enum Next<T> {
    /// These requests answered.
    Send(Round),
    /// Nothing more: this is its result.
    Done(T),
}

/// Requests that do not depend on each other.
#[derive(Debug)]
#[non_exhaustive]
pub struct Round {
    /// Their answers come back in this order.
    pub requests: Vec<Request>,
    /// How many may be in flight at once.
    pub concurrency: usize,
    /// How far the run had come when it asked.
    pub progress: Progress,
}

impl Round {
    pub(crate) fn single(request: Request, progress: Progress) -> Self {
        Self { requests: vec![request], concurrency: 1, progress }
    }
}

/// How far a run has come in its current phase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing.
    pub phase: Phase,
    /// In the phase's own unit: pages, repositories, passages or bytes.
    pub done: u64,
    /// Known only for bounded work.
    pub total: Option<u64>,
}

crate::keywords! {
    /// A stretch of work that people are told about.
    pub enum Phase {
        Searching = "searching",
        Collecting = "collecting",
        Metadata = "enriching metadata",
        Readme = "enriching README",
        Ranking = "ranking",
        Inspecting = "inspecting",
        Identifying = "checking the account",
        Listing = "listing stars",
        Readmes = "fetching READMEs",
        Downloading = "downloading the model",
        Embedding = "embedding",
        Upgrading = "upgrading the library",
        Lists = "reading Lists",
        Importing = "importing",
        Comparing = "comparing",
        Files = "listing files",
        Code = "reading code",
        Probing = "probing",
    }
}

impl Phase {
    /// Progress through this phase.
    pub fn at(self, done: usize, total: Option<usize>) -> Progress {
        Progress { phase: self, done: done as u64, total: total.map(|total| total as u64) }
    }
}
