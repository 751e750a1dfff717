//! The formats that a library has had, and how to tell that a file is true to its own.

use std::collections::BTreeSet;

use rusqlite::Connection;

use super::error::{LibraryProblem, Result, Trouble};
use super::{Watch, derived, rows};
use crate::stars::{search, sync};

/// "GQRY", in the header of every library.
const APPLICATION_ID: i32 = 0x4751_5259;

/// What turns one format into the next.
struct Step {
    /// Changes to the tables. They never change once released.
    tables: &'static [&'static str],
    /// Works out what the new tables hold from what the old ones did. It is today's code, so it runs once
    /// the tables of every step are there.
    fill: fn(&Connection, &Watch<'_>) -> Result<()>,
}

/// Step `n` turns format `n` into format `n + 1`.
const STEPS: &[Step] = &[
    Step { tables: &[include_str!("format-1.sql")], fill: |_, _| Ok(()) },
    Step {
        tables: &[include_str!("format-2.sql"), sync::FORMAT_2, search::FORMAT_2],
        fill: derived::rebuild,
    },
];

/// The format that this release writes.
pub(super) const CURRENT: usize = STEPS.len();

/// The format of `db`, if it is a library that this release can use.
pub(super) fn version(db: &Connection) -> Result<usize> {
    let pragma = |name| db.pragma_query_value(None, name, |row| row.get::<_, i64>(0));
    if pragma("application_id")? != i64::from(APPLICATION_ID) {
        return Err(LibraryProblem::Foreign.into());
    }
    let found = pragma("user_version")?;
    match usize::try_from(found) {
        Ok(0) | Err(_) => Err(LibraryProblem::Foreign.into()),
        Ok(version) if version > CURRENT => Err(LibraryProblem::Newer(found).into()),
        Ok(version) => Ok(version),
    }
}

/// Makes an empty database a library of format `version`, with no rows.
pub(super) fn lay_out(db: &Connection, version: usize) -> Result<()> {
    db.pragma_update(None, "application_id", APPLICATION_ID)?;
    change_tables(db, 0, version)
}

/// Brings a library of format `from` to the current one. The caller makes it one transaction.
pub(super) fn advance(db: &Connection, from: usize, watch: &Watch<'_>) -> Result<()> {
    change_tables(db, from, CURRENT)?;
    for step in &STEPS[from..] {
        (step.fill)(db, watch)?;
    }
    Ok(())
}

fn change_tables(db: &Connection, from: usize, to: usize) -> Result<()> {
    for sql in STEPS[from..to].iter().flat_map(|step| step.tables) {
        db.execute_batch(sql)?;
    }
    Ok(db.pragma_update(None, "user_version", to as i64)?)
}

/// Reads the whole file, and fails if it is damaged.
pub(super) fn check(db: &Connection) -> Result<()> {
    check_tables(db)?;
    let verdict: String = rows::value(db, "PRAGMA quick_check(1)", [])?;
    if verdict != "ok" {
        return Err(LibraryProblem::Damaged(verdict.lines().last().unwrap_or_default().into()).into());
    }
    Ok(())
}

/// Blames a failed query on the file, if the file is to blame.
pub(super) fn diagnose(db: &Connection, trouble: Trouble) -> Trouble {
    if matches!(trouble, Trouble::Library(LibraryProblem::Query(_)))
        && let Err(damage @ Trouble::Library(LibraryProblem::Damaged(_))) = check(db)
    {
        return damage;
    }
    trouble
}

/// Fails if another program has taken away something that the format has. Additions do no harm.
fn check_tables(db: &Connection) -> Result<()> {
    let model = Connection::open_in_memory()?;
    lay_out(&model, version(db)?)?;
    for sql in [
        "SELECT 'the ' || type || ' ' || name FROM sqlite_schema WHERE type IN ('table', 'view')",
        "SELECT 'the column ' || tables.name || '.' || columns.name
            FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
            WHERE tables.type = 'table' AND tables.rootpage > 0",
    ] {
        let parts = |db| rows::all::<String, BTreeSet<_>>(db, sql, [], |row| row.get(0));
        if let Some(part) = parts(&model)?.difference(&parts(db)?).next() {
            return Err(LibraryProblem::Damaged(format!("{part} is missing")).into());
        }
    }
    if !rows::value::<bool>(db, "SELECT EXISTS (SELECT 1 FROM library)", [])? {
        return Err(LibraryProblem::Damaged("it does not say whose stars it holds".into()).into());
    }
    Ok(())
}
