//! What a sync asks for, and how the library must change.

mod ledger;
mod listing;
mod lists;
mod newest;
mod page;
mod star;
mod verdict;
mod walk;
mod warning;

pub use ledger::{Changes, Known, Ledger, Listed};
pub use listing::Listing;
pub use lists::{ReadLists, StarList};
pub use newest::Newest;
pub use page::PageMark;
pub use star::Star;
pub use warning::{Doubt, Warning};
