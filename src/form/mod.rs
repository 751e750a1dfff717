//! Named options, and how they become typed requests. A flag and a server's argument are two spellings of
//! one [`Field`], so the command line, MCP and HTTP build the same request with the same checks.

pub(crate) mod api;
pub(crate) mod browse;
pub(crate) mod choose;
mod field;
mod filled;
pub(crate) mod filters;
mod given;
pub(crate) mod inside;
pub(crate) mod recording;
pub(crate) mod search;
pub(crate) mod stars;

pub(crate) use field::{Field, Fields, Group, Kind, each};
pub(crate) use filled::Form;
pub(crate) use given::Given;

pub(crate) type Result<T> = std::result::Result<T, crate::view::Report>;

pub(crate) const LIMIT: Field =
    Field::new("limit", Kind::Count, "How many results to show (default: 10)").short('L');
