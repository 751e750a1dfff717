//! Looking inside a repository.

use crate::app;
use crate::cli::flags::{OUTPUT, RECORDING};
use crate::cli::{Command, Operands, Task};
use crate::form::inside;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "tree",
        operands: Operands::REPOSITORY,
        summary: "List a repository's files, without cloning it",
        examples: &["tree OWNER/REPO --depth 2", "tree OWNER/REPO --path 'src/*' --format table"],
        flags: &[inside::TREE, OUTPUT, RECORDING],
        read: |form| Ok(Task::show(inside::tree(form)?, app::inside::tree)),
    },
    Command {
        name: "code",
        operands: Operands::exactly(&["OWNER/REPO", "PATTERN"]),
        summary: "Search a repository's code, without cloning it",
        examples: &[
            "code OWNER/REPO load_config --context 2",
            "code OWNER/REPO '(?i)todo|fixme' --mode regex --path 'src/*'",
            "code OWNER/REPO -- --help",
        ],
        flags: &[inside::CODE, inside::CODE_LIMIT, OUTPUT, RECORDING],
        read: |form| Ok(Task::show(inside::code(form)?, app::inside::code)),
    },
];
