//! Looking inside a repository: its tree, its code, and probes of search results.
//!
//! [`Locate`] finds the [`Revision`] to look at, and a [`Listing`] reads its tree. A [`CodeSearch`] then
//! chooses between single blobs and the archive, which a [`Download`] searches while it arrives.

mod code;
mod download;
mod error;
mod globs;
mod listing;
mod options;
mod pattern;
mod probe;
mod redirect;
mod revision;
mod scan;
mod unpack;

pub use code::CodeSearch;
pub use download::{Download, Limits};
pub use error::{ArchiveError, Error, Warning};
pub use listing::{Entry, Kind, Listing, Selection, Tree};
pub use options::{CodeOptions, ProbeOptions, TreeOptions};
pub use pattern::{Line, Match, PatternMode};
pub use probe::{Probe, ProbeCost, ProbePlan};
pub use redirect::Redirect;
pub use revision::{Locate, Reference, Revision};
pub use scan::{CodeQuery, Findings};
