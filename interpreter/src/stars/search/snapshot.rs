//! The look-ups that a search makes, in SQL.

use planner::stars::library::Entry;
use planner::stars::search::{Condition, HUMPS_WEIGHT, Index, NOTES_WEIGHT, Pattern, Section};
use planner::stars::{PassageId, SUMMARY_WEIGHTS};
use rusqlite::Connection;

use crate::stars::library::error::{Result, Trouble};
use crate::stars::library::rows;

/// Sorts after whatever can follow the start of a word.
const LAST: char = char::MAX;

/// A library as one reader sees it.
pub(super) struct Snapshot<'a> {
    db: &'a Connection,
    /// The rows of each index.
    size: u32,
}

impl<'a> Snapshot<'a> {
    pub(super) fn new(db: &'a Connection) -> Result<Self> {
        Ok(Self { db, size: rows::value(db, "SELECT count(*) FROM readme_terms_docsize", [])? })
    }

    pub(super) fn condition(&self) -> Result<Condition> {
        let has_vectors = rows::has_vectors(self.db)?;
        // Without vectors every star waits, and counting them would take longer than the search.
        let unembedded =
            if has_vectors { rows::value(self.db, "SELECT count(DISTINCT id) FROM pending", [])? } else { 0 };
        Ok(Condition { has_vectors, unembedded, warning: rows::warning(self.db)? })
    }

    fn stars_by(&self, order: &str) -> Result<Vec<i64>> {
        let sql = format!("SELECT id FROM current_stars ORDER BY {order}, full_name, id");
        rows::all(self.db, &sql, [], |row| row.get(0))
    }
}

impl Index for Snapshot<'_> {
    type Error = Trouble;

    fn size(&self) -> Result<usize> {
        Ok(self.size as usize)
    }

    fn count(&self, section: Section, pattern: &Pattern) -> Result<usize> {
        let sql = format!("SELECT count(*) FROM {}(?)", table(section));
        Ok(rows::value::<u32>(self.db, &sql, [pattern.fts5()])? as usize)
    }

    fn having(&self, section: Section, pattern: &Pattern) -> Result<Vec<i64>> {
        let columns = if section == Section::Summary { "- humps : " } else { "" };
        let sql = format!("SELECT rowid FROM {}(?)", table(section));
        rows::all(self.db, &sql, [format!("{columns}{}", pattern.fts5())], |row| row.get(0))
    }

    fn frequencies(&self, section: Section, pattern: &Pattern) -> Result<Vec<(i64, f64)>> {
        let table = table(section);
        let weights: String = match section {
            Section::Summary => {
                let weights = SUMMARY_WEIGHTS.iter().chain(&[NOTES_WEIGHT, HUMPS_WEIGHT]);
                weights.map(|weight| format!(", {weight}")).collect()
            }
            Section::Prose | Section::Code => String::new(),
        };
        let sql = format!("SELECT rowid, -bm25({table}{weights}) FROM {table}(?)");
        let scores: Vec<(i64, f64)> = rows::all(self.db, &sql, [pattern.fts5()], |row| row.try_into())?;
        let rarity = fts5_rarity(self.size.into(), scores.len() as f64);
        Ok(scores.into_iter().map(|(star, score)| (star, unsaturated(score / rarity))).collect())
    }

    fn knows(&self, word: &str) -> Result<bool> {
        rows::value(self.db, "SELECT EXISTS (SELECT 1 FROM vocabulary WHERE word = ?)", [word])
    }

    fn words_starting(&self, start: &str) -> Result<Vec<String>> {
        let sql = "SELECT word FROM vocabulary WHERE word BETWEEN ? AND ?";
        rows::all(self.db, sql, (start, format!("{start}{LAST}")), |row| row.get(0))
    }

    fn names_starting(&self, start: &str) -> Result<Vec<(String, i64)>> {
        let sql = "SELECT key, id FROM name_keys WHERE key BETWEEN ? AND ?";
        rows::all(self.db, sql, (start, format!("{start}{LAST}")), |row| row.try_into())
    }

    fn by_stargazers(&self) -> Result<Vec<i64>> {
        self.stars_by("record ->> 'stars' DESC")
    }

    fn by_date(&self) -> Result<Vec<i64>> {
        self.stars_by("starred_at DESC")
    }

    fn stargazers(&self, star: i64) -> Result<u32> {
        rows::value(self.db, "SELECT record ->> 'stars' FROM stars WHERE id = ?", [star])
    }

    fn entry(&self, star: i64) -> Result<Entry> {
        rows::entry(self.db, star)
    }

    fn readme(&self, star: i64) -> Result<Option<String>> {
        rows::readme(self.db, star)
    }

    fn passage(&self, id: PassageId) -> Result<String> {
        rows::value(self.db, "SELECT text FROM passages WHERE id = ? AND number = ?", (id.repo, id.number))
    }
}

/// The index that holds `section`.
pub(super) fn table(section: Section) -> &'static str {
    match section {
        Section::Summary => "summary_terms",
        Section::Prose => "readme_terms",
        Section::Code => "code_terms",
    }
}

// SQL gets no counts from FTS5, only its BM25. That is a pattern's rarity times its saturated frequency,
// so these two functions undo it.

/// The inverse document frequency that FTS5 gives a pattern that `hits` of its `rows` have.
fn fts5_rarity(rows: f64, hits: f64) -> f64 {
    let rarity = ((rows - hits + 0.5) / (hits + 0.5)).ln();
    if rarity > 0.0 { rarity } else { 1e-6 }
}

/// The frequency that FTS5 saturates to `saturated`.
fn unsaturated(saturated: f64) -> f64 {
    const K1: f64 = 1.2;
    K1 * saturated / (K1 + 1.0 - saturated).max(f64::EPSILON)
}
