//! `tree`, `code` and probes.

mod archives;
mod commands;
mod dropping;
mod probes;
mod project;
mod runs;
mod tools;

pub(crate) use project::{LINK_TOKEN, Project};
