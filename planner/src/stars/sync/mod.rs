//! What a sync asks for, and how the library must change.

mod listing;
mod star;

pub use listing::{Changes, Known, Listed, Listing, PageMark};
pub use star::Star;
