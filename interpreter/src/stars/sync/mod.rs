//! Bringing a library up to date with GitHub.

mod run;
mod store;

pub use run::{ReadmeCounts, SyncOptions, Synced, fetch_readmes, sync};
