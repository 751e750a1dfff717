//! What a sync reads from the library and writes to it. Each write is one short transaction.

use std::collections::BTreeMap;

use jiff::Timestamp;
use planner::github::{Account, Fetched, Readme, ReadmeVersion, Wanted};
use planner::stars::sync::{Ledger, StarList};
use planner::stars::{Changes, Known, PageMark, README_BYTES, Star};
use rusqlite::OptionalExtension;

use crate::stars::library::error::Result;
use crate::stars::library::rows::{self, Compressed, Json};
use crate::stars::library::{self, Writer};
use crate::stars::search;

impl Writer {
    /// What the library holds, for a listing to start from.
    pub(super) fn ledger(&self) -> Result<Ledger> {
        // The checksum is worked out afresh, since the stored one may be of an older recipe.
        let sql = "SELECT id, record, starred_at, fingerprint FROM current_stars";
        let known = rows::all(&self.db, sql, [], |row| {
            let star = rows::star(row)?;
            Ok((
                star.id,
                Known { checksum: star.checksum(), fingerprint: row.get(3)?, starred_at: star.starred_at },
            ))
        })?;
        let hidden = rows::all(&self.db, "SELECT id FROM hidden_stars", [], |row| row.get(0))?;
        Ok(Ledger::new(known, hidden, rows::value(&self.db, "SELECT include_internal FROM library", [])?))
    }

    pub(super) fn page_marks(&self) -> Result<BTreeMap<usize, PageMark>> {
        rows::all(&self.db, "SELECT position, mark FROM pages", [], |row| {
            Ok((row.get::<_, u32>(0)? as usize, row.get::<_, Json<_>>(1)?.0))
        })
    }

    /// Makes this and every later sync keep internal repositories.
    pub(super) fn include_internal(&self) -> Result<()> {
        self.transaction(|| {
            if self.execute("UPDATE library SET include_internal = 1 WHERE NOT include_internal", [])? > 0 {
                // Those left out so far are no longer accounted for, which a quick sync must notice.
                self.execute("DELETE FROM hidden_stars WHERE id NOT IN (SELECT id FROM stars)", [])?;
            }
            Ok(())
        })
    }

    pub(super) fn apply(&self, changes: &Changes, now: Timestamp) -> Result<()> {
        self.transaction(|| {
            for star in &changes.saved {
                self.save(star)?;
            }
            for &id in &changes.hidden {
                self.execute("INSERT OR IGNORE INTO hidden_stars VALUES (?)", [id])?;
                search::unindex(&self.db, id)?;
            }
            for (position, mark) in &changes.pages {
                self.execute("REPLACE INTO pages VALUES (?, ?)", (*position as i64, Json(mark)))?;
            }
            for &id in &changes.removed {
                // The row stays for `diff`, but nothing finds it any more.
                self.execute(
                    "UPDATE stars SET removed_at = coalesce(removed_at, ?) WHERE id = ?",
                    (now, id),
                )?;
                self.execute("DELETE FROM hidden_stars WHERE id = ?", [id])?;
                search::unindex(&self.db, id)?;
            }
            Ok(())
        })
    }

    /// Makes `star` a current star, within the caller's transaction.
    pub(in crate::stars) fn save(&self, star: &Star) -> Result<()> {
        let Star { id, repo, starred_at } = star;
        let checksum = star.checksum();
        let mut before = self.db.prepare_cached("SELECT id, record, starred_at FROM stars WHERE id = ?")?;
        let is_same =
            before.query_row([id], rows::star).optional()?.is_some_and(|old| old.checksum() == checksum);
        let was_current = rows::is_starred(&self.db, *id)?;
        // A README is stale once its checksum is not its star's, so that stays as it is while the star does.
        let sql = "INSERT INTO stars VALUES (?1, ?2, ?3, ?4, NULL, ?5, ?6, ?7) ON CONFLICT DO UPDATE
            SET (full_name, language, starred_at, removed_at, checksum, fingerprint, record)
              = (?2, ?3, ?4, NULL, iif(?8, checksum, ?5), ?6, ?7)";
        let name = repo.full_name.as_str();
        self.execute(
            sql,
            (id, name, &repo.language, starred_at, checksum, star.fingerprint(), Json(repo), is_same),
        )?;
        self.execute("DELETE FROM hidden_stars WHERE id = ?", [id])?;
        if is_same && was_current { Ok(()) } else { library::refresh(&self.db, *id) }
    }

