//! Suggestions and alternatives.

use jiff::Timestamp;
use planner::Keyword;
use planner::choose::{self, Component, Part, Suggestion};
use planner::github::Repo;
use planner::search::{self, Sort};
use planner::stars::search::Strength;
use serde_json::{Value, json};

use super::plan::NAME_COLUMN;
use super::{VERDICT_COLUMNS, troubles, verdict, verdict_cells};
use crate::app::choose::{Standing, Suggested, Wanted, Warning};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Cell, Lines, Style, counted, grouped};
use crate::view::item::pretty::{annotate, health_cell, lines_with, summarise, whole_health};
use crate::view::item::{COLUMNS, item, row};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

impl View for Suggested {
    fn json(&self, audience: Audience) -> Value {
        let subject = match &self.wanted {
            Wanted::Need(text) => json!({"query": text}),
            Wanted::Like(name) => json!({"repository": name, "health": self.origin_health}),
        };
        let mut items: Value =
            self.rows().map(|(suggestion, standing)| self.item(suggestion, standing)).collect();
        self.probes.add_to_items(&mut items);
        let result = json!({
            "rank": if self.found.by_meaning { "meaning" } else { "literal" },
            "limit": self.plan.limit(),
            "total_count": self.found.pool_size,
            "items": items,
            "incomplete_results": self.is_incomplete(),
            "warnings": self.warnings(audience.caller),
        });
        let mut json = with(with(json!({"host": self.host.to_string()}), subject), result);
        if self.explain {
            json["scored_at"] = json!(self.plan.now());
            json["requests"] = json!(self.requests + self.probes.requests);
            json["trace"] = json!(self.found.trace);
        }
        json
    }

    fn csv(&self, _: Audience) -> Table {
        let cells = |(suggestion, standing): (&Suggestion, &Standing)| {
            let mut cells = row(&item(&suggestion.repo.clone().into()));
            cells.extend(verdict_cells(&suggestion.health, standing));
            cells.extend([json!(suggestion.score), json!(suggestion.strength)]);
            cells
        };
        let header = COLUMNS.into_iter().chain(VERDICT_COLUMNS).chain(["score", "match"]);
        self.probes.table(header, self.rows().map(cells))
    }

    fn lines(&self, now: Timestamp) -> Lines {
        // A terminal shows only what stands out.
        let remark = |is_notable: bool, word: &str| {
            Cell::differing(Style::Plain.on(if is_notable { word } else { "" }), word)
        };
        let rows = self.rows().map(|(suggestion, standing)| {
            let is_weak = suggestion.strength == Strength::Weak;
            let starred = standing.is_starred().map_or("", |starred| if starred { "yes" } else { "no" });
            let cells = vec![
                health_cell(suggestion.health.status),
                remark(is_weak, if is_weak { "weak" } else { "strong" }),
                remark(standing.marks().is_some(), starred),
                Cell::score(suggestion.score),
            ];
            (&suggestion.repo, cells)
        });
        self.probes.add_to_lines(lines_with(&["health", "match", "starred", "score"], rows, now))
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        self.heading(canvas);
        let shown = self.found.items.len();
        let has_strong = self.found.items.iter().any(|suggestion| suggestion.strength == Strength::Strong);
        if shown == 0 {
            canvas.text(0, Style::Plain, "No repositories found. Try other words, or fewer filters.");
        } else if !has_strong {
            canvas.text(
                0,
                Style::Warning,
                "Nothing is a strong match. These are only the nearest that were found.",
            );
        }
        for (index, (suggestion, standing)) in self.rows().enumerate() {
            let remarks = [
                (suggestion.is_successor, "named as the successor"),
                (standing.marks().is_some(), "you starred it"),
                (has_strong && suggestion.strength == Strength::Weak, "weak match"),
            ];
            let remarks =
                remarks.into_iter().filter(|&(holds, _)| holds).map(|(_, remark)| remark.to_owned());
            let indent = summarise(canvas, (index + 1, shown), &suggestion.repo, remarks.collect(), now);
            annotate(canvas, indent, &suggestion.repo, &suggestion.health, standing.marks());
            self.probes.draw(canvas, indent, index);
            if self.explain {
                explain(canvas, indent, suggestion);
            }
        }
        if self.explain {
            self.trace(canvas);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        troubles::warnings(&self.warnings, caller).into_iter().chain(self.probes.warnings(caller)).collect()
    }

    fn repositories(&self) -> Vec<&Repo> {
        self.found.items.iter().map(|suggestion| &suggestion.repo).collect()
    }
}

impl Suggested {
    fn rows(&self) -> impl Iterator<Item = (&Suggestion, &Standing)> {
        self.found.items.iter().zip(&self.standings)
    }

