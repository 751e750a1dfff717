//! The operations. Each is one function from a typed request and a [`Call`] to a typed result with its
//! warnings. Nothing here knows of flags, terminals or wording.

pub(crate) mod auth;
mod call;
pub(crate) mod choose;
mod context;
pub(crate) mod environment;
mod error;
pub(crate) mod inside;
pub(crate) mod programs;
pub(crate) mod recording;
pub(crate) mod search;
pub(crate) mod settings;
pub(crate) mod signals;
pub(crate) mod stars;
pub(crate) mod token;
pub(crate) mod web;

pub(crate) use call::Call;
pub(crate) use context::{Aside, Context, Role, Setup};
pub(crate) use error::Error;
