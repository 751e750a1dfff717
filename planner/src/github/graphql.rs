//! The GraphQL questions, which ask about many repositories at once.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::lenient::{Lenient, List};
use super::{Answer, Failure, FaultKind, Release, Request};
use crate::text::shortened;

/// How many repositories go in one query. GitHub gives a query 10 s and publishes no safe size, so the
/// size halves when a query fails, and creeps back while they succeed. In the end REST takes over.
#[derive(Clone, Debug)]
pub(crate) struct Batching {
    size: usize,
    failures_in_a_row: u32,
    given_up: Option<Failure>,
}

impl Batching {
    const LARGEST: usize = 50;
    const MOST_FAILURES: u32 = 4;

    pub(crate) fn new() -> Self {
        Self { size: Self::LARGEST, failures_in_a_row: 0, given_up: None }
    }

    /// The size of the next batch, or `None` once GraphQL is given up.
    pub(crate) fn size(&self) -> Option<usize> {
        self.given_up.is_none().then_some(self.size)
    }

    pub(crate) fn given_up(&self) -> Option<&Failure> {
        self.given_up.as_ref()
    }

    /// Learns from the result of a query about `asked` repositories.
    pub(crate) fn note<T>(&mut self, result: Result<Batch<T>, Failure>, asked: usize) -> Option<Batch<T>> {
        let Err(failure) = result else {
            (self.size, self.failures_in_a_row) = ((self.size + 2).min(Self::LARGEST), 0);
            return result.ok();
        };
        let may_pass = match &failure {
            Failure::Status { status, .. } => *status >= 500,
            Failure::Graphql(reason) => reason.contains("RESOURCE_LIMITS") || reason.contains("timeout"),
            Failure::Network(fault) => matches!(fault.kind, FaultKind::Timeout | FaultKind::Dropped),
            _ => false,
        };
        self.size = self.size.min(asked) / 2;
        self.failures_in_a_row += 1;
        let is_hopeless = !may_pass || self.size == 0 || self.failures_in_a_row >= Self::MOST_FAILURES;
        self.given_up = is_hopeless.then_some(failure);
        None
    }
}

/// One result for each repository asked about, `None` where GraphQL could not answer for it.
pub(crate) struct Batch<T> {
    pub(crate) results: Vec<Option<T>>,
    /// The first error that came beside the data.
    pub(crate) error: Option<String>,
}

/// What to learn about each repository of a batch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) release: bool,
    pub(crate) readme: bool,
    pub(crate) languages: bool,
}

