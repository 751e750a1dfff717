//! Finding repositories on GitHub.

use crate::app;
use crate::cli::flags::{GH_JSON, OUTPUT, RECORDING};
use crate::cli::{Command, Operands, Task};
use crate::form::search::{self, CONCURRENCY, PLAN};
use crate::form::{Form, Result, filters};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "search",
        operands: Operands::QUERY,
        summary: "Find repositories on GitHub",
        examples: &[
            "search 'http client' --language Rust --min-stars 100",
            "search 'terminal file manager' --mode discover --depth deep --explain",
            "search --mode discover --topic cli --pushed-within 30d --plan",
            "search --format csv -- -topic:web markdown",
        ],
        flags: &[
            search::SEARCH,
            &[PLAN, CONCURRENCY],
            filters::ON_GITHUB,
            filters::FIELDS,
            OUTPUT,
            GH_JSON,
            RECORDING,
        ],
        read: search,
    },
    Command {
        name: "inspect",
        operands: Operands::REPOSITORY,
        summary: "Describe one repository",
        examples: &["inspect OWNER/REPO --readme"],
        flags: &[search::INSPECT, OUTPUT, RECORDING],
        read: |form| Ok(Task::show(search::inspect(form)?, app::search::inspect)),
    },
];

fn search(form: &Form) -> Result<Task> {
    let mut request = search::search(form)?;
    if form.has(&PLAN) {
        return Ok(Task::show(request, app::search::plan));
    }
    Ok(Task::run(move |session| {
        request.details = session.printer.prints_every_field();
        session.show(&session.call(request, app::search::search)?)
    }))
}
