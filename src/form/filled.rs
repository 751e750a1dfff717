//! What a caller gave for one operation, sorted by option but not yet understood.

use std::ffi::OsString;

use planner::github::RepoName;

use super::{Field, Given, Result};
use crate::view::{Caller, Code, Explain, Report};

#[derive(Debug)]
pub(crate) struct Form {
    pub(crate) caller: Caller,
    entries: Vec<(Field, Given)>,
    operands: Vec<String>,
}

impl Form {
    pub(crate) fn new(caller: Caller, operands: Vec<String>) -> Self {
        Self { caller, entries: Vec::new(), operands }
    }

    /// Adds a value of `field`. Errors will call it by `name`, as the caller did.
    pub(crate) fn fill(&mut self, field: &Field, name: String, value: OsString) {
        self.entries.push((*field, Given { name, value }));
    }

    /// Whether `field` was given at all, which is all that there is to a switch.
    pub(crate) fn has(&self, field: &Field) -> bool {
        self.given(field).next().is_some()
    }

    /// The value of `field`. The last one wins, so that a flag can override one in a shell's alias.
    pub(crate) fn get<T>(&self, field: &Field, read: impl Fn(&Given) -> Result<T>) -> Result<Option<T>> {
        Ok(self.all(field, read)?.pop())
    }

    /// The value of a filter that takes one. Letting the last win would silently drop a condition.
    pub(crate) fn only<T: PartialEq>(
        &self,
        field: &Field,
        read: impl Fn(&Given) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut values = self.all(field, read)?;
        values.dedup();
        if values.len() > 1 {
            let name = self.caller.option(field.name);
            return Err(Code::FlagConflict.report(format!("{name} is given twice, with different values")));
        }
        Ok(values.pop())
    }

    /// Every value of `field`, in order.
    pub(crate) fn all<T>(&self, field: &Field, read: impl Fn(&Given) -> Result<T>) -> Result<Vec<T>> {
        self.given(field).map(read).collect()
    }

    /// The operand at `position`. Whoever made the form has checked that the required ones are there.
    pub(crate) fn operand(&self, position: usize) -> &str {
        self.operands.get(position).map_or("", String::as_str)
    }

    /// The operands from `position` on.
    pub(crate) fn rest(&self, position: usize) -> &[String] {
        self.operands.get(position..).unwrap_or_default()
    }

    /// All the operands, as one query.
    pub(crate) fn query(&self) -> String {
        self.operands.join(" ")
    }

    /// Whether a field of this `name` was given, for an option that each operation defines for itself.
    pub(crate) fn has_named(&self, name: &str) -> bool {
        self.entries.iter().any(|(field, _)| field.name == name)
    }

    /// The operand at `position`, as `owner/name`.
    pub(crate) fn repository(&self, position: usize) -> Result<RepoName> {
        RepoName::parse(self.operand(position)).map_err(|error| self.refuse(error))
    }

    /// `error`, in the caller's words.
    pub(crate) fn refuse(&self, error: impl Explain) -> Report {
        error.explain(self.caller)
    }

    fn given(&self, field: &Field) -> impl Iterator<Item = &Given> {
        self.entries.iter().filter(move |(known, _)| known.is(field)).map(|(_, given)| given)
    }
}
