//! A library's file, and what its owner reads from it and writes to it.

mod annotate;
mod copy;
mod derived;
pub(in crate::stars) mod error;
pub(in crate::stars) mod file;
mod format;
mod import;
mod labels;
mod location;
mod marks;
mod reader;
mod rescue;
mod review;
pub(in crate::stars) mod rows;
mod upgrade;
mod watch;
mod writer;

pub use annotate::Annotated;
pub(in crate::stars) use derived::refresh;
pub use error::{Error, LibraryProblem, Obstacle};
pub use import::{ImportError, ImportSource};
pub use labels::{Label, Vocabulary};
pub use location::Location;
pub use reader::{Diff, History, Reader, Stats};
pub use review::Review;
pub use upgrade::Upgraded;
pub use watch::Watch;
pub(in crate::stars) use writer::Writer;
