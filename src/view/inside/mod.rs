//! Trees, matches in code, and probes, in each format.

mod code;
mod probes;
mod tree;

use planner::github::Host;
use planner::inside::{ArchiveError, Error, Revision, Warning};
pub(crate) use probes::ProbeStep;
use serde::Serialize;
use serde_json::{Value, json};

use super::draw::{Span, Style};
use super::{Caller, Code, Explain, Report};
use crate::app::inside::{InsideError, Page};

/// The fields that say what was looked into.
fn heading(host: &Host, revision: &Revision) -> Value {
    json!({"host": host.to_string(), "repository": revision.repository, "reference": revision.reference})
}

/// The same for people.
fn title(revision: &Revision, facts: impl IntoIterator<Item = String>) -> [Span; 3] {
    let facts = [revision.reference.as_str().to_owned()].into_iter().chain(facts);
    [Style::Title.on(revision.repository.as_str()), Style::Plain.on("  "), Style::Dim.list(facts)]
}

/// `rows` under `items`. For a `page`, only its part of them, and where the next one starts.
fn items(rows: &[impl Serialize], page: Option<Page>) -> Value {
    let Some(page) = page else { return json!({"items": rows}) };
    let shown: Vec<_> = rows.iter().take(page.end()).skip(page.offset).collect();
    let next = Some(page.end()).filter(|&end| end < rows.len());
    json!({"items": shown, "offset": page.offset, "has_more": next.is_some(), "next_offset": next})
}

fn word(warning: &Warning, caller: Caller) -> String {
    let path = caller.option("path");
    match warning {
        Warning::TreeCut(_) => format!("{warning}; narrow it with {path} or {}", caller.option("depth")),
        Warning::LeftOut { .. } => {
            format!("{warning}; a {path} that chooses a few files has them fetched singly")
        }
        Warning::NotProbed { .. } | Warning::ProbingStopped { .. } => warning.to_string(),
    }
}

impl Explain for InsideError {
    fn explain(&self, caller: Caller) -> Report {
        let error = match self {
            Self::Unread(error) => error,
            Self::Other(error) => return error.explain(caller),
        };
        let singly = format!("a {} that chooses a few files needs no archive", caller.option("path"));
        match error {
            Error::Unseen(_) => Code::NotFound.report(error),
            Error::Empty(_) => Code::NotFound.report(error).and("it has no commits yet, and so no files"),
            Error::UnknownReference { .. } => Code::NotFound
                .report(error)
                .hint(format!("without {}, the default branch is read", caller.option("reference"))),
            Error::Archive(ArchiveError::Absent) => Code::NotFound.report(error).hint(singly),
            Error::Archive(ArchiveError::CutShort | ArchiveError::Damaged) => {
                Code::Http.report(error).hint(format!("try again; {singly}"))
            }
            Error::Archive(ArchiveError::TooLarge(_) | ArchiveError::UnpacksTooLarge(_)) => {
                Code::Http.report(error).hint(singly)
            }
            Error::GitHub(failure) => failure.explain(caller),
        }
    }
}
