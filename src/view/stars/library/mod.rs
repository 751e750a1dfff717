//! Stars and the library, in each format.

mod browse;
mod errors;
pub(crate) mod export;
mod item;
mod keep;
mod markdown;
mod marks;
mod opml;
mod review;

pub(crate) use item::{entry_item, star_table};
use planner::stars::search::Warning;

use crate::view::Caller;

fn worded(warnings: &[Warning], caller: Caller) -> Vec<String> {
    warnings.iter().map(|warning| super::search::warning(warning, caller)).collect()
}
