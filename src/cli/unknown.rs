//! Commands and flags that do not exist, and the best guess at what was meant.

use planner::text::{nearest, quoted};

use super::command::{every_flag, flags_of};
use super::{Command, commands};
use crate::view::{Code, Report};

pub(super) fn flag(name: &str, command: Option<&Command>) -> Report {
    if name == "token" {
        return token_argument();
    }
    let called = command.map_or("gitquarry".into(), |command| format!("gitquarry {}", command.name));
    let hint = guess_flag(name, command).unwrap_or_else(|| format!("{called} --help lists the flags"));
    Code::FlagParse.report(format!("unknown flag {} for {called}", quoted(&format!("--{name}")))).hint(hint)
}

fn guess_flag(name: &str, command: Option<&Command>) -> Option<String> {
    let has_it = |other: &&Command| flags_of(Some(other)).any(|flag| flag.answers_to(name));
    let owners: Vec<_> = commands::all().filter(has_it).map(|other| other.name).collect();
    let own: Vec<_> = if command.is_some() { flags_of(command).collect() } else { every_flag().collect() };
    if own.iter().any(|flag| flag.name == "format" && flag.kind.words().contains(&name)) {
        return Some(format!("did you mean --format {name}?"));
    }
    if own.iter().any(|flag| flag.name.strip_prefix("min-") == Some(name)) {
        return Some(format!("did you mean --min-{name} or --max-{name}?"));
    }
    if !owners.is_empty() {
        return Some(format!("it belongs to {}", owners.join(", ")));
    }
    nearest(name, own.iter().map(|flag| flag.name)).map(|near| format!("did you mean --{near}?"))
}

pub(super) fn short_flag(typed: &str) -> Report {
    Code::FlagParse
        .report(format!("unknown flag {}", quoted(typed)))
        .hint(format!("options come first, and a word to exclude goes after --, as in: -- {}", quoted(typed)))
}

pub(super) fn missing_value(name: &str) -> Report {
    Code::FlagParse.report(format!("--{name} needs a value")).hint("--help lists what it takes")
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
    Code::FlagParse
        .report(format!("unknown command {}", quoted(format!("{group} {word}").trim_start())))
        .hint(near.map_or(choose, |near| format!("did you mean {near}?")))
}
