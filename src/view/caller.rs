//! Who the words are for.

use jiff::Timestamp;
use planner::Named;

/// Whoever asked. An option is named back to them the way that they would spell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caller {
    /// A person or a script on the command line: `--min-stars`.
    Terminal,
    /// A client of either server: `min_stars`.
    Client,
}

/// Who a result is for, and when.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Audience {
    pub(crate) caller: Caller,
    pub(crate) now: Timestamp,
}

impl Caller {
    /// The option whose name in lower case with hyphens is `name`.
    pub(crate) fn option(self, name: &str) -> String {
        match self {
            Self::Terminal => format!("--{name}"),
            Self::Client => name.replace('-', "_"),
        }
    }

    /// The option `name`, set to `value`.
    pub(crate) fn setting(self, name: &str, value: impl std::fmt::Display) -> String {
        match self {
            Self::Terminal => format!("{} {value}", self.option(name)),
            Self::Client => format!("{}={value}", self.option(name)),
        }
    }

    /// The option as the planner named it.
    pub(crate) fn named(self, Named { name, value }: &Named) -> String {
        match value {
            Some(value) => self.setting(name, value),
            None => self.option(name),
        }
    }

    /// What the caller calls an option.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Terminal => "flag",
            Self::Client => "argument",
        }
    }
}
