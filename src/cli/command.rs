//! What a command is.

use super::commands;
use super::flags::GENERAL;
use super::session::Task;
use crate::form::{self, Field, Fields, Form};

/// One entry of the table.
pub(crate) struct Command {
    /// One word, or a group and a word.
    pub(super) name: &'static str,
    pub(super) operands: Operands,
    pub(super) summary: &'static str,
    /// What follows `gitquarry`. A test runs each.
    pub(super) examples: &'static [&'static str],
    /// Beside those of every command.
    pub(super) flags: Fields,
    /// Builds the typed request, and names the operation that takes it.
    pub(super) read: fn(&Form) -> form::Result<Task>,
}

/// The positional words that a command takes, by the names that help gives them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operands {
    pub(super) required: &'static [&'static str],
    /// Any number more.
    pub(super) rest: Option<&'static str>,
}

impl Operands {
    pub(super) const NONE: Self = Self::exactly(&[]);
    pub(super) const REPOSITORY: Self = Self::exactly(&["OWNER/REPO"]);
    pub(super) const QUERY: Self = Self::NONE.then("QUERY...");

    pub(super) const fn exactly(required: &'static [&'static str]) -> Self {
        Self { required, rest: None }
    }

    pub(super) const fn then(self, rest: &'static str) -> Self {
        Self { rest: Some(rest), ..self }
    }
}

impl Command {
    pub(super) fn named(name: &str) -> Option<&'static Self> {
        commands::all().chain([&commands::COMPLETE]).find(|command| command.name == name)
    }

    /// The words that may follow `path`, which is empty or a group.
    pub(super) fn words_after(path: &str) -> Vec<&'static str> {
        let next_word = |command: &Self| match command.name.split_once(' ') {
            _ if path.is_empty() => command.name.split(' ').next(),
            Some((group, word)) if group == path => Some(word),
            _ => None,
        };
        let mut words: Vec<_> = commands::all().filter_map(next_word).collect();
        words.dedup();
        words
    }

    pub(super) fn usage(&self) -> String {
        let Operands { required, rest } = self.operands;
        let words: Vec<&str> =
            ["gitquarry", self.name, "[OPTIONS]"].iter().chain(required).copied().chain(rest).collect();
        words.join(" ")
    }
}

/// The flags of `command`, or without one those of every command.
pub(super) fn flags_of(command: Option<&Command>) -> impl Iterator<Item = &'static Field> {
    form::each(command.map_or(&[], |command| command.flags)).chain(GENERAL)
}

/// The flags of all commands, some of them many times.
pub(crate) fn every_flag() -> impl Iterator<Item = &'static Field> {
    commands::all().flat_map(|command| form::each(command.flags)).chain(GENERAL)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::Kind;

    #[test]
    fn flags_of_one_name_agree_on_arity() {
        let arity = |flag: &Field| (flag.kind == Kind::Switch, flag.kind == Kind::Truth);
        for flag in every_flag() {
            for twin in every_flag().filter(|twin| twin.answers_to(flag.name)) {
                assert_eq!(arity(twin), arity(flag), "--{}", flag.name);
            }
            for twin in every_flag().filter(|twin| flag.short.is_some() && twin.short == flag.short) {
                assert_eq!(twin.name, flag.name);
            }
        }
    }

    #[test]
    fn no_command_has_two_flags_of_one_name() {
        for command in commands::all() {
            for flag in flags_of(Some(command)) {
                let twins = flags_of(Some(command)).filter(|twin| twin.answers_to(flag.name));
                assert_eq!(twins.count(), 1, "{} --{}", command.name, flag.name);
            }
        }
    }
}
