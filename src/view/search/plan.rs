//! The steps that a search would take.

use jiff::Timestamp;
use serde_json::{Value, json};

use super::{STEP_COLUMN, sorted_by, troubles};
use crate::app::search::Planned;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style};
use crate::view::inside::ProbeStep;
use crate::view::steps::Steps;
use crate::view::{Audience, Caller, View};

impl Planned {
    fn probe_step(&self) -> Option<ProbeStep> {
        self.probes.as_ref().map(|probes| ProbeStep::new(probes, self.plan.limit()))
    }

    fn steps(&self) -> Steps {
        Steps::new(&self.plan.steps(), self.probe_step())
    }
}

impl View for Planned {
    fn json(&self, _: Audience) -> Value {
        json!({
            "pool_target": self.plan.pool_target(),
            "readme_window": self.plan.readme_window(),
            "steps": self.steps().json(),
        })
    }

    fn lines(&self, _: Timestamp) -> Lines {
        self.steps().lines()
    }

    fn csv(&self, _: Audience) -> Table {
        self.steps().csv()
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
        if let Some(step) = self.probe_step() {
            step.draw(canvas, STEP_COLUMN);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        troubles::warnings(&self.plan.cautions(), caller)
    }
}
