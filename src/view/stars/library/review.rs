//! `stars review`.

use jiff::Timestamp;
use planner::github::RepoName;
use planner::stars::library::review::Finding;
use serde_json::{Value, json};

use super::{entry_item, star_table, worded};
use crate::app::stars::library::Reviewed;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, counted, grouped};
use crate::view::item::pretty::{health, health_cell, lines_with, marks, summarise};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

impl Reviewed {
    fn items(&self, now: Timestamp) -> impl Iterator<Item = Value> {
        let item =
            move |found: &Finding| with(entry_item(&found.entry, now), json!({"nearest": found.nearest}));
        self.review.findings.iter().map(item)
    }
}

impl View for Reviewed {
    fn json(&self, audience: Audience) -> Value {
        json!({
            "reviewed": self.review.reviewed,
            "total_count": self.review.total,
            "offset": self.offset,
            "has_more": self.offset + self.review.findings.len() < self.review.total,
            "items": self.items(audience.now).collect::<Value>(),
            "warnings": self.warnings(audience.caller),
        })
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let review = &self.review;
        let verb = if review.total == 1 { "is" } else { "are" };
        let title =
            format!("{} of {} {verb} not active", grouped(review.total), counted(review.reviewed, "star"));
        canvas.text(0, Style::Title, title);
        let last = self.offset + review.findings.len();
        for (position, found) in (self.offset + 1..).zip(&review.findings) {
            let indent = summarise(canvas, (position, last), &found.entry.star.repo, Vec::new(), now);
            health(canvas, indent, &found.entry.star.repo, &found.health);
            if let (None, Some(nearest)) = (&found.health.successor, &found.nearest) {
                canvas.line(
                    indent,
                    [Style::Dim.on("nearest active star: "), Style::Accent.on(nearest.as_str())],
                );
            }
            marks(canvas, indent, &found.entry.marks);
        }
        if let Some(first) = review.findings.first() {
            canvas.gap();
            let name = &first.entry.star.repo.full_name;
            canvas.text(0, Style::Dim, format!("To look beyond your stars: gitquarry alternatives {name}"));
        }
    }

    fn lines(&self, now: Timestamp) -> Lines {
        let rows = self.review.findings.iter().map(|Finding { entry, health, nearest }| {
            let instead = health.successor.as_ref().or(nearest.as_ref()).map_or("", RepoName::as_str);
            (&entry.star.repo, vec![health_cell(health.status), instead.into()])
        });
        lines_with(&["health", "instead"], rows, now).sparing_only(&[
            "pushed",
            "language",
            "stars",
            "description",
        ])
    }

    fn csv(&self, audience: Audience) -> Table {
        star_table(self.items(audience.now), &["nearest"])
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.warnings, caller)
    }
}
