//! Takes the notes and tags out of another library, however damaged the rest of it is.

use std::collections::BTreeMap;
use std::path::Path;

use planner::github::RepoName;
use planner::stars::library::Waiting;
use rusqlite::{Connection, Row};

use super::error::Result;
use super::{file, format, marks, rows};

/// What could be read of a library's notes and tags.
pub(super) struct Rescued {
    pub(super) host: Option<String>,
    pub(super) marks: Vec<Waiting>,
    pub(super) is_whole: bool,
}

/// Reads only the small tables that hold what the user wrote, and writes nothing.
pub(super) fn rescue(path: &Path) -> Result<Rescued> {
    let db = file::open_without_writing(path)?;
    // With this, SQLite reads what is left of a file that was cut short.
    db.execute_batch("PRAGMA writable_schema = ON; BEGIN")?;
    if format::version(&db)? == 1 {
        return Ok(Rescued { host: None, marks: Vec::new(), is_whole: true });
    }

    let mut by_id = BTreeMap::new();
    let mut by_name = Vec::new();
    let notes = each_row(&db, "SELECT repo, text FROM notes", |row| {
        marked(&mut by_id, row.get(0)?).note = row.get(1)?;
        Ok(())
    });
    let tags = each_row(&db, "SELECT repo, name FROM tags", |row| {
        marked(&mut by_id, row.get(0)?).tags.push(row.get(1)?);
        Ok(())
    });
    let waiting = each_row(&db, marks::WAITING_BY_NAME, |row| {
        by_name.push(marks::read_waiting_by_name(row)?);
        Ok(())
    });
    // The id is enough to find a star again, so names that are beyond reading are no loss.
    let _ = each_row(&db, "SELECT repo, name FROM names ORDER BY position", |row| {
        if let (Some(marked), Ok(name)) =
            (by_id.get_mut(&row.get(0)?), RepoName::try_from(row.get::<_, String>(1)?))
        {
            marked.former_names.extend(marked.full_name.replace(name));
        }
        Ok(())
    });

    let host = rows::owner(&db).ok().map(|(host, _)| host);
    let marks: Vec<_> = by_id.into_values().chain(by_name).collect();
    match notes.and(tags).and(waiting) {
        Err(trouble) if marks.is_empty() => Err(trouble),
        read => Ok(Rescued { host, marks, is_whole: read.is_ok() }),
    }
}

fn marked(by_id: &mut BTreeMap<i64, Waiting>, id: i64) -> &mut Waiting {
    let blank =
        || Waiting { id: Some(id), full_name: None, former_names: Vec::new(), note: None, tags: Vec::new() };
    by_id.entry(id).or_insert_with(blank)
}

/// Visits the rows of a query as far as they can be read.
fn each_row(db: &Connection, sql: &str, visit: impl FnMut(&Row<'_>) -> rusqlite::Result<()>) -> Result<()> {
    rows::all(db, sql, [], visit)
}
