//! The library as its owner sees it: naming, ordering and annotating stars.

pub mod address;
mod browse;
mod entry;
mod marks;
mod naming;
mod released;

pub use browse::{Group, GroupBy, Order, Sort};
pub use entry::{Entry, Warning};
pub use marks::{BadTag, Marks, Note, Tag, label_key};
pub use naming::{KnownName, Standing, stars_named};
#[expect(deprecated, reason = "released items stay where they were")]
pub use released::{group, matching_names};
