//! The saved defaults, and what can be wrong with them.

use std::path::Path;

use planner::github::Host;
use planner::text::{nearest, quoted};
use serde_json::{Value, json};

use super::{Caller, Code, Explain, Report};
use crate::app::settings::{KEYS, LIMITS, Problem, Saved, Settings};

/// The first words of the options that change what a search does.
const NEVER_SAVED: &[&str] = &[
    "archived",
    "concurrency",
    "created",
    "depth",
    "explain",
    "fork",
    "include",
    "lang",
    "language",
    "license",
    "max",
    "min",
    "mode",
    "org",
    "owner",
    "plan",
    "probe",
    "pushed",
    "rank",
    "readme",
    "sort",
    "template",
    "topic",
    "updated",
    "user",
    "weight",
    "weights",
    "with",
];

/// The saved defaults are always JSON, whatever format they choose for the rest.
pub(crate) fn saved_json(Saved { path, settings }: &Saved) -> Value {
    let Settings { host, format, limit, progress, color } = settings;
    let host = host.as_ref().map(Host::argument);
    let data = json!({"host": host, "format": format, "limit": limit, "progress": progress, "color": color});
    json!({"config_path": path.to_string_lossy(), "data": data})
}

pub(super) fn explain(path: &Path, problem: &Problem) -> Report {
    let mistake = |message: String| Code::ConfigParse.report(format!("{}: {message}", path.display()));
    let bad_value = |key: &str, Report { message, hint, .. }| {
        mistake(message).hint(hint.unwrap_or_else(|| format!("change or remove the {key} line")))
    };
    match problem {
        Problem::Unreadable(error) => Code::ConfigIo
            .report(format!("cannot read {}: {error}", path.display()))
            .hint("mend or delete it; no setting is required"),
        Problem::Syntax(error) => mistake(error.to_string())
            .hint("each line is key = value, with words in straight quotes: format = \"json\""),
        Problem::UnknownKey(key) => mistake(format!("{} is not a setting: {}", quoted(key), why_not(key)))
            .hint(format!("the settings are {}", KEYS.join(", "))),
        Problem::Twice(key) => mistake(format!("{key} is set twice")).hint("keep one of the two lines"),
        Problem::NotAChoice { key, value, choices } => {
            bad_value(key, Report::not_a_choice(key, value, choices))
        }
        Problem::NotACount(value) => {
            bad_value("limit", Report::invalid("limit", value, "a whole number, such as 10"))
        }
        Problem::LimitOutOfRange(limit) => mistake(format!("limit {limit} is out of range")).hint(format!(
            "give a limit from {} to {}",
            LIMITS.start(),
            LIMITS.end()
        )),
        Problem::Host(error) => bad_value("host", error.explain(Caller::Terminal)),
    }
}

fn why_not(key: &str) -> String {
    let key = key.trim().to_lowercase();
    if key.contains("token") {
        "tokens are kept by gitquarry auth login, or given in GITQUARRY_TOKEN".into()
    } else if key.split(['-', '_']).next().is_some_and(|word| NEVER_SAVED.contains(&word)) {
        "it must be given as a flag each time, so that no search does more than was asked".into()
    } else if let Some(near) = nearest(&key, KEYS) {
        format!("did you mean {near}?")
    } else {
        "the key is unknown".into()
    }
}
