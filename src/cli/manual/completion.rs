//! Completion scripts. Each is a short template around one table: from where the cursor is, to what may
//! be typed there.

use super::grouped_flags;
use crate::cli::command::every_flag;
use crate::cli::{Command, commands};
use crate::form::Kind;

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
    let mut valued: Vec<String> = every_flag()
        .filter(|flag| flag.kind != Kind::Switch)
        .map(|flag| format!("--{}", flag.name))
        .collect();
    valued.push("--lang".into());
    valued.sort();
    valued.dedup();
    template.replace("@TABLE@", &rows.join("\n")).replace("@VALUED@", &valued.join(" "))
}

/// Keys are `PATH:` for subcommands, `PATH:-` for flags and `PATH:--flag` for values, where `PATH` is the
/// command so far, with a space before each word.
fn table() -> Vec<(String, Vec<String>)> {
    let groups = Command::words_after("").into_iter().filter(|word| Command::named(word).is_none());
    let mut table = Vec::new();
    for name in [""].into_iter().chain(groups).chain(commands::all().map(|info| info.name)) {
        let path = if name.is_empty() { String::new() } else { format!(" {name}") };
        let flags = grouped_flags(Command::named(name));
        let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        table.push((format!("{path}:"), owned(&Command::words_after(name))));
        table.push((format!("{path}:-"), flags.iter().map(|flag| format!("--{}", flag.name)).collect()));
        table.extend(flags.iter().filter_map(|flag| match flag.kind {
            Kind::Words(_) | Kind::Truth => {
                Some((format!("{path}:--{}", flag.name), owned(flag.kind.words())))
            }
            _ => None,
        }));
    }
    table
}
