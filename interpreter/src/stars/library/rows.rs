//! How values are stored in the library, and the look-ups that reading and writing share.

use std::io::{self, Read};

use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use planner::github::{Account, RepoName};
use planner::stars::Star;
use planner::stars::library::{Entry, KnownName, Marks, Standing, Warning, address, label_key, stars_named};
use rusqlite::Error::ToSqlConversionFailure;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use rusqlite::{Connection, Params, Row};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::error::{Error, Result, Trouble};
use crate::model::MODEL_NAME;

/// A value in a column of JSON.
pub(in crate::stars) struct Json<T>(pub(in crate::stars) T);

impl<T: Serialize> ToSql for Json<T> {
    fn to_sql(&self, slot: Assign<'_>) -> rusqlite::Result<()> {
        slot.assign_transient_text(
            serde_json::to_string(&self.0).map_err(|error| ToSqlConversionFailure(error.into()))?,
        )
    }
}

impl<T: DeserializeOwned> FromSql for Json<T> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        serde_json::from_slice(value.as_bytes()?).map(Self).map_err(FromSqlError::other)
    }
}

/// Text in a column of zlib.
pub(in crate::stars) struct Compressed<T>(pub(in crate::stars) T);

impl ToSql for Compressed<&str> {
    fn to_sql(&self, slot: Assign<'_>) -> rusqlite::Result<()> {
        let mut bytes = Vec::new();
        let mut encoder = ZlibEncoder::new(self.0.as_bytes(), Compression::default());
        encoder.read_to_end(&mut bytes).map_err(|error| ToSqlConversionFailure(error.into()))?;
        slot.assign_transient_blob(bytes)
    }
}

impl FromSql for Compressed<String> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        io::read_to_string(ZlibDecoder::new(value.as_blob()?)).map(Self).map_err(FromSqlError::other)
    }
}

/// Every row of a query, read by `read`.
pub(in crate::stars) fn all<T, C: FromIterator<T>>(
    db: &Connection,
    sql: &str,
    parameters: impl Params,
    read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
) -> Result<C> {
    Ok(db.prepare_cached(sql)?.query_map(parameters, read)?.collect::<rusqlite::Result<C>>()?)
}

/// Runs a statement, and returns how many rows it changed.
pub(in crate::stars) fn execute(db: &Connection, sql: &str, parameters: impl Params) -> Result<usize> {
    Ok(db.prepare_cached(sql)?.execute(parameters)?)
}

/// The first column of the first row of a query.
pub(in crate::stars) fn value<T: FromSql>(db: &Connection, sql: &str, parameters: impl Params) -> Result<T> {
    Ok(db.prepare_cached(sql)?.query_row(parameters, |row| row.get(0))?)
}

/// Reads a row that starts with `id, record, starred_at`.
pub(in crate::stars) fn star(row: &Row<'_>) -> rusqlite::Result<Star> {
    Ok(Star { id: row.get(0)?, repo: row.get::<_, Json<_>>(1)?.0, starred_at: row.get(2)? })
}

pub(in crate::stars) fn star_by_id(db: &Connection, id: i64) -> Result<Star> {
    Ok(db.prepare_cached("SELECT id, record, starred_at FROM stars WHERE id = ?")?.query_row([id], star)?)
}

pub(in crate::stars) fn star_by_name(db: &Connection, name: &RepoName) -> Result<Star> {
    let id = id_by_name(db, name)?.ok_or_else(|| Trouble::Other(Error::NotStarred(name.clone())))?;
    star_by_id(db, id)
}

pub(in crate::stars) fn readme(db: &Connection, id: i64) -> Result<Option<String>> {
    let text: Option<Compressed<String>> = value(db, "SELECT (SELECT text FROM readmes WHERE id = ?)", [id])?;
    Ok(text.map(|text| text.0))
}

pub(in crate::stars) fn count(db: &Connection) -> Result<u32> {
    value(db, "SELECT count(*) FROM current_stars", [])
}

/// The host and account whose stars the library holds.
pub(in crate::stars) fn owner(db: &Connection) -> Result<(String, Account)> {
    let read = |row: &Row<'_>| Ok((row.get(0)?, Account { login: row.get(1)?, id: row.get(2)? }));
    Ok(db.query_row("SELECT host, login, account_id FROM library", [], read)?)
}

/// Whether a library of `owner` may be synced as `account`. One that was started from a file has no
/// login yet, and goes to the first account that syncs it.
pub(super) fn may_belong_to(owner: &Account, account: &Account) -> bool {
    owner.login.is_empty() || owner.is(account)
}

