//! `config.toml`: the five defaults that may be saved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use interpreter::files;
use planner::UsageError;
use planner::github::Host;
use planner::text::{nearest, quoted};
use serde_json::{Value, json};

use crate::args::{Args, Command, FLAGS, flag};
use crate::context::folder;
use crate::error::{Code, Result};
use crate::output::{Format, json_text, print};

const KEYS: [&str; 5] = ["host", "format", "limit", "progress", "color"];

pub(crate) fn path() -> Result<PathBuf> {
    Ok(folder("GITQUARRY_CONFIG_DIR", dirs::config_dir())?.join("config.toml"))
}

/// The saved defaults, as if they had been typed as flags.
pub(crate) fn load() -> Result<Args> {
    let Ok(path) = path() else { return Ok(Args::default()) };
    let bytes = files::read_settings(&path).map_err(|error| {
        Code::ConfigIo
            .report(format!("cannot read {}: {error}", path.display()))
            .hint("mend or delete it; no setting is required")
    })?;
    parse(&path, &bytes.unwrap_or_default())
}

fn parse(path: &Path, bytes: &[u8]) -> Result<Args> {
    let mistake = |message: String| Code::ConfigParse.report(format!("{}: {message}", path.display()));
    let table: BTreeMap<String, Value> = planner::toml::parse(bytes).map_err(|error| {
        mistake(error.to_string())
            .hint("each line is key = value, with words in straight quotes: format = \"json\"")
    })?;
    let mut settings = Args::default();
    for (typed, value) in &table {
        let key = typed.trim().to_lowercase();
        let Some(flag) = flag(Command::Search, &key).filter(|_| KEYS.contains(&key.as_str())) else {
            return Err(mistake(format!("{} is not a setting: {}", quoted(typed), why_not(&key)))
                .hint(format!("the settings are {}", KEYS.join(", "))));
        };
        if table.keys().any(|other| other != typed && other.trim().eq_ignore_ascii_case(&key)) {
            return Err(mistake(format!("{key} is set twice")).hint("keep one of the two lines"));
        }
        let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        flag.set(&mut settings, &key, text.into()).map_err(|UsageError { message, hint, .. }| {
            mistake(message).hint(hint.unwrap_or_else(|| format!("change or remove the {key} line")))
        })?;
    }
    match settings.search.limit {
        Some(limit) if !(1..=1000).contains(&limit) => {
            Err(mistake(format!("limit {limit} is out of range")).hint("give a limit from 1 to 1000"))
        }
        _ => Ok(settings),
    }
}

fn why_not(key: &str) -> String {
    match nearest(key, KEYS) {
        _ if key.contains("token") => {
            "tokens are kept by gitquarry auth login, or given in GITQUARRY_TOKEN".into()
        }
        _ if key.starts_with("weight") || FLAGS.iter().any(|flag| flag.long == key.replace('_', "-")) => {
            "it must be given as a flag each time, so that no search does more than was asked".into()
        }
        Some(near) => format!("did you mean {near}?"),
        None => "the key is unknown".into(),
    }
}

pub(crate) fn show(settings: &Args) -> Result<()> {
    let data = json!({
        "host": settings.host.as_ref().map(Host::argument),
        "format": settings.format,
        "limit": settings.search.limit,
        "progress": settings.progress,
        "color": settings.color,
    });
    print(&json_text(&json!({"config_path": path()?.to_string_lossy(), "data": data}), Format::Json))
}
