//! The star library's decisions: what a sync changes, what is indexed and embedded, and how hits rank.

mod browse;
mod fusion;
mod listing;
mod passages;
mod plan;
mod prose;
mod query;
mod snippet;
mod star;
mod terms;
mod vectors;
mod wordpiece;

pub use browse::{GroupBy, Order, group, matching_names};
pub use fusion::{Part, Scored, rank};
pub use listing::{Changes, Known, Listed, Listing, PageMark};

pub use plan::{FindMode, FindOptions, FindPlan, Page};
pub use query::{KeywordQuery, Term};
pub use snippet::Snippet;
pub use star::Star;
pub use terms::{Document, README_WEIGHT, SUMMARY_WEIGHTS};
pub use vectors::{DIMENSIONS, PassageId, Vector, VectorIndex, pool};
pub use wordpiece::WordPiece;

/// How much of a README is kept and searched.
pub const README_BYTES: usize = 64 * 1024;