/// Whether any listing has been complete.
pub(in crate::stars) fn has_synced(db: &Connection) -> Result<bool> {
    value(db, "SELECT last_sync IS NOT NULL FROM library", [])
}

/// Whether any star can be found by meaning.
pub(in crate::stars) fn has_vectors(db: &Connection) -> Result<bool> {
    value(db, "SELECT EXISTS (SELECT 1 FROM passages WHERE model = ?)", [MODEL_NAME])
}

/// What anyone who shows results from this library should say about it.
pub(in crate::stars) fn warning(db: &Connection) -> Result<Option<Warning>> {
    Ok(if has_synced(db)? { None } else { Some(Warning::Unfinished) })
}

/// The columns that [`read_entry`] reads, from a table or view of stars that is called `star`.
pub(super) const SELECT_ENTRY: &str = "SELECT id, record, starred_at, removed_at,
    (SELECT text FROM notes WHERE repo = star.id),
    (SELECT json_group_array(name ORDER BY key) FROM tags WHERE repo = star.id),
    (SELECT json_group_array(name) FROM list_items JOIN lists ON lists.id = list WHERE repo = star.id),
    (SELECT notice FROM notices WHERE id = star.id),
    (SELECT json_group_array(name ORDER BY position) FROM names WHERE repo = star.id AND name != full_name)";

pub(super) fn read_entry(row: &Row<'_>) -> rusqlite::Result<Entry> {
    let Json(tags) = row.get(5)?;
    let Json::<Vec<String>>(mut lists) = row.get(6)?;
    lists.sort_by_cached_key(|name| label_key(name));
    let Json(former_names) = row.get(8)?;
    Ok(Entry {
        star: star(row)?,
        marks: Marks { note: row.get(4)?, tags, lists },
        notice: row.get::<_, Option<Json<_>>>(7)?.map(|notice| notice.0),
        former_names,
    })
}

/// The star with this id, which must be in the library, though it may have been unstarred.
pub(in crate::stars) fn entry(db: &Connection, id: i64) -> Result<Entry> {
    Ok(db
        .prepare_cached(&format!("{SELECT_ENTRY} FROM stars AS star WHERE id = ?"))?
        .query_row([id], read_entry)?)
}

/// Every current star, by id.
pub(in crate::stars) fn entries(db: &Connection) -> Result<Vec<Entry>> {
    all(db, &format!("{SELECT_ENTRY} FROM current_stars AS star ORDER BY id"), [], read_entry)
}

/// Whether the repository is a current star: neither unstarred nor hidden.
pub(in crate::stars) fn is_starred(db: &Connection, id: i64) -> Result<bool> {
    value(db, "SELECT EXISTS (SELECT 1 FROM current_stars WHERE id = ?)", [id])
}

/// The current star that has or had exactly this name.
pub(super) fn id_by_name(db: &Connection, name: &RepoName) -> Result<Option<i64>> {
    // Between two syncs, a name may pass from one star to another.
    let sql = "SELECT coalesce(
        (SELECT id FROM current_stars WHERE full_name = ?1 ORDER BY starred_at DESC),
        (SELECT id FROM names JOIN current_stars ON id = repo WHERE name = ?1 ORDER BY position DESC))";
    value(db, sql, [name.as_str()])
}

/// The one current star that `typed` means: by its name, a former name, an address, or a part of a name.
pub(in crate::stars) fn resolve(db: &Connection, typed: &str) -> Result<Entry> {
    let full_name = address::parse(typed);
    if let Some(name) = &full_name
        && let Some(id) = id_by_name(db, name)?
    {
        return entry(db, id);
    }
    let error = match stars_named(typed, &known_names(db)?)[..] {
        [id] => return entry(db, id),
        [] => full_name.map_or_else(|| Error::NoSuchName(typed.into()), Error::NotStarred),
        ref several => {
            let sql = "SELECT full_name FROM stars WHERE id IN (SELECT value FROM json_each(?)) ORDER BY 1";
            Error::Ambiguous { typed: typed.into(), names: all(db, sql, [Json(several)], |row| row.get(0))? }
        }
    };
    Err(Trouble::Other(error))
}

fn known_names(db: &Connection) -> Result<Vec<KnownName>> {
    let sql = "SELECT repo, name, name = full_name FROM names LEFT JOIN current_stars ON id = repo";
    all(db, sql, [], |row| {
        let standing = match row.get(2)? {
            Some(true) => Standing::Current,
            Some(false) => Standing::Former,
            None => Standing::Unstarred,
        };
        Ok(KnownName { id: row.get(0)?, full_name: row.get(1)?, standing })
    })
}
