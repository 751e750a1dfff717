//! What a sync did, or why it stopped.

use interpreter::stars::{Location, ReadmeCounts, Synced};
use jiff::Timestamp;
use planner::github::{Failure, Quota};
use planner::stars::sync::Warning;
use serde_json::{Value, json};

use crate::app::stars::sync::{Embedded, SyncError, SyncSummary, Visit};
use crate::view::draw::{Canvas, Style, counted, grouped};
use crate::view::json::with;
use crate::view::quota::by_resource;
use crate::view::{Audience, Caller, Code, Explain, Report, View};

/// The width of the labels in a report.
const LABEL: usize = 10;

impl View for SyncSummary {
    fn json(&self, audience: Audience) -> Value {
        let Synced { listed, pruned, lists, .. } = &self.visit.synced;
        let changes = json!({
            "added": listed.added, "changed": listed.changed, "removed": listed.removed, "pruned": pruned,
        });
        let embedded = self.embedded.as_ref().map(|embedded| embedded.0);
        let json = visit_json(&self.visit, changes, embedded, audience.caller);
        with(json, json!({"hidden": listed.hidden, "lists": lists, "complete": listed.is_complete}))
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let Synced { listed, pruned, lists, .. } = &self.visit.synced;
        heading(canvas, &self.visit);
        let mut changes =
            vec![(listed.added, "added"), (listed.changed, "changed"), (listed.removed, "removed")];
        changes.extend(
            [(listed.hidden, "no longer public"), (*pruned, "pruned")].into_iter().filter(|(n, _)| *n > 0),
        );
        counts(canvas, "stars", &changes);
        readmes(canvas, self.visit.synced.readmes);
        if let Some(lists @ 1..) = *lists {
            counts(canvas, "Lists", &[(lists, "read")]);
        }
        if let Some(embedded) = &self.embedded {
            embedded.pretty(canvas, now);
        }
        quota(canvas, &self.visit.quota);
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        self.visit.warnings(caller)
    }
}

impl View for Visit {
    fn json(&self, audience: Audience) -> Value {
        visit_json(self, json!({}), None, audience.caller)
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        heading(canvas, self);
        readmes(canvas, self.synced.readmes);
        quota(canvas, &self.quota);
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.synced.concerns, caller)
    }
}

impl View for Embedded {
    fn json(&self, _: Audience) -> Value {
        json!({"embedded": self.0, "warnings": []})
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        canvas.field(
            0,
            LABEL,
            "vectors",
            [Style::Plain.on(format!("{} embedded", counted(self.0, "passage")))],
        );
    }
}

/// The order of the fields is that of the CSV columns, so new ones go last.
fn visit_json(visit: &Visit, changes: Value, embedded: Option<usize>, caller: Caller) -> Value {
    let Synced { login, path, count, readmes, .. } = &visit.synced;
    let parts = [
        changes,
        json!(readmes.unwrap_or_default()),
        json!(visit.tally),
        json!({"embedded": embedded, "warnings": visit.warnings(caller), "quota": by_resource(&visit.quota)}),
    ];
    parts.into_iter().fold(json!({"login": login, "path": path.to_string_lossy(), "count": count}), with)
}

fn heading(canvas: &mut Canvas, Visit { synced, tally, .. }: &Visit) {
    let mut cost = vec![counted(tally.requests, "request")];
    for (count, trouble) in [(tally.retries, "tried again"), (tally.rate_limit_hits, "rate limited")] {
        if count > 0 {
            cost.push(format!("{count} {trouble}"));
        }
    }
    let title = format!("{} of {}  ", counted(synced.count, "star"), synced.login);
    canvas.line(0, [Style::Title.on(title), Style::Dim.list(cost)]);
}

fn readmes(canvas: &mut Canvas, readmes: Option<ReadmeCounts>) {
    let Some(ReadmeCounts { fetched, unchanged, missing, failed, .. }) = readmes else {
        let note = Style::Dim.on("not asked for; --with-readmes makes them searchable");
        return canvas.field(0, LABEL, "READMEs", [note]);
    };
    counts(
        canvas,
        "READMEs",
        &[(fetched, "fetched"), (unchanged, "unchanged"), (missing, "missing"), (failed, "failed")],
    );
}

fn counts(canvas: &mut Canvas, label: &str, counts: &[(usize, &str)]) {
    let parts = counts.iter().map(|(count, what)| format!("{} {what}", grouped(count)));
    canvas.field(0, LABEL, label, [Style::Plain.list(parts)]);
}

/// Nothing, for a host that has no limits.
fn quota(canvas: &mut Canvas, quotas: &[Quota]) {
    let left = |quota: &Quota| {
        let unit = if quota.resource == "graphql" { "GraphQL point" } else { "request" };
        format!("{} left", counted(quota.remaining, unit))
    };
    if !quotas.is_empty() {
        canvas.field(0, LABEL, "quota", [Style::Plain.list(quotas.iter().map(left))]);
    }
}

fn worded(warnings: &[Warning], caller: Caller) -> Vec<String> {
    warnings.iter().map(|warning| words(warning, caller)).collect()
}

fn words(warning: &Warning, caller: Caller) -> String {
    match warning {
        Warning::InternalLeftOut(count) => format!(
            "left out {} of internal repositories; {} keeps them",
            counted(count, "star"),
            caller.option("include-internal")
        ),
        Warning::FullSyncDue { github, library } => format!(
            "GitHub counts {} and the library accounts for {}, so a full sync is due: run it without {}",
            counted(github, "star"),
            grouped(library),
            caller.option("quick")
        ),
        Warning::Doubtful { .. }
        | Warning::ListsKept(_)
        | Warning::ReadmeKept(..)
        | Warning::ReadmesByRest(_) => warning.to_string(),
    }
}

impl Explain for SyncError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Incomplete { failure, synced, .. } if synced.readmes.is_some() => failure
                .explain(caller)
                .and("the sync is incomplete, but the READMEs that were stored stay, and the next sync carries on"),
            Self::Incomplete { failure, synced, location } if synced.count == 0 => unlisted(failure, location, caller),
            Self::Incomplete { failure, synced, location } => unlisted(failure, location, caller).and(&format!(
                "the sync is incomplete, but the library keeps its {}, and the next sync carries on",
                counted(synced.count, "star")
            )),
            Self::NotEmbedded(error, _) => error.explain(caller).and("the sync itself finished, and is saved"),
            Self::Other(error) => error.explain(caller),
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        match self {
            Self::Incomplete { synced, .. } => worded(&synced.concerns, caller),
            Self::NotEmbedded(_, warnings) => worded(warnings, caller),
            Self::Other(_) => Vec::new(),
        }
    }
}

/// Why the stars could not be listed.
fn unlisted(failure: &Failure, location: &Location, caller: Caller) -> Report {
    match (failure, &location.login) {
        (Failure::NotFound, Some(login)) => {
            Code::NotFound.report(format!("there is no account {login} on {}", location.host))
        }
        (Failure::Forbidden { .. }, None) => {
            failure.explain(caller).hint("a fine-grained token needs the account permission Starring: read")
        }
        _ => failure.explain(caller),
    }
}
