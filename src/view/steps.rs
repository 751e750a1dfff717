//! The steps of a plan, which a search and a suggestion list alike.

use serde::Serialize;
use serde_json::{Value, json};

use super::csv::{Table, plain};
use super::draw::Lines;
use super::inside::ProbeStep;

const COLUMNS: [&str; 4] = ["name", "query", "sort", "condition"];

/// Each step as a JSON object, with the probes last.
pub(super) struct Steps(Vec<Value>);

impl Steps {
    pub(super) fn new(searches: &[impl Serialize], probes: Option<ProbeStep>) -> Self {
        Self(searches.iter().map(|step| json!(step)).chain(probes.map(|step| step.json())).collect())
    }

    pub(super) fn json(self) -> Value {
        self.0.into()
    }

    pub(super) fn csv(self) -> Table {
        Table::of_objects(&COLUMNS, &self.json())
    }

    pub(super) fn lines(self) -> Lines {
        let row = |step: &Value| COLUMNS.map(|column| plain(&step[column])).to_vec();
        Lines::new(&COLUMNS, self.0.iter().map(row).collect())
    }
}
