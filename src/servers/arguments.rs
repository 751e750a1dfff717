//! Turns a client's named arguments into the [`Args`] that the same flags would give.

use planner::text::{nearest, quoted};
use planner::{Keyword, Misuse, UsageError};
use serde_json::Value;

use crate::args::{Args, Command, FLAGS, Flag, Group, Kind};

pub(super) const MOST_ROWS: usize = 1000;
pub(super) const LONGEST_QUERY: usize = 2000;

/// The flags that a client may set. Where the data lives and how it prints are the server's business.
pub(super) fn offered(command: Command) -> impl Iterator<Item = &'static Flag> {
    let is_clients = |flag: &Flag| {
        matches!(flag.group, Group::Options | Group::Discover | Group::Filters)
            && !matches!(flag.long, "plan" | "concurrency")
    };
    FLAGS.iter().filter(move |flag| flag.commands.contains(&command) && is_clients(flag))
}

/// The name of the argument that holds the command's positional words.
pub(super) fn operand_name(command: Command) -> Option<&'static str> {
    match command {
        Command::Search | Command::StarsSearch => Some("query"),
        Command::Inspect | Command::StarsShow | Command::StarsSimilar => Some("full_name"),
        _ => None,
    }
}

pub(super) fn read(
    command: Command,
    arguments: impl IntoIterator<Item = (String, Value)>,
) -> Result<Args, UsageError> {
    let mut args = Args::default();
    for (typed, value) in arguments {
        let name = canonical(&typed);
        let values = if let Value::Array(values) = value { values } else { vec![value] };
        // Clients send null or nothing for an argument that they do not mean to set.
        for text in values.iter().map(as_text).filter(|text| !text.trim().is_empty()) {
            match offered(command).find(|flag| flag.long == name) {
                Some(flag) if flag.kind != Kind::Switch || is_on(&typed, &text)? => {
                    flag.set(&mut args, &typed, text.into())?
                }
                Some(_) => {}
                None if operand_name(command) == Some(&name.replace('-', "_")) => {
                    args.search.query.extend([" ", &text])
                }
                None => return Err(unknown(command, &typed, &name)),
            }
        }
    }
    args.search.query = args.operand().trim().into();
    if args.operand().chars().count() > LONGEST_QUERY {
        return Err(Misuse::Conflict
            .error(format!("the query is longer than the limit of {LONGEST_QUERY} characters")));
    }
    match args.search.limit {
        Some(limit) if limit > MOST_ROWS => {
            Err(Misuse::Conflict.error(format!("limit {limit} is above {MOST_ROWS} rows a page")))
        }
        _ => Ok(args),
    }
}

/// The flag's spelling of a name in snake_case or camelCase, or of a common synonym.
fn canonical(typed: &str) -> String {
    let mut name = String::new();
    for (c, before) in typed.chars().zip([' '].into_iter().chain(typed.chars())) {
        name.extend((c.is_uppercase() && before.is_lowercase()).then_some('-'));
        name.push(if c == '_' { '-' } else { c.to_ascii_lowercase() });
    }
    match name.as_str() {
        "q" => "query".into(),
        "repo" | "repository" | "name" => "full-name".into(),
        "lang" | "languages" => "language".into(),
        "topics" => "topic".into(),
        _ => name,
    }
}

pub(super) fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        // Some clients have only floats, and send 5.0 for 5.
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    }
}

fn is_on(name: &str, text: &str) -> Result<bool, UsageError> {
    match text {
        "1" | "0" => Ok(text == "1"),
        _ => bool::from_word(text).ok_or_else(|| UsageError::invalid(name, text, "true or false")),
    }
}

fn unknown(command: Command, typed: &str, name: &str) -> UsageError {
    let known: Vec<_> =
        operand_name(command).into_iter().chain(offered(command).map(|flag| flag.long)).collect();
    let hint = match nearest(name, known.iter().copied()) {
        Some(near) => format!("did you mean {near}?"),
        None if known.is_empty() => "it takes no arguments".into(),
        None => format!("choose from {}", known.join(", ")),
    };
    Misuse::Parse.error(format!("unknown argument {}", quoted(typed))).hint(hint.replace('-', "_"))
}
