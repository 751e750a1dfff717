//! Tokens: finding the one in effect, and the `auth` commands.

mod auth;
mod token;

pub(crate) use auth::{login, logout, status};
pub(crate) use token::token;
