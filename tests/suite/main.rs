//! Runs of the binary, and properties of whole runs. They are one program so that they link once.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

#[macro_use]
mod support;

mod auth;
mod browse;
mod choose;
mod github;
mod inside;
mod layers;
mod manual;
mod output;
mod promises;
mod recording;
mod search;
mod servers;
mod settings;
mod stars;
mod terminal;
mod usage;
