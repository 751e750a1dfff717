//! Browsing and keeping the library.

use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;

use interpreter::stars::library::ImportSource;
use planner::stars::library::{LabelKind, Note, Tag, TagEdit};
use planner::text::quoted;
use planner::time::{Day, Period};
use planner::{Keyword, Mistake, Named};

use crate::app::settings::Format;
use crate::app::stars::library::{self, Import, Tagging, Writing};
use crate::app::web;
use crate::cli::flags::{BOM, JQ, LIBRARY, OUTPUT};
use crate::cli::{Command, Operands, Session, Task};
use crate::form::Kind::{Switch, Text, Words};
use crate::form::stars::library::{LIST, REVERSE, SORT, list};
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
        operands: STAR,
        summary: "Show one star with its README, by all or part of its name",
        examples: &["stars show OWNER/REPO"],
        flags: &[LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(star(form), library::show)),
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
        flags: &[&[EXPORT_FORMAT, SORT, REVERSE, GROUP_BY, JQ, BOM], filters::FIELDS, STAR_FILTERS, LIBRARY],
        read: export,
    },
    Command {
        name: "stars open",
        operands: STAR,
        summary: "Open a star in the browser, by all or part of its name",
        examples: &[],
        flags: &[LIBRARY],
        read: |form| Ok(Task::tell(star(form), web::open_star)),
    },
    Command {
        name: "stars note",
        operands: STAR.then("[TEXT...]"),
        summary: "Write a note on a star; without text, edit it in a terminal or else print it",
        examples: &["stars note OWNER/REPO Try this for the next rewrite"],
        flags: &[&[CLEAR], LIBRARY, OUTPUT],
        read: note,
    },
    Command {
        name: "stars tag",
        operands: STAR.then("[TAG...]"),
        summary: "Add tags to a star, or remove them",
        examples: &["stars tag OWNER/REPO work 'to read'"],
        flags: &[&[REMOVE], LIBRARY, OUTPUT],
        read: tag,
    },
    Command {
        name: "stars tags",
        operands: Operands::NONE,
        summary: "List your tags",
        examples: &[],
        flags: &[LIBRARY, OUTPUT],
        read: |_| Ok(Task::show(LabelKind::Tag, library::labels)),
    },
    Command {
        name: "stars lists",
        operands: Operands::NONE,
        summary: "List your GitHub Lists",
        examples: &[],
        flags: &[LIBRARY, OUTPUT],
        read: |_| Ok(Task::show(LabelKind::List, library::labels)),
    },
    Command {
        name: "stars review",
        operands: Operands::NONE,
        summary: "List the stars that are archived, deprecated or quiet, and what could replace each",
        examples: &["stars review --limit 10"],
        flags: &[LIST, filters::FIELDS, STAR_FILTERS, LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(list(form)?, library::review)),
    },
    Command {
        name: "stars import",
        operands: Operands::exactly(&["FILE"]),
        summary: "Add notes and tags from an export, bookmarks or a spreadsheet; - reads standard input",
        examples: &[],
        flags: &[&[DRY_RUN], LIBRARY, OUTPUT],
        read: import,
    },
    Command {
        name: "stars backup",
        operands: Operands::exactly(&["PATH"]),
        summary: "Write a whole copy of the library to a new file",
        examples: &["stars backup copy-of-stars.sqlite3"],
        flags: &[LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(path(form, "PATH")?, library::back_up).stoppable()),
    },
];

const STAR: Operands = Operands::exactly(&["NAME"]);

const CLEAR: Field = Field::new("clear", Switch, "Remove the note");
const REMOVE: Field = Field::new("remove", Switch, "Remove these tags instead of adding them");
const DRY_RUN: Field = Field::new("dry-run", Switch, "Report what would change, and change nothing");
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
    let format = match (form.get(&EXPORT_FORMAT, Given::keyword)?, form.has(&JQ)) {
        (None, false) => ExportFormat::Markdown,
        (None | Some(ExportFormat::Json), true) => ExportFormat::Json,
        (Some(format), false) => format,
        (Some(format), true) => {
            return Err(
                form.refuse(Mistake::Excludes(Named::any(JQ.name), Named::with(EXPORT_FORMAT.name, format)))
            );
        }
    };
    let export = Export { format, group_by: form.get(&GROUP_BY, Given::keyword)?, bom: form.has(&BOM) };
    Ok(Task::run(move |session| {
        let exported = session.call(request, library::export)?;
        let screen = &session.printer.screen;
        screen.warn_all(export::warnings(&exported));
        let now = session.context.now();
        if session.printer.filters() {
            return session.printer.json(&export.json(&exported, now));
        }
        screen.stream(|out| export.write(out, &exported, now))
    }))
}

