//! Choosing a repository.

use crate::app::choose::{self as app, Suggest};
use crate::cli::flags::{DB, GH_JSON, LIBRARY, OUTPUT, RECORDING};
use crate::cli::{Command, Operands, Task};
use crate::form::search::PLAN;
use crate::form::{Fields, Form, choose, filters, inside};

const RANKED: Fields = &[
    choose::SUGGEST,
    &[PLAN],
    inside::PROBES,
    filters::ON_GITHUB,
    filters::FIELDS,
    &[DB],
    OUTPUT,
    GH_JSON,
    RECORDING,
];

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "suggest",
        operands: Operands::NONE.then("NEED..."),
        summary: "Say what you need in plain words, and get the repositories that fit",
        examples: &[
            "suggest a fast way to browse files in the terminal",
            "suggest 'parse markdown' --language Rust --literal --explain",
            "suggest 'keep my passwords safe' --plan",
        ],
        flags: RANKED,
        read: |form| Ok(plan_or_run(choose::suggest(form)?, form)),
    },
    Command {
        name: "alternatives",
        operands: Operands::REPOSITORY,
        summary: "Find repositories that do what another does",
        examples: &["alternatives OWNER/REPO --pushed-within 1y"],
        flags: RANKED,
        read: |form| Ok(plan_or_run(choose::alternatives(form)?, form)),
    },
    Command {
        name: "compare",
        operands: Operands::REPOSITORY.then("OWNER/REPO..."),
        summary: "Set up to ten repositories side by side",
        examples: &["compare OWNER/REPO OWNER/REPO --tree-summary"],
        flags: &[choose::COMPARE, LIBRARY, OUTPUT, RECORDING],
        read: |form| Ok(Task::show(choose::compare(form)?, app::compare)),
    },
];

fn plan_or_run(request: Suggest, form: &Form) -> Task {
    if form.has(&PLAN) { Task::show(request, app::plan) } else { Task::show(request, app::suggest) }
}
