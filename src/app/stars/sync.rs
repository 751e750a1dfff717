//! `stars sync`, `stars readmes` and `stars embed`.

use interpreter::github::Client;
use interpreter::stars::search::embed_until;
use interpreter::stars::sync::sync_watched;
use interpreter::stars::{self, Location, SyncOptions, Synced};
use planner::github::{Failure, Quota, Tally};
use planner::search::check_concurrency;
use planner::stars::sync::Warning;
use planner::{Mistake, Named};

use crate::app::environment::model_hub;
use crate::app::{Call, Error};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sync {
    pub(crate) with_readmes: bool,
    pub(crate) embed: bool,
    pub(crate) prune: bool,
    pub(crate) quick: bool,
    pub(crate) include_internal: bool,
    pub(crate) concurrency: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Readmes {
    pub(crate) force: bool,
    pub(crate) concurrency: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Embed {
    pub(crate) force: bool,
}

/// What `stars sync` did.
pub(crate) struct SyncSummary {
    pub(crate) visit: Visit,
    pub(crate) embedded: Option<Embedded>,
}

/// What a conversation with GitHub brought, and what it cost.
pub(crate) struct Visit {
    pub(crate) synced: Synced,
    pub(crate) tally: Tally,
    pub(crate) quota: Vec<Quota>,
}

/// How many passages got their vectors.
pub(crate) struct Embedded(pub(crate) usize);

#[derive(Debug)]
pub(crate) enum SyncError {
    /// GitHub failed part of the way.
    Incomplete {
        failure: Failure,
        synced: Box<Synced>,
        location: Box<Location>,
    },
    /// The sync finished with these warnings, but embedding did not.
    NotEmbedded(Box<Error>, Vec<Warning>),
    Other(Error),
}

impl<E: Into<Error>> From<E> for SyncError {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

pub(crate) fn sync(request: Sync, call: &Call<'_>) -> Result<SyncSummary, SyncError> {
    if request.quick && request.prune {
        return Err(Mistake::Excludes(Named::any("quick"), Named::any("prune")).into());
    }
    let mut options = SyncOptions::default();
    options.with_readmes = request.with_readmes;
    options.prune = request.prune;
    options.quick = request.quick;
    options.include_internal = request.include_internal;
    options.concurrency = check_concurrency(request.concurrency)?;
    // The demo has no earlier run that a quick sync could follow.
    if request.quick && call.context.is_demo() {
        call.library()?;
    }
    let now = call.context.now();
    let visit = visit(call, async |location, client| {
        sync_watched(location, client, options, now, &call.watch()).await
    })?;
    let embedded = request.embed.then(|| embed_passages(false, call)).transpose();
    match embedded {
        Ok(embedded) => Ok(SyncSummary { visit, embedded }),
        Err(error) => Err(SyncError::NotEmbedded(error.into(), visit.synced.concerns)),
    }
}

pub(crate) fn readmes(request: Readmes, call: &Call<'_>) -> Result<Visit, SyncError> {
    let mut options = SyncOptions::default();
    options.force = request.force;
    options.concurrency = check_concurrency(request.concurrency)?;
    call.library()?;
    visit(call, async |location, client| stars::fetch_readmes(location, client, options, call.observer).await)
}

pub(crate) fn embed(request: Embed, call: &Call<'_>) -> Result<Embedded, Error> {
    call.library()?;
    embed_passages(request.force, call)
}

/// Lets `work` fill the library from GitHub. Work that stops early is an error, though what it saved stays.
fn visit(
    call: &Call<'_>,
    work: impl AsyncFnOnce(&Location, &mut Client) -> Result<Synced, stars::Error>,
) -> Result<Visit, SyncError> {
    let location = call.context.location()?;
    let mut visit = call.github(async |client| {
        let synced = work(&location, client).await;
        synced.map(|synced| Visit { synced, tally: client.tally(), quota: client.scheduler().quota() })
    })??;
    match visit.synced.stopped.take() {
        Some(failure) => {
            Err(SyncError::Incomplete { failure, synced: visit.synced.into(), location: location.into() })
        }
        None => Ok(visit),
    }
}

fn embed_passages(force: bool, call: &Call<'_>) -> Result<Embedded, Error> {
    let location = call.context.location()?;
    let model = call.context.model_folder()?;
    let hub = model_hub();
    let count =
        call.wait(embed_until(&location, &model, hub.as_deref(), force, call.observer, call.stop))??;
    if call.stop.is_requested() { Err(Error::Stopped) } else { Ok(Embedded(count)) }
}
