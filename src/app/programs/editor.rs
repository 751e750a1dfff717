//! Editing text in `VISUAL` or `EDITOR`.

use std::fs;

use super::program::{Program, attach_terminal, run_in_front};
use super::{Error, first_set};

const FALLBACK: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Lets the user edit `initial`, and returns what they saved.
pub(crate) fn edit(initial: &str) -> Result<String, Error> {
    let (variable, editor) = first_set(&["VISUAL", "EDITOR"]).unwrap_or(("EDITOR", FALLBACK.into()));
    let mut command = Program::parse(variable, &editor)?.command();
    // The file is closed, since Windows would not let the editor replace an open one.
    let draft = tempfile::Builder::new().prefix("gitquarry-note-").suffix(".md").tempfile()?.into_temp_path();
    let initial = if initial.is_empty() { String::new() } else { format!("{}\n", initial.trim_end()) };
    fs::write(&draft, &initial)?;

    attach_terminal(command.arg(&draft));
    let ended = run_in_front(&mut command, |_| {});
    let saved = fs::read(&draft).map(|bytes| planner::text::decode(&bytes));
    match ended {
        Ok(()) => Ok(saved?),
        Err(cause) if saved.is_ok_and(|saved| saved != initial) => {
            let path = draft.keep().map_err(|failure| failure.error)?;
            Err(Error::DraftKept { cause: cause.into(), path })
        }
        Err(cause) => Err(cause),
    }
}
