//! The operations on the star library.

pub(crate) mod library;
pub(crate) mod search;
pub(crate) mod sync;
