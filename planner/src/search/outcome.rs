//! What a search or an inspection found.

use serde::Serialize;

use super::candidate::Candidate;
use super::steps::Search;
use super::{Explanation, Sort};
use crate::github::{Release, Repo};

/// The result of a search, with whatever went wrong on the way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// GitHub's count of all matches.
    pub total_count: u64,
    /// Whether GitHub timed out before it had looked everywhere.
    pub incomplete_results: bool,
    pub items: Vec<Found>,
    pub trace: Vec<StepTrace>,
    pub warnings: Vec<String>,
}

/// A repository with what was looked up about it. What was not fetched, or is unknown, is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    pub repo: Repo,
    pub readme: Option<String>,
    pub latest_release: Option<Release>,
    pub contributor_count: Option<u32>,
    pub explain: Option<Explanation>,
}

impl From<Repo> for Found {
    fn from(repo: Repo) -> Self {
        Self { repo, readme: None, latest_release: None, contributor_count: None, explain: None }
    }
}

impl Found {
    pub(super) fn new(candidate: Candidate, explain: Option<Explanation>) -> Self {
        Self {
            latest_release: candidate.release.known().cloned().flatten(),
            contributor_count: candidate.contributors.known().and_then(|contributors| contributors.count()),
            repo: candidate.repo,
            readme: candidate.readme,
            explain,
        }
    }
}

/// What one search of the plan did.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StepTrace {
    pub name: &'static str,
    pub query: String,
    pub sort: Sort,
    pub returned: usize,
    /// Rows that took the step's own share of the pool.
    pub added: usize,
    /// Rows of this step that filled a pool left short at the end.
    pub topped_up: usize,
    /// Why the step gave nothing, if it did not run to its end.
    pub skipped: Option<String>,
}

impl StepTrace {
    pub(super) fn new(search: &Search, skipped: Option<String>) -> Self {
        Self {
            name: search.name,
            query: search.query.clone(),
            sort: search.sort,
            returned: 0,
            added: 0,
            topped_up: 0,
            skipped,
        }
    }
}
