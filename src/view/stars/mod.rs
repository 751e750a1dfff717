//! What the library gives, in each format.

pub(crate) mod library;
pub(crate) mod search;
mod sync;
