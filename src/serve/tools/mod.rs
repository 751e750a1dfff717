//! The table of tools, one file for each subject.

mod choose;
mod inside;
mod search;
pub(super) mod stars_library;
pub(super) mod stars_search;

use super::tool::Tool;

pub(super) fn all() -> impl Iterator<Item = &'static Tool> {
    [stars_search::TOOLS, stars_library::TOOLS, search::TOOLS, choose::TOOLS, inside::TOOLS]
        .into_iter()
        .flatten()
}
