//! From a need in plain words to a ranked list. `docs/choosing.md` gives the method.
//!
//! A [`Need`] knows which of its words tell most. The `ladder` turns them into one search after another, the
//! `pool` gathers the replies, and `score` orders them. A [`SuggestRun`] takes these steps in turn.

mod ladder;
mod languages;
mod need;
mod origin;
mod outcome;
mod plan;
mod pool;
mod run;
mod score;
mod vocabulary;

pub use ladder::MOST_SEARCHES;
pub use need::Need;
pub use origin::{FindOrigin, Origin};
pub use outcome::{Searched, Suggestion, Suggestions};
pub use plan::{Planned, Step, SuggestOptions, SuggestPlan};
pub use run::SuggestRun;
pub use score::{Component, Ground, Part};
