//! Runs the stages of a sync, and saves what each round of them brings.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use planner::github::{Account, Failure, Fetched, Identify, Readme, ReadmeFetch, Wanted};
use planner::stars::sync::{Newest, ReadLists, Warning};
use planner::stars::{Listed, Listing};
use serde::Serialize;

use crate::github::Client;
use crate::stars::library::error::{Error, Result, Trouble};
use crate::stars::library::{Location, Watch, Writer, file, rows};
use crate::{Observer, Stop};

/// No more failed READMEs than this are named one by one.
const NAMED_FAILURES: usize = 5;

/// What a sync should do beyond listing the stars.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SyncOptions {
    /// Fetch the READMEs that are missing or stale.
    pub with_readmes: bool,
    /// After a complete listing, delete the removed stars for good.
    pub prune: bool,
    /// Fetch every README again, stale or not.
    pub force: bool,
    /// The most REST requests in flight at once. Without it, their number adapts.
    pub concurrency: Option<usize>,
    /// Fetch only the stars added since the last sync, and remove nothing.
    pub quick: bool,
    /// Keep an Enterprise host's internal repositories, in this sync and all later ones.
    pub include_internal: bool,
}

/// What a sync did. Everything counted here is saved, even if it stopped early.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Synced {
    /// The library's file.
    pub path: PathBuf,
    /// Whose stars they are.
    pub login: String,
    /// The stars now in the library.
    pub count: u32,
    /// How the stars changed.
    pub listed: Listed,
    /// How many removed stars were deleted for good.
    pub pruned: usize,
    /// `None` if the sync did not come to the READMEs.
    pub readmes: Option<ReadmeCounts>,
    /// How many Lists the account has, if they were read.
    pub lists: Option<usize>,
    /// What went wrong without stopping it.
    pub warnings: Vec<String>,
    /// The same, as data.
    #[doc(hidden)]
    pub concerns: Vec<Warning>,
    /// Why it did not finish.
    pub stopped: Option<Failure>,
}

/// What became of the READMEs that were missing or stale.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct ReadmeCounts {
    /// How many were to be checked.
    pub requested: usize,
    /// How many are new or changed.
    pub fetched: usize,
    /// How many are as they were.
    pub unchanged: usize,
    /// How many repositories have none.
    pub missing: usize,
    /// How many are left for the next sync.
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
    sync_watched(location, client, options, now, &Watch::new(observer, &Stop::default())).await
}

/// [`sync`], for someone who may stop the upgrade of an older library.
pub async fn sync_watched(
    location: &Location,
    client: &mut Client,
    options: SyncOptions,
    now: Timestamp,
    watch: &Watch<'_>,
) -> Result<Synced, Error> {
    let account = match &location.login {
        Some(login) => Account { id: None, login: login.clone() },
        None => client.run(Identify, watch.observer()).await.map_err(Error::Account)?,
    };
    let path = location.path_for(&account);
    let is_new = !file::exists(&path);
    let work = async {
        let writer = Writer::for_account(&path, &location.host, &account, watch)?;
        let mut job = Job { writer, client, options, observer: watch.observer(), synced: Synced::default() };
        let only = job.list(location.login.clone(), &account, now).await?;
        job.take_stock(&path)?;
        if job.synced.stopped.is_some() && is_new && job.synced.count == 0 {
            // A mistyped --user, or a token that may not list stars, should not leave a library behind.
            drop(job.writer);
            return file::remove(&path).map(|()| job.synced);
        }
        location.make_default(&path)?;
        if job.synced.stopped.is_none() && options.with_readmes {
            job.fetch_readmes(only.as_ref()).await?;
        }
        if job.synced.stopped.is_none() && only.is_none() {
            job.read_lists(location.login.clone()).await?;
        }
        Ok(job.synced)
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
        let writer = Writer::at(location, &Watch::new(observer, &Stop::default()))?;
        writer.check_owner(&location.host, None)?;
        let mut job = Job { writer, client, options, observer, synced: Synced::default() };
        job.take_stock(&path)?;
        job.fetch_readmes(None).await?;
        Ok(job.synced)
    };
    work.await.map_err(|trouble: Trouble| trouble.at(&path))
}

