//! `config.toml`: the five defaults that may be saved.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;

use interpreter::files;
use planner::github::Host;
use planner::toml::{self, SyntaxError};
use planner::{Keyword, UsageError};
use serde_json::Value;

use super::environment::folder;
use super::{Call, Error};

pub(crate) const KEYS: [&str; 5] = ["host", "format", "limit", "progress", "color"];
pub(crate) const LIMITS: std::ops::RangeInclusive<usize> = 1..=1000;

planner::keywords! {
    /// How a result is printed.
    pub(crate) enum Format { Pretty = "pretty", Table = "table", Json = "json", Compact = "compact", Csv = "csv" }
}

planner::keywords! {
    /// When output is coloured.
    pub(crate) enum Color { Auto = "auto", Always = "always", Never = "never" }
}

planner::keywords! {
    /// When progress is shown.
    pub(crate) enum ProgressMode { Auto = "auto", On = "on", Off = "off" }
}

/// The saved defaults. Nothing that makes a run heavier can be among them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) host: Option<Host>,
    pub(crate) format: Option<Format>,
    pub(crate) limit: Option<usize>,
    pub(crate) progress: Option<ProgressMode>,
    pub(crate) color: Option<Color>,
}

/// What is wrong with the file.
#[derive(Debug)]
pub(crate) enum Problem {
    Unreadable(io::Error),
    Syntax(SyntaxError),
    /// The key, as it was written.
    UnknownKey(String),
    Twice(String),
    NotAChoice {
        key: String,
        value: String,
        choices: &'static [&'static str],
    },
    NotACount(String),
    LimitOutOfRange(usize),
    Host(UsageError),
}

/// The settings in effect, and where they come from.
pub(crate) struct Saved {
    pub(crate) path: PathBuf,
    pub(crate) settings: Settings,
}

pub(crate) fn show((): (), call: &Call<'_>) -> Result<Saved, Error> {
    Ok(Saved { path: path()?, settings: call.context.settings.clone() })
}

pub(crate) fn path() -> Result<PathBuf, Error> {
    Ok(folder("GITQUARRY_CONFIG_DIR", dirs::config_dir())?.join("config.toml"))
}

impl Settings {
    /// Without a home folder, or a file in it, there are none.
    pub(super) fn load() -> Result<Self, Error> {
        let Ok(path) = path() else { return Ok(Self::default()) };
        let bytes = files::read_settings(&path).map_err(Problem::Unreadable);
        bytes
            .and_then(|bytes| Self::parse(&bytes.unwrap_or_default()))
            .map_err(|problem| Error::Settings(path, problem))
    }

    fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let table: BTreeMap<String, Value> = toml::parse(bytes).map_err(Problem::Syntax)?;
        let mut settings = Self::default();
        for (written, value) in table {
            let key = written.trim().to_lowercase();
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let was_set = match key.as_str() {
                "host" => settings.host.replace(Host::parse(&text).map_err(Problem::Host)?).is_some(),
                "format" => settings.format.replace(choice(&key, text)?).is_some(),
                "limit" => settings.limit.replace(limit(text)?).is_some(),
                "progress" => settings.progress.replace(choice(&key, text)?).is_some(),
                "color" => settings.color.replace(choice(&key, text)?).is_some(),
                _ => return Err(Problem::UnknownKey(written)),
            };
            if was_set {
                return Err(Problem::Twice(key));
            }
        }
        Ok(settings)
    }
}

fn choice<K: Keyword>(key: &str, value: String) -> Result<K, Problem> {
    K::from_word(&value).ok_or_else(|| Problem::NotAChoice { key: key.into(), value, choices: K::WORDS })
}

fn limit(value: String) -> Result<usize, Problem> {
    match value.trim().parse() {
        Ok(limit) if LIMITS.contains(&limit) => Ok(limit),
        Ok(limit) => Err(Problem::LimitOutOfRange(limit)),
        Err(_) => Err(Problem::NotACount(value)),
    }
}
