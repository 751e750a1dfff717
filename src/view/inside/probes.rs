//! What probes add to the rows of a result, and to its plan. Where none were asked for, they add nothing.

use planner::inside::{Probe, ProbeCost, ProbePlan};
use serde_json::{Value, json};

use super::code::{by_file, draw_file};
use super::word;
use crate::app::inside::Probes;
use crate::view::Caller;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, counted, grouped};

const COLUMNS: [&str; 2] = ["probe_paths", "probe_code_matches"];
const LABEL_COLUMN: usize = 7;

impl Probes {
    /// Gives each of the JSON's `items` its `probe`.
    pub(crate) fn add_to_items(&self, items: &mut Value) {
        for (item, probe) in items.as_array_mut().into_iter().flatten().zip(&self.rows) {
            item["probe"] = json!(probe);
        }
    }

    /// The CSV of a result's own `header` and `rows`, with the probes' columns after them.
    pub(crate) fn table<'a>(
        &self,
        header: impl IntoIterator<Item = &'a str>,
        rows: impl IntoIterator<Item = Vec<Value>>,
    ) -> Table {
        let Some(plan) = &self.plan else { return Table::new(header, rows) };
        let widened = |(mut row, probe): (Vec<Value>, &Option<Probe>)| {
            let probe = probe.as_ref();
            row.push(json!(probe.map(|probe| &probe.matched_paths)));
            row.push(json!(probe.filter(|_| plan.code.is_some()).map(|probe| probe.total_code_matches)));
            row
        };
        Table::new(header.into_iter().chain(COLUMNS), rows.into_iter().zip(&self.rows).map(widened))
    }

    /// `lines` with a last column of counts.
    pub(crate) fn add_to_lines(&self, lines: Lines) -> Lines {
        let Some(plan) = &self.plan else { return lines };
        let cell =
            |probe: &Option<Probe>| probe.as_ref().map_or("unknown".into(), |probe| counts(plan, probe));
        lines.with_column("probe", self.rows.iter().map(cell))
    }

    /// Draws what was found in the row at `index`.
    pub(crate) fn draw(&self, canvas: &mut Canvas, indent: usize, index: usize) {
        let Some(plan) = &self.plan else { return };
        let Some(Some(probe)) = self.rows.get(index) else {
            return canvas.field(indent, LABEL_COLUMN, "probe", [Style::Plain.on("unknown")]);
        };
        canvas.field(indent, LABEL_COLUMN, "probe", [Style::Plain.on(counts(plan, probe))]);
        let indent = indent + LABEL_COLUMN;
        canvas.line(indent, [Style::Plain.list(probe.matched_paths.iter().cloned())]);
        for matches in by_file(&probe.code_matches) {
            draw_file(canvas, indent, matches);
        }
    }

    pub(crate) fn warnings(&self, caller: Caller) -> Vec<String> {
        self.warnings.iter().map(|warning| word(warning, caller)).collect()
    }
}

/// `2 paths, 5 matches`, as far as each was asked for.
fn counts(plan: &ProbePlan, probe: &Probe) -> String {
    let paths = plan.lists_paths().then(|| counted(probe.matched_paths.len(), "path"));
    let matches = plan.code.is_some().then(|| counted(probe.total_code_matches, "match"));
    let more = probe.truncated.then(|| "perhaps more".into());
    [paths, matches, more].into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The last step of a plan that has probes.
pub(crate) struct ProbeStep(ProbeCost);

impl ProbeStep {
    /// The step that probes a result of up to `limit` rows.
    pub(crate) fn new(plan: &ProbePlan, limit: usize) -> Self {
        Self(plan.cost(limit))
    }

    /// Like any other step, and with its `cost`.
    pub(crate) fn json(&self) -> Value {
        json!({"name": "probe", "query": null, "sort": null, "condition": self.condition(), "cost": self.0})
    }

    /// Like any other step, whose name stands in a column `room` wide.
    pub(crate) fn draw(&self, canvas: &mut Canvas, room: usize) {
        canvas.gap();
        canvas.field(0, room, "probe", [Style::Plain.on("look inside")]);
        canvas.text(room, Style::Dim, self.condition());
    }

    fn condition(&self) -> String {
        let ProbeCost { repositories, requests, most_requests, archives } = self.0;
        let mut words =
            format!("for up to {}: {}", counted(repositories, "shown row"), counted(requests, "request"));
        if archives > 0 {
            words += &format!(", with up to {}", counted(archives, "archive download"));
        }
        if most_requests > requests {
            words +=
                &format!("; at most {} if trees are cut or files are fetched singly", grouped(most_requests));
        }
        words
    }
}
