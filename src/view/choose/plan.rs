//! The searches that a suggestion would make.

use jiff::Timestamp;
use planner::choose::Planned as Outline;
use serde_json::{Value, json};

use super::troubles;
use crate::app::choose::Planned;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style};
use crate::view::inside::ProbeStep;
use crate::view::json::with;
use crate::view::steps::Steps;
use crate::view::{Audience, Caller, View};

/// The room for the name of a search.
pub(super) const NAME_COLUMN: usize = 12;

impl Planned {
    fn probe_step(&self) -> Option<ProbeStep> {
        self.probes.as_ref().map(|probes| ProbeStep::new(probes, self.limit))
    }

    fn steps(&self) -> Steps {
        Steps::new(&self.planned.steps, self.probe_step())
    }
}

impl View for Planned {
    fn json(&self, _: Audience) -> Value {
        with(json!(self.planned), json!({"steps": self.steps().json()}))
    }

    fn csv(&self, _: Audience) -> Table {
        self.steps().csv()
    }

    fn lines(&self, _: Timestamp) -> Lines {
        self.steps().lines().optional(&["sort", "condition"])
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
        if let Some(step) = self.probe_step() {
            step.draw(canvas, NAME_COLUMN);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        troubles::warnings(&self.warnings, caller)
    }
}
