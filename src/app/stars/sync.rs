//! `stars sync`, `stars readmes` and `stars embed`.

use interpreter::stars::{self, Location, SyncOptions, Synced};
use planner::github::{Failure, Tally};
use planner::search::check_concurrency;

use crate::app::environment::model_hub;
use crate::app::{Call, Error};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sync {
    pub(crate) with_readmes: bool,
    pub(crate) embed: bool,
    pub(crate) prune: bool,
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

/// What a writing command did.
#[derive(Default)]
pub(crate) struct Summary {
    /// Whether the stars themselves were listed.
    pub(crate) listed: bool,
    pub(crate) synced: Option<(Synced, Tally)>,
    pub(crate) embedded: Option<usize>,
}

#[derive(Debug)]
pub(crate) enum SyncError {
    /// GitHub failed part of the way. The library has this many stars.
    Incomplete {
        failure: Failure,
        count: u32,
        location: Box<Location>,
    },
    /// The sync finished with these warnings, but embedding did not.
    NotEmbedded(Box<Error>, Vec<String>),
    Other(Error),
}

impl<E: Into<Error>> From<E> for SyncError {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

pub(crate) fn sync(request: Sync, call: &Call<'_>) -> Result<Summary, SyncError> {
    let mut options = SyncOptions::default();
    options.with_readmes = request.with_readmes;
    options.prune = request.prune;
    options.concurrency = check_concurrency(request.concurrency)?;
    let location = call.context.location()?;
    let (synced, tally) = call.github(async |client| {
        let synced = stars::sync(&location, client, options, call.context.now(), call.observer).await;
        (synced, client.tally())
    })?;
    let synced = finished(synced?, location)?;
    let embedded = request.embed.then(|| embed_passages(false, call)).transpose();
    let embedded = embedded.map_err(|error| SyncError::NotEmbedded(error.into(), synced.warnings.clone()))?;
    Ok(Summary { listed: true, synced: Some((synced, tally)), embedded })
}

pub(crate) fn readmes(request: Readmes, call: &Call<'_>) -> Result<Summary, SyncError> {
    let mut options = SyncOptions::default();
    options.force = request.force;
    options.concurrency = check_concurrency(request.concurrency)?;
    call.library()?;
    let location = call.context.location()?;
    let (synced, tally) = call.github(async |client| {
        let synced = stars::fetch_readmes(&location, client, options, call.observer).await;
        (synced, client.tally())
    })?;
    Ok(Summary { synced: Some((finished(synced?, location)?, tally)), ..Summary::default() })
}

pub(crate) fn embed(request: Embed, call: &Call<'_>) -> Result<Summary, Error> {
    call.library()?;
    Ok(Summary { embedded: Some(embed_passages(request.force, call)?), ..Summary::default() })
}

fn embed_passages(force: bool, call: &Call<'_>) -> Result<usize, Error> {
    let location = call.context.location()?;
    let model = call.context.model_folder()?;
    Ok(call.wait(stars::embed(&location, &model, model_hub().as_deref(), force, call.observer))??)
}

fn finished(mut synced: Synced, location: Location) -> Result<Synced, SyncError> {
    match synced.stopped.take() {
        Some(failure) => {
            Err(SyncError::Incomplete { failure, count: synced.count, location: location.into() })
        }
        None => Ok(synced),
    }
}
