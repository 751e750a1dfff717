//! BM25 over the library's two indexes.

use std::collections::BTreeMap;

use planner::stars::{README_WEIGHT, SUMMARY_WEIGHTS, Term};
use rusqlite::Connection;

use crate::stars::library::error::Result;
use crate::stars::library::rows;

/// The score of every star that has any of `terms`.
pub(in crate::stars) fn scores(db: &Connection, terms: &[Term]) -> Result<BTreeMap<i64, f64>> {
    let fields: String = SUMMARY_WEIGHTS.iter().map(|weight| format!(", {weight}")).collect();

    let mut scores = BTreeMap::new();
    for (index, fields, weight) in [("summary_terms", &*fields, 1.0), ("readme_terms", "", README_WEIGHT)] {
        let sql = format!("SELECT rowid, -bm25({index}{fields}) FROM {index} WHERE {index} MATCH ?");
        for alike in terms.chunk_by(|a, b| a.weight == b.weight) {
            let any = alike.iter().map(Term::phrase).collect::<Vec<_>>().join(" OR ");
            for (id, score) in rows::all::<(i64, f64), Vec<_>>(db, &sql, [any], |row| row.try_into())? {
                *scores.entry(id).or_default() += weight * alike[0].weight * score;
            }
        }
    }
    Ok(scores)
}
