//! Keeps what follows from a star's record, README, note and tags true to them.

use planner::choose::Notice;
use rusqlite::Connection;

use super::error::Result;
use super::rows::{self, Json};
use super::{Watch, marks};
use crate::stars::search;

/// Whoever changes a current star's record, README, note or tags calls this in the same transaction.
pub(in crate::stars) fn refresh(db: &Connection, id: i64) -> Result<()> {
    rows::execute(db, "REPLACE INTO names (repo, name) SELECT id, full_name FROM stars WHERE id = ?", [id])?;
    marks::claim_waiting(db, id)?;
    find_notice(db, id)?;
    search::index(db, id)
}

/// Works everything out afresh, as an upgrade must.
pub(super) fn rebuild(db: &Connection, watch: &Watch<'_>) -> Result<()> {
    let ids: Vec<i64> = rows::all(db, "SELECT id FROM stars", [], |row| row.get(0))?;
    for id in ids {
        watch.check()?;
        find_notice(db, id)?;
    }
    search::index_afresh(db, watch)
}

fn find_notice(db: &Connection, id: i64) -> Result<()> {
    let star = rows::star_by_id(db, id)?;
    match Notice::find(&star.repo, rows::readme(db, id)?.as_deref()) {
        Some(notice) => rows::execute(db, "REPLACE INTO notices VALUES (?, ?)", (id, Json(notice)))?,
        None => rows::execute(db, "DELETE FROM notices WHERE id = ?", [id])?,
    };
    Ok(())
}
