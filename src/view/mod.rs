//! Results, warnings and errors in words.

pub(crate) mod draw;
