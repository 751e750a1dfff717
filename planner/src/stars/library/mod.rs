//! The library as its owner sees it: naming, ordering and annotating stars.

pub mod address;
mod browse;
mod edit;
mod entry;
pub mod import;
mod marks;
mod naming;
pub mod review;
pub mod tag_cell;

pub(crate) use browse::under_headings;
pub use browse::{Group, GroupBy, Order, Sort};
pub use edit::{NoteEdit, TagEdit};
pub use entry::{Entry, Waiting, Warning};
pub use marks::{BadTag, LabelKind, Marks, Note, Tag, label_key};
pub use naming::{KnownName, Standing, stars_named};
