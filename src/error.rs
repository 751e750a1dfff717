//! Errors as users see them: a stable code, a message and a next step.

use std::fmt;

use interpreter::credentials::StoreError;
use interpreter::stars::{self, LibraryProblem, ModelError};
use planner::github::{Failure, FaultKind};
use planner::{Misuse, UsageError};
use serde::Serialize;

use crate::output::clean;

pub(crate) type Result<T> = std::result::Result<T, Report>;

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

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) hint: Option<String>,
}

impl Code {
    pub(crate) fn report(self, message: impl ToString) -> Report {
        Report { code: self, message: message.to_string(), hint: None }
    }
}

impl Report {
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

impl From<UsageError> for Report {
    fn from(UsageError { kind, message, hint, .. }: UsageError) -> Self {
        let code = match kind {
            Misuse::Conflict => Code::FlagConflict,
            Misuse::RequiresMode => Code::FlagRequiresMode,
            Misuse::QueryRequired => Code::QueryRequired,
            Misuse::Host => Code::HostInvalid,
            _ => Code::FlagParse,
        };
        Self { code, message, hint }
    }
}

impl From<Failure> for Report {
    fn from(failure: Failure) -> Self {
        const NETWORK: &str = "check the network, --host, and HTTPS_PROXY or NO_PROXY";
        let (code, hint) = match &failure {
            Failure::Unauthorized(_) => {
                (Code::AuthInvalid, "it may have expired; gitquarry auth status shows where it came from")
            }
            Failure::NotFound => {
                let report = Code::NotFound.report("the host answered 404 Not Found");
                return report.hint("check that --host names a GitHub");
            }
            Failure::RateLimited { until } => {
                return Code::RateLimited.report(&failure).hint(format!("try again after {until:.0}"));
            }
            Failure::Network(fault) => (
                Code::Http,
                match fault.kind {
                    FaultKind::Certificate => {
                        "if the host uses a private CA, add it to the system's store, \
                     or set SSL_CERT_FILE to its PEM file"
                    }
                    FaultKind::Handshake => {
                        "check that the host speaks HTTPS; for plain HTTP on loopback, write --host http://…"
                    }
                    FaultKind::Unusable => return Code::Http.report(failure),
                    _ => NETWORK,
                },
            ),
            Failure::Unreachable(_) => (Code::Http, NETWORK),
            Failure::Redirect(_) => (Code::Http, "check --host"),
            Failure::Malformed { .. } => {
                (Code::GithubApi, "check --host; a proxy or a sign-in page may have answered instead")
            }
            _ => return Code::GithubApi.report(failure),
        };
        code.report(failure).hint(hint)
    }
}

impl From<StoreError> for Report {
    fn from(error: StoreError) -> Self {
        Code::AuthStorage.report(&error).hint(match error {
            StoreError::File { .. } => "mend or delete the file, or set GITQUARRY_TOKEN",
            _ => {
                "unlock or start the keyring, set GITQUARRY_TOKEN, \
                 or set GITQUARRY_ALLOW_INSECURE_STORAGE=1 to keep the token in a file"
            }
        })
    }
}

impl From<stars::Error> for Report {
    fn from(error: stars::Error) -> Self {
        let (code, hint) = match &error {
            stars::Error::Account(failure @ Failure::Forbidden { .. }) => {
                return Report::from(failure.clone()).hint(
                    "a token that belongs to no user, such as GitHub Actions' own, needs --user LOGIN",
                );
            }
            stars::Error::Account(failure) => return failure.clone().into(),
            stars::Error::NotStarred(_) => (Code::NotFound, "gitquarry stars sync fetches new stars"),
            stars::Error::Model(problem) => (
                Code::Model,
                match problem {
                    ModelError::Missing(_) | ModelError::NoVectors(_) => {
                        "run gitquarry stars embed; until then, stars search --mode keyword works"
                    }
                    ModelError::Download { .. } => {
                        "run gitquarry stars embed again, or put the model's files in GITQUARRY_MODEL_DIR"
                    }
                    _ => "delete the model's files, and run gitquarry stars embed to download them again",
                },
            ),
            stars::Error::Library { problem, .. } => (
                Code::Library,
                match problem {
                    LibraryProblem::Missing => {
                        "to make one, run gitquarry stars sync --with-readmes, \
                         with the same --host, --user or --db"
                    }
                    LibraryProblem::Newer(_) => {
                        "upgrade gitquarry, or name another file with --db; this one was left as it was"
                    }
                    LibraryProblem::Damaged(_) => {
                        "it was left as it was; move it aside, and run gitquarry stars sync to make a new one"
                    }
                    LibraryProblem::Busy => "let that sync finish, then try again; reading works meanwhile",
                    LibraryProblem::Io(_) => {
                        "check the free space and the permissions, then try again; what was saved is kept"
                    }
                    _ => "name another file with --db; this one was left as it was",
                },
            ),
            _ => return Code::Library.report(error),
        };
        code.report(error).hint(hint)
    }
}
