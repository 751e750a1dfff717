//! The table of commands, one file for each subject.

mod auth;
mod browse;
mod choose;
mod complete;
mod inside;
mod search;
mod servers;
mod settings;
mod stars_library;
mod stars_search;
mod stars_sync;

pub(super) use complete::COMPLETE;
pub(super) use settings::version;

use super::Command;

/// Every command, in the order of help.
pub(super) fn all() -> impl Iterator<Item = &'static Command> {
    [
        search::COMMANDS,
        choose::COMMANDS,
        inside::COMMANDS,
        browse::COMMANDS,
        stars_sync::COMMANDS,
        stars_search::COMMANDS,
        stars_library::COMMANDS,
        servers::COMMANDS,
        auth::COMMANDS,
        settings::COMMANDS,
    ]
    .into_iter()
    .flatten()
}
