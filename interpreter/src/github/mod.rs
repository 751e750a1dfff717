//! The one driver that carries every run to GitHub and back.

mod client;
mod connector;
mod http;

pub use client::{Client, Transport};
pub(crate) use http::Http;