/// A pipe may never end.
const LONGEST_PIPED_NOTE: u64 = 1 << 20;

fn note(form: &Form) -> Result<Task> {
    let name = star(form);
    let words = form.rest(1);
    match (words.is_empty(), form.has(&CLEAR)) {
        (true, true) => Ok(Task::show(Writing { name, note: None }, library::note).stoppable()),
        (false, true) => Err(Code::FlagConflict.report("--clear cannot be combined with the text of a note")),
        (false, false) if words == ["-"] => Ok(Task::run(move |session| save_piped_note(name, session))),
        (false, false) => Ok(Task::show(writing(name, &words.join(" "))?, library::note).stoppable()),
        (true, false) => Ok(Task::run(move |session| edit_or_print_note(name, session))),
    }
}

fn writing(name: String, text: &str) -> Result<Writing> {
    // A script's empty variable should not erase a note.
    let empty = || Code::FlagParse.report("the text of the note is empty").hint("--clear removes a note");
    Ok(Writing { name, note: Some(Note::parse(text).ok_or_else(empty)?) })
}

fn save_piped_note(name: String, session: &Session<'_>) -> Result<()> {
    let unreadable = |why| Code::FlagParse.report(format!("cannot read the note from standard input: {why}"));
    let mut text = String::new();
    let mut input = io::stdin().take(LONGEST_PIPED_NOTE + 1);
    input.read_to_string(&mut text).map_err(|error| unreadable(error.to_string()))?;
    if input.limit() == 0 {
        return Err(unreadable("it is longer than 1 MiB".into()));
    }
    session.catch_signals();
    session.show(&session.call(writing(name, text.trim_start_matches('\u{FEFF}'))?, library::note)?)
}

fn edit_or_print_note(name: String, session: &Session<'_>) -> Result<()> {
    // Reading comes first in any case, so that the progress of an upgrade is gone before an editor starts.
    let mut noted = session.call(name.clone(), library::read_note)?;
    let is_for_a_person = matches!(session.printer.format, Format::Pretty | Format::Table);
    if is_for_a_person && io::stdin().is_terminal() && io::stdout().is_terminal() {
        noted = session.call(name, library::edit_note)?;
    }
    session.show(&noted)
}

fn tag(form: &Form) -> Result<Task> {
    let check = |text: &String| {
        Tag::parse(text).map_err(|why| Code::FlagParse.report(format!("invalid tag {}: {why}", quoted(text))))
    };
    let tags = form.rest(1).iter().map(check).collect::<Result<Vec<_>>>()?;
    let edit = match form.has(&REMOVE) {
        true if tags.is_empty() => return Err(Code::FlagParse.report("--remove needs the tags to remove")),
        true => TagEdit { remove: tags, ..TagEdit::default() },
        false => TagEdit { add: tags, ..TagEdit::default() },
    };
    Ok(Task::show(Tagging { name: star(form), edit }, library::tag).stoppable())
}

fn import(form: &Form) -> Result<Task> {
    let source = match form.operand(0) {
        "-" => ImportSource::StandardInput,
        _ => ImportSource::File(path(form, "FILE")?),
    };
    Ok(Task::show(Import { source, dry_run: form.has(&DRY_RUN) }, library::import))
}

/// The star, by any name or address that the library knows it by.
fn star(form: &Form) -> String {
    form.operand(0).to_owned()
}

fn path(form: &Form, name: &str) -> Result<PathBuf> {
    Given { name: name.into(), value: form.operand(0).into() }.path()
}
