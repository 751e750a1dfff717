//! The full-screen browser.

use crate::cli::Command;

pub(super) const COMMANDS: &[Command] = &[];
