//! Everything that is generated from the table of commands.

mod completion;
mod help;
mod reference;

pub(super) use completion::{Shell, completion};
pub(super) use help::{help, start_page};
pub(super) use reference::{ManualKind, reference};

use super::Command;
use super::command::flags_of;
use crate::form::{Field, Kind};

const ABOUT: &str = env!("CARGO_PKG_DESCRIPTION");

/// The flags of `command`, or those of every command, in the order of their groups.
fn grouped_flags(command: Option<&Command>) -> Vec<&'static Field> {
    let mut flags: Vec<_> = flags_of(command).collect();
    flags.sort_by_key(|flag| flag.group as u8);
    flags
}

/// As in `-L, --limit N`.
fn synopsis(flag: &Field) -> String {
    let short = flag.short.map(|letter| format!("-{letter}, ")).unwrap_or_default();
    let value = match flag.kind {
        Kind::Switch => String::new(),
        Kind::Count => " N".into(),
        Kind::Number => " X".into(),
        Kind::Path => " PATH".into(),
        Kind::Text(name) | Kind::List(name) => format!(" {name}"),
        Kind::Words(_) | Kind::Truth => format!(" {}", flag.kind.words().join("|")),
    };
    format!("{short}--{}{value}", flag.name)
}

/// The flag's line of help, with its most useful alias.
fn meaning(flag: &Field) -> String {
    match flag.aliases.first() {
        Some(alias) => format!("{} (alias: --{alias})", flag.help),
        None => flag.help.into(),
    }
}
