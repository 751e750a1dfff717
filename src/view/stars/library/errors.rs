//! What can go wrong with a library, in words.

use std::io;

use interpreter::stars::library::{self, ImportSource, Obstacle};
use interpreter::stars::{self, LibraryProblem, ModelError};
use planner::github::Failure;
use planner::stars::library::import::Unreadable;

use crate::app::environment::model_hub;
use crate::app::stars::library::{ImportError, NoteError};
use crate::view::{Caller, Code, Explain, Report};

/// How many of the stars that a part of a name fits are listed.
const NAMES_LISTED: usize = 20;

impl Explain for stars::Error {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Account(failure @ Failure::Forbidden { .. }) => failure
                .explain(caller)
                .hint("a token that belongs to no user, such as GitHub Actions' own, needs --user LOGIN"),
            Self::Account(failure) => failure.explain(caller),
            Self::NotStarred(_) => Code::NotFound.report(self).hint(
                "gitquarry stars sync fetches new stars; if it was one, any note or tags wait for its return",
            ),
            Self::NoSuchName(_) => Code::NotFound.report(self).hint(match caller {
                Caller::Terminal => {
                    "gitquarry stars search forgives a slip, and also finds one by what it does"
                }
                Caller::Client => "a search of the stars forgives a slip, and also finds one by what it does",
            }),
            Self::Ambiguous { names, .. } => {
                let mut listed = names[..names.len().min(NAMES_LISTED)].join(", ");
                if names.len() > NAMES_LISTED {
                    listed += ", …";
                }
                Code::FlagConflict.report(self).hint(format!("give one of {listed}"))
            }
            Self::Model(problem) => Code::Model.report(self).hint(model_remedy(problem, caller)),
            Self::Library { problem, .. } => Code::Library.report(self).hint(library_remedy(problem)),
            _ => Code::Library.report(self),
        }
    }
}

fn model_remedy(problem: &ModelError, caller: Caller) -> String {
    match problem {
        ModelError::Missing(_) if model_hub().is_none() => {
            "HF_HUB_OFFLINE forbids downloading it; unset that and run gitquarry stars embed, \
             or put the model's files in GITQUARRY_MODEL_DIR"
                .into()
        }
        ModelError::Missing(_) | ModelError::NoVectors(_) => {
            format!(
                "run gitquarry stars embed; until then, a search with {} works",
                caller.setting("mode", "keyword")
            )
        }
        ModelError::Download { .. } => {
            "run gitquarry stars embed again, or put the model's files in GITQUARRY_MODEL_DIR".into()
        }
        _ => "delete the model's files, and run gitquarry stars embed to download them again".into(),
    }
}

/// These name flags for every caller, since whoever starts a server chooses its library with them.
fn library_remedy(problem: &LibraryProblem) -> &'static str {
    match problem {
        LibraryProblem::Missing => {
            "to make one, run gitquarry stars sync --with-readmes, with the same --host, --user or --db"
        }
        LibraryProblem::Newer(_) => {
            "upgrade gitquarry, or name another file with --db; this one was left as it was"
        }
        LibraryProblem::Outdated(Obstacle::ReadOnly) => {
            "make it writable, or copy it with gitquarry stars backup COPY and use that with --db COPY"
        }
        LibraryProblem::Outdated(Obstacle::OlderWriter) => {
            "let that one finish or stop it, then try again; the library was left as it was"
        }
        LibraryProblem::Outdated(Obstacle::Io(_)) => {
            "it was left as it was; check the permissions, and that the free space is twice its size"
        }
        LibraryProblem::Damaged(_) => {
            "move it aside, and restore a backup or run gitquarry stars sync; \
             then gitquarry stars import OLD_FILE rescues its notes and tags"
        }
        LibraryProblem::Busy => "let that sync finish, then try again; reading works meanwhile",
        LibraryProblem::ReadOnly => "make it writable, or name another file with --db",
        LibraryProblem::Io(_) => {
            "check the free space and the permissions, then try again; what was saved is kept"
        }
        LibraryProblem::Query(_) => {
            "no damage was found, and what was saved is kept; this may be a bug in gitquarry"
        }
        LibraryProblem::Occupied => "a backup overwrites nothing, so give the name of a new file",
        LibraryProblem::NotCopied(_) => "check the free space and the permissions there",
        LibraryProblem::Stopped => "run it again to start over",
        _ => "name another file with --db; this one was left as it was",
    }
}

impl Explain for NoteError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Editor(cause) => Code::Library
                .report(format!("the note was not saved: {cause}"))
                .hint("set VISUAL or EDITOR to your editor, or give the text after the star's name"),
            Self::KeptInFile(cause, path) => {
                cause.explain(caller).and(&format!("what you wrote is kept in {}", path.display()))
            }
            Self::NotKept(cause, typed) => cause
                .explain(caller)
                .hint(format!("no file would take what you wrote either, so here it is: {typed:?}")),
            Self::Other(error) => error.explain(caller),
        }
    }
}

impl Explain for ImportError {
    fn explain(&self, caller: Caller) -> Report {
        let (source, cause) = match self {
            Self::Failed(source, cause) => (source, cause),
            Self::Other(error) => return error.explain(caller),
        };
        let message = match source {
            ImportSource::File(path) => format!("cannot import {}: {cause}", path.display()),
            ImportSource::StandardInput => format!("cannot import standard input: {cause}"),
        };
        match cause {
            library::ImportError::Library(error) => error.explain(caller),
            library::ImportError::NoLibrary(_) => {
                Code::Library.report(cause).hint("run gitquarry stars sync first, then import the file")
            }
            library::ImportError::Io(error) if error.kind() == io::ErrorKind::NotFound => {
                Code::NotFound.report(message)
            }
            library::ImportError::Io(_) => Code::FlagParse.report(message),
            library::ImportError::Unreadable(why) => Code::FlagParse.report(message).hint(file_remedy(*why)),
        }
    }
}

fn file_remedy(why: Unreadable) -> &'static str {
    match why {
        Unreadable::TooLarge | Unreadable::TooMany => "split it, and import each part",
        Unreadable::Empty | Unreadable::JsonCutShort { .. } => "export it again",
        Unreadable::Packed => "unpack it, or save the sheet as CSV",
        Unreadable::OtherDatabase => "export from that program as JSON, CSV or bookmarks",
        Unreadable::NotText { .. } => "save it as UTF-8",
        Unreadable::BadJson { .. } => "mend it there, or export it again",
        Unreadable::OpenQuote { .. } => "close the quote, and write any quote inside a cell twice",
        Unreadable::WideRow { .. } => "put quotes right around each cell that holds the separator",
        Unreadable::OtherSite => "if that site is a GitHub, name it with --host",
        Unreadable::NoRepository => {
            "give a star manager's JSON, bookmarks as HTML, a CSV file with a column of addresses, or a list of them"
        }
    }
}
