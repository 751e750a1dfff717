//! Every change to a library. Each method is one transaction, and leaves the indexes true to the rows.

use std::collections::BTreeMap;
use std::path::Path;

use jiff::Timestamp;
use planner::github::{Account, Fetched, Host, Readme, ReadmeVersion, Wanted};
use planner::stars::{Changes, Document, Known, Listing, PassageId, README_BYTES, Star, Vector};
use rusqlite::{Connection, Params};

use super::error::{LibraryProblem, Result};
use super::file::{self, WriteLock};
use super::model::MODEL_NAME;
use super::rows::{self, Compressed, Json};

/// A library that this process alone may change.
pub(super) struct Writer {
    pub(super) db: Connection,
    _lock: WriteLock,
}

impl Writer {
    pub(super) fn open(path: &Path) -> Result<Self> {
        file::recognise(path)?;
        Self::checked(path, WriteLock::acquire(path)?)
    }

    /// Opens the library of `account`, and makes it if there is none.
    pub(super) fn open_for(path: &Path, host: &Host, account: &Account) -> Result<Self> {
        if file::exists(path) {
            file::recognise(path)?;
        }
        let lock = WriteLock::acquire(path)?;
        if !file::exists(path) {
            file::create(path, &lock, host, account)?;
        }
        let writer = Self::checked(path, lock)?;
        writer.check_owner(host, Some(account))?;
        Ok(writer)
    }

    fn checked(path: &Path, lock: WriteLock) -> Result<Self> {
        let db = file::open(path)?;
        // Writing to a damaged file could spoil what can still be rescued from it.
        let verdict: String = rows::value(&db, "PRAGMA quick_check(1)", [])?;
        if verdict != "ok" {
            return Err(LibraryProblem::Damaged(verdict.lines().last().unwrap_or_default().into()).into());
        }
        db.execute_batch(
            "PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 4000000",
        )?;
        Ok(Self { db, _lock: lock })
    }

    pub(super) fn check_owner(&self, host: &Host, account: Option<&Account>) -> Result<()> {
        let (its_host, owner) = rows::owner(&self.db)?;
        if its_host != host.to_string() || account.is_some_and(|account| !owner.is(account)) {
            return Err(LibraryProblem::OtherAccount(format!("{} on {its_host}", owner.login)).into());
        }
        Ok(())
    }

    /// A listing that starts from what the library holds.
    pub(super) fn listing(&self, login: Option<String>) -> Result<Listing> {
        let known = rows::all(
            &self.db,
            "SELECT id, checksum, fingerprint, starred_at FROM current_stars",
            [],
            |row| {
                Ok((
                    row.get(0)?,
                    Known { checksum: row.get(1)?, fingerprint: row.get(2)?, starred_at: row.get(3)? },
                ))
            },
        )?;
        let marks = rows::all(&self.db, "SELECT position, mark FROM pages", [], |row| {
            Ok((row.get::<_, u32>(0)? as usize, row.get::<_, Json<_>>(1)?.0))
        })?;
        Ok(Listing::new(login, known, marks))
    }

    pub(super) fn apply(&self, changes: Changes, now: Timestamp) -> Result<()> {
        self.transaction(|| {
            changes.saved.iter().try_for_each(|star| self.save(star))?;
            for (position, mark) in &changes.pages {
                self.execute("REPLACE INTO pages VALUES (?, ?)", (*position as i64, Json(mark)))?;
            }
            changes.removed.iter().try_for_each(|&id| self.remove(id, now))
        })
    }

    fn save(&self, star: &Star) -> Result<()> {
        let Star { id, repo, starred_at, .. } = star;
        let unchanged = "SELECT EXISTS (SELECT 1 FROM current_stars WHERE id = ? AND checksum = ?)";
        let same_words: bool = rows::value(&self.db, unchanged, (id, star.checksum()))?;
        let sql = "INSERT INTO stars VALUES (?1, ?2, ?3, ?4, NULL, ?5, ?6, ?7) ON CONFLICT DO UPDATE
            SET (full_name, language, starred_at, removed_at, checksum, fingerprint, record)
              = (?2, ?3, ?4, NULL, ?5, ?6, ?7)";
        let (name, checksum, fingerprint) = (repo.full_name.as_str(), star.checksum(), star.fingerprint());
        self.execute(sql, (id, name, &repo.language, starred_at, checksum, fingerprint, Json(repo)))?;
        if same_words { Ok(()) } else { self.index(star, rows::readme(&self.db, *id)?.as_deref()) }
    }

    /// The row stays for `diff`, but nothing finds it any more.
    fn remove(&self, id: i64, now: Timestamp) -> Result<()> {
        self.execute("UPDATE stars SET removed_at = ? WHERE id = ?", (now, id))?;
        self.execute("DELETE FROM summary_terms WHERE rowid = ?", [id])?;
        self.execute("DELETE FROM readme_terms WHERE rowid = ?", [id])?;
        self.execute("DELETE FROM pending WHERE id = ?", [id])?;
        self.execute("DELETE FROM passages WHERE id = ?", [id]).map(drop)
    }

