//! The options of `browse`.

pub(crate) enum Browse {}
