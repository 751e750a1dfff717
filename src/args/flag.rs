//! What a flag is, and how its value is read.

use std::ffi::OsString;

use planner::text::nearest;
use planner::time::{Day, Period};
use planner::{Keyword, Misuse, UsageError};

use super::{Args, Command};

type Result<T> = std::result::Result<T, UsageError>;

pub(crate) struct Flag {
    pub(crate) long: &'static str,
    pub(crate) kind: Kind,
    pub(crate) group: Group,
    /// Empty for a flag of every command.
    pub(crate) commands: &'static [Command],
    pub(crate) help: &'static str,
    pub(super) apply: fn(&mut Args, Given<'_>) -> Result<()>,
}

/// The shape of a flag's value. Flags of one name all take a value, or none does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Switch,
    Count,
    Number,
    Text(&'static str),
    /// Text that may be given many times.
    List(&'static str),
    Words(&'static [&'static str]),
    Path,
}

planner::keywords! {
    /// The headings of help, in order.
    pub(crate) enum Group {
        Options = "Options",
        Discover = "Discover mode",
        Filters = "Filters",
        Library = "Library",
        Output = "Output",
        General = "General",
    }
}

impl Flag {
    pub(crate) fn belongs_to(&self, command: Option<Command>) -> bool {
        self.commands.is_empty() || command.is_some_and(|command| self.commands.contains(&command))
    }

    /// Applies `value`. Errors call the flag `name`, as it was written where the value came from.
    pub(crate) fn set(&self, args: &mut Args, name: &str, value: OsString) -> Result<()> {
        (self.apply)(args, Given { name, value })
    }

    /// As in `--limit N`.
    pub(crate) fn synopsis(&self) -> String {
        match self.kind {
            Kind::Switch => format!("--{}", self.long),
            Kind::Count => format!("--{} N", self.long),
            Kind::Number => format!("--{} X", self.long),
            Kind::Path => format!("--{} PATH", self.long),
            Kind::Text(name) | Kind::List(name) => format!("--{} {name}", self.long),
            Kind::Words(words) => format!("--{} {}", self.long, words.join("|")),
        }
    }
}

/// A value on its way into [`Args`].
pub(super) struct Given<'a> {
    pub(super) name: &'a str,
    pub(super) value: OsString,
}

impl Given<'_> {
    pub(super) fn read<T>(&self, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let parsed = self.value.to_str().and_then(|text| parse(text.trim()));
        parsed.ok_or_else(|| UsageError::invalid(self.name, &self.value.to_string_lossy(), expected))
    }

    pub(super) fn text(&self) -> Result<String> {
        self.read("text in UTF-8", |text| Some(text.into()))
    }

    pub(super) fn count<T: TryFrom<u32>>(&self) -> Result<T> {
        let digits = self.read("a whole number without a sign, such as 10", |text| {
            (!text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())).then(|| text.to_owned())
        })?;
        let too_large = || {
            Misuse::Conflict.error(format!(
                "{} {} is out of range",
                self.name,
                planner::text::shortened(&digits, 30)
            ))
        };
        digits.parse::<u32>().ok().and_then(|count| count.try_into().ok()).ok_or_else(too_large)
    }

    pub(super) fn number(&self) -> Result<f64> {
        self.read("a number such as 0.5", |text| text.parse().ok())
    }

    pub(super) fn keyword<K: Keyword>(&self) -> Result<K> {
        self.read(&format!("one of {}", K::WORDS.join(", ")), K::from_word).map_err(|error| {
            match nearest(&self.value.to_string_lossy(), K::WORDS.iter().copied()) {
                Some(near) => error.hint(format!("did you mean {near}?")),
                None => error,
            }
        })
    }

    pub(super) fn day(&self) -> Result<Day> {
        self.read(Day::SYNTAX, Day::parse)
    }

    pub(super) fn period(&self) -> Result<Period> {
        self.read(Period::SYNTAX, Period::parse)
    }

    /// Fills a filter that takes one value. Letting the last win would silently drop a condition.
    pub(super) fn once<T: PartialEq>(
        &self,
        slot: &mut Option<T>,
        read: fn(&Self) -> Result<T>,
    ) -> Result<()> {
        let value = read(self)?;
        if slot.as_ref().is_some_and(|earlier| *earlier != value) {
            return Err(
                Misuse::Conflict.error(format!("{} is given twice, with different values", self.name))
            );
        }
        *slot = Some(value);
        Ok(())
    }
}
