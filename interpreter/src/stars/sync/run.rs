//! Runs the planner's listing and README fetch, and saves what each round brings.

use std::path::{Path, PathBuf};

use jiff::Timestamp;
use planner::github::{Account, Failure, Identify, Readme, ReadmeFetch};
use planner::stars::Listed;
use serde::Serialize;

use crate::Observer;
use crate::github::Client;
use crate::stars::library::Writer;
use crate::stars::library::error::{Error, Result, Trouble};
use crate::stars::library::{Location, file, rows};

/// No more failed READMEs than this are named one by one.
const NAMED_FAILURES: usize = 5;

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SyncOptions {
    pub with_readmes: bool,
    pub prune: bool,
    /// Fetch every README again, stale or not.
    pub force: bool,
    pub concurrency: Option<usize>,
}

/// What a sync did. Everything counted here is saved, even if it stopped early.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Synced {
    pub path: PathBuf,
    pub login: String,
    /// The stars now in the library.
    pub count: u32,
    pub listed: Listed,
    pub pruned: usize,
    pub readmes: Option<ReadmeCounts>,
    pub warnings: Vec<String>,
    pub stopped: Option<Failure>,
}

/// What became of the READMEs that were missing or stale.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ReadmeCounts {
    pub requested: usize,
    pub fetched: usize,
    pub unchanged: usize,
    pub missing: usize,
    pub failed: usize,
}

/// Brings the library up to date with the account, and makes it if there is none.
pub async fn sync(
    location: &Location,
    client: &mut Client,
    options: SyncOptions,
    now: Timestamp,
    observer: Observer<'_>,
) -> Result<Synced, Error> {
    let account = match &location.login {
        Some(login) => Account { id: None, login: login.clone() },
        None => client.run(Identify, observer).await.map_err(Error::Account)?,
    };
    let path = location.path_for(&account);
    let is_new = !file::exists(&path);
    let work = async {
        let writer = Writer::open_for(&path, &location.host, &account)?;

        let listing = writer.listing(location.login.clone())?;
        let mut listed =
            client.run_saving(listing, observer, |listing| writer.apply(listing.take(), now)).await?;
        let (stopped, warnings) = (listed.stopped.take(), std::mem::take(&mut listed.warnings));
        let pruned = if stopped.is_none() { writer.conclude(&account, options.prune, now)? } else { 0 };
        let mut synced = Synced { listed, pruned, warnings, stopped, ..summary(&writer, &path)? };
        if synced.stopped.is_some() && is_new && synced.count == 0 {
            // A mistyped --user, or a token that may not list stars, should not leave a library behind.
            drop(writer);
            return file::remove(&path).map(|()| synced);
        }
        location.make_default(&path)?;
        if synced.stopped.is_none() && options.with_readmes {
            update_readmes(&writer, client, options, &mut synced, observer).await?;
        }
        Ok(synced)
    };
    work.await.map_err(|trouble: Trouble| trouble.at(&path))
}

/// Fetches the READMEs of the stars that the library has already.
pub async fn fetch_readmes(
    location: &Location,
    client: &mut Client,
    options: SyncOptions,
    observer: Observer<'_>,
) -> Result<Synced, Error> {
    let path = location.path();
    let work = async {
        let writer = Writer::open(&path)?;
        location.check_login(&writer.db)?;
        writer.check_owner(&location.host, None)?;
        let mut synced = summary(&writer, &path)?;
        update_readmes(&writer, client, options, &mut synced, observer).await?;
        Ok(synced)
    };
    work.await.map_err(|trouble: Trouble| trouble.at(&path))
}

fn summary(writer: &Writer, path: &Path) -> Result<Synced> {
    Ok(Synced {
        path: path.into(),
        login: rows::owner(&writer.db)?.1.login,
        count: rows::count(&writer.db)?,
        ..Synced::default()
    })
}

async fn update_readmes(
    writer: &Writer,
    client: &mut Client,
    options: SyncOptions,
    synced: &mut Synced,
    observer: Observer<'_>,
) -> Result<()> {
    let wanted = writer.wanted_readmes(options.force)?;
    let counts = synced.readmes.insert(ReadmeCounts { requested: wanted.len(), ..ReadmeCounts::default() });
    let mut fallback = None;
    let save = |fetch: &mut ReadmeFetch| {
        fallback = fetch.fallback().cloned();
        let fetched = fetch.take();
        for (wanted, readme) in &fetched {
            match readme {
                Readme::Text(..) => counts.fetched += 1,
                Readme::Unchanged => counts.unchanged += 1,
                Readme::Missing => counts.missing += 1,

                Readme::Failed(failure) => {
                    counts.failed += 1;
                    let warning =
                        format!("the README of {} is left for the next sync: {failure}", wanted.name);
                    synced.warnings.extend((counts.failed <= NAMED_FAILURES).then_some(warning));
                }
            }
        }
        writer.save_readmes(&fetched)
    };
    synced.stopped =
        client.run_saving(ReadmeFetch::new(wanted, options.concurrency), observer, save).await?.err();
    synced
        .warnings
        .extend(fallback.map(|failure| format!("READMEs fell back to one request each: {failure}")));
    Ok(())
}