/// A sync under way.
struct Job<'a> {
    writer: Writer,
    client: &'a mut Client,
    options: SyncOptions,
    observer: Observer<'a>,
    synced: Synced,
}

impl Job<'_> {
    /// Lists the stars. If only the new ones were looked for, it returns their ids.
    async fn list(
        &mut self,
        login: Option<String>,
        account: &Account,
        now: Timestamp,
    ) -> Result<Option<BTreeSet<i64>>> {
        let Self { writer, client, options, observer, synced } = self;
        if options.include_internal {
            writer.include_internal()?;
        }
        let ledger = writer.ledger()?;
        // Until one listing has been complete, a star in the library says nothing of the older ones.
        let (mut listed, new) = if options.quick && rows::has_synced(&writer.db)? {
            let mut new = BTreeSet::new();
            let save = |newest: &mut Newest| {
                let changes = newest.take();
                new.extend(changes.saved.iter().map(|star| star.id));
                writer.apply(&changes, now)
            };
            (client.run_saving(Newest::new(login, ledger), observer, save).await?, Some(new))
        } else {
            let listing = Listing::against(login, ledger, writer.page_marks()?);
            let listing = listing.at_most(options.concurrency).removing(!options.quick);
            (client.run_saving(listing, observer, |listing| writer.apply(&listing.take(), now)).await?, None)
        };
        if listed.stopped.is_none() {
            writer.conclude(account, listed.is_complete.then_some(now))?;
        }
        if listed.is_complete && options.prune && !options.quick {
            synced.pruned = writer.prune()?;
        }
        synced.stopped = listed.stopped.take();
        synced.warnings = std::mem::take(&mut listed.warnings);
        synced.concerns = std::mem::take(&mut listed.concerns);
        synced.listed = listed;
        Ok(new)
    }

    fn take_stock(&mut self, path: &Path) -> Result<()> {
        self.synced.path = path.into();
        self.synced.login = rows::owner(&self.writer.db)?.1.login;
        self.synced.count = rows::count(&self.writer.db)?;
        Ok(())
    }

    /// Fetches the READMEs that are due, of all stars or of `only` some.
    async fn fetch_readmes(&mut self, only: Option<&BTreeSet<i64>>) -> Result<()> {
        let Self { writer, client, options, observer, synced } = self;
        let mut wanted = writer.wanted_readmes(options.force)?;
        wanted.retain(|wanted| only.is_none_or(|ids| ids.contains(&wanted.key)));
        synced.readmes = Some(ReadmeCounts { requested: wanted.len(), ..ReadmeCounts::default() });
        let mut fallback = None;
        let save = |fetch: &mut ReadmeFetch| {
            fallback = fetch.fallback().cloned();
            let fetched = fetch.take();
            synced.count_readmes(&fetched);
            writer.save_readmes(&fetched)
        };
        let ended = client.run_saving(ReadmeFetch::new(wanted, options.concurrency), observer, save).await?;
        synced.stopped = ended.err();
        if let Some(failure) = fallback {
            synced.warn(Warning::ReadmesByRest(failure));
        }
        Ok(())
    }

    async fn read_lists(&mut self, login: Option<String>) -> Result<()> {
        match self.client.run(ReadLists::new(login), self.observer).await {
            Ok(lists) => {
                self.writer.replace_lists(&lists)?;
                self.synced.lists = Some(lists.len());
            }
            Err(failure) => self.synced.warn(Warning::ListsKept(failure)),
        }
        Ok(())
    }
}

impl Synced {
    fn warn(&mut self, warning: Warning) {
        self.warnings.push(warning.to_string());
        self.concerns.push(warning);
    }

    fn count_readmes(&mut self, fetched: &[Fetched]) {
        for (Wanted { name, .. }, readme) in fetched {
            let counts = self.readmes.get_or_insert_default();
            match readme {
                Readme::Text(..) => counts.fetched += 1,
                Readme::Unchanged => counts.unchanged += 1,
                Readme::Missing => counts.missing += 1,
                Readme::Failed(failure) => {
                    counts.failed += 1;
                    if counts.failed <= NAMED_FAILURES {
                        self.warn(Warning::ReadmeKept(name.clone(), failure.clone()));
                    }
                }
            }
        }
    }
}
