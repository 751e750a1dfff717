//! What a sync did, or why it stopped.

use interpreter::stars::{Location, Synced};
use jiff::Timestamp;
use planner::github::Failure;
use serde_json::{Value, json};

use crate::app::stars::sync::{Summary, SyncError};
use crate::view::draw::{Canvas, Style, counted, grouped};
use crate::view::json::with;
use crate::view::{Audience, Caller, Code, Explain, Report, View};

impl View for Summary {
    fn json(&self, audience: Audience) -> Value {
        let mut json = json!({});
        if let Some((Synced { login, path, count, listed, pruned, readmes, .. }, tally)) = &self.synced {
            json = json!({"login": login, "path": path.to_string_lossy(), "count": count});
            if self.listed {
                json = with(
                    json,
                    json!({
                        "added": listed.added, "changed": listed.changed, "removed": listed.removed,
                        "pruned": pruned,
                    }),
                );
            }
            json = with(with(json, json!(readmes.unwrap_or_default())), json!(tally));
        }
        with(json, json!({"embedded": self.embedded, "warnings": self.warnings(audience.caller)}))
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let counts = |counts: &[(usize, &str)]| {
            [Style::Plain.list(counts.iter().map(|(count, what)| format!("{} {what}", grouped(count))))]
        };
        if let Some((Synced { login, count, listed, pruned, readmes, .. }, tally)) = &self.synced {
            let troubles = [(tally.retries, "tried again"), (tally.rate_limit_hits, "rate limited")];
            let troubles = troubles
                .into_iter()
                .filter(|(count, _)| *count > 0)
                .map(|(count, what)| format!("{count} {what}"));
            canvas.line(
                0,
                [
                    Style::Title.on(format!("{} of {login}  ", counted(count, "star"))),
                    Style::Dim.list([counted(tally.requests, "request")].into_iter().chain(troubles)),
                ],
            );
            if self.listed {
                let stars = [
                    (listed.added, "added"),
                    (listed.changed, "changed"),
                    (listed.removed, "removed"),
                    (*pruned, "pruned"),
                ];
                canvas.field(0, 10, "stars", counts(&stars[..if *pruned > 0 { 4 } else { 3 }]));
            }
            match readmes {
                Some(r) => canvas.field(
                    0,
                    10,
                    "READMEs",
                    counts(&[
                        (r.fetched, "fetched"),
                        (r.unchanged, "unchanged"),
                        (r.missing, "missing"),
                        (r.failed, "failed"),
                    ]),
                ),
                None => canvas.field(
                    0,
                    10,
                    "READMEs",
                    [Style::Dim.on("not asked for; --with-readmes makes them searchable")],
                ),
            }
        }
        if let Some(embedded) = self.embedded {
            canvas.field(
                0,
                10,
                "vectors",
                [Style::Plain.on(format!("{} embedded", counted(embedded, "passage")))],
            );
        }
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.synced.as_ref().map(|(synced, _)| synced.warnings.clone()).unwrap_or_default()
    }
}

impl Explain for SyncError {
    fn explain(&self, caller: Caller) -> Report {
        match self {
            Self::Incomplete { failure, count: 0, location } => stopped(failure, location, caller),
            Self::Incomplete { failure, count, location } => {
                stopped(failure, location, caller).and(&format!(
                    "the sync is incomplete, but the library keeps its {}, and the next sync carries on",
                    counted(count, "star")
                ))
            }
            Self::NotEmbedded(error, _) => {
                error.explain(caller).and("the sync itself finished, and is saved")
            }
            Self::Other(error) => error.explain(caller),
        }
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        match self {
            Self::NotEmbedded(_, warnings) => warnings.clone(),
            Self::Incomplete { .. } | Self::Other(_) => Vec::new(),
        }
    }
}

fn stopped(failure: &Failure, location: &Location, caller: Caller) -> Report {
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
