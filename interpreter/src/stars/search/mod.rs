//! A library's indexes and vectors, and the searches that read them.

mod embed;
mod find;
mod index;
mod snapshot;
mod warm;

pub use embed::{embed, embed_until};
pub(in crate::stars) use index::{FORMAT_2, index, index_afresh, unindex};
pub use planner::stars::search::TermScore;
pub(in crate::stars) use warm::Warm;
