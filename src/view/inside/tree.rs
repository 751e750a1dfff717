//! A repository's files.

use jiff::Timestamp;
use planner::inside::{Entry, Kind, Warning};
use serde_json::{Value, json};

use super::{heading, items, title, word};
use crate::app::inside::Files;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Span, Style, counted};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

/// Deeper levels are drawn at this one, so that a very deep path cannot flood the screen.
const DEEPEST: usize = 64;

impl View for Files {
    fn json(&self, audience: Audience) -> Value {
        let Self { host, revision, tree, page } = self;
        let counts = json!({"truncated": tree.truncated, "total_count": tree.entries.len()});
        let parts =
            [counts, items(&tree.entries, *page), json!({"warnings": self.warnings(audience.caller)})];
        parts.into_iter().fold(heading(host, revision), with)
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let entries = &self.tree.entries;
        let files = entries.iter().filter(|entry| entry.kind == Kind::Blob).count();
        let bytes = entries.iter().filter_map(|entry| entry.size).fold(0, u64::saturating_add);
        let facts = [counted(files, "file"), size(bytes)]
            .into_iter()
            .chain(self.tree.truncated.then(|| "partial".into()));
        canvas.line(0, title(&self.revision, facts));
        if entries.is_empty() {
            canvas.text(0, Style::Plain, "No path matches.");
        }
        let nodes = nodes(entries);
        for (node, branches) in nodes.iter().zip(branches(&nodes)) {
            canvas.hang(0, [Style::Dim.on(branches)], node.label());
        }
    }

    fn lines(&self, _: Timestamp) -> Lines {
        Lines::bare(self.tree.entries.iter().map(|entry| entry.path.clone()))
    }

    fn csv(&self, _: Audience) -> Table {
        Table::of_objects(&["path", "kind", "size"], &json!(self.tree.entries))
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        let cut = Warning::TreeCut(self.revision.repository.clone());
        self.tree.truncated.then(|| word(&cut, caller)).into_iter().collect()
    }
}

/// One line of the drawing.
struct Node<'a> {
    /// 0 for the root's own entries.
    level: usize,
    name: &'a str,
    /// `None` for a folder that is drawn only because something in it was chosen.
    entry: Option<&'a Entry>,
}

impl Node<'_> {
    fn label(&self) -> Vec<Span> {
        let note = match self.entry {
            None | Some(Entry { kind: Kind::Tree, .. }) => {
                return vec![Style::Accent.on(format!("{}/", self.name))];
            }
            Some(Entry { kind: Kind::Commit, .. }) => Some("submodule".into()),
            Some(Entry { is_link: true, .. }) => Some("link".into()),
            Some(file) => file.size.map(size),
        };
        vec![Style::Plain.on(format!("{}  ", self.name)), Style::Dim.list(note)]
    }
}

/// `entries`, which are in git's order, with the folders that lead to them.
fn nodes(entries: &[Entry]) -> Vec<Node<'_>> {
    let mut nodes = Vec::new();
    let mut open: Vec<&str> = Vec::new();
    for entry in entries {
        let mut folders: Vec<&str> = entry.path.splitn(DEEPEST, '/').collect();
        let name = folders.pop().unwrap_or_default();
        let shared = folders.iter().zip(&open).take_while(|(folder, open)| folder == open).count();
        for (level, &name) in folders.iter().enumerate().skip(shared) {
            nodes.push(Node { level, name, entry: None });
        }
        nodes.push(Node { level: folders.len(), name, entry: Some(entry) });
        open = folders;
        if entry.kind == Kind::Tree {
            open.push(name);
        }
    }
    nodes
}

/// The lines that lead to each node. They depend on what follows, and so are worked out from the end.
fn branches(nodes: &[Node<'_>]) -> Vec<String> {
    // For each level, whether a later node stands on it within the same folder.
    let mut goes_on: Vec<bool> = Vec::new();
    let mut drawn = Vec::new();
    for node in nodes.iter().rev() {
        goes_on.resize(node.level + 1, false);
        let has_sibling = std::mem::replace(&mut goes_on[node.level], true);
        let trunks = goes_on[..node.level].iter().map(|&goes_on| if goes_on { "│   " } else { "    " });
        drawn.push(trunks.chain([if has_sibling { "├── " } else { "└── " }]).collect());
    }
    drawn.reverse();
    drawn
}

/// `1234` as `1.2 kB`.
fn size(bytes: u64) -> String {
    if bytes < 1000 {
        return format!("{bytes} B");
    }
    let mut amount = bytes as f64 / 1000.0;
    for unit in ["kB", "MB"] {
        // Anything more would be rounded to 1000.0.
        if amount < 999.95 {
            return format!("{amount:.1} {unit}");
        }
        amount /= 1000.0;
    }
    format!("{amount:.1} GB")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_never_has_four_digits_before_its_point() {
        let sizes = [0, 999, 1000, 999_949, 999_950, 2_500_000_000].map(size);
        assert_eq!(sizes, ["0 B", "999 B", "1.0 kB", "999.9 kB", "1.0 MB", "2.5 GB"]);
    }
}
