//! Browsing and keeping the library.

use planner::Keyword;
use planner::time::{Day, Period};

use crate::app::stars::library;
use crate::cli::flags::{BOM, LIBRARY, OUTPUT};
use crate::cli::{Command, Operands, Task};
use crate::form::Kind::{Text, Words};
use crate::form::stars::library::{LIST, SORT, list};
use crate::form::stars::search::STAR_FILTERS;
use crate::form::{Field, Form, Given, Result, filters};
use crate::view::Code;
use crate::view::stars::library::export::{self, Export, ExportFormat};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "stars list",
        operands: Operands::NONE,
        summary: "List your stars",
        examples: &["stars list --sort starred --limit 20"],
        flags: &[LIST, filters::FIELDS, STAR_FILTERS, LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(list(form)?, library::list)),
    },
    Command {
        name: "stars show",
        operands: Operands::REPOSITORY,
        summary: "Show one star with its README",
        examples: &["stars show OWNER/REPO"],
        flags: &[LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(form.repository(0)?, library::show)),
    },
    Command {
        name: "stars stats",
        operands: Operands::NONE,
        summary: "Count what the library holds",
        examples: &[],
        flags: &[LIBRARY, OUTPUT],
        read: |_| Ok(Task::show((), library::stats)),
    },
    Command {
        name: "stars diff",
        operands: Operands::NONE,
        summary: "List what was starred and unstarred lately",
        examples: &["stars diff --since 30d"],
        flags: &[&[SINCE], LIBRARY, OUTPUT],
        read: diff,
    },
    Command {
        name: "stars export",
        operands: Operands::NONE,
        summary: "Write your stars as Markdown, OPML, CSV or JSON",
        examples: &["stars export --format markdown --group-by language"],
        flags: &[&[EXPORT_FORMAT, SORT, GROUP_BY, BOM], filters::FIELDS, STAR_FILTERS, LIBRARY],
        read: export,
    },
    Command {
        name: "stars open",
        operands: Operands::exactly(&["NAME"]),
        summary: "Open a star in the browser, by all or part of its name",
        examples: &[],
        flags: &[LIBRARY],
        read: |form| Ok(Task::tell(form.operand(0).to_owned(), library::open)),
    },
];

const SINCE: Field =
    Field::new("since", Text("DATE|PERIOD"), "A date such as 2026-01-31, or a period such as 30d (required)");
const EXPORT_FORMAT: Field =
    Field::new("format", Words(ExportFormat::WORDS), "What to write (default: markdown)");
const GROUP_BY: Field =
    Field::new("group-by", Words(planner::stars::GroupBy::WORDS), "Put the stars under headings");

fn diff(form: &Form) -> Result<Task> {
    let since = form.get(&SINCE, Given::text)?.ok_or_else(|| {
        Code::FlagParse.report("stars diff needs --since").hint(format!(
            "give {} or {}",
            Day::SYNTAX,
            Period::SYNTAX
        ))
    })?;
    Ok(Task::show(since, library::diff))
}

fn export(form: &Form) -> Result<Task> {
    let request = list(form)?;
    let export = Export {
        format: form.get(&EXPORT_FORMAT, Given::keyword)?.unwrap_or(ExportFormat::Markdown),
        group_by: form.get(&GROUP_BY, Given::keyword)?,
    };
    Ok(Task::run(move |session| {
        let listed = session.call(request, library::list)?;
        let printer = &session.printer;
        printer.screen.warn_all(listed.warnings.clone());
        printer.screen.stream(|out| export::write(out, &listed, export, printer.bom))
    }))
}
