//! The simulation's GraphQL. It knows the planner's operations by name, and runs out of time as GitHub does.

use std::collections::BTreeMap;
use std::time::Duration;

use hyper::Response;
use serde_json::{Map, Value, json};

use super::{Fiction, Simulation, rest};

const TIME_LIMIT: Duration = Duration::from_secs(10);

pub(super) fn answer(simulation: &Simulation, body: &str) -> Response<Vec<u8>> {
    let request: Value = serde_json::from_str(body).unwrap_or_default();
    let variables = &request["variables"];
    let mut work = Work { simulation, time: Duration::from_millis(300), errors: Vec::new() };
    let data = match request["operationName"].as_str() {
        Some("Facts") => work.facts(request["query"].as_str().unwrap_or_default(), variables),
        Some("Objects") => work.objects(variables),
        Some("Lists") => work.lists(variables),
        Some("ListItems") => work.list_items(variables),
        _ => {
            let error = json!({"message": "The simulation lacks this operation", "locations": [{"line": 1}]});
            return rest::json(200, &json!({"errors": [error]}));
        }
    };
    if work.time > TIME_LIMIT {
        return rest::status(502, b"<html>Bad Gateway</html>".into());
    }
    let mut result = json!({"data": data});
    if !work.errors.is_empty() {
        result["errors"] = work.errors.into();
    }
    rest::json(200, &result)
}

/// One query, with the time that GitHub would have spent on it so far.
struct Work<'a> {
    simulation: &'a Simulation,
    time: Duration,
    errors: Vec<Value>,
}

impl<'a> Work<'a> {
    fn facts(&mut self, query: &str, variables: &Value) -> Value {
        let mut nodes = Vec::new();
        for (n, id) in variables["ids"].as_array().into_iter().flatten().enumerate() {
            let repo = self.repository(id, json!(["nodes", n]));
            nodes.push(repo.map(|repo| self.facts_of(repo, query)));
        }
        json!({"nodes": nodes})
    }

    fn facts_of(&mut self, repo: &Fiction, query: &str) -> Value {
        let mut node = json!({});
        if query.contains("latestRelease") {
            self.look_up();
            node["latestRelease"] = rest::release(repo, ["tagName", "publishedAt", "url"]).into();
        }
        if query.contains("languages") {
            self.look_up();
            let names: Value = repo.languages.iter().map(|name| json!({"name": name})).collect();
            node["languages"] = json!({"nodes": names});
        }
        if query.contains("root: object") {
            node["root"] = self.object(repo, "");
        }
        node
    }

    fn objects(&mut self, variables: &Value) -> Value {
        let mut data = Map::new();
        for (n, id) in (0..).map_while(|n| Some((n, variables.get(format!("id{n}"))?))) {
            let alias = format!("r{n}");
            let node = self.repository(id, json!([alias])).map(|repo| {
                let paths = (0..).map_while(|m| Some((m, variables[format!("path{n}_{m}")].as_str()?)));
                let objects = paths
                    .map(|(m, path)| (format!("o{m}"), self.object(repo, path.trim_start_matches("HEAD:"))));
                objects.collect::<Map<_, _>>()
            });
            data.insert(alias, node.into());
        }
        data.into()
    }

    fn lists(&self, variables: &Value) -> Value {
        page(
            &self.simulation.lists,
            variables,
            |_, (name, _)| json!({"id": format!("UL_{name}"), "name": name, "description": null}),
        )
    }

    fn list_items(&mut self, variables: &Value) -> Value {
        let Simulation { lists, repos, .. } = self.simulation;
        let Some((_, items)) = lists.iter().find(|(name, _)| variables["list"] == format!("UL_{name}"))
        else {
            self.fail("NOT_FOUND", "Could not resolve to a node.", json!(["owner"]));
            return json!({"owner": null});
        };
        page(items, variables, |n, &index| {
            let id = format!("R_{}", repos[index].id).into();
            let repo = self.repository(&id, json!(["owner", "page", "nodes", n]));
            repo.map(|repo| json!({"databaseId": repo.id})).into()
        })
    }

    /// The repository with the node id `id`, or else an error at `path`.
    fn repository(&mut self, id: &Value, path: Value) -> Option<&'a Fiction> {
        self.time += Duration::from_millis(20);
        let number: Option<usize> = id.as_str().and_then(|id| id.strip_prefix("R_")?.parse().ok());
        match number.and_then(|number| self.simulation.repos.get(number.checked_sub(1)?)) {
            Some(repo) if repo.refuses_tokens => self.fail("FORBIDDEN", rest::ALLOW_LIST, path),
            Some(repo) if !repo.blocked => return Some(repo),
            _ => self.fail("NOT_FOUND", "Could not resolve to a node.", path),
        }
        None
    }

    fn object(&mut self, repo: &Fiction, path: &str) -> Value {
        self.look_up();
        if repo.heavy {
            self.time += TIME_LIMIT;
        }
        // Only the files that bear on the choice of a README.
        let mut files = BTreeMap::from([("Makefile", "all:\n")]);
        if repo.id % 2 == 0 {
            files.insert(".github/CONTRIBUTING.md", "Be kind.\n");
        }
        if let Some(text) = &repo.readme {
            files.insert(repo.readme_path, text);
            if repo.id % 6 == 0 {
                files.insert(".github/README.de.md", "# Eine Übersetzung\n");
            }
        }
        object_at(&files, path)
    }

    fn look_up(&mut self) {
        self.time += Duration::from_millis(30);
    }

    fn fail(&mut self, kind: &str, message: &str, path: Value) {
        self.errors.push(json!({"type": kind, "message": message, "path": path}));
    }
}

/// The file or folder at `path`, among `files`, which hold the text of each path.
fn object_at(files: &BTreeMap<&str, &str>, path: &str) -> Value {
    if let Some(text) = files.get(path) {
        return json!({"oid": rest::object_id(text), "text": (!text.contains('\0')).then_some(text)});
    }
    let prefix = if path.is_empty() { String::new() } else { format!("{path}/") };
    let mut names: Vec<&str> =
        files.keys().filter_map(|file| file.strip_prefix(&prefix)?.split('/').next()).collect();
    names.dedup();
    let entry = |name: &str| {
        let path = format!("{prefix}{name}");
        let (kind, mode, size) = match files.get(path.as_str()) {
            Some(text) => ("blob", 0o100_644, text.len()),
            None => ("tree", 0o040_000, 0),
        };
        json!({"name": name, "type": kind, "mode": mode, "size": size, "oid": object_at(files, &path)["oid"]})
    };
    if names.is_empty() {
        return Value::Null;
    }
    let entries: Value = names.into_iter().map(entry).collect();
    json!({"oid": rest::object_id(&entries.to_string()), "entries": entries})
}

/// The page of `items` that `variables` ask for. A cursor is the number of items before it.
fn page<T>(items: &[T], variables: &Value, mut node: impl FnMut(usize, &T) -> Value) -> Value {
    let start: usize = variables["after"].as_str().and_then(|cursor| cursor.parse().ok()).unwrap_or(0);
    let size = variables["size"].as_u64().unwrap_or(0) as usize;
    let nodes: Vec<Value> =
        items.iter().skip(start).take(size).enumerate().map(|(n, item)| node(n, item)).collect();
    let end = start + nodes.len();
    let info = json!({"hasNextPage": end < items.len(), "endCursor": end.to_string()});
    json!({"owner": {"page": {"pageInfo": info, "nodes": nodes}}})
}
