//! How values are stored in the library, and the look-ups that reading and writing share.

use std::io::{self, Read};

use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use planner::github::{Account, RepoName};
use planner::stars::Star;
use rusqlite::Error::ToSqlConversionFailure;
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use rusqlite::{Connection, OptionalExtension, Params, Row};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::error::{Error, Result, Trouble};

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
    let sql = "SELECT id, record, starred_at FROM current_stars WHERE full_name = ? ORDER BY starred_at DESC";
    db.query_row(sql, [name.as_str()], star)
        .optional()?
        .ok_or_else(|| Trouble::Other(Error::NotStarred(name.clone())))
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
