//! The facts that a search reply lacks, for many repositories at once.

use serde::Deserialize;
use serde_json::json;

use super::{Batch, ENTRIES, Entry, operation, read, without_spoiled};
use crate::github::lenient::{Lenient, List};
use crate::github::readmes::choice::{self, Folder};
use crate::github::{Answer, Failure, Release, Request};

/// What to learn about each repository of a batch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) release: bool,
    pub(crate) readme: bool,
    pub(crate) languages: bool,
}

impl Facts {
    /// How many look-ups they cost GitHub for each repository.
    pub(super) fn look_ups(self) -> usize {
        [self.release, self.readme, self.languages].into_iter().filter(|&wanted| wanted).count()
    }
}

/// Asks for the `wanted` facts of each node id. A README is looked for in the root alone, which settles
/// it for nearly all.
pub(crate) fn facts(ids: Vec<String>, wanted: Facts) -> Request {
    let mut fields = vec!["id".to_owned()];
    if wanted.release {
        fields.push("latestRelease { tagName name publishedAt url }".into());
    }
    if wanted.readme {
        fields.push(format!(r#"root: object(expression: "HEAD:") {{ {ENTRIES} }}"#));
    }
    if wanted.languages {
        fields.push("languages(first: 100) { nodes { name } }".into());
    }
    let fields = fields.join(" ");
    let query =
        format!("query Facts($ids: [ID!]!) {{ nodes(ids: $ids) {{ ... on Repository {{ {fields} }} }} }}");
    operation("Facts", &query, json!({"ids": ids}))
}

/// The facts of one repository.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Node {
    pub(crate) latest_release: Option<Release>,
    root: Option<Tree>,
    languages: Option<Languages>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Tree {
    entries: Vec<Entry>,
}

#[derive(Deserialize)]
struct Languages {
    nodes: List<Named>,
}

#[derive(Deserialize)]
struct Named {
    name: String,
}

impl Node {
    pub(crate) fn take_languages(&mut self) -> Vec<String> {
        let Some(languages) = self.languages.take() else { return Vec::new() };
        languages.nodes.entries().map(|language| language.name).collect()
    }

    /// Whether there is a README, or `None` if one may be in a folder below the root.
    pub(crate) fn has_readme(&self) -> Option<bool> {
        let root = self.root.as_ref().map_or(&[][..], |tree| &tree.entries);
        if choice::readme_among(root).is_some() {
            return Some(true);
        }
        let may_be_elsewhere = Folder::ALL.iter().any(|folder| folder.entry_in(root).is_some());
        if may_be_elsewhere { None } else { Some(false) }
    }
}

pub(crate) fn read_facts(answer: Answer, asked: usize) -> Result<Batch<Node>, Failure> {
    #[derive(Deserialize)]
    struct Data {
        nodes: Vec<Lenient<Node>>,
    }
    let (data, problems) = read::<Data>(answer)?;
    if data.nodes.len() != asked {
        return Err(Failure::Malformed { what: "one node for each id", is_json: true });
    }
    let nodes = data.nodes.into_iter().map(|node| node.0).collect();
    without_spoiled(nodes, &problems, |path| path.get(1)?.as_u64()?.try_into().ok())
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::github::fixtures::{folder, reply};

    fn has_readme(node: Value) -> Option<bool> {
        let mut batch = read_facts(Ok(reply(200, &[], json!({"data": {"nodes": [node]}}))), 1).unwrap();
        batch.results.remove(0).unwrap().has_readme()
    }

    #[test]
    fn the_root_settles_whether_there_is_a_readme_unless_another_folder_may_hold_it() {
        assert_eq!(has_readme(json!({"root": folder(&["docs/", "README.rst"])})), Some(true));
        assert_eq!(has_readme(json!({"root": folder(&["src/", "README.de.md"])})), Some(false));
        assert_eq!(has_readme(json!({"root": null})), Some(false));
        assert_eq!(has_readme(json!({"root": folder(&["docs/"])})), None);
        assert_eq!(has_readme(json!({"root": folder(&[".github/"])})), None);
    }
}
