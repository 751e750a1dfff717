//! Bringing a library up to date with GitHub.

mod run;
mod store;

pub use run::{ReadmeCounts, SyncOptions, Synced, fetch_readmes, sync, sync_watched};

/// What a sync adds to the library in format 2.
pub(in crate::stars) const FORMAT_2: &str = include_str!("format-2.sql");
