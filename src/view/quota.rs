//! What is left of GitHub's quotas.

use planner::github::Quota;
use serde_json::{Value, json};

/// Each under GitHub's name for it.
pub(super) fn by_resource(quotas: &[Quota]) -> Value {
    let entry = |Quota { resource, limit, remaining, reset, .. }: &Quota| {
        (*resource, json!({"limit": limit, "remaining": remaining, "reset": reset}))
    };
    quotas.iter().map(entry).collect()
}
