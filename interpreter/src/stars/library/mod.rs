//! A library's file, and what its owner reads from it and writes to it.

pub(in crate::stars) mod error;
pub(in crate::stars) mod file;
mod location;
mod reader;
pub(in crate::stars) mod rows;
mod writer;

pub use error::{Error, LibraryProblem};
pub use location::Location;
pub use reader::{Diff, Reader, Stats};
use rusqlite::Connection;
pub(in crate::stars) use writer::Writer;

/// Brings all that is derived from a star's record, README, note and tags up to date with them.
pub(in crate::stars) fn refresh(db: &Connection, id: i64) -> error::Result<()> {
    super::search::index(db, id)
}
