//! How notes and tags are stored. Each function is part of its caller's transaction.

use planner::stars::library::{Note, Tag};
use rusqlite::Connection;

use super::error::Result;
use super::rows::{self, Json};

pub(super) fn note(db: &Connection, id: i64) -> Result<Option<Note>> {
    let text: Option<String> = rows::value(db, "SELECT (SELECT text FROM notes WHERE repo = ?)", [id])?;
    Ok(text.as_deref().and_then(Note::parse))
}

pub(super) fn set_note(db: &Connection, id: i64, note: Option<&Note>) -> Result<()> {
    match note {
        Some(note) => rows::execute(db, "REPLACE INTO notes VALUES (?, ?)", (id, note.as_str()))?,
        None => rows::execute(db, "DELETE FROM notes WHERE repo = ?", [id])?,
    };
    Ok(())
}

/// Adds `more` to a repository's note, and returns whether it was new.
pub(super) fn merge_note(db: &Connection, id: i64, more: &Note) -> Result<bool> {
    let mut kept = note(db, id)?;
    let is_new = Note::merge(&mut kept, more);
    if is_new {
        set_note(db, id, kept.as_ref())?;
    }
    Ok(is_new)
}

/// Returns whether the repository lacked the tag. A tag that is in use keeps the spelling that it has.
pub(super) fn add_tag(db: &Connection, id: i64, tag: &Tag) -> Result<bool> {
    let sql =
        "INSERT OR IGNORE INTO tags VALUES (?1, ?2, coalesce((SELECT name FROM tags WHERE key = ?2), ?3))";
    Ok(rows::execute(db, sql, (id, tag.key(), tag.as_str()))? > 0)
}

/// Returns whether the repository had the tag.
pub(super) fn remove_tag(db: &Connection, id: i64, tag: &Tag) -> Result<bool> {
    Ok(rows::execute(db, "DELETE FROM tags WHERE repo = ? AND key = ?", (id, tag.key()))? > 0)
}

/// Gives a star whatever has been waiting under one of its names.
pub(super) fn claim_waiting(db: &Connection, id: i64) -> Result<()> {
    let sql = "SELECT name, note, tags FROM names JOIN waiting USING (name) WHERE repo = ? ORDER BY position";
    let waiting: Vec<(String, Option<String>, Json<Vec<String>>)> =
        rows::all(db, sql, [id], |row| row.try_into())?;
    for (name, note, Json(tags)) in waiting {
        if let Some(note) = note.as_deref().and_then(Note::parse) {
            merge_note(db, id, &note)?;
        }
        for tag in tags.iter().flat_map(|tag| Tag::parse(tag)) {
            add_tag(db, id, &tag)?;
        }
        rows::execute(db, "DELETE FROM waiting WHERE name = ?", [name])?;
    }
    Ok(())
}
