//! Finding repositories on GitHub: plans, their steps, the run that follows them, and scoring.

mod candidate;
mod inspect;
mod lookups;
mod matching;
mod outcome;
mod plan;
mod pool;
mod query;
mod ranking;
mod retrieval;
mod run;
mod score;
mod steps;
mod warning;

pub use inspect::Inspect;
#[doc(hidden)]
pub use inspect::ReadReadme;
pub use outcome::{Found, Outcome, StepTrace};
#[doc(hidden)]
pub use plan::Surface;
pub use plan::{Depth, Mode, Rank, SearchOptions, SearchPlan, Sort, Weights, check_concurrency};
pub(crate) use query::Typed;
pub use run::SearchRun;
pub use score::{Component, Explanation, Signal};
pub use steps::Step;
#[doc(hidden)]
pub use warning::Warning;
