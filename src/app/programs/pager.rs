//! Showing long output a screen at a time.

use std::env;
use std::io::Write;
use std::process::Stdio;

use super::Error;
use super::program::{Program, run_in_front};

const FALLBACK: &str = "less -FRX";
/// What common pagers need in order to show colour and UTF-8, unless the user has set them.
const SETTINGS: [(&str, &str); 3] = [("LESS", "FRX"), ("LESSCHARSET", "utf-8"), ("LV", "-c")];
/// How `less -K` and a shell script end after Ctrl-C.
const INTERRUPTED: [i32; 2] = [2, 130];

/// The pager that the user wants.
pub(crate) struct Pager {
    /// The variable that names it and its value, unless it is the fallback.
    chosen: Option<(&'static str, String)>,
}

impl Pager {
    /// Unlike other variables, these mean something when they are empty: that there is no pager.
    pub(crate) fn wanted() -> Option<Self> {
        let chosen =
            ["GITQUARRY_PAGER", "PAGER"].into_iter().find_map(|name| Some((name, env::var(name).ok()?)));
        match chosen {
            Some((_, command)) if command.trim().is_empty() => None,
            chosen => Some(Self { chosen }),
        }
    }

    /// Whether the user named it, and so should hear of its failure.
    pub(crate) fn is_chosen(&self) -> bool {
        self.chosen.is_some()
    }

    /// Waits until the user has left the pager. After an error they have probably not seen `text`.
    pub(crate) fn show(&self, text: &str) -> Result<(), Error> {
        let program = match &self.chosen {
            Some((variable, command)) => Program::parse(variable, command),
            None => Program::parse("PAGER", FALLBACK),
        };
        let mut command = program?.command();
        command.envs(SETTINGS.into_iter().filter(|(name, _)| env::var_os(name).is_none()));
        let ended = run_in_front(command.stdin(Stdio::piped()), |pager| {
            if let Some(mut input) = pager.stdin.take() {
                // It fails when the user leaves before the end.
                let _ = input.write_all(text.as_bytes());
            }
        });
        match ended {
            Err(Error::Failed { status, .. })
                if status.code().is_none_or(|code| INTERRUPTED.contains(&code)) =>
            {
                Ok(())
            }
            ended => ended,
        }
    }
}
