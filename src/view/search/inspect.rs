//! One repository on GitHub, described here or opened in the browser.

use jiff::Timestamp;
use serde_json::{Value, json};

use super::item_with_health;
use crate::app::search::{Inspected, Visited};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines};
use crate::view::item::pretty::{describe, lines};
use crate::view::item::{COLUMNS, item, row};
use crate::view::{Audience, Caller, Message, View};

impl View for Inspected {
    fn json(&self, audience: Audience) -> Value {
        let repository = item_with_health(&self.found, audience.now);
        json!({"host": self.host.to_string(), "repository": repository, "warnings": self.warnings})
    }

    fn csv(&self, _: Audience) -> Table {
        Table::new(COLUMNS, [row(&item(&self.found))])
    }

    fn lines(&self, now: Timestamp) -> Lines {
        lines([&self.found.repo], now)
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        describe(canvas, &self.found, None, now);
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.warnings.clone()
    }
}

impl Message for Visited {
    fn text(&self) -> String {
        format!("{}\n", self.url)
    }

    fn warnings(&self) -> Vec<String> {
        self.trouble.iter().map(|error| format!("no browser opened: {error}")).collect()
    }
}
