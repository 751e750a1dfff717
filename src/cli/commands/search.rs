//! Finding repositories on GitHub.

use planner::{Mistake, Named};

use crate::app;
use crate::cli::flags::{FORMAT, GH_JSON, JQ, JSON, OUTPUT, RECORDING};
use crate::cli::{Command, Operands, Task};
use crate::form::search::{self, CONCURRENCY, PLAN};
use crate::form::{Field, Form, Kind, Result, filters, inside};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "search",
        operands: Operands::QUERY,
        summary: "Find repositories on GitHub",
        examples: &[
            "search 'http client' --language Rust --min-stars 100",
            "search 'terminal file manager' --mode discover --depth deep --explain",
            "search --mode discover --topic cli --pushed-within 30d --plan",
            "search markdown --stars '>100' -L 5 --json fullName,url --jq '.[].url'",
            "search --format csv -- -topic:web markdown",
        ],
        flags: &[
            search::SEARCH,
            &[PLAN, WEB, CONCURRENCY],
            inside::PROBES,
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
        flags: &[search::INSPECT, &[WEB.meaning("Open its page in the browser instead")], OUTPUT, RECORDING],
        read: inspect,
    },
];

const WEB: Field =
    Field::new("web", Kind::Switch, "Open the search in the browser instead; needs no token").short('w');

fn inspect(form: &Form) -> Result<Task> {
    let request = search::inspect(form)?;
    if opens_browser(form)? {
        return Ok(Task::tell(request.name, app::web::open_repository));
    }
    Ok(Task::show(request, app::search::inspect))
}

fn search(form: &Form) -> Result<Task> {
    let mut request = search::search(form)?;
    if form.has(&PLAN) {
        return Ok(Task::show(request, app::search::plan));
    }
    if opens_browser(form)? {
        return Ok(Task::tell(request.options, app::web::open_search));
    }
    Ok(Task::run(move |session| {
        request.options.details = session.printer.prints_every_field();
        session.show(&session.call(request, app::search::search)?)
    }))
}

/// A script that asked for JSON must not be given an address instead.
fn opens_browser(form: &Form) -> Result<bool> {
    if !form.has(&WEB) {
        return Ok(false);
    }
    match [JSON, JQ, FORMAT].iter().find(|flag| form.has(flag)) {
        Some(flag) => Err(form.refuse(Mistake::Excludes(Named::any(WEB.name), Named::any(flag.name)))),
        None => Ok(true),
    }
}
