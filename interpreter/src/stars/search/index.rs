//! Keeps the term indexes and the passages true to a star's words.

use std::collections::BTreeMap;

use planner::Phase;
use planner::stars::search::Section;
use planner::stars::{Document, PassageId, Vector};
use rusqlite::Connection;

use super::snapshot::table;
use crate::model::MODEL_NAME;
use crate::stars::library::error::Result;
use crate::stars::library::rows;
use crate::stars::library::{Watch, Writer};

/// This module's part of the step from format 1 to format 2. [`index_afresh`] must follow it.
pub(in crate::stars) const FORMAT_2: &str = include_str!("format-2.sql");

/// Fills the empty indexes of an upgraded library. Its passages are left alone, so it keeps every vector,
/// even where a README would now be read differently.
pub(in crate::stars) fn index_afresh(db: &Connection, watch: &Watch<'_>) -> Result<()> {
    let ids: Vec<i64> = rows::all(db, "SELECT id FROM current_stars ORDER BY id", [], |row| row.get(0))?;
    for (done, &id) in ids.iter().enumerate() {
        watch.report(Phase::Upgrading.at(done, Some(ids.len())))?;
        save_terms(db, id, &document(db, id)?)?;
    }
    Ok(())
}

/// Indexes a star's present words. One that has been unstarred stays impossible to find.
pub(in crate::stars) fn index(db: &Connection, id: i64) -> Result<()> {
    if !rows::is_starred(db, id)? {
        return Ok(());
    }
    let document = document(db, id)?;
    save_terms(db, id, &document)?;
    save_passages(db, id, &document)
}

/// Makes a star impossible to find.
pub(in crate::stars) fn unindex(db: &Connection, id: i64) -> Result<()> {
    for section in Section::ALL {
        rows::execute(db, &format!("DELETE FROM {} WHERE rowid = ?", table(section)), [id])?;
    }
    for table in ["name_keys", "pending", "passages"] {
        rows::execute(db, &format!("DELETE FROM {table} WHERE id = ?"), [id])?;
    }
    Ok(())
}

fn document(db: &Connection, id: i64) -> Result<Document> {
    Ok(Document::of(&rows::entry(db, id)?, rows::readme(db, id)?.as_deref()))
}

fn save_terms(db: &Connection, id: i64, document: &Document) -> Result<()> {
    let [name, description, topics, language, opening] = &document.summary;
    rows::execute(
        db,
        "REPLACE INTO summary_terms (rowid, name, description, topics, language, opening, notes, humps)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (id, name, description, topics, language, opening, &document.notes, &document.humps),
    )?;
    rows::execute(db, "REPLACE INTO readme_terms (rowid, prose) VALUES (?, ?)", (id, &document.readme))?;
    rows::execute(db, "REPLACE INTO code_terms (rowid, code) VALUES (?, ?)", (id, &document.code))?;

    // A statement for many rows would open a savepoint, at which FTS5 writes out all that it has gathered.
    let mut add_word = db.prepare_cached("INSERT OR IGNORE INTO vocabulary VALUES (?)")?;
    for word in &document.vocabulary {
        add_word.execute([word])?;
    }
    rows::execute(db, "DELETE FROM name_keys WHERE id = ?", [id])?;
    for key in &document.name_keys {
        rows::execute(db, "INSERT INTO name_keys VALUES (?, ?)", (key, id))?;
    }
    Ok(())
}

/// A passage whose text changed loses its vector, and waits for another.
fn save_passages(db: &Connection, id: i64, document: &Document) -> Result<()> {
    let mut waiting: BTreeMap<u32, &String> = document.numbered_passages().collect();
    let embedded: Vec<(u32, String)> =
        rows::all(db, "SELECT number, text FROM passages WHERE id = ?", [id], |row| row.try_into())?;
    for (number, text) in embedded {
        if waiting.get(&number) == Some(&&text) {
            waiting.remove(&number);
        } else {
            rows::execute(db, "DELETE FROM passages WHERE id = ? AND number = ?", (id, number))?;
        }
    }
    rows::execute(db, "DELETE FROM pending WHERE id = ?", [id])?;
    for (number, text) in waiting {
        rows::execute(db, "INSERT INTO pending VALUES (?, ?, ?)", (id, number, text))?;
    }
    Ok(())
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
