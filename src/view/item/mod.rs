//! One repository, in each format. Scripts depend on the field names and columns: add, but never rename.

pub(crate) mod pretty;

use planner::search::Found;
use serde_json::{Value, json};

pub(crate) const COLUMNS: [&str; 20] = [
    "full_name",
    "html_url",
    "description",
    "stars",
    "forks",
    "language",
    "topics",
    "license",
    "created_at",
    "updated_at",
    "pushed_at",
    "archived",
    "template",
    "fork",
    "open_issues_count",
    "contributor_count",
    "query_score",
    "activity_score",
    "quality_score",
    "blended_score",
];

pub(crate) fn item(found: &Found) -> Value {
    let repo = &found.repo;
    json!({
        "name": repo.name(),
        "full_name": repo.full_name,
        "html_url": repo.html_url,
        "description": repo.description,
        "stargazers_count": repo.stars,
        "forks_count": repo.forks,
        "language": repo.language,
        "topics": repo.topics,
        "license": repo.license,
        "created_at": repo.created_at,
        "updated_at": repo.updated_at,
        "pushed_at": repo.pushed_at,
        "archived": repo.archived,
        "is_template": repo.is_template,
        "fork": repo.fork,
        "open_issues_count": repo.open_issues,
        "owner": {"login": repo.owner()},
        "readme": found.readme,
        "latest_release": found.latest_release,
        "contributor_count": found.contributor_count,
        "explain": found.explain,
    })
}

/// The cells under [`COLUMNS`], from an [`item`].
pub(crate) fn row(item: &Value) -> Vec<Value> {
    let cell = |column: &str| match (column, column.strip_suffix("_score")) {
        ("stars", _) => &item["stargazers_count"],
        ("forks", _) => &item["forks_count"],
        ("template", _) => &item["is_template"],
        ("license", _) => ["spdx_id", "key"]
            .iter()
            .map(|key| &item["license"][key])
            .find(|id| !id.is_null())
            .unwrap_or(&Value::Null),
        (_, Some(score)) => &item["explain"][score],
        _ => &item[column],
    };
    COLUMNS.into_iter().map(cell).cloned().collect()
}
