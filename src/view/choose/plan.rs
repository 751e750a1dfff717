//! The searches that a suggestion would make.

use jiff::Timestamp;
use planner::choose::Planned as Outline;
use serde_json::{Value, json};

use super::troubles;
use crate::app::choose::Planned;
use crate::view::csv::{self, Table};
use crate::view::draw::{Canvas, Lines, Style};
use crate::view::inside::probe_step;
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

/// The room for the name of a search.
pub(super) const NAME_COLUMN: usize = 12;
const COLUMNS: [&str; 4] = ["name", "query", "sort", "condition"];

impl Planned {
    fn steps(&self) -> Value {
        let probe = self.probes.as_ref().map(|probes| probe_step(probes, self.limit).json());
        self.planned.steps.iter().map(|step| json!(step)).chain(probe).collect()
    }
}

impl View for Planned {
    fn json(&self, _: Audience) -> Value {
        with(json!(self.planned), json!({"steps": self.steps()}))
    }

    fn csv(&self, _: Audience) -> Table {
        Table::of_objects(&COLUMNS, &self.steps())
    }

    fn lines(&self, _: Timestamp) -> Lines {
        let steps = self.steps();
        let row = |step: &Value| COLUMNS.map(|column| csv::plain(&step[column])).to_vec();
        Lines::new(&COLUMNS, steps.as_array().into_iter().flatten().map(row).collect())
            .optional(&["sort", "condition"])
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let Outline { pool_target, readme_window, .. } = self.planned;
        let facts = [format!("pool of up to {pool_target}"), format!("up to {readme_window} READMEs")];
        canvas.line(0, [Style::Title.on("Plan  "), Style::Dim.list(facts)]);
        for step in &self.planned.steps {
            canvas.gap();
            canvas.field(
                0,
                NAME_COLUMN,
                &step.name,
                [Style::Plain.on(step.query.as_deref().unwrap_or("look-up"))],
            );
            canvas.text(NAME_COLUMN, Style::Dim, &step.condition);
        }
        if let Some(probes) = &self.probes {
            probe_step(probes, self.limit).draw(canvas, NAME_COLUMN);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        troubles::warnings(&self.warnings, caller)
    }
}
