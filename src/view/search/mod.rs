//! Plans, results and inspections, in each format.

pub(crate) mod troubles;

use jiff::Timestamp;
use planner::Keyword;
use planner::choose::Health;
use planner::github::Repo;
use planner::search::{Component, Explanation, Found, Mode, Signal, Sort, Step, Warning, Weights};
use planner::stars::{KeywordQuery, Snippet};
use serde_json::{Value, json};

use super::csv::Table;
use super::draw::{Canvas, Lines, Style, counted, grouped};
use super::inside::probe_step;
use super::item::pretty::{annotate, beyond_description, describe, lines, summarise};
use super::item::{COLUMNS, item, row};
use super::json::with;
use super::{Audience, Caller, Message, View};
use crate::app::search::{Inspected, Planned, Searched, Visited};

const STEP_COLUMN: usize = 15;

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
        let row = |step: Step| {
            let sort = step.sort.map(|sort| sort.to_string()).unwrap_or_default();
            vec![step.name.to_owned(), step.query.unwrap_or_default(), sort, step.condition]
        };
        Lines::new(
            &["step", "query", "sort", "condition"],
            self.plan.steps().into_iter().map(row).collect::<Vec<_>>(),
        )
    }

    fn csv(&self, _: Audience) -> Table {
        Table::of_objects(&["name", "query", "sort", "condition"], &self.steps())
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

impl View for Searched {
    fn json(&self, audience: Audience) -> Value {
        let Self { host, plan, outcome, probes, requests } = self;
        let mut json = json!({
            "host": host.to_string(),
            "mode": plan.mode(),
            "rank": plan.rank(),
            "query": plan.text(),
            "compiled_query": plan.compiled_query(),
            "limit": plan.limit(),
            "total_count": outcome.total_count,
            "items": outcome.items.iter().map(|found| item_with_health(found, audience.now)).collect::<Value>(),
            "incomplete_results": outcome.incomplete_results,
            "warnings": self.warnings(audience.caller),
        });
        probes.add_to_items(&mut json["items"]);
        if plan.explains() {
            json["scored_at"] = json!(plan.now());
            json["requests"] = json!(requests);
            json["trace"] = json!(outcome.trace);
        }
        json
    }

    fn csv(&self, _: Audience) -> Table {
        self.probes.table(COLUMNS, self.outcome.items.iter().map(|found| row(&item(found))))
    }

    fn lines(&self, now: Timestamp) -> Lines {
        self.probes.add_to_lines(lines(self.outcome.items.iter().map(|found| &found.repo), now))
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let Self { plan, outcome, .. } = self;
        let shown = outcome.items.len();
        let facts = [
            Some(format!("{} of {}", grouped(shown), counted(outcome.total_count, "match"))),
            (plan.mode() == Mode::Discover).then(|| format!("{} rank", plan.rank())),
            outcome.incomplete_results.then(|| "partial".into()),
        ];
        let title = if plan.text().is_empty() { plan.compiled_query() } else { plan.text().into() };
        canvas.line(
            0,
            [Style::Title.on(title), Style::Plain.on("  "), Style::Dim.list(facts.into_iter().flatten())],
        );
        if shown == 0 {
            // A warning gives the better reason.
            let advice = if outcome.cautions.iter().all(|warning| *warning == Warning::OnlyPublic) {
                " GitHub needs every word to match, so try fewer words or filters."
            } else {
                ""
            };
            canvas.text(0, Style::Plain, format!("No repositories found.{advice}"));
        }
        for (position, found) in (1..).zip(&outcome.items) {
            let release = found.latest_release.as_ref().map(|release| release.tag_name.clone());
            let more =
                release.into_iter().chain(found.contributor_count.map(|count| counted(count, "contributor")));
            let indent = summarise(canvas, (position, shown), &found.repo, more.collect(), now);
            let health = Health::read(&found.repo, found.readme.as_deref(), now);
            annotate(canvas, indent, &beyond_description(&health, &found.repo), None);
            if let Some(snippet) = found
                .readme
                .as_deref()
                .and_then(|readme| Snippet::best(&KeywordQuery::parse(plan.text()), None, Some(readme)))
            {
                canvas.quote(indent, &snippet);
            }
            self.probes.draw(canvas, indent, position - 1);
            found.explain.iter().for_each(|explanation| explain(canvas, indent, explanation));
        }
        if plan.explains() {
            self.trace(canvas);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        [troubles::warnings(&self.outcome.cautions, caller), self.probes.warnings(caller)].concat()
    }

    fn repositories(&self) -> Vec<&Repo> {
        self.outcome.items.iter().map(|found| &found.repo).collect()
    }
}

impl Searched {
    fn trace(&self, canvas: &mut Canvas) {
        canvas.gap();
        canvas.line(0, [Style::Title.on("Steps  "), Style::Dim.on(counted(self.requests, "request"))]);
        for step in &self.outcome.trace {
            let topped_up = (step.topped_up > 0).then(|| format!("{} more to fill the pool", step.topped_up));
            let result = match &step.skipped {
                Some(reason) => Style::Plain.on(format!("skipped: {reason}")),
                None => Style::Plain.list(
                    [format!("{} returned", step.returned), format!("{} added", step.added)]
                        .into_iter()
                        .chain(topped_up),
                ),
            };
            canvas.field(0, STEP_COLUMN, step.name, [result]);
            canvas.text(STEP_COLUMN, Style::Dim, step.query.clone() + &sorted_by(step.sort));
        }
        if let Some(Weights { query, activity, quality, .. }) =
            self.outcome.items.first().and_then(|found| Some(found.explain.as_ref()?.weights))
        {
            canvas.gap();
            canvas.text(0, Style::Dim, "Each signal reads value→contribution.");
            canvas.text(
                0,
                Style::Dim,
                format!("Weights: query {query}, activity {activity}, quality {quality}."),
            );
        }
    }
}

fn item_with_health(found: &Found, now: Timestamp) -> Value {
    with(item(found), json!({"health": Health::read(&found.repo, found.readme.as_deref(), now)}))
}

fn sorted_by(sort: Sort) -> String {
    if sort == Sort::BestMatch { String::new() } else { format!(" (sorted by {sort})") }
}

fn explain(canvas: &mut Canvas, indent: usize, explanation: &Explanation) {
    let matched = Some(explanation.matched_surfaces.join(", ")).filter(|surfaces| !surfaces.is_empty());
    let origin = [
        Some(format!("found by {}", explanation.found_by)),
        matched.map(|surfaces| format!("matched {surfaces}")),
    ];
    canvas.score(indent, "blended", explanation.blended, explanation.blended, origin.into_iter().flatten());
    let describe = |signal: &Signal| match signal.value {
        Some(value) => format!("{} {value:.2}→{:.2}", signal.name, signal.contribution),
        None => format!("{} unknown", signal.name),
    };
    for (&component, score) in
        Component::ALL.iter().zip([explanation.query, explanation.activity, explanation.quality])
    {
        let signals = explanation.signals.iter().filter(|signal| signal.component == component);
        canvas.score(indent, component.word(), score, score, signals.map(describe));
    }
}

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
