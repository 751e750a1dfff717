//! Completion scripts. Each is a short template around one table: from where the cursor is, to what may
//! be typed there.

use super::grouped_flags;
use crate::cli::command::every_flag;
use crate::cli::{Command, Operands, commands};
use crate::form::{Field, Kind};

planner::keywords! {
    /// The shells that have a script.
    pub(crate) enum Shell { Bash = "bash", Zsh = "zsh", Fish = "fish", Powershell = "powershell" }
}

pub(crate) fn completion(shell: Shell) -> String {
    let (template, row): (_, fn(&str, &str) -> String) = match shell {
        Shell::Bash => {
            (include_str!("completion.bash"), |key, words| format!("        '{key}') echo '{words}' ;;"))
        }
        Shell::Zsh => (include_str!("completion.zsh"), |key, words| format!("        '{key}' '{words}'")),
        Shell::Fish => (include_str!("completion.fish"), |key, words| {
            format!("        case '{key}'\n            printf '%s\\n' {words}")
        }),
        Shell::Powershell => {
            (include_str!("completion.ps1"), |key, words| format!("        '{key}' = '{words}'"))
        }
    };
    let rows: Vec<String> = table()
        .iter()
        .filter(|(_, words)| !words.is_empty())
        .map(|(key, words)| row(key, &words.join(" ")))
        .collect();
    let mut valued: Vec<String> =
        every_flag().filter(|flag| flag.kind != Kind::Switch).flat_map(spellings).collect();
    valued.sort();
    valued.dedup();
    template.replace("@TABLE@", &rows.join("\n")).replace("@VALUED@", &valued.join(" "))
}

/// Keys are `PATH:` for a subcommand or the first operand, `PATH:+` for later operands, `PATH:-` for flags
/// and `PATH:--flag` for values, where `PATH` is the command so far, with a space before each word.
///
/// A lone word that starts with `@` stands for file names, or for what `gitquarry __complete` prints.
fn table() -> Vec<(String, Vec<String>)> {
    let groups = Command::words_after("").into_iter().filter(|word| Command::named(word).is_none());
    let mut table = Vec::new();
    for name in [""].into_iter().chain(groups).chain(commands::all().map(|command| command.name)) {
        let path = if name.is_empty() { String::new() } else { format!(" {name}") };
        let mut add = |place: &str, words: &[&str]| {
            table.push((format!("{path}:{place}"), words.iter().map(|&word| word.to_owned()).collect()));
        };
        let command = Command::named(name);
        match command.map(|command| command.operands) {
            None => add("", &Command::words_after(name)),
            Some(Operands { required, rest }) => {
                add("", operand_source(required.first().copied().or(rest)));
                add("+", operand_source(required.get(1).copied().or(rest)));
            }
        }
        let flags = grouped_flags(command);
        let names: Vec<String> = flags.iter().map(|flag| format!("--{}", flag.name)).collect();
        add("-", &names.iter().map(String::as_str).collect::<Vec<_>>());
        for flag in flags {
            for spelling in spellings(flag) {
                add(&spelling, value_source(flag));
            }
        }
    }
    table
}

fn spellings(flag: &Field) -> Vec<String> {
    let long = [flag.name].into_iter().chain(flag.aliases.iter().copied()).map(|name| format!("--{name}"));
    long.chain(flag.short.map(|letter| format!("-{letter}"))).collect()
}

/// `operand` is the name that help gives it.
fn operand_source(operand: Option<&str>) -> &'static [&'static str] {
    match operand.unwrap_or_default().trim_matches(['[', ']', '.']) {
        "NAME" => &["@stars"],
        "OWNER/REPO" => &["@repositories"],
        "TAG" => &["@tags"],
        "FILE" | "PATH" => &["@files"],
        _ => &[],
    }
}

fn value_source(flag: &Field) -> &'static [&'static str] {
    match (flag.kind, flag.name) {
        (Kind::Path, _) => &["@files"],
        (_, "tag") => &["@tags"],
        (_, "list") => &["@lists"],
        (kind, _) => kind.words(),
    }
}
