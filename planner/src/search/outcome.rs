//! What a search or an inspection found.

use serde::Serialize;

use super::candidate::Candidate;
use super::steps::Search;
use super::{Explanation, Sort, Warning};
use crate::github::{Release, Repo};

/// The result of a search, with whatever went wrong on the way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// GitHub's count of all matches.
    pub total_count: u64,
    /// Whether GitHub timed out before it had looked everywhere.
    pub incomplete_results: bool,
    /// The results, best first.
    pub items: Vec<Found>,
    /// What each search of the plan did, in order.
    pub trace: Vec<StepTrace>,
    /// What went wrong without stopping the search.
    pub warnings: Vec<String>,
    /// The same, as data.
    #[doc(hidden)]
    pub cautions: Vec<Warning>,
}

/// A repository with what was looked up about it. What was not fetched, or is unknown, is `None`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// Its record, as the search gave it.
    pub repo: Repo,
    /// The README's text, in its own markup.
    pub readme: Option<String>,
    /// The newest release that is no draft or pre-release.
    pub latest_release: Option<Release>,
    /// Also `None` when there are too many for GitHub to count.
    pub contributor_count: Option<u32>,
    /// Its scores, if the plan explains.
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
    /// The step's name in the plan.
    pub name: &'static str,
    /// As GitHub received it.
    pub query: String,
    /// The order that GitHub was asked for.
    pub sort: Sort,
    /// Rows that came, whether or not they were new.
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
