//! What can go wrong with a library, in words.

use interpreter::stars::{self, LibraryProblem, ModelError};
use planner::github::{Failure, RepoName};
use planner::text::quoted;

use crate::app::stars::library::OpenError;
use crate::view::{Caller, Code, Explain, Report};

impl Explain for stars::Error {
    fn explain(&self, caller: Caller) -> Report {
        let (code, hint) = match self {
            stars::Error::Account(failure @ Failure::Forbidden { .. }) => {
                return failure.explain(caller).hint(
                    "a token that belongs to no user, such as GitHub Actions' own, needs --user LOGIN",
                );
            }
            stars::Error::Account(failure) => return failure.explain(caller),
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
            _ => return Code::Library.report(self),
        };
        code.report(self).hint(hint)
    }
}

impl Explain for OpenError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Unknown(name) => Code::NotFound
                .report(format!("no star is named {}", quoted(name)))
                .hint("gitquarry stars search finds one by what it does"),
            Self::Ambiguous(name, several) => {
                let names: Vec<_> = several.iter().take(8).map(RepoName::as_str).collect();
                Code::FlagConflict
                    .report(format!("{} stars match {}", several.len(), quoted(name)))
                    .hint(format!("give a full name, such as {}", names.join(", ")))
            }
            Self::Other(error) => error.explain(caller),
        }
    }
}