pub(crate) fn facts(ids: Vec<String>, wanted: Facts) -> Request {
    let tree = |alias, folder| {
        format!(
            r#"{alias}: object(expression: "HEAD:{folder}") {{ ... on Tree {{ entries {{ name type mode oid size }} }} }}"#
        )
    };
    let fields = [
        (wanted.release, "latestRelease { tagName name publishedAt url }".to_owned()),
        (wanted.readme, [tree("github", ".github"), tree("root", ""), tree("docs", "docs")].join(" ")),
        (wanted.languages, "languages(first: 100) { nodes { name } }".to_owned()),
    ];
    let fields: Vec<String> =
        fields.into_iter().filter_map(|(wanted, field)| wanted.then_some(field)).collect();
    let query = format!(
        "query Facts($ids: [ID!]!) {{ nodes(ids: $ids) {{ ... on Repository {{ id {} }} }} }}",
        fields.join(" ")
    );
    Request::graphql(json!({"operationName": "Facts", "query": query, "variables": {"ids": ids}}).to_string())
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Node {
    pub(crate) latest_release: Option<Release>,
    github: Option<Tree>,
    root: Option<Tree>,
    docs: Option<Tree>,
    languages: Option<Languages>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Tree {
    entries: List<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    name: String,
    #[serde(rename = "type")]
    kind: String,
    mode: u32,
    oid: String,
    #[serde(default)]
    size: Lenient<usize>,
}

#[derive(Deserialize)]
struct Languages {
    nodes: List<Named>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

/// Where a README is, and which version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Blob {
    pub(crate) path: String,
    pub(crate) oid: String,
    pub(crate) size: usize,
    pub(crate) is_symlink: bool,
}

impl Node {
    pub(crate) fn take_languages(&mut self) -> Vec<String> {
        self.languages
            .take()
            .into_iter()
            .flat_map(|list| list.nodes.entries())
            .map(|language| language.name)
            .collect()
    }

    /// The README that GitHub would show: the best-named one in the first folder that has any.
    pub(crate) fn readme(self) -> Option<Blob> {
        [(".github/", self.github), ("", self.root), ("docs/", self.docs)].into_iter().find_map(
            |(folder, tree)| {
                let files = tree?.entries.entries().filter(|entry| entry.kind == "blob");
                let (_, entry) = files
                    .filter_map(|entry| Some((readme_rank(&entry.name)?, entry)))
                    .min_by_key(|(rank, _)| *rank)?;
                Some(Blob {
                    path: format!("{folder}{}", entry.name),
                    oid: entry.oid,
                    size: entry.size.0.unwrap_or(0),
                    is_symlink: entry.mode == 0o120_000,
                })
            },
        )
    }
}

/// Markdown comes first, then other formats, then translations such as `README.de.md`.
fn readme_rank(name: &str) -> Option<u8> {
    match name.to_ascii_lowercase().strip_prefix("readme")? {
        ".md" | ".markdown" => Some(0),
        "" | ".txt" => Some(2),
        rest => rest.strip_prefix('.').map(|extension| if extension.contains('.') { 3 } else { 1 }),
    }
}

pub(crate) fn read_facts(answer: Answer, asked: usize) -> Result<Batch<Node>, Failure> {
    #[derive(Deserialize)]
    struct Data {
        nodes: Vec<Lenient<Node>>,
    }
    let (data, errors) = read::<Data>(answer)?;
    if data.nodes.len() != asked {
        return Err(Failure::Malformed { what: "one node for each id", is_json: true });
    }
    errors.spoil(data.nodes.into_iter().map(|node| node.0), |path| path.get(1)?.as_u64())
}

/// Asks for the text of each `(node id, path)`. Both travel as variables, so no file name is ever syntax.
pub(crate) fn texts<'a>(files: impl Iterator<Item = (String, &'a str)>) -> Request {
    let (mut parameters, mut fields, mut variables) = (String::new(), String::new(), BTreeMap::new());
    for (n, (id, path)) in files.enumerate() {
        let _ = write!(parameters, "$id{n}: ID!, $path{n}: String!, ");
        let _ = write!(
            fields,
            "r{n}: node(id: $id{n}) {{ ... on Repository {{ object(expression: $path{n}) {{ ... on Blob {{ text }} }} }} }} "
        );
        variables.extend([(format!("id{n}"), id), (format!("path{n}"), format!("HEAD:{path}"))]);
    }
    let query = format!("query Texts({}) {{ {fields}}}", parameters.trim_end_matches(", "));
    Request::graphql(json!({"operationName": "Texts", "query": query, "variables": variables}).to_string())
}

pub(crate) fn read_texts(answer: Answer, asked: usize) -> Result<Batch<String>, Failure> {
    #[derive(Deserialize)]
    struct Repository {
        object: Text,
    }
    #[derive(Deserialize)]
    struct Text {
        text: String,
    }
    let (mut data, errors) = read::<BTreeMap<String, Lenient<Repository>>>(answer)?;
    let texts = (0..asked).map(|n| Some(data.remove(&format!("r{n}"))?.0?.object.text));
    errors.spoil(texts, |path| path.first()?.as_str()?.strip_prefix('r')?.parse().ok())
}

#[derive(Deserialize)]
struct Problem {
    #[serde(default)]
    path: Lenient<Vec<Value>>,
    #[serde(default)]
    message: Lenient<String>,
    #[serde(default, rename = "type")]
    kind: Lenient<String>,
}

impl Problem {
    fn describe(&self) -> String {
        let kind = self.kind.0.iter().map(|kind| format!("{kind}: "));
        shortened(&kind.chain(self.message.0.clone()).collect::<String>(), 200)
    }
}

struct Problems(Vec<Problem>);

impl Problems {
    fn first(&self) -> Option<String> {
        self.0.first().map(Problem::describe)
    }

