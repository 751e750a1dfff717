//! Everything that is generated from the tables of commands and flags.

mod completion;
mod help;
mod reference;

pub(crate) use completion::completion;
pub(crate) use help::help;
pub(crate) use reference::manual;

use crate::args::{Command, FLAGS, Flag};

const ABOUT: &str = env!("CARGO_PKG_DESCRIPTION");

/// The flags of `command`, or those of every command, in the order of their groups.
fn flags_of(command: Option<Command>) -> Vec<&'static Flag> {
    let mut flags: Vec<_> = FLAGS.iter().filter(|flag| flag.belongs_to(command)).collect();
    flags.sort_by_key(|flag| flag.group as u8);
    flags
}
