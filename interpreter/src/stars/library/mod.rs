//! A library's file, and what its owner reads from it and writes to it.

mod copy;
mod derived;
pub(in crate::stars) mod error;
pub(in crate::stars) mod file;
mod format;
mod location;
mod marks;
mod reader;
pub(in crate::stars) mod rows;
mod upgrade;
mod watch;
mod writer;

pub(in crate::stars) use derived::refresh;
pub use error::{Error, LibraryProblem, Obstacle};
pub use location::Location;
pub use reader::{Diff, Reader, Stats};
pub use upgrade::Upgraded;
pub use watch::Watch;
pub(in crate::stars) use writer::Writer;
