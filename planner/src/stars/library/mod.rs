//! The library as its owner sees it: naming, ordering and annotating stars.

mod browse;

pub use browse::{GroupBy, Order, group, matching_names};
