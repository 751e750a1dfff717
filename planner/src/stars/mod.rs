//! The star library's decisions: what a sync changes, what is indexed and embedded, and how hits rank.

#[doc(hidden)]
pub mod library;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod sync;

#[expect(deprecated, reason = "they are released")]
pub use crate::released::{group, matching_names};
pub use library::{GroupBy, Order};
pub use search::{
    DIMENSIONS, Document, FindMode, FindOptions, FindPlan, KeywordQuery, Page, Part, PassageId,
    README_WEIGHT, SUMMARY_WEIGHTS, Scored, Snippet, Term, Vector, VectorIndex, WordPiece, pool, rank,
};
pub use sync::{Changes, Known, Listed, Listing, PageMark, Star};

/// How much of a README is kept and searched.
pub const README_BYTES: usize = 64 * 1024;
