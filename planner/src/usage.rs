//! Mistakes in what was asked for, found before anything is sent.

use crate::Mistake;

/// A request that cannot be carried out as worded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct UsageError {
    /// What sort of mistake it is.
    pub kind: Misuse,
    /// What is wrong, in one line.
    pub message: String,
    /// What would work instead.
    pub hint: Option<String>,
    /// The same as data, if it concerns options.
    #[doc(hidden)]
    pub mistake: Option<Box<Mistake>>,
}

impl From<Mistake> for UsageError {
    fn from(mistake: Mistake) -> Self {
        Self { kind: mistake.kind(), message: mistake.to_string(), hint: None, mistake: Some(mistake.into()) }
    }
}

/// The kinds of [`UsageError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Misuse {
    /// A flag or value that cannot be read.
    Parse,
    /// Options that exclude each other, or a value out of range.
    Conflict,
    /// An option that needs another mode.
    RequiresMode,
    /// Nothing to search for.
    QueryRequired,
    /// A host that cannot be used.
    Host,
}

impl Misuse {
    /// An error of this kind.
    pub fn error(self, message: impl Into<String>) -> UsageError {
        UsageError { kind: self, message: message.into(), hint: None, mistake: None }
    }
}

impl UsageError {
    /// Adds what would work instead.
    #[must_use]
    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The error for a `value` of `name` that is not what was `expected`.
    pub fn invalid(name: &str, value: &str, expected: &str) -> Self {
        Misuse::Parse
            .error(format!("invalid {name} value {}: expected {expected}", crate::text::quoted(value)))
    }
}
