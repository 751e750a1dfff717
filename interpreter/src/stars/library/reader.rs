//! Browsing a library. The command line and both servers call these same functions.

use std::collections::BTreeMap;
use std::path::PathBuf;

use jiff::Timestamp;
use planner::github::RepoName;
use planner::stars::library::{Entry, Sort, Waiting, Warning};
use planner::stars::{Order, Page, Star};
use serde::Serialize;

use super::error::Error;
use super::rows::{self, Json, SELECT_ENTRY, read_entry};
use super::{Location, labels, marks};
use crate::model::MODEL_NAME;
use crate::stars::search::Warm;

/// Reads a library, without a token or the network. Every call sees the file as it is at that moment,
/// while the model and the vectors stay in memory between calls.
pub struct Reader {
    pub(in crate::stars) location: Location,
    pub(in crate::stars) warm: Warm,
}

/// How much a library holds.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The stars, without those that were unstarred.
    pub count: u32,
    /// Stars with README text.
    pub readmes: u32,
    /// Stars with a vector for every passage.
    pub embedded: u32,
    /// The end of the last complete listing.
    pub last_sync: Option<Timestamp>,
    /// The most common first.
    #[serde(serialize_with = "as_map")]
    pub languages: Vec<(String, u32)>,
    /// The GitHub that the stars are on.
    pub host: String,
    /// Whose stars they are. It is empty until the first sync of a library that was started from a file.
    pub login: String,
    /// Stars with a note.
    pub notes: u32,
    /// Different tags in use.
    pub tags: u32,
    /// Lists, empty ones included.
    pub lists: u32,
    /// Repositories that are not among the stars, and have a note or tags that wait for them.
    pub waiting: u32,
}

fn as_map<S: serde::Serializer>(pairs: &[(String, u32)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, count)| (name, count)))
}

/// What changed since some moment, newest first.
#[derive(Debug)]
#[non_exhaustive]
pub struct Diff {
    /// What was starred.
    pub added: Vec<Star>,
    /// Each with the time of the sync that found it gone.
    pub removed: Vec<(Star, Timestamp)>,
}

/// A [`Diff`] with all that the library knows about each star.
#[derive(Debug)]
pub struct History {
    /// What was starred.
    pub added: Vec<Entry>,
    /// Each with the time of the sync that found it gone.
    pub removed: Vec<(Entry, Timestamp)>,
}

impl Reader {
    /// Opens nothing yet, so the library need not exist.
    pub fn new(location: Location, model_folder: PathBuf) -> Self {
        Self { location, warm: Warm::new(model_folder) }
    }

    /// Makes the first search by meaning slower, and each later one faster.
    pub fn expect_many_searches(&mut self) {
        self.warm.prepack = true;
    }

    /// One page of the stars, and how many pass the filters in all.
    pub fn list(&self, order: Order, page: &Page) -> Result<(Vec<Star>, usize), Error> {
        let (entries, total) = self.entries(order.into(), page)?;
        Ok((entries.into_iter().map(|entry| entry.star).collect(), total))
    }

    /// The star that has or had exactly this name, and its README.
    pub fn show(&self, name: &RepoName) -> Result<(Star, Option<String>), Error> {
        self.location.read(|db| {
            let star = rows::star_by_name(db, name)?;
            let readme = rows::readme(db, star.id)?;
            Ok((star, readme))
        })
    }

    /// The same without its README.
    pub(crate) fn star(&self, name: &RepoName) -> Result<Star, Error> {
        self.location.read(|db| rows::star_by_name(db, name))
    }

    /// What was starred and unstarred at or after `since`.
    pub fn diff(&self, since: Timestamp) -> Result<Diff, Error> {
        let History { added, removed } = self.history(since)?;
        Ok(Diff {
            added: added.into_iter().map(|entry| entry.star).collect(),
            removed: removed.into_iter().map(|(entry, time)| (entry.star, time)).collect(),
        })
    }

