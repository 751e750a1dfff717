//! Choosing a repository: suggestions for a need, alternatives, comparisons and health.

mod compare;
mod health;
mod problem;
mod suggest;

pub use compare::{CompareRun, Compared, Comparison, TreeSummary};
pub use health::{Health, Notice, Status};
pub use problem::{Error, Fact, Warning};
pub use suggest::{
    Component, FindOrigin, Ground, MOST_SEARCHES, Need, Origin, Part, Planned, Searched, Step,
    SuggestOptions, SuggestPlan, SuggestRun, Suggestion, Suggestions,
};

/// How many small requests are in flight together. Searches go one at a time, as GitHub asks.
const LOOK_UPS_AT_ONCE: usize = 4;
