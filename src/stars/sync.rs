//! `stars sync`, `stars readmes` and `stars embed`: the commands that write.

use interpreter::Observer;
use interpreter::stars::{self, Location, SyncOptions, Synced};
use jiff::Timestamp;
use planner::github::{Failure, Tally};
use planner::search::check_concurrency;
use serde_json::{Value, json};

use super::views::with;
use crate::args::{Args, Command};
use crate::context::{Context, variable};
use crate::error::{Code, Report, Result};
use crate::output::{Canvas, Screen, Style, View, counted, grouped, say};

const HUB: &str = "https://huggingface.co";

/// What a writing command did.
struct Summary {
    command: Command,
    synced: Option<(Synced, Tally)>,
    embedded: Option<usize>,
}

pub(super) async fn update(command: Command, args: &Args, context: &Context, screen: &Screen) -> Result<()> {
    let concurrency = check_concurrency(args.search.concurrency)?;
    let mut options = SyncOptions::default();
    (options.with_readmes, options.prune) = (args.with_readmes, args.prune);
    (options.force, options.concurrency) = (args.force, concurrency);
    let (location, observer) = (context.location(args)?, screen.observer());
    let mut summary = Summary { command, synced: None, embedded: None };
    explain_interruption();
    if command != Command::StarsEmbed {
        let mut client = context.client(&observer)?;
        let mut synced = match command {
            Command::StarsSync => {
                stars::sync(&location, &mut client, options, context.now(), &observer).await?
            }
            _ => stars::fetch_readmes(&location, &mut client, options, &observer).await?,
        };
        if let Some(failure) = synced.stopped.take() {
            return Err(incomplete(failure, &synced, &location));
        }
        summary.synced = Some((synced, client.tally()));
    }
    if command == Command::StarsEmbed || args.embed {
        let hub = variable("HF_ENDPOINT").map_or(HUB.into(), |hub| hub.to_string_lossy().into_owned());
        let embedded =
            stars::embed(&location, &context.model_folder()?, Some(&hub), args.force, &observer).await;
        summary.embedded = Some(embedded.map_err(|error| {
            summary.warnings().iter().for_each(|warning| screen.warn(warning));
            let report = Report::from(error);
            let saved =
                if summary.synced.is_some() { "; the sync itself finished, and is saved" } else { "" };
            Report { message: report.message + saved, ..report }
        })?);
    }
    screen.show(&summary)
}

/// Syncs the demo's temporary library. Vectors need a model that is there already.
pub(crate) async fn fill_demo(
    args: &Args,
    context: &Context,
    with_vectors: bool,
    observer: Observer<'_>,
) -> Result<()> {
    let (location, mut options) = (context.location(args)?, SyncOptions::default());
    options.with_readmes = true;
    stars::sync(&location, &mut context.client(observer)?, options, context.now(), &|_| {}).await?;
    if with_vectors {
        stars::embed(&location, &context.model_folder()?, None, false, observer).await.map_err(|error| {
            Report::from(error).hint(
                "the demo keeps nothing: set GITQUARRY_MODEL_DIR to a folder, \
                 and run gitquarry --demo stars embed once",
            )
        })?;
    }
    Ok(())
}

/// Ends the process on Ctrl-C, whatever it is busy with. Every batch is a transaction, so there is nothing
/// to tidy.
fn explain_interruption() {
    std::thread::spawn(|| {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build();
        if runtime.and_then(|runtime| runtime.block_on(tokio::signal::ctrl_c())).is_ok() {
            ["", "interrupted: what was saved is kept, and the next run carries on"]
                .into_iter()
                .for_each(say);
            std::process::exit(130);
        }
    });
}

fn incomplete(failure: Failure, synced: &Synced, location: &Location) -> Report {
    let report = match (&failure, &location.login) {
        (Failure::NotFound, Some(login)) => {
            Code::NotFound.report(format!("there is no account {login} on {}", location.host))
        }
        (Failure::Forbidden { .. }, None) => {
            Report::from(failure).hint("a fine-grained token needs the account permission Starring: read")
        }
        _ => Report::from(failure),
    };
    if synced.count == 0 {
        return report;
    }
    let message = format!(
        "{}; the sync is incomplete, but the library keeps its {}, and the next sync carries on",
        report.message,
        counted(synced.count, "star")
    );
    Report { message, ..report }
}

impl View for Summary {
    fn json(&self) -> Value {
        let mut json = json!({});
        if let Some((Synced { login, path, count, listed, pruned, readmes, .. }, tally)) = &self.synced {
            json = json!({"login": login, "path": path.to_string_lossy(), "count": count});
            if self.command == Command::StarsSync {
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
        with(json, json!({"embedded": self.embedded, "warnings": self.warnings()}))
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
            if self.command == Command::StarsSync {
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

    fn warnings(&self) -> &[String] {
        self.synced.as_ref().map_or(&[], |(synced, _)| &synced.warnings)
    }
}
