//! GitHub's API as data: hosts, requests, replies, what they mean, and when to try again.

mod account;
mod failure;
mod graphql;
mod host;
pub(crate) mod language;
pub(crate) mod lenient;
mod location;
mod readmes;
mod reply;
mod repo;
mod request;
mod rest;
mod retry;
mod scheduler;
mod standing;
mod throttle;
mod token;
mod visible;

pub use account::{Account, Identify};
pub use failure::{Failure, Fault, FaultKind};
pub(crate) use graphql::{Batching, Facts};
pub use host::Host;
#[doc(hidden)]
pub use location::{MAX_REDIRECTS, resolve_location};
pub use readmes::{Fetched, Readme, ReadmeFetch, ReadmeVersion, Wanted};
#[cfg(test)]
pub(crate) use reply::fixtures;
pub use reply::{Answer, Reply};
pub(crate) use reply::{only, page_number};
#[doc(hidden)]
pub use repo::Particulars;
pub use repo::{License, Release, Repo, RepoName};
pub(crate) use repo::{RepoRow, is_login};
pub use request::Request;
pub(crate) use rest::{Contributors, SearchPage};
#[doc(hidden)]
pub use retry::pause_before_retry;
pub use scheduler::{Action, Holds, Pause, Scheduler, Tally, Ticket};
#[doc(hidden)]
pub use standing::Quota;
pub use token::{Token, TokenError};
#[doc(hidden)]
pub use visible::Unseen;
pub(crate) use visible::read_visible;

pub(crate) mod api {
    //! Each question that gitquarry asks, as a request and a decoder.
    pub(crate) use super::{graphql::*, rest::*};
}
