//! What was found for a need.

use serde::Serialize;

use super::Part;
use crate::choose::{Health, Warning};
use crate::github::Repo;
use crate::search::Sort;
use crate::stars::search::Strength;

/// The best answers to a need, with how they were come by.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestions {
    /// The best first.
    pub items: Vec<Suggestion>,
    /// How many repositories they were chosen from.
    pub pool_size: usize,
    /// Whether the model had a part in the ranking.
    pub by_meaning: bool,
    /// The searches, in the order made.
    pub trace: Vec<Searched>,
    /// What went wrong on the way.
    pub warnings: Vec<Warning>,
}

/// One answer to a need.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    /// Its record.
    pub repo: Repo,
    /// Whether it is still looked after.
    pub health: Health,
    /// In `0..=1`.
    pub score: f64,
    /// Whether it answers the need, or is only the nearest thing that there is.
    pub strength: Strength,
    /// Whether the repository being replaced names it.
    pub is_successor: bool,
    /// The name of the search that first returned it, or `successor`.
    pub found_by: String,
    /// What adds up to the score.
    pub parts: Vec<Part>,
}

/// What one search did.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Searched {
    /// What rows say that they were found by.
    pub name: String,
    /// As GitHub received it.
    pub query: String,
    /// The order asked of GitHub.
    pub sort: Sort,
    /// GitHub's count of all its matches.
    pub total_count: u64,
    /// The rows of its reply.
    pub returned: usize,
    /// Those that were new to the pool, and passed the filters.
    pub added: usize,
    /// Why it gave nothing, if it failed.
    pub skipped: Option<String>,
}
