//! Keeps what follows from a star's record, README, note and tags true to them.

use planner::choose::Notice;
use planner::stars::Star;
use rusqlite::Connection;

use super::error::Result;
use super::rows::{self, Json};
use super::{Watch, marks};
use crate::stars::search;

/// Whoever changes a current star's record, README, note or tags calls this in the same transaction.
pub(in crate::stars) fn refresh(db: &Connection, id: i64) -> Result<()> {
    let star = rows::star_by_id(db, id)?;
    remember_name(db, &star)?;
    marks::claim_waiting(db, id)?;
    find_notice(db, &star)?;
    search::index(db, id)
}

/// Works everything out afresh, as an upgrade must.
pub(super) fn rebuild(db: &Connection, watch: &Watch<'_>) -> Result<()> {
    let ids: Vec<i64> = rows::all(db, "SELECT id FROM stars", [], |row| row.get(0))?;
    for id in ids {
        watch.check()?;
        find_notice(db, &rows::star_by_id(db, id)?)?;
    }
    search::index_afresh(db, watch)
}

/// Makes the star's present name the last of its names.
fn remember_name(db: &Connection, star: &Star) -> Result<()> {
    let name = star.repo.full_name.as_str();
    let last = "SELECT (SELECT name FROM names WHERE repo = ? ORDER BY position DESC)";
    if rows::value::<Option<String>>(db, last, [star.id])?.as_deref() != Some(name) {
        rows::execute(db, "REPLACE INTO names (repo, name) VALUES (?, ?)", (star.id, name))?;
    }
    Ok(())
}

fn find_notice(db: &Connection, star: &Star) -> Result<()> {
    let id = star.id;
    match Notice::find(&star.repo, rows::readme(db, id)?.as_deref()) {
        Some(notice) => rows::execute(db, "REPLACE INTO notices VALUES (?, ?)", (id, Json(notice)))?,
        None => rows::execute(db, "DELETE FROM notices WHERE id = ?", [id])?,
    };
    Ok(())
}
