//! The star library: its SQLite file, the sync that fills it, and the searches that read it.

#[doc(hidden)]
pub mod library;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod sync;

pub use library::{Diff, Error, LibraryProblem, Location, Reader, Stats};
pub use search::{TermScore, embed};
pub use sync::{ReadmeCounts, SyncOptions, Synced, fetch_readmes, sync};

pub use crate::model::{Model, ModelError};
pub use crate::released::{Hit, HitExplanation, Hits};
