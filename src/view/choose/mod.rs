//! Suggestions, alternatives and comparisons, in each format.

mod compare;
mod plan;
mod suggest;
mod troubles;

use planner::choose::Health;
use planner::stars::library::Marks;
use serde_json::{Value, json};

use crate::app::choose::Standing;

/// The CSV columns that follow a search's, in all three commands.
const VERDICT_COLUMNS: [&str; 3] = ["health", "successor", "starred"];

impl Standing {
    fn is_starred(&self) -> Option<bool> {
        match self {
            Self::Unknown => None,
            Self::NotStarred => Some(false),
            Self::Starred(_) => Some(true),
        }
    }

    fn marks(&self) -> Option<&Marks> {
        match self {
            Self::Unknown | Self::NotStarred => None,
            Self::Starred(marks) => Some(marks),
        }
    }
}

/// The fields that all three commands add to an item.
fn verdict(health: &Health, standing: &Standing) -> Value {
    let marks = standing.is_starred().map(|_| standing.marks().cloned().unwrap_or_default());
    json!({
        "health": health,
        "starred": standing.is_starred(),
        "note": marks.as_ref().map(|marks| &marks.note),
        "tags": marks.as_ref().map(|marks| &marks.tags),
    })
}

/// The cells under [`VERDICT_COLUMNS`].
fn verdict_cells(health: &Health, standing: &Standing) -> [Value; 3] {
    [json!(health.status), json!(health.successor), json!(standing.is_starred())]
}