    /// Counts what the library holds.
    pub fn stats(&self) -> Result<Stats, Error> {
        let readmes = "SELECT count(*) FROM current_stars JOIN readmes USING (id) WHERE text IS NOT NULL";
        let embedded = "SELECT count(DISTINCT id) FROM passages
            WHERE model = ? AND id NOT IN (SELECT id FROM pending)";
        let languages = "SELECT language, count(*) FROM current_stars
            WHERE language IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1";
        self.location.read(|db| {
            let (host, account) = rows::owner(db)?;
            Ok(Stats {
                count: rows::count(db)?,
                readmes: rows::value(db, readmes, [])?,
                embedded: rows::value(db, embedded, [MODEL_NAME])?,
                last_sync: rows::value(db, "SELECT last_sync FROM library", [])?,
                languages: rows::all(db, languages, [], |row| row.try_into())?,
                host,
                login: account.login,
                notes: rows::value(db, "SELECT count(*) FROM notes JOIN current_stars ON id = repo", [])?,
                tags: labels::tags(db)?.len() as u32,
                lists: rows::value(db, "SELECT count(*) FROM lists", [])?,
                waiting: marks::waiting(db)?.len() as u32,
            })
        })
    }
}

#[doc(hidden)]
impl Reader {
    /// What to bear in mind about anything that is read from this library.
    pub fn warning(&self) -> Result<Option<Warning>, Error> {
        self.location.read(rows::warning)
    }

    /// One page of the stars, and how many pass the filters in all.
    pub fn entries(&self, sort: Sort, page: &Page) -> Result<(Vec<Entry>, usize), Error> {
        Ok(page.of_entries(self.location.read(rows::entries)?, sort))
    }

    /// One page of the stars, and the notes and tags that wait for others. They are read at one moment, so
    /// that a sync cannot move a note from the one to the other unseen.
    pub fn export(&self, sort: Sort, page: &Page) -> Result<(Vec<Entry>, Vec<Waiting>), Error> {
        let (entries, waiting) = self.location.read(|db| Ok((rows::entries(db)?, marks::waiting(db)?)))?;
        Ok((page.of_entries(entries, sort).0, waiting))
    }

    /// The `limit` stars that were starred last, and how many there are in all. No others are read.
    pub fn newest(&self, limit: u32) -> Result<(Vec<Entry>, usize), Error> {
        let sql = format!("{SELECT_ENTRY} FROM current_stars AS star ORDER BY starred_at DESC LIMIT ?");
        self.location.read(|db| {
            let mut entries: Vec<_> = rows::all(db, &sql, [limit], read_entry)?;
            Sort::from(Order::Starred).apply(&mut entries);
            Ok((entries, rows::count(db)? as usize))
        })
    }

    /// The one star that `typed` means: by its name, a former name, an address, or a part of a name.
    pub fn entry(&self, typed: &str) -> Result<Entry, Error> {
        self.location.read(|db| rows::resolve(db, typed))
    }

    /// Those of these repositories that are starred, by id.
    pub fn entries_by_id(&self, ids: &[i64]) -> Result<BTreeMap<i64, Entry>, Error> {
        let sql =
            format!("{SELECT_ENTRY} FROM current_stars AS star WHERE id IN (SELECT value FROM json_each(?))");
        self.location.read(|db| rows::all(db, &sql, [Json(ids)], |row| Ok((row.get(0)?, read_entry(row)?))))
    }

    /// The README of the star with this id, if the library has it.
    pub fn readme(&self, id: i64) -> Result<Option<String>, Error> {
        self.location.read(|db| rows::readme(db, id))
    }

    /// Whether any star can be found by meaning.
    pub fn has_vectors(&self) -> Result<bool, Error> {
        self.location.read(rows::has_vectors)
    }

    /// What was starred and unstarred at or after `since`.
    pub fn history(&self, since: Timestamp) -> Result<History, Error> {
        let added = format!(
            "{SELECT_ENTRY} FROM current_stars AS star WHERE unixepoch(starred_at) >= ? ORDER BY starred_at DESC, id"
        );
        let removed = format!(
            "{SELECT_ENTRY} FROM stars AS star WHERE unixepoch(removed_at) >= ? ORDER BY removed_at DESC, id"
        );
        let since = [since.as_second()];
        self.location.read(|db| {
            Ok(History {
                added: rows::all(db, &added, since, read_entry)?,
                removed: rows::all(db, &removed, since, |row| {
                    Ok((read_entry(row)?, row.get("removed_at")?))
                })?,
            })
        })
    }
}
