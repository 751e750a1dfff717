//! What a search found.

use jiff::Timestamp;
use planner::github::Repo;
use planner::search::{Found, Mode, Warning};
use planner::stars::{KeywordQuery, Snippet};
use serde_json::{Value, json};

use super::{explanation, item_with_health, troubles};
use crate::app::search::Searched;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, counted, grouped};
use crate::view::item::pretty::{annotate, lines, summarise};
use crate::view::item::{COLUMNS, item, row};
use crate::view::{Audience, Caller, View};

impl View for Searched {
    fn json(&self, audience: Audience) -> Value {
        let Self { host, plan, outcome, healths, probes, requests } = self;
        let items: Value = outcome
            .items
            .iter()
            .zip(healths)
            .map(|(found, health)| item_with_health(found, health))
            .collect();
        let mut json = json!({
            "host": host.to_string(),
            "mode": plan.mode(),
            "rank": plan.rank(),
            "query": plan.text(),
            "compiled_query": plan.compiled_query(),
            "limit": plan.limit(),
            "total_count": outcome.total_count,
            "items": items,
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
        self.probes.add_to_lines(lines(self.repositories(), now))
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        self.heading(canvas);
        for (index, found) in self.outcome.items.iter().enumerate() {
            self.entry(canvas, index, found, now);
        }
        if self.plan.explains() {
            explanation::steps(canvas, &self.outcome, self.requests);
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
    fn heading(&self, canvas: &mut Canvas) {
        let Self { plan, outcome, .. } = self;
        let mut facts =
            vec![format!("{} of {}", grouped(outcome.items.len()), counted(outcome.total_count, "match"))];
        if plan.mode() == Mode::Discover {
            facts.push(format!("{} rank", plan.rank()));
        }
        if outcome.incomplete_results {
            facts.push("partial".into());
        }
        let title = if plan.text().is_empty() { plan.compiled_query() } else { plan.text().into() };
        canvas.line(0, [Style::Title.on(title), Style::Plain.on("  "), Style::Dim.list(facts)]);
        if outcome.items.is_empty() {
            let has_better_reason = outcome.cautions.iter().any(|warning| *warning != Warning::OnlyPublic);
            let advice =
                " GitHub needs every word to match, so try fewer words or filters, or gitquarry suggest.";
            canvas.text(
                0,
                Style::Plain,
                format!("No repositories found.{}", if has_better_reason { "" } else { advice }),
            );
        }
    }

    fn entry(&self, canvas: &mut Canvas, index: usize, found: &Found, now: Timestamp) {
        let Found { repo, readme, latest_release, contributor_count, explain, .. } = found;
        let release = latest_release.as_ref().map(|release| release.tag_name.clone());
        let contributors = contributor_count.map(|count| counted(count, "contributor"));
        let details = release.into_iter().chain(contributors).collect();
        let indent = summarise(canvas, (index + 1, self.outcome.items.len()), repo, details, now);
        annotate(canvas, indent, repo, &self.healths[index], None);
        if readme.is_some()
            && let Some(snippet) =
                Snippet::best(&KeywordQuery::parse(self.plan.text()), None, readme.as_deref())
        {
            canvas.quote(indent, &snippet);
        }
        self.probes.draw(canvas, indent, index);
        if let Some(explain) = explain {
            explanation::scores(canvas, indent, explain);
        }
    }
}