    /// Records whose stars these are, and the time of a complete listing.
    pub(super) fn conclude(&self, account: &Account, completed: Option<Timestamp>) -> Result<()> {
        let sql = "UPDATE library SET login = ?, account_id = coalesce(?, account_id), last_sync = coalesce(?, last_sync)";
        self.execute(sql, (&account.login, account.id, completed)).map(drop)
    }

    /// Deletes the removed stars for good, and says how many there were.
    pub(super) fn prune(&self) -> Result<usize> {
        self.execute("DELETE FROM stars WHERE removed_at IS NOT NULL", [])
    }

    pub(super) fn replace_lists(&self, lists: &[StarList]) -> Result<()> {
        self.transaction(|| {
            self.execute("DELETE FROM lists", [])?;
            for list in lists {
                self.execute(
                    "INSERT OR IGNORE INTO lists VALUES (?, ?, ?)",
                    (&list.id, &list.name, &list.description),
                )?;
                for repo in &list.repos {
                    self.execute("INSERT OR IGNORE INTO list_items VALUES (?, ?)", (&list.id, repo))?;
                }
            }
            Ok(())
        })
    }

    /// The READMEs that are missing or stale, or all of them afresh.
    pub(super) fn wanted_readmes(&self, force: bool) -> Result<Vec<Wanted>> {
        let sql = "SELECT id, record, starred_at, version, text IS NOT NULL
            FROM current_stars AS star LEFT JOIN readmes USING (id)
            WHERE ? OR readmes.checksum IS NOT star.checksum ORDER BY starred_at DESC, id";
        rows::all(&self.db, sql, [force], |row| {
            let Star { id, repo, .. } = rows::star(row)?;
            let version = row.get::<_, Option<Json<ReadmeVersion>>>(3)?.map(|version| version.0);
            let has_text: bool = row.get(4)?;
            let have = match version {
                Some(version) if !force && version != ReadmeVersion::default() => version,
                _ if has_text => ReadmeVersion::unknown(),
                _ => ReadmeVersion::default(),
            };
            Ok(Wanted { key: id, name: repo.full_name, node_id: repo.node_id, have })
        })
    }

    pub(super) fn save_readmes(&self, fetched: &[Fetched]) -> Result<()> {
        self.transaction(|| {
            for (Wanted { key: id, have, .. }, readme) in fetched {
                match readme {
                    Readme::Text(text, version) => {
                        self.save_readme(*id, Some(planner::text::prefix(text, README_BYTES)), version)?;
                    }
                    Readme::Missing => self.save_readme(*id, None, have)?,
                    Readme::Unchanged => {
                        let sql = "UPDATE readmes SET checksum = (SELECT checksum FROM stars WHERE id = ?1), version = ?2
                            WHERE id = ?1";
                        self.execute(sql, (id, Json(have)))?;
                    }
                    // The old text stays, and is marked stale so that the next run tries again.
                    Readme::Failed(_) => {
                        self.execute("UPDATE readmes SET checksum = '' WHERE id = ?", [id])?;
                    }
                }
            }
            Ok(())
        })
    }

    fn save_readme(&self, id: i64, text: Option<&str>, version: &ReadmeVersion) -> Result<()> {
        let sql = "REPLACE INTO readmes SELECT id, checksum, ?, ? FROM stars WHERE id = ?";
        self.execute(sql, (Json(version), text.map(Compressed), id))?;
        library::refresh(&self.db, id)
    }
}