    /// Records a complete listing, and returns how many removed stars were deleted for good.
    pub(super) fn conclude(&self, account: &Account, prune: bool, now: Timestamp) -> Result<usize> {
        self.transaction(|| {
            self.execute(
                "UPDATE library SET last_sync = ?, login = ?, account_id = coalesce(?, account_id)",
                (now, &account.login, account.id),
            )?;
            self.execute("DELETE FROM stars WHERE ? AND removed_at IS NOT NULL", [prune])
        })
    }

    /// The READMEs that are missing or stale, or all of them afresh.
    pub(super) fn wanted_readmes(&self, force: bool) -> Result<Vec<Wanted>> {
        let sql = "SELECT id, record, starred_at, version
            FROM current_stars AS star LEFT JOIN readmes USING (id)
            WHERE ? OR readmes.checksum IS NOT star.checksum ORDER BY starred_at DESC, id";
        rows::all(&self.db, sql, [force], |row| {
            let Star { id, repo, .. } = rows::star(row)?;
            let have = row
                .get::<_, Option<Json<_>>>(3)?
                .filter(|_| !force)
                .map(|version| version.0)
                .unwrap_or_default();
            Ok(Wanted { key: id, name: repo.full_name, node_id: repo.node_id, have })
        })
    }

    pub(super) fn save_readmes(&self, fetched: &[Fetched]) -> Result<()> {
        let save = |id: i64, text: Option<&str>, version: &ReadmeVersion| {
            let sql = "REPLACE INTO readmes SELECT id, checksum, ?, ? FROM stars WHERE id = ?";
            self.execute(sql, (Json(version), text.map(Compressed), id))?;
            self.index(&rows::star_by_id(&self.db, id)?, text)
        };
        self.transaction(|| {
            fetched.iter().try_for_each(|(Wanted { key: id, .. }, readme)| match readme {
                Readme::Text(text, version) => {
                    save(*id, Some(planner::text::prefix(text, README_BYTES)), version)
                }
                Readme::Missing => save(*id, None, &ReadmeVersion::default()),
                Readme::Unchanged => {
                    let sql = "UPDATE readmes SET checksum = (SELECT checksum FROM stars WHERE id = ?1)
                        WHERE id = ?1";
                    self.execute(sql, [id]).map(drop)
                }
                // The old text stays, and is marked stale so that the next run tries again.
                Readme::Failed(_) => {
                    self.execute("UPDATE readmes SET checksum = '' WHERE id = ?", [id]).map(drop)
                }
            })
        })
    }

    /// The passages that have no vector from this model for their present text, or all of them.
    pub(super) fn wanted_passages(&self, force: bool) -> Result<Vec<(PassageId, String)>> {
        let sql = "SELECT id, number, text FROM pending
            UNION ALL SELECT id, number, text FROM passages WHERE ? OR model != ? ORDER BY 1, 2";
        rows::all(&self.db, sql, (force, MODEL_NAME), |row| {
            Ok((PassageId { repo: row.get(0)?, number: row.get(1)? }, row.get(2)?))
        })
    }

    pub(super) fn save_vectors(&self, batch: &[(&(PassageId, String), Vector)]) -> Result<()> {
        self.transaction(|| {
            batch.iter().try_for_each(|((id, text), vector)| {
                let bytes = vector.map(f32::to_le_bytes);
                self.execute("DELETE FROM pending WHERE id = ? AND number = ?", (id.repo, id.number))?;
                self.execute(
                    "REPLACE INTO passages VALUES (?, ?, ?, ?, ?)",
                    (id.repo, id.number, MODEL_NAME, bytes.as_flattened(), text),
                )
                .map(drop)
            })
        })
    }

    /// Indexes a star's present words. A passage whose text changed loses its vector, and waits for another.
    fn index(&self, star: &Star, readme: Option<&str>) -> Result<()> {
        let Document {
            summary: [name, description, topics, language, opening], readme: prose, passages, ..
        } = Document::new(&star.repo, readme);
        self.execute(
            "REPLACE INTO summary_terms (rowid, name, description, topics, language, opening)
             VALUES (?, ?, ?, ?, ?, ?)",
            (star.id, name, description, topics, language, opening),
        )?;
        self.execute("REPLACE INTO readme_terms (rowid, prose) VALUES (?, ?)", (star.id, prose))?;
        let embedded: BTreeMap<u32, String> =
            rows::all(&self.db, "SELECT number, text FROM passages WHERE id = ?", [star.id], |row| {
                row.try_into()
            })?;
        let passages: BTreeMap<u32, String> = (0..).zip(passages).collect();
        for (number, _) in embedded.iter().filter(|&(number, text)| passages.get(number) != Some(text)) {
            self.execute("DELETE FROM passages WHERE id = ? AND number = ?", (star.id, number))?;
        }
        self.execute("DELETE FROM pending WHERE id = ?", [star.id])?;
        for (number, text) in passages.iter().filter(|&(number, text)| embedded.get(number) != Some(text)) {
            self.execute("INSERT INTO pending VALUES (?, ?, ?)", (star.id, number, text))?;
        }
        Ok(())
    }

    fn execute(&self, sql: &str, parameters: impl Params) -> Result<usize> {
        Ok(self.db.prepare_cached(sql)?.execute(parameters)?)
    }

    fn transaction<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let transaction = self.db.unchecked_transaction()?;
        let result = work()?;
        transaction.commit()?;
        Ok(result)
    }
}
