//! The user's own programs: the browser, the pager and the editor.
//!
//! A variable such as `EDITOR` is split into words as a shell would split it, but no shell ever runs,
//! so neither an address nor a file's name can become a command.

mod browser;
mod editor;
mod pager;
mod program;

use std::io;
use std::path::PathBuf;
use std::process::ExitStatus;

pub(crate) use browser::{browser_needs_terminal, open_browser, open_browser_unseen};
pub(crate) use editor::edit;
pub(crate) use pager::Pager;
pub(crate) use program::terminal;

use super::environment::variable;

/// Why a program did not do its job.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{0} does not name a program, or leaves a quote open")]
    Unreadable(&'static str),
    #[error("cannot start {program}: {cause}")]
    NotStarted { program: String, cause: io::Error },
    #[error("{program} ended with {status}")]
    Failed { program: String, status: ExitStatus },
    #[error("cannot use a temporary file: {0}")]
    Draft(#[from] io::Error),
    /// The editor failed after the text was changed.
    #[error("{cause}; what you wrote is kept in {}", path.display())]
    DraftKept { cause: Box<Error>, path: PathBuf },
}

/// The first of the variables `names` that is not blank, with its name.
fn first_set(names: &[&'static str]) -> Option<(&'static str, String)> {
    names.iter().find_map(|&name| Some((name, variable(name)?.to_string_lossy().into_owned())))
}
