//! A library's indexes and vectors, and the searches that read them.

mod embed;
mod find;
mod index;
mod keyword;
mod warm;

pub use embed::{embed, embed_until};
pub use find::{Hit, HitExplanation, Hits, TermScore};
pub(in crate::stars) use index::{FORMAT_2, index, index_all, unindex};
pub(in crate::stars) use warm::Warm;
