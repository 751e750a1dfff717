//! One repository on GitHub.

use jiff::Timestamp;
use serde_json::{Value, json};

use super::item_with_health;
use crate::app::search::Inspected;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines};
use crate::view::item::pretty::{describe, lines};
use crate::view::item::{COLUMNS, item, row};
use crate::view::{Audience, Caller, View};

impl View for Inspected {
    fn json(&self, _: Audience) -> Value {
        let repository = item_with_health(&self.found, &self.health);
        json!({"host": self.host.to_string(), "repository": repository, "warnings": self.warnings})
    }

    fn csv(&self, _: Audience) -> Table {
        Table::new(COLUMNS, [row(&item(&self.found))])
    }

    fn lines(&self, now: Timestamp) -> Lines {
        lines([&self.found.repo], now)
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        describe(canvas, &self.found, &self.health, now);
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.warnings.clone()
    }
}
