//! The star library: its SQLite file, the sync that fills it, and the searches that read it.

mod download;
mod embed;
mod error;
mod file;
mod find;
mod keyword;
mod location;
mod model;
mod reader;
mod rows;
mod sync;
mod warm;
mod writer;

pub use embed::embed;
pub use error::{Error, LibraryProblem, ModelError};
pub use find::{Hit, HitExplanation, Hits, TermScore};
pub use location::Location;
pub use model::Model;
pub use reader::{Diff, Reader, Stats};
pub use sync::{ReadmeCounts, SyncOptions, Synced, fetch_readmes, sync};
