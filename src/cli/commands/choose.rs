//! Choosing a repository.

use crate::cli::Command;

pub(super) const COMMANDS: &[Command] = &[];
