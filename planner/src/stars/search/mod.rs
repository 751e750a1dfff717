//! Finding a star: what is indexed and embedded, how a query is read, and how hits rank.
//!
//! A star becomes a [`Document`], which the library stores. A query becomes a [`FindPlan`], and a
//! [`Search`] carries that out against an [`Index`]: it corrects slips, scores words, fuses them with
//! meaning, and puts named and well-known stars first.

mod document;
mod fusion;
mod index;
mod keyword;
mod names;
mod page;
mod passages;
mod plan;
mod qualifier;
mod query;
mod ranking;
mod readme;
mod results;
mod run;
mod snippet;
mod spelling;
mod syntax;
mod term;
mod vectors;
mod wordpiece;

pub use document::Document;
pub(crate) use document::stem;
pub use fusion::{Part, Scored, rank};
pub use index::{Index, Pattern, Section};
pub use keyword::{HUMPS_WEIGHT, NOTES_WEIGHT, README_WEIGHT, SUMMARY_WEIGHTS};
pub use names::Naming;
pub use page::{LibraryFilters, Page};
pub(crate) use passages::header;
pub use plan::{FindMode, FindOptions, FindPlan, LONGEST_QUERY};
pub use query::KeywordQuery;
pub use ranking::NamePart;
pub use results::{Explanation, Found, Results, Strength, TermScore, Warning};
pub use run::{Condition, Search, similar};
pub use snippet::Snippet;
pub use term::Term;
pub use vectors::{DIMENSIONS, PassageId, Vector, VectorIndex, dot, pool};
pub use wordpiece::WordPiece;
