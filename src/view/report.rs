//! Errors as users see them: a stable code, a message and a next step.

use std::fmt;

use serde::Serialize;

use super::Caller;
use super::draw::clean;

planner::keywords! {
    /// Scripts depend on these: none is ever renamed.
    pub(crate) enum Code {
        FlagParse = "E_FLAG_PARSE",
        FlagConflict = "E_FLAG_CONFLICT",
        FlagRequiresMode = "E_FLAG_REQUIRES_MODE",
        QueryRequired = "E_QUERY_REQUIRED",
        AuthRequired = "E_AUTH_REQUIRED",
        AuthInvalid = "E_AUTH_INVALID",
        AuthStorage = "E_AUTH_STORAGE",
        HostInvalid = "E_HOST_INVALID",
        ConfigParse = "E_CONFIG_PARSE",
        ConfigIo = "E_CONFIG_IO",
        NotFound = "E_NOT_FOUND",
        GithubApi = "E_GITHUB_API",
        Http = "E_HTTP",
        Output = "E_OUTPUT",
        RateLimited = "E_RATE_LIMITED",
        Library = "E_LIBRARY",
        Model = "E_MODEL",
    }
}

/// An error in words.
#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
}

impl Code {
    /// For the manual.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::FlagParse => "A command, flag or value cannot be read",
            Self::FlagConflict => {
                "Options exclude each other, a value is out of range, or a name fits several stars"
            }
            Self::FlagRequiresMode => "An option needs another mode",
            Self::QueryRequired => "There is nothing to search for",
            Self::AuthRequired => "There is no token",
            Self::AuthInvalid => "The token is refused",
            Self::AuthStorage => "The token cannot be stored or read",
            Self::HostInvalid => "The host cannot be used",
            Self::ConfigParse => "config.toml has a mistake",
            Self::ConfigIo => "config.toml cannot be read",
            Self::NotFound => "There is no such repository, reference, account or star",
            Self::GithubApi => "GitHub answered with an error, or with something unreadable",
            Self::Http => "The network failed",
            Self::Output => "The result cannot be written",
            Self::RateLimited => "The quota is used up; the message says until when",
            Self::Library => "The star library cannot be used",
            Self::Model => "The embedding model cannot be used",
        }
    }

    pub(crate) fn report(self, message: impl ToString) -> Report {
        Report { code: self, message: message.to_string(), hint: None }
    }
}

impl Report {
    /// Adds a clause to the message.
    pub(crate) fn and(self, clause: &str) -> Self {
        Self { message: format!("{}; {clause}", self.message), ..self }
    }

    /// Sets the next step.
    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.code, clean(&self.message))?;
        self.hint.iter().try_for_each(|hint| write!(f, "\nhint: {}", clean(hint)))
    }
}

/// An error that can be put into words.
pub(crate) trait Explain {
    fn explain(&self, caller: Caller) -> Report;

    /// What went wrong earlier, without stopping the operation.
    fn warnings(&self, _: Caller) -> Vec<String> {
        Vec::new()
    }
}
