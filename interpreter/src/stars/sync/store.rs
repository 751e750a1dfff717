//! What a sync reads from the library and writes to it. Each method is one transaction.

use jiff::Timestamp;
use planner::github::{Account, Fetched, Readme, ReadmeVersion, Wanted};
use planner::stars::{Changes, Known, Listing, README_BYTES, Star};

use crate::stars::library::error::Result;
use crate::stars::library::rows::{self, Compressed, Json};
use crate::stars::library::{self, Writer};
use crate::stars::search;

impl Writer {
    /// A listing that starts from what the library holds.
    pub(in crate::stars) fn listing(&self, login: Option<String>) -> Result<Listing> {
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

    pub(in crate::stars) fn apply(&self, changes: Changes, now: Timestamp) -> Result<()> {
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
        if same_words { Ok(()) } else { library::refresh(&self.db, *id) }
    }

    /// The row stays for `diff`, but nothing finds it any more.
    fn remove(&self, id: i64, now: Timestamp) -> Result<()> {
        self.execute("UPDATE stars SET removed_at = ? WHERE id = ?", (now, id))?;
        search::unindex(&self.db, id)
    }

    /// Records a complete listing, and returns how many removed stars were deleted for good.
    pub(in crate::stars) fn conclude(&self, account: &Account, prune: bool, now: Timestamp) -> Result<usize> {
        self.transaction(|| {
            self.execute(
                "UPDATE library SET last_sync = ?, login = ?, account_id = coalesce(?, account_id)",
                (now, &account.login, account.id),
            )?;
            self.execute("DELETE FROM stars WHERE ? AND removed_at IS NOT NULL", [prune])
        })
    }

    /// The READMEs that are missing or stale, or all of them afresh.
    pub(in crate::stars) fn wanted_readmes(&self, force: bool) -> Result<Vec<Wanted>> {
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

    pub(in crate::stars) fn save_readmes(&self, fetched: &[Fetched]) -> Result<()> {
        let save = |id: i64, text: Option<&str>, version: &ReadmeVersion| {
            let sql = "REPLACE INTO readmes SELECT id, checksum, ?, ? FROM stars WHERE id = ?";
            self.execute(sql, (Json(version), text.map(Compressed), id))?;
            library::refresh(&self.db, id)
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
}
