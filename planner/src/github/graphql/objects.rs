//! Folders and files by their paths, in many repositories at once.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::{Batch, operation, read, without_spoiled};
use crate::github::lenient::Lenient;
use crate::github::{Answer, Failure, Request};

/// The selection that decodes as a list of [`Entry`].
pub(super) const ENTRIES: &str = "... on Tree { entries { name type mode oid size } }";

/// What stands at a path: a folder has `entries`, and a file that GitHub takes for text has `text`.
#[derive(Debug, Deserialize)]
pub(crate) struct Object {
    pub(crate) oid: String,
    pub(crate) entries: Option<Vec<Entry>>,
    pub(crate) text: Option<String>,
}

/// A name in a folder.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Entry {
    pub(crate) name: String,
    /// `blob`, `tree`, or `commit` for a submodule.
    #[serde(rename = "type")]
    pub(crate) kind: String,
    mode: u32,
    pub(crate) oid: String,
    pub(crate) size: Option<usize>,
}

impl Entry {
    pub(crate) fn is_symlink(&self) -> bool {
        self.mode == 0o120_000
    }
}

/// Asks for some paths on the default branch of each node id. The root's path is empty.
pub(crate) fn objects(wanted: &[(&str, Vec<&str>)]) -> Request {
    let mut parameters = Vec::new();
    let mut variables = Map::new();
    let mut repositories = Vec::new();
    for (n, (id, paths)) in wanted.iter().enumerate() {
        parameters.push(format!("$id{n}: ID!"));
        variables.insert(format!("id{n}"), Value::from(*id));
        let mut fields = Vec::new();
        for (m, path) in paths.iter().enumerate() {
            parameters.push(format!("$path{n}_{m}: String!"));
            variables.insert(format!("path{n}_{m}"), format!("HEAD:{path}").into());
            fields.push(format!("o{m}: object(expression: $path{n}_{m}) {{ ...Contents }}"));
        }
        repositories
            .push(format!("r{n}: node(id: $id{n}) {{ ... on Repository {{ {} }} }}", fields.join(" ")));
    }
    let query = format!(
        "query Objects({}) {{ {} }} fragment Contents on GitObject {{ oid {ENTRIES} ... on Blob {{ text }} }}",
        parameters.join(", "),
        repositories.join(" "),
    );
    operation("Objects", &query, variables.into())
}

/// For each repository, what stands at each of its paths, in the order asked.
pub(crate) fn read_objects(answer: Answer, asked: usize) -> Result<Batch<Vec<Option<Object>>>, Failure> {
    type ByAlias<T> = BTreeMap<String, T>;
    let (mut data, problems) = read::<ByAlias<Lenient<ByAlias<Option<Object>>>>>(answer)?;
    let mut results = Vec::new();
    for n in 0..asked {
        let Some(Lenient(repository)) = data.remove(&format!("r{n}")) else {
            return Err(Failure::Malformed { what: "one node for each id", is_json: true });
        };
        results.push(
            repository.map(|mut objects| (0..).map_while(|m| objects.remove(&format!("o{m}"))).collect()),
        );
    }
    without_spoiled(results, &problems, |path| path.first()?.as_str()?.strip_prefix('r')?.parse().ok())
}
