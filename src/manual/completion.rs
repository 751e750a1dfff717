//! Completion scripts. Each is a short template around one table: from where the cursor is, to what may
//! be typed there.

use super::flags_of;
use crate::args::{COMMANDS, CommandInfo, FLAGS, Kind, Shell};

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
    let mut valued: Vec<String> = FLAGS
        .iter()
        .filter(|flag| flag.kind != Kind::Switch)
        .map(|flag| format!("--{}", flag.long))
        .collect();
    valued.push("--lang".into());
    valued.sort();
    valued.dedup();
    template.replace("@TABLE@", &rows.join("\n")).replace("@VALUED@", &valued.join(" "))
}

/// Keys are `PATH:` for subcommands, `PATH:-` for flags and `PATH:--flag` for values, where `PATH` is the
/// command so far, with a space before each word.
fn table() -> Vec<(String, Vec<String>)> {
    let groups = CommandInfo::words_after("").into_iter().filter(|word| CommandInfo::named(word).is_none());
    let mut table = Vec::new();
    for name in [""].into_iter().chain(groups).chain(COMMANDS.iter().map(|info| info.name)) {
        let path = if name.is_empty() { String::new() } else { format!(" {name}") };
        let flags = flags_of(CommandInfo::named(name).map(|info| info.command));
        let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
        table.push((format!("{path}:"), owned(&CommandInfo::words_after(name))));
        table.push((format!("{path}:-"), flags.iter().map(|flag| format!("--{}", flag.long)).collect()));
        table.extend(flags.iter().filter_map(|flag| match flag.kind {
            Kind::Words(words) => Some((format!("{path}:--{}", flag.long), owned(words))),
            _ => None,
        }));
    }
    table
}
