//! A library's indexes and vectors, and the searches that read them.

mod embed;
mod find;
mod index;
mod keyword;
mod warm;

pub use embed::embed;
pub use find::{Hit, HitExplanation, Hits, TermScore};
pub(in crate::stars) use index::{index, unindex};
pub(in crate::stars) use warm::Warm;
