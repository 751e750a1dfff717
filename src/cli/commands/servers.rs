//! The two servers.

use crate::cli::flags::LIBRARY;
use crate::cli::{Command, Operands, Task};
use crate::form::{Field, Kind, api};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "mcp",
        operands: Operands::NONE,
        summary: "Serve agents over MCP on stdio (alias: serve)",
        examples: &[],
        flags: &[&[JSON_LINES], LIBRARY],
        read: |_| Ok(Task::Mcp),
    },
    Command {
        name: "api",
        operands: Operands::NONE,
        summary: "Serve the star library over HTTP",
        examples: &[],
        flags: &[api::FIELDS, LIBRARY],
        read: |form| Ok(Task::Api(api::read(form)?)),
    },
];

const JSON_LINES: Field =
    Field::new("json-lines", Kind::Switch, "Changes nothing: every message is one line of JSON");
