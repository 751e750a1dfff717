//! Repositories side by side.

mod layout;
mod sheet;

use jiff::Timestamp;
use serde_json::{Value, json};
use sheet::{BEST, Sheet};

use super::{VERDICT_COLUMNS, troubles, verdict, verdict_cells};
use crate::app::choose::{Column, Compared};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Cell, Line, Lines, Style};
use crate::view::item::pretty::{health, health_cell, license, lines_with, marks, name};
use crate::view::item::{COLUMNS, item, row};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

const INDENT: usize = 2;
const MORE_COLUMNS: [&str; 3] = ["latest_release", "released_at", "commits_last_year"];
const TREE_COLUMNS: [&str; 4] = ["tree_total_entries", "tree_blobs", "tree_trees", "tree_commits"];

impl View for Compared {
    fn json(&self, audience: Audience) -> Value {
        let entry = |column: &Column| {
            // Scripts look for these where `inspect` has them, and where `suggest` does.
            let verdict = verdict(&column.facts.health, &column.standing);
            let facts = json!({
                "repository": with(item(&column.facts.found), verdict.clone()),
                "tree_summary": column.tree,
                "commits_last_year": column.facts.commits_last_year(),
                "weekly_commits": column.facts.weekly_commits,
            });
            with(facts, verdict)
        };
        json!({
            "host": self.host.to_string(),
            "total_count": self.columns.len(),
            "items": self.columns.iter().map(entry).collect::<Value>(),
            "warnings": self.warnings(audience.caller),
        })
    }

    fn csv(&self, _: Audience) -> Table {
        let cells = |Column { facts, standing, tree }: &Column| {
            let release = facts.found.latest_release.as_ref();
            let counts = tree.as_ref().map(|tree| [tree.total_entries, tree.blobs, tree.trees, tree.commits]);
            let mut cells = row(&item(&facts.found));
            cells.extend(verdict_cells(&facts.health, standing));
            cells.push(json!(release.map(|release| &release.tag_name)));
            cells.push(json!(release.and_then(|release| release.published_at)));
            cells.push(json!(facts.commits_last_year()));
            cells.extend(counts.map(|counts| counts.map(Value::from)).unwrap_or_default());
            cells
        };
        let header = COLUMNS.into_iter().chain(VERDICT_COLUMNS).chain(MORE_COLUMNS).chain(TREE_COLUMNS);
        Table::new(header, self.columns.iter().map(cells))
    }

    fn lines(&self, now: Timestamp) -> Lines {
        let count = |count: Option<u64>| count.map_or_else(|| "".into(), Cell::count);
        let rows = self.columns.iter().map(|Column { facts, .. }| {
            let found = &facts.found;
            let cells = vec![
                health_cell(facts.health.status),
                count(found.contributor_count.map(u64::from)),
                Cell::count(found.repo.open_issues),
                count(facts.commits_last_year()),
                found.latest_release.as_ref().map_or("", |release| &release.tag_name).into(),
                license(&found.repo).unwrap_or_default().into(),
            ];
            (&found.repo, cells)
        });
        lines_with(&["health", "contributors", "issues", "commits", "release", "license"], rows, now)
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let sheet = Sheet::new(self, now);
        let names: Line = self.columns.iter().map(|column| name(&column.facts.found.repo)).collect();
        if let Some(table) = layout::table(&names, &sheet, canvas.width()) {
            for line in table {
                canvas.row(line);
            }
            self.draw_remarks(canvas);
        } else {
            self.draw_as_list(canvas, &sheet);
        }
        if sheet.has_best() {
            canvas.gap();
            canvas.text(0, Style::Dim, format!("{BEST} marks the best of each fact."));
        }
        self.draw_readmes(canvas);
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        troubles::warnings(&self.warnings, caller)
    }
}

impl Compared {
    /// What is too long for a cell.
    fn draw_remarks(&self, canvas: &mut Canvas) {
        for column in &self.columns {
            canvas.gap();
            draw_about(canvas, column);
        }
    }

    /// A paragraph for each repository, where there is no room for any table.
    fn draw_as_list(&self, canvas: &mut Canvas, sheet: &Sheet) {
        for (index, column) in self.columns.iter().enumerate() {
            if index > 0 {
                canvas.gap();
            }
            draw_about(canvas, column);
            let facts = sheet.rows.iter().map(|row| format!("{} {}", row.label, row.values[index].text()));
            canvas.line(INDENT, [Style::Dim.list(facts)]);
        }
    }

    fn draw_readmes(&self, canvas: &mut Canvas) {
        for found in self.columns.iter().map(|column| &column.facts.found) {
            if let Some(readme) = &found.readme {
                canvas.gap();
                canvas.line(0, [Style::Title.on("README  "), name(&found.repo)]);
                canvas.gap();
                canvas.readme(readme);
            }
        }
    }
}

/// A repository's name, what it says of itself, and what the user says of it.
fn draw_about(canvas: &mut Canvas, Column { facts, standing, .. }: &Column) {
    canvas.line(0, [name(&facts.found.repo)]);
    canvas.prose(INDENT, facts.found.repo.description.as_deref().unwrap_or_default());
    health(canvas, INDENT, &facts.found.repo, &facts.health);
    if let Some(own) = standing.marks() {
        marks(canvas, INDENT, own);
    }
}