    fn is_incomplete(&self) -> bool {
        let is_time_out = |warning: &Warning| {
            matches!(warning, Warning::Run(choose::Warning::Search(search::Warning::TimedOut)))
        };
        self.warnings.iter().any(is_time_out)
    }

    fn item(&self, suggestion: &Suggestion, standing: &Standing) -> Value {
        let explain =
            self.explain.then(|| json!({"found_by": suggestion.found_by, "signals": suggestion.parts}));
        let ranking = json!({"explain": explain, "score": suggestion.score, "match": suggestion.strength});
        with(with(item(&suggestion.repo.clone().into()), ranking), verdict(&suggestion.health, standing))
    }

    fn heading(&self, canvas: &mut Canvas) {
        let title = match &self.wanted {
            Wanted::Need(text) => text.clone(),
            Wanted::Like(name) => format!("Alternatives to {name}"),
        };
        let facts = [
            format!("{} of {}", grouped(self.found.items.len()), counted(self.found.pool_size, "candidate")),
            format!("ranked by {}", if self.found.by_meaning { "meaning" } else { "words" }),
        ];
        canvas.line(0, [Style::Title.on(title), Style::Plain.on("  "), Style::Dim.list(facts)]);
        if let Some(origin) = &self.origin_health {
            whole_health(canvas, 0, origin);
        }
    }

    fn trace(&self, canvas: &mut Canvas) {
        canvas.gap();
        let requests = counted(self.requests + self.probes.requests, "request");
        canvas.line(0, [Style::Title.on("Searches  "), Style::Dim.on(format!("{requests} in all"))]);
        for search in &self.found.trace {
            let result = match &search.skipped {
                Some(reason) => Style::Plain.on(reason),
                None => Style::Plain.list([
                    counted(search.total_count, "match"),
                    format!("{} returned", search.returned),
                    format!("{} added", search.added),
                ]),
            };
            canvas.field(0, NAME_COLUMN, &search.name, [result]);
            let order = if search.sort == Sort::Stars { " (sorted by stars)" } else { "" };
            canvas.text(NAME_COLUMN, Style::Dim, format!("{}{order}", search.query));
        }
        canvas.gap();
        canvas.text(0, Style::Dim, "Each signal reads value→contribution.");
    }
}

fn explain(canvas: &mut Canvas, indent: usize, suggestion: &Suggestion) {
    canvas.score(
        indent,
        "score",
        suggestion.score,
        suggestion.score,
        [format!("found by {}", suggestion.found_by)],
    );
    let describe = |part: &&Part| match part.value {
        Some(value) => format!("{} {value:.2}→{:.2}", part.name, part.contribution),
        None => format!("{} not measured", part.name),
    };
    for &component in Component::ALL {
        let parts: Vec<&Part> = suggestion.parts.iter().filter(|part| part.component == component).collect();
        if !parts.is_empty() {
            let sum: f64 = parts.iter().map(|part| part.contribution).sum();
            canvas.score(indent, component.word(), sum, sum, parts.iter().map(describe));
        }
    }
}
