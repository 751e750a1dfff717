//! The options of the library's operations that a server offers too.

pub(crate) mod library;
pub(crate) mod search;
