//! The simulation's GraphQL. It knows the planner's two operations by name.

use planner::text::sha256;
use serde_json::{Map, Value, json};

use super::{Fiction, Simulation, rest};

pub(super) fn answer(simulation: &Simulation, body: &str) -> Value {
    let request: Value = serde_json::from_str(body).unwrap_or_default();
    let variables = &request["variables"];
    let mut errors = Vec::new();
    let mut resolve = |id: &Value, path: Value, describe: fn(&Fiction) -> Value| {
        let id: Option<usize> = id.as_str().and_then(|id| id.strip_prefix("R_")?.parse().ok());
        let repo = id.and_then(|id| simulation.repos.get(id.checked_sub(1)?)).filter(|repo| !repo.blocked);
        errors.extend(
            repo.is_none().then(
                || json!({"type": "NOT_FOUND", "message": "Could not resolve to a node.", "path": path}),
            ),
        );
        repo.map_or(Value::Null, describe)
    };
    let data = if request["operationName"] == "Facts" {
        let ids = variables["ids"].as_array().into_iter().flatten().enumerate();
        json!({"nodes": ids.map(|(n, id)| resolve(id, json!(["nodes", n]), facts)).collect::<Value>()})
    } else {
        let ids = (0..).map_while(|n| Some((format!("r{n}"), variables.get(format!("id{n}"))?)));
        let text = |repo: &Fiction| json!({"object": repo.readme.as_ref().map(|text| json!({"text": text}))});
        ids.map(|(alias, id)| (alias.clone(), resolve(id, json!([alias]), text)))
            .collect::<Map<_, _>>()
            .into()
    };
    if errors.is_empty() { json!({"data": data}) } else { json!({"data": data, "errors": errors}) }
}

fn facts(repo: &Fiction) -> Value {
    let entry = |text: &String| {
        let oid = sha256(text.as_bytes());
        json!({"name": "README.md", "type": "blob", "mode": 0o100_644, "oid": oid, "size": text.len()})
    };
    json!({
        "latestRelease": rest::release(repo, ["tagName", "publishedAt", "url"]),
        "root": {"entries": repo.readme.iter().map(entry).collect::<Value>()},
        "languages": {"nodes": repo.languages.iter().map(|name| json!({"name": name})).collect::<Value>()},
    })
}
