//! Finding a star.

use crate::app;
use crate::cli::flags::{LIBRARY, OUTPUT};
use crate::cli::{Command, Operands, Task};
use crate::form::filters;
use crate::form::stars::search::{self, STAR_FILTERS};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "stars search",
        operands: Operands::QUERY,
        summary: "Search your stars offline, by word or by meaning",
        examples: &[
            "stars search postgres client --lang Go",
            "stars search '\"file manager\" -web' --explain",
            "stars search 'terminl language:rust stars:>100'",
        ],
        flags: &[search::FIND, filters::FIELDS, STAR_FILTERS, LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(search::find(form)?, app::stars::search::find)),
    },
    Command {
        name: "stars similar",
        operands: Operands::exactly(&["NAME"]),
        summary: "List the stars nearest in meaning to one of them",
        examples: &[],
        flags: &[search::SIMILAR, filters::FIELDS, STAR_FILTERS, LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(search::similar(form)?, app::stars::search::similar)),
    },
];