    /// Drops each result that an error points into, since a null there does not mean "none". An error
    /// that points nowhere, or says that the query was too heavy, casts doubt on them all.
    fn spoil<T>(
        self,
        results: impl Iterator<Item = Option<T>>,
        index: impl Fn(&[Value]) -> Option<u64>,
    ) -> Result<Batch<T>, Failure> {
        let target = |problem: &Problem| {
            let is_local = problem.kind.0.as_deref() != Some("RESOURCE_LIMITS_EXCEEDED");
            problem
                .path
                .0
                .as_deref()
                .and_then(&index)
                .filter(|_| is_local)
                .ok_or_else(|| Failure::Graphql(problem.describe()))
        };
        let spoiled: Vec<u64> = self.0.iter().map(target).collect::<Result<_, _>>()?;
        let results =
            (0..).zip(results).map(|(n, result)| result.filter(|_| !spoiled.contains(&n))).collect();
        Ok(Batch { results, error: self.first() })
    }
}

fn read<T: DeserializeOwned>(answer: Answer) -> Result<(T, Problems), Failure> {
    #[derive(Deserialize)]
    #[serde(bound = "T: DeserializeOwned")]
    struct Body<T> {
        #[serde(default)]
        data: Lenient<T>,
        #[serde(default)]
        errors: List<Problem>,
    }
    let body: Body<T> = answer?.json("a GraphQL result")?;
    let problems = Problems(body.errors.entries().collect());
    match body.data.0 {
        Some(data) => Ok((data, problems)),
        None => Err(Failure::Graphql(problems.first().unwrap_or_else(|| "no data".into()))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::reply;

    fn tree(names: &[&str]) -> Value {
        json!({"entries": names.iter().map(|name| json!({"name": name, "type": "blob", "mode": 0o100_644, "oid": "1"})).collect::<Vec<_>>()})
    }

    fn readme_path(node: Value) -> Option<String> {
        let mut batch = read_facts(Ok(reply(200, &[], json!({"data": {"nodes": [node]}}))), 1).unwrap();
        batch.results.remove(0).unwrap().readme().map(|blob| blob.path)
    }

    #[test]
    fn the_readme_is_the_one_that_github_shows() {
        let root = tree(&["README.de.md", "README.rst", "Readme.md", "readme_gen.py"]);
        assert_eq!(readme_path(json!({"root": root, "docs": tree(&["README.md"])})).unwrap(), "Readme.md");
        assert_eq!(
            readme_path(json!({"root": root, "github": tree(&["README"])})).unwrap(),
            ".github/README"
        );
        assert_eq!(readme_path(json!({"root": tree(&["readme_gen.py"]), "docs": {}})), None);
    }

    #[test]
    fn an_error_that_points_nowhere_spoils_the_batch() {
        let body =
            json!({"data": {"nodes": [{"root": null}]}, "errors": [{"message": "Something went wrong"}]});
        assert!(read_facts(Ok(reply(200, &[], body)), 1).is_err());
    }

    #[test]
    fn batches_shrink_on_failure_grow_back_and_are_given_up_only_after_four_in_a_row() {
        let mut batching = Batching::new();
        let sizes = [503, 502, 200, 502, 502, 502, 200, 200, 200, 200, 200, 200, 200, 502, 502, 502, 502]
            .map(|status| {
                let result = match status {
                    200 => Ok(Batch::<()> { results: Vec::new(), error: None }),
                    status => Err(Failure::Status { status, reason: String::new() }),
                };
                batching.note(result, 50);
                batching.size().unwrap_or(0)
            });
        assert_eq!(sizes, [25, 12, 14, 7, 3, 1, 3, 5, 7, 9, 11, 13, 15, 7, 3, 1, 0]);
    }

    #[test]
    fn an_error_spoils_only_the_node_that_it_points_into() {
        let body = json!({
            "data": {"nodes": [{"latestRelease": null}, {"latestRelease": null}]},
            "errors": [{"type": "FORBIDDEN", "message": "no", "path": ["nodes", 1, "latestRelease"]}],
        });
        let batch = read_facts(Ok(reply(200, &[], body)), 2).unwrap();
        assert_eq!(batch.results.iter().map(Option::is_some).collect::<Vec<_>>(), [true, false]);
        assert_eq!(batch.error.unwrap(), "FORBIDDEN: no");
    }
}
