//! How notes and tags are stored. Each function is part of its caller's transaction.

use std::collections::BTreeMap;

use planner::github::RepoName;
use planner::stars::library::{Note, Tag, Waiting, label_key};
use rusqlite::{Connection, OptionalExtension, Row};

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

/// Returns whether the repository lacked the tag. A tag that is in use keeps the spelling that it has.
fn add_tag(db: &Connection, id: i64, tag: &Tag) -> Result<bool> {
    let sql =
        "INSERT OR IGNORE INTO tags VALUES (?1, ?2, coalesce((SELECT name FROM tags WHERE key = ?2), ?3))";
    Ok(rows::execute(db, sql, (id, tag.key(), tag.as_str()))? > 0)
}

pub(super) fn remove_tag(db: &Connection, id: i64, tag: &Tag) -> Result<()> {
    rows::execute(db, "DELETE FROM tags WHERE repo = ? AND key = ?", (id, tag.key())).map(drop)
}

/// How much of a note and some tags was not there before.
#[derive(Clone, Copy, Default)]
pub(super) struct Gain {
    pub(super) note: bool,
    pub(super) tags: usize,
}

/// Adds a note and tags to those of the repository `id`.
pub(super) fn merge<'a>(
    db: &Connection,
    id: i64,
    more: Option<&Note>,
    tags: impl IntoIterator<Item = &'a Tag>,
) -> Result<Gain> {
    let mut gain = Gain::default();
    if let Some(more) = more {
        let mut kept = note(db, id)?;
        gain.note = Note::merge(&mut kept, more);
        if gain.note {
            set_note(db, id, kept.as_ref())?;
        }
    }
    for tag in tags {
        gain.tags += usize::from(add_tag(db, id, tag)?);
    }
    Ok(gain)
}

/// Adds a note and tags to those that wait for a star named `name`.
pub(super) fn merge_by_name<'a>(
    db: &Connection,
    name: &RepoName,
    more: Option<&Note>,
    tags: impl IntoIterator<Item = &'a Tag>,
) -> Result<Gain> {
    let mut statement = db.prepare_cached("SELECT name, note, tags FROM waiting WHERE name = ?")?;
    let kept = statement.query_row([name.as_str()], read_waiting_by_name).optional()?;
    let (kept_note, kept_tags) = kept.map(|kept| (kept.note, kept.tags)).unwrap_or_default();

    let mut note = kept_note.as_deref().and_then(Note::parse);
    let mut by_key: BTreeMap<_, _> = kept_tags.iter().map(|tag| (label_key(tag), tag.as_str())).collect();
    for tag in tags {
        by_key.entry(tag.key()).or_insert(tag.as_str());
    }
    let gain = Gain {
        note: more.is_some_and(|more| Note::merge(&mut note, more)),
        tags: by_key.len().saturating_sub(kept_tags.len()),
    };
    if gain.note || gain.tags > 0 {
        let tags: Vec<_> = by_key.into_values().collect();
        let values = (name.as_str(), note.as_ref().map(Note::as_str), Json(tags));
        rows::execute(db, "REPLACE INTO waiting VALUES (?, ?, ?)", values)?;
    }
    Ok(gain)
}

/// Gives a star whatever has been waiting under one of its names.
pub(super) fn claim_waiting(db: &Connection, id: i64) -> Result<()> {
    let sql = "SELECT name, note, tags FROM names JOIN waiting USING (name) WHERE repo = ? ORDER BY position";
    let claimed: Vec<Waiting> = rows::all(db, sql, [id], read_waiting_by_name)?;
    for Waiting { full_name, note, tags, .. } in claimed {
        let tags: Vec<_> = tags.iter().flat_map(|tag| Tag::parse(tag)).collect();
        merge(db, id, note.as_deref().and_then(Note::parse).as_ref(), &tags)?;
        rows::execute(db, "DELETE FROM waiting WHERE name = ?", [full_name.as_ref().map(RepoName::as_str)])?;
    }
    Ok(())
}

/// The notes and tags of every repository that is not among the stars.
pub(super) fn waiting(db: &Connection) -> Result<Vec<Waiting>> {
    let by_id = "SELECT repo,
        (SELECT json_group_array(name ORDER BY position) FROM names WHERE repo = marked.repo),
        (SELECT text FROM notes WHERE repo = marked.repo),
        (SELECT json_group_array(name ORDER BY key) FROM tags WHERE repo = marked.repo)
        FROM (SELECT repo FROM notes UNION SELECT repo FROM tags EXCEPT SELECT id FROM current_stars) AS marked";
    let mut waiting: Vec<_> = rows::all(db, by_id, [], |row| {
        let Json::<Vec<_>>(mut names) = row.get(1)?;
        let Json(tags) = row.get(3)?;
        Ok(Waiting { id: row.get(0)?, full_name: names.pop(), former_names: names, note: row.get(2)?, tags })
    })?;
    waiting.extend(rows::all::<_, Vec<_>>(db, WAITING_BY_NAME, [], read_waiting_by_name)?);
    Ok(waiting)
}

pub(super) const WAITING_BY_NAME: &str = "SELECT name, note, tags FROM waiting ORDER BY name";

pub(super) fn read_waiting_by_name(row: &Row<'_>) -> rusqlite::Result<Waiting> {
    let full_name = RepoName::try_from(row.get::<_, String>(0)?).ok();
    let Json(tags) = row.get(2)?;
    Ok(Waiting { id: None, full_name, former_names: Vec::new(), note: row.get(1)?, tags })
}
