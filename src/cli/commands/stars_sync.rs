//! Filling the library.

use crate::app::stars::sync::{self, Embed, Readmes, Sync};
use crate::cli::flags::{LIBRARY, OUTPUT};
use crate::cli::{Command, Operands, Task};
use crate::form::Kind::{Count, Switch};
use crate::form::{Field, Given};

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "stars sync",
        operands: Operands::NONE,
        summary: "Bring your star library up to date",
        examples: &["stars sync --with-readmes --prune", "stars sync --quick"],
        flags: &[&[WITH_READMES, EMBED, PRUNE, QUICK, INCLUDE_INTERNAL, CONCURRENCY], LIBRARY, OUTPUT],
        read: |form| {
            let request = Sync {
                with_readmes: form.has(&WITH_READMES),
                embed: form.has(&EMBED),
                prune: form.has(&PRUNE),
                quick: form.has(&QUICK),
                include_internal: form.has(&INCLUDE_INTERNAL),
                concurrency: form.get(&CONCURRENCY, Given::count)?,
            };
            Ok(Task::show(request, sync::sync).stoppable())
        },
    },
    Command {
        name: "stars readmes",
        operands: Operands::NONE,
        summary: "Fetch the READMEs that are missing or stale",
        examples: &["stars readmes --force"],
        flags: &[&[FORCE, CONCURRENCY], LIBRARY, OUTPUT],
        read: |form| {
            let request =
                Readmes { force: form.has(&FORCE), concurrency: form.get(&CONCURRENCY, Given::count)? };
            Ok(Task::show(request, sync::readmes).stoppable())
        },
    },
    Command {
        name: "stars embed",
        operands: Operands::NONE,
        summary: "Prepare search by meaning (downloads a 23 MB model once)",
        examples: &[],
        flags: &[&[FORCE], LIBRARY, OUTPUT],
        read: |form| Ok(Task::show(Embed { force: form.has(&FORCE) }, sync::embed).stoppable()),
    },
];

const WITH_READMES: Field =
    Field::new("with-readmes", Switch, "Also fetch the READMEs that are missing or stale");
const EMBED: Field = Field::new("embed", Switch, "Then do what stars embed does");
const PRUNE: Field =
    Field::new("prune", Switch, "Delete removed stars for good, so that stars diff forgets them");
const QUICK: Field =
    Field::new("quick", Switch, "Fetch only the stars added since the last sync, and remove nothing");
const INCLUDE_INTERNAL: Field = Field::new(
    "include-internal",
    Switch,
    "From now on, also keep an Enterprise host's internal repositories",
);
const FORCE: Field = Field::new("force", Switch, "Do everything again, changed or not");
const CONCURRENCY: Field =
    Field::new("concurrency", Count, "Most REST requests at once (default: adapts from 4 to 20)");
