//! Keeps the term indexes and the passages true to a star's words.

use std::collections::BTreeMap;

use planner::Phase;
use planner::stars::{Document, PassageId, Vector};
use rusqlite::Connection;

use crate::model::MODEL_NAME;
use crate::stars::library::error::Result;
use crate::stars::library::{Writer, rows};
use crate::{Event, Observer};

/// This module's part of the step from format 1 to format 2. [`index_all`] must follow it.
pub(in crate::stars) const FORMAT_2: &str = include_str!("format-2.sql");

/// Fills the empty indexes of an upgraded library.
pub(in crate::stars) fn index_all(db: &Connection, observer: Observer<'_>) -> Result<()> {
    let ids: Vec<i64> = rows::all(db, "SELECT id FROM current_stars ORDER BY id", [], |row| row.get(0))?;
    for (done, &id) in ids.iter().enumerate() {
        observer(Event::Progress(Phase::Upgrading.at(done, Some(ids.len()))));
        index(db, id)?;
    }
    Ok(())
}

/// Indexes a star's present words. A passage whose text changed loses its vector, and waits for another.
pub(in crate::stars) fn index(db: &Connection, id: i64) -> Result<()> {
    let star = rows::star_by_id(db, id)?;
    let readme = rows::readme(db, id)?;
    let Document { summary: [name, description, topics, language, opening], readme: prose, passages, .. } =
        Document::new(&star.repo, readme.as_deref());
    rows::execute(
        db,
        "REPLACE INTO summary_terms (rowid, name, description, topics, language, opening)
             VALUES (?, ?, ?, ?, ?, ?)",
        (star.id, name, description, topics, language, opening),
    )?;
    rows::execute(db, "REPLACE INTO readme_terms (rowid, prose) VALUES (?, ?)", (star.id, prose))?;
    let embedded: BTreeMap<u32, String> =
        rows::all(db, "SELECT number, text FROM passages WHERE id = ?", [star.id], |row| row.try_into())?;
    let passages: BTreeMap<u32, String> = (0..).zip(passages).collect();
    for (number, _) in embedded.iter().filter(|&(number, text)| passages.get(number) != Some(text)) {
        rows::execute(db, "DELETE FROM passages WHERE id = ? AND number = ?", (star.id, number))?;
    }
    rows::execute(db, "DELETE FROM pending WHERE id = ?", [star.id])?;
    for (number, text) in passages.iter().filter(|&(number, text)| embedded.get(number) != Some(text)) {
        rows::execute(db, "INSERT INTO pending VALUES (?, ?, ?)", (star.id, number, text))?;
    }
    Ok(())
}

/// Makes a star impossible to find.
pub(in crate::stars) fn unindex(db: &Connection, id: i64) -> Result<()> {
    rows::execute(db, "DELETE FROM summary_terms WHERE rowid = ?", [id])?;
    rows::execute(db, "DELETE FROM readme_terms WHERE rowid = ?", [id])?;
    rows::execute(db, "DELETE FROM pending WHERE id = ?", [id])?;
    rows::execute(db, "DELETE FROM passages WHERE id = ?", [id]).map(drop)
}

impl Writer {
    /// The passages that have no vector from this model for their present text, or all of them.
    pub(in crate::stars) fn wanted_passages(&self, force: bool) -> Result<Vec<(PassageId, String)>> {
        let sql = "SELECT id, number, text FROM pending
            UNION ALL SELECT id, number, text FROM passages WHERE ? OR model != ? ORDER BY 1, 2";
        rows::all(&self.db, sql, (force, MODEL_NAME), |row| {
            Ok((PassageId { repo: row.get(0)?, number: row.get(1)? }, row.get(2)?))
        })
    }

    /// Saves the vectors of those passages whose text is still the same: a note can change at any time.
    pub(in crate::stars) fn save_vectors(&self, batch: &[(&(PassageId, String), Vector)]) -> Result<()> {
        let save = "REPLACE INTO passages SELECT ?1, ?2, ?3, ?4, ?5
            WHERE EXISTS (SELECT 1 FROM pending WHERE (id, number, text) = (?1, ?2, ?5))
               OR EXISTS (SELECT 1 FROM passages WHERE (id, number, text) = (?1, ?2, ?5))";
        let settle = "DELETE FROM pending WHERE (id, number, text) = (?, ?, ?)";
        self.transaction(|| {
            for ((id, text), vector) in batch {
                let bytes = vector.map(f32::to_le_bytes);
                self.execute(save, (id.repo, id.number, MODEL_NAME, bytes.as_flattened(), text))?;
                self.execute(settle, (id.repo, id.number, text))?;
            }
            Ok(())
        })
    }
}
