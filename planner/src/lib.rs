//! The pure core of gitquarry. It decides what to ask GitHub and what the answers mean, and has no
//! network, clock, files, randomness or environment: time and jitter are arguments.
//!
//! Options become a plan, and a plan expands into the same steps every time:
//!
//! ```
//! use planner::search::{Mode, SearchOptions, SearchPlan};
//!
//! let mut options = SearchOptions::default();
//! options.query = "terminal file manager".into();
//! options.mode = Some(Mode::Discover);
//! let plan = SearchPlan::new(options, "2026-03-31T12:00:00Z".parse()?)?;
//! let steps = plan.steps();
//!
//! assert_eq!(steps.iter().map(|step| step.name).collect::<Vec<_>>(), ["seed", "updated", "pushed-recent"]);
//! assert_eq!(steps[2].query.as_deref(), Some("terminal file manager pushed:>=2026-03-01 is:public"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Run`] turns a plan into rounds of requests, and a [`github::Scheduler`] says when each is sent
//! and sent again.

#[doc(hidden)]
pub mod choose;
pub mod filters;
pub mod github;
#[doc(hidden)]
pub mod inside;
mod keyword;
mod mistake;
mod range;
#[doc(hidden)]
pub mod recording;
mod released;
mod run;
pub mod search;
pub mod stars;
pub mod text;
pub mod time;
pub mod toml;
mod usage;

pub use keyword::Keyword;
#[doc(hidden)]
pub use mistake::{Mistake, Named};
pub use range::Range;
pub use run::{Next, Phase, Progress, Round, Run};
pub use usage::{Misuse, UsageError};
