//! Commands and flags that do not exist, and the best guess at what was meant.

use planner::Keyword;
use planner::text::{nearest, quoted};

use super::command::{every_flag, flags_of};
use super::{Command, commands, foreign};
use crate::view::gh::GhField;
use crate::view::{Code, Report};

pub(super) fn flag(name: &str, command: Option<&Command>) -> Report {
    if name == "token" {
        return token_argument();
    }
    let called = command.map_or("gitquarry".into(), |command| format!("gitquarry {}", command.name));
    let mut hint = guess_flag(name, command).unwrap_or_else(|| format!("{called} --help lists the flags"));
    if command.is_some_and(|command| command.name == "stars note") {
        hint = format!("if it is part of the note, put -- before the text; if not, {hint}");
    }
    Code::FlagParse.report(format!("unknown flag {} for {called}", quoted(&format!("--{name}")))).hint(hint)
}

fn guess_flag(name: &str, command: Option<&Command>) -> Option<String> {
    if let Some(ours) = foreign::instead_of_flag(name) {
        return Some(ours.into());
    }
    let has_it = |other: &&Command| flags_of(Some(other)).any(|flag| flag.answers_to(name));
    let owners: Vec<_> = commands::all().filter(has_it).map(|other| other.name).collect();
    let own: Vec<_> = if command.is_some() { flags_of(command).collect() } else { every_flag().collect() };
    if own.iter().any(|flag| flag.name == "format" && flag.kind.words().contains(&name)) {
        return Some(format!("did you mean --format {name}?"));
    }
    if !owners.is_empty() {
        return Some(format!("it belongs to {}", owners.join(", ")));
    }
    nearest(name, own.iter().map(|flag| flag.name)).map(|near| format!("did you mean --{near}?"))
}

/// A value that another tool's flag of the same name takes.
pub(super) fn foreign_value(name: &str, value: &str) -> Option<Report> {
    let (lacking, ours) = match name {
        "template" if value.contains("{{") => {
            ("Go templates, and its --template is a filter", foreign::INSTEAD_OF_TEMPLATE)
        }
        "format" if value.trim().eq_ignore_ascii_case("toon") => ("TOON format", foreign::INSTEAD_OF_TOON),
        _ => return None,
    };
    Some(Code::FlagParse.report(format!("gitquarry has no {lacking}")).hint(ours))
}

pub(super) fn short_flag(typed: &str) -> Report {
    if typed == "-t" {
        return Code::FlagParse.report("gitquarry has no Go templates").hint(foreign::INSTEAD_OF_TEMPLATE);
    }
    let report = Code::FlagParse.report(format!("unknown flag {}", quoted(typed)));
    if typed == "-i" {
        return report.hint(foreign::INSTEAD_OF_IGNORE_CASE);
    }
    report
        .hint(format!("options come first, and a word to exclude goes after --, as in: -- {}", quoted(typed)))
}

pub(super) fn missing_value(name: &str) -> Report {
    let report = Code::FlagParse.report(format!("--{name} needs a value"));
    if name == "json" {
        return report.hint(format!(
            "did you mean --format json? gh's --json takes some of {}",
            GhField::WORDS.join(", ")
        ));
    }
    report.hint("--help lists what it takes")
}

/// A command that gitquarry 0.1.9 has, if `word` is one.
pub(super) fn foreign_command(word: &str) -> Option<Report> {
    let ours = foreign::instead_of_command(word)?;
    Some(Code::FlagParse.report(format!("this gitquarry has no {word} command")).hint(ours))
}

pub(super) fn token_argument() -> Report {
    Code::FlagParse
        .report("there is no --token flag or argument, because arguments show up in ps and in shell history")
        .hint("set GITQUARRY_TOKEN, run gitquarry auth login, or pipe the token to gitquarry auth login --token-stdin")
}

/// `word` is no command of `group`, which is empty at the top.
pub(super) fn command(group: &str, word: Option<&String>) -> Report {
    let choices = Command::words_after(group);
    let choose = format!("choose from {}", choices.join(", "));
    let Some(word) = word else {
        return Code::FlagParse.report(format!("{group} needs a subcommand")).hint(choose);
    };
    let elsewhere =
        commands::all().map(|command| command.name).find(|name| name.rsplit(' ').next() == Some(word));
    let near = elsewhere.or_else(|| nearest(word, choices.iter().copied()));
    let path = format!("{group} {word}");
    let guess = near.map_or(choose, |near| format!("did you mean {near}?"));
    Code::FlagParse
        .report(format!("unknown command {}", quoted(path.trim_start())))
        .hint(foreign::instead_of_subcommand(&path).map_or(guess, String::from))
}
