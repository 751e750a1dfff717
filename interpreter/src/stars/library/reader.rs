//! Browsing a library. The command line and both servers call these same functions.

use std::collections::BTreeMap;
use std::path::PathBuf;

use jiff::Timestamp;
use planner::github::RepoName;
use planner::stars::library::Entry;
use planner::stars::{Order, Page, Star};
use serde::Serialize;

use super::error::Error;
use super::{Location, rows};
use crate::model::MODEL_NAME;
use crate::stars::search::Warm;

/// Reads a library, without a token or the network. Every call sees the file as it is at that moment,
/// while the model and the vectors stay in memory between calls.
pub struct Reader {
    pub(in crate::stars) location: Location,
    pub(in crate::stars) warm: Warm,
}

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct Stats {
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
    pub host: String,
    pub login: String,
}

fn as_map<S: serde::Serializer>(pairs: &[(String, u32)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, count)| (name, count)))
}

/// What changed since some moment, newest first.
#[derive(Debug)]
#[non_exhaustive]
pub struct Diff {
    pub added: Vec<Star>,
    /// Each with the time of the sync that found it gone.
    pub removed: Vec<(Star, Timestamp)>,
}

impl Reader {
    pub fn new(location: Location, model_folder: PathBuf) -> Self {
        Self { location, warm: Warm::new(model_folder) }
    }

    /// Makes the first search by meaning slower, and each later one faster.
    pub fn expect_many_searches(&mut self) {
        self.warm.prepack = true;
    }

    /// One page of the stars, and how many pass the filters in all.
    pub fn list(&self, order: Order, page: &Page) -> Result<(Vec<Star>, usize), Error> {
        let sql = "SELECT id, record, starred_at FROM current_stars";
        self.location.read(|db| rows::all(db, sql, [], rows::star)).map(|stars| page.of_stars(stars, order))
    }

    /// One star and its README.
    pub fn show(&self, name: &RepoName) -> Result<(Star, Option<String>), Error> {
        self.location.read(|db| {
            let star = rows::star_by_name(db, name)?;
            let readme = rows::readme(db, star.id)?;
            Ok((star, readme))
        })
    }

    /// The one star that `typed` means: by its name, a former name, an address, or a part of a name.
    #[doc(hidden)]
    pub fn entry(&self, typed: &str) -> Result<Entry, Error> {
        self.location.read(|db| rows::resolve(db, typed))
    }

    /// Those of these repositories that are starred, by id.
    #[doc(hidden)]
    pub fn entries_by_id(&self, ids: &[i64]) -> Result<BTreeMap<i64, Entry>, Error> {
        let sql =
            format!("{} WHERE removed_at IS NULL AND id IN (SELECT value FROM json_each(?))", rows::ENTRIES);
        self.location.read(|db| {
            rows::all(db, &sql, [rows::Json(ids)], |row| Ok((row.get(0)?, rows::read_entry(row)?)))
        })
    }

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
            })
        })
    }

    pub fn diff(&self, since: Timestamp) -> Result<Diff, Error> {
        let added = "SELECT id, record, starred_at FROM current_stars
            WHERE unixepoch(starred_at) >= ? ORDER BY starred_at DESC, id";
        let removed = "SELECT id, record, starred_at, removed_at FROM stars
            WHERE unixepoch(removed_at) >= ? ORDER BY removed_at DESC, id";
        self.location.read(|db| {
            Ok(Diff {
                added: rows::all(db, added, [since.as_second()], rows::star)?,
                removed: rows::all(db, removed, [since.as_second()], |row| {
                    Ok((rows::star(row)?, row.get(3)?))
                })?,
            })
        })
    }
}
