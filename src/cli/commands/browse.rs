//! The full-screen browser.

use crate::cli::flags::LIBRARY;
use crate::cli::{Command, Operands, Task};
use crate::form::search::INCLUDE_INTERNAL;
use crate::form::stars::search::STAR_FILTERS;
use crate::form::{browse, filters};

pub(super) const COMMANDS: &[Command] = &[Command {
    name: "browse",
    operands: Operands::NONE.then("[QUERY...]"),
    summary: "Search your stars and GitHub as you type, with a preview",
    examples: &["browse", "browse terminal file manager --language Rust"],
    flags: &[filters::FIELDS, STAR_FILTERS, &[INCLUDE_INTERNAL], LIBRARY],
    read: |form| Ok(Task::Browse(browse::browse(form)?.into())),
}];
