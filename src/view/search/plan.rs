//! The steps that a search would take.

use jiff::Timestamp;
use serde_json::{Value, json};

use super::{STEP_COLUMN, sorted_by, troubles};
use crate::app::search::Planned;
use crate::view::csv::{Table, plain};
use crate::view::draw::{Canvas, Lines, Style};
use crate::view::inside::probe_step;
use crate::view::{Audience, Caller, View};

const STEP_FIELDS: [&str; 4] = ["name", "query", "sort", "condition"];

impl Planned {
    fn steps(&self) -> Value {
        let probes = self.probes.iter().map(|probes| probe_step(probes, self.plan.limit()).json());
        self.plan.steps().iter().map(|step| json!(step)).chain(probes).collect()
    }
}

impl View for Planned {
    fn json(&self, _: Audience) -> Value {
        json!({
            "pool_target": self.plan.pool_target(), "readme_window": self.plan.readme_window(),
            "steps": self.steps(),
        })
    }

    fn lines(&self, _: Timestamp) -> Lines {
        let row = |step: &Value| STEP_FIELDS.iter().map(|field| plain(&step[field])).collect::<Vec<_>>();
        Lines::new(&STEP_FIELDS, self.steps().as_array().into_iter().flatten().map(row).collect::<Vec<_>>())
    }

    fn csv(&self, _: Audience) -> Table {
        Table::of_objects(&STEP_FIELDS, &self.steps())
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let plan = &self.plan;
        let facts = [
            Some(format!("{} mode", plan.mode())),
            Some(format!("{} rank", plan.rank())),
            plan.pool_target().map(|target| format!("pool of {target}")),
            plan.readme_window().map(|window| format!("READMEs of the top {window}")),
        ];
        canvas.line(0, [Style::Title.on("Plan  "), Style::Dim.list(facts.into_iter().flatten())]);
        for step in plan.steps() {
            canvas.gap();
            let sorted = step.sort.map(sorted_by).unwrap_or_default();
            canvas.field(
                0,
                STEP_COLUMN,
                step.name,
                [Style::Plain.on(step.query.as_deref().unwrap_or("look-up")), Style::Dim.on(sorted)],
            );
            canvas.text(STEP_COLUMN, Style::Dim, step.condition);
        }
        if let Some(probes) = &self.probes {
            probe_step(probes, plan.limit()).draw(canvas, STEP_COLUMN);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        troubles::warnings(&self.plan.cautions(), caller)
    }
}
