//! One star, for scripts. They depend on the field names and columns: add, but never rename.

use jiff::Timestamp;
use planner::stars::library::{Entry, tag_cell};
use serde_json::{Value, json};

use crate::view::csv::Table;
use crate::view::item::{COLUMNS, item, row};
use crate::view::json::with;

const FIRST_COLUMNS: [&str; 3] = ["starred_at", "score", "snippet"];
/// These come after a command's own columns, which were released before them.
const LAST_COLUMNS: [&str; 6] = ["note", "tags", "lists", "health", "health_reason", "successor"];

/// A search result's fields, and those that only a star has.
pub(crate) fn entry_item(entry: &Entry, now: Timestamp) -> Value {
    let Entry { star, marks, former_names, .. } = entry;
    let more = json!({
        "starred_at": star.starred_at,
        "score": null,
        "snippet": null,
        "id": star.id,
        "former_names": former_names,
        "note": marks.note,
        "tags": marks.tags,
        "lists": marks.lists,
        "health": entry.health(now),
    });
    with(item(&star.repo.clone().into()), more)
}

/// A row for each [`entry_item`], with a column for each of the fields `more` that a command added to it.
pub(crate) fn star_table(items: impl IntoIterator<Item = Value>, more: &[&str]) -> Table {
    Table::new(columns(more), items.into_iter().map(|item| cells(&item, more)))
}

pub(super) fn columns<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [&COLUMNS[..], &FIRST_COLUMNS, more, &LAST_COLUMNS].concat()
}

pub(super) fn cells(item: &Value, more: &[&str]) -> Vec<Value> {
    let cell = |&column: &&str| match column {
        "health" => item["health"]["status"].clone(),
        "health_reason" => item["health"]["reason"].clone(),
        "successor" => item["health"]["successor"].clone(),
        "tags" => {
            tag_cell::join(item["tags"].as_array().into_iter().flatten().filter_map(Value::as_str)).into()
        }
        _ => item[column].clone(),
    };
    let mut cells = row(item);
    cells.extend(FIRST_COLUMNS.iter().chain(more).chain(&LAST_COLUMNS).map(cell));
    cells
}
