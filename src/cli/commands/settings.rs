//! What is installed, and what is saved.

use crate::app::settings;
use crate::cli::flags::JQ;
use crate::cli::{Command, Operands, Task};
use crate::view::settings::saved_json;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "config path",
        operands: Operands::NONE,
        summary: "Print where config.toml is",
        examples: &[],
        flags: &[],
        read: |_| Ok(Task::PrintConfigPath),
    },
    Command {
        name: "config show",
        operands: Operands::NONE,
        summary: "Print the saved defaults as JSON",
        examples: &[],
        flags: &[&[JQ]],
        read: |_| {
            Ok(Task::run(|session| session.printer.indented(&saved_json(&session.call((), settings::show)?))))
        },
    },
    Command {
        name: "version",
        operands: Operands::NONE,
        summary: "Print the version",
        examples: &[],
        flags: &[],
        read: |_| Ok(version()),
    },
];

pub(in crate::cli) fn version() -> Task {
    Task::Print(concat!("gitquarry ", env!("CARGO_PKG_VERSION"), "\n").into())
}
