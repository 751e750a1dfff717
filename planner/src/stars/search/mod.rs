//! Finding a star: what is indexed and embedded, how a query is read, and how hits rank.

mod fusion;
mod passages;
mod plan;
mod prose;
mod query;
mod snippet;
mod terms;
mod vectors;
mod wordpiece;

pub use fusion::{Part, Scored, rank};
pub use plan::{FindMode, FindOptions, FindPlan, Page};
pub use query::{KeywordQuery, Term};
pub use snippet::Snippet;
pub use terms::{Document, README_WEIGHT, SUMMARY_WEIGHTS};
pub use vectors::{DIMENSIONS, PassageId, Vector, VectorIndex, pool};
pub use wordpiece::WordPiece;
