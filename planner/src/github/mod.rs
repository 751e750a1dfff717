//! GitHub's API as data: hosts, requests, replies, what they mean, and when to try again.

mod account;
mod failure;
mod graphql;
mod host;
pub(crate) mod language;
pub(crate) mod lenient;
mod readmes;
mod reply;
mod repo;
mod request;
mod rest;
mod retry;
mod scheduler;
mod throttle;
mod token;

pub use account::{Account, Identify};
pub use failure::{Failure, Fault, FaultKind};
pub(crate) use graphql::{Batching, Facts};
pub use host::Host;
pub use readmes::{Fetched, Readme, ReadmeFetch, ReadmeVersion, Wanted};
#[cfg(test)]
pub(crate) use reply::fixtures;
pub(crate) use reply::only;
pub use reply::{Answer, Reply};
#[doc(hidden)]
pub use repo::Particulars;
pub(crate) use repo::is_login;
pub use repo::{License, Release, Repo, RepoName};
pub use request::Request;
pub(crate) use rest::{Contributors, SearchPage};
pub use scheduler::{Action, Holds, Pause, Scheduler, Tally, Ticket};
pub use token::{Token, TokenError};

pub(crate) mod api {
    //! Each question that gitquarry asks, as a request and a decoder.
    pub(crate) use super::{graphql::*, rest::*};
}
