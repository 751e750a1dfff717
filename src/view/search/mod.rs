//! Plans, results and inspections, in each format.

mod explanation;
mod inspect;
mod plan;
mod results;
pub(crate) mod troubles;

use planner::choose::Health;
use planner::search::{Found, Sort};
use serde_json::{Value, json};

use super::item::item;
use super::json::with;

/// The width of the column of steps' names.
const STEP_COLUMN: usize = 15;

fn item_with_health(found: &Found, health: &Health) -> Value {
    with(item(found), json!({"health": health}))
}

fn sorted_by(sort: Sort) -> String {
    if sort == Sort::BestMatch { String::new() } else { format!(" (sorted by {sort})") }
}
