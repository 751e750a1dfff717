//! The effects of gitquarry: HTTP, credential stores, the star library's file, the embedding model and
//! the demo. It carries out what the planner decides.

#[doc(hidden)]
pub mod choose;
pub mod credentials;
pub mod demo;
pub mod files;
pub mod github;
#[doc(hidden)]
pub mod inside;
#[doc(hidden)]
pub mod model;
mod released;
pub mod stars;
mod stop;

use std::time::Duration;

#[doc(hidden)]
pub use stop::Stop;

/// A shorter wait passes without a word.
const NOTICEABLE: Duration = Duration::from_secs(2);

/// Something that a person who is waiting may want to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The work has come this far.
    Progress(planner::Progress),
    /// Nothing can be sent for a noticeable time.
    Waiting {
        /// How long the wait will be.
        time: Duration,
        /// Whether a rate limit is the reason, rather than a failure.
        rate_limited: bool,
    },
    /// The keyring is asking for its password.
    Unlocking,
    /// The embedding model is about to be downloaded, for work that could do without it.
    FetchingModel,
}

/// Receives [`Event`]s.
pub type Observer<'a> = &'a (dyn Fn(Event) + Sync);
