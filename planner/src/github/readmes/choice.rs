//! Which file GitHub shows as a repository's README.

use crate::github::api::Entry;

/// The name that most READMEs have, and that no other in its folder beats.
pub(super) const USUAL_NAME: &str = "README.md";

/// What may follow `readme` in the name, best first: the formats that GitHub renders, then plain text.
const ENDINGS: [&str; 19] = [
    ".md",
    ".markdown",
    ".mdown",
    ".mkdn",
    ".mkd",
    ".rst",
    ".adoc",
    ".asciidoc",
    ".asc",
    ".org",
    ".textile",
    ".rdoc",
    ".creole",
    ".mediawiki",
    ".wiki",
    ".pod",
    "",
    ".rmd",
    ".txt",
];

/// A folder in which GitHub looks for the README.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Folder {
    Github,
    Root,
    Docs,
}

impl Folder {
    /// In the order in which GitHub looks.
    pub(crate) const ALL: [Self; 3] = [Self::Github, Self::Root, Self::Docs];

    pub(crate) fn path(self) -> &'static str {
        match self {
            Self::Github => ".github",
            Self::Root => "",
            Self::Docs => "docs",
        }
    }

    /// The path of the file `name` in this folder.
    pub(super) fn join(self, name: &str) -> String {
        match self {
            Self::Root => name.to_owned(),
            Self::Github | Self::Docs => format!("{}/{name}", self.path()),
        }
    }

    /// This folder's own entry among those of the root.
    pub(crate) fn entry_in(self, root: &[Entry]) -> Option<&Entry> {
        root.iter().find(|entry| entry.kind == "tree" && entry.name == self.path())
    }
}

/// The README among the entries of one folder.
pub(crate) fn readme_among(entries: &[Entry]) -> Option<&Entry> {
    let files = entries.iter().filter(|entry| entry.kind == "blob");
    let ranked = files.filter_map(|entry| Some((rank(&entry.name)?, entry)));
    ranked.min_by_key(|(rank, entry)| (*rank, entry.name != USUAL_NAME)).map(|(_, entry)| entry)
}

/// Whether the file at `path` would be the README if there were no better one.
pub(super) fn may_be_readme(path: &str) -> bool {
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    Folder::ALL.iter().any(|known| known.path() == folder) && rank(name).is_some()
}

/// Whether `entry` is named like a README, as the translation `README.de.md` is.
pub(super) fn resembles_readme(entry: &Entry) -> bool {
    entry.kind == "blob" && entry.name.to_ascii_lowercase().starts_with("readme.")
}

fn rank(name: &str) -> Option<usize> {
    let name = name.to_ascii_lowercase();
    let ending = name.strip_prefix("readme")?;
    ENDINGS.iter().position(|&known| known == ending)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::folder;

    fn chosen(names: &[&str]) -> Option<String> {
        let entries: Vec<Entry> = serde_json::from_value(folder(names)["entries"].take()).unwrap();
        readme_among(&entries).map(|entry| entry.name.clone())
    }

    #[test]
    fn markdown_beats_other_markup_which_beats_plain_text() {
        assert_eq!(chosen(&["README", "README.rst", "Readme.md"]).unwrap(), "Readme.md");
        assert_eq!(chosen(&["README", "README.txt", "readme.ORG"]).unwrap(), "readme.ORG");
        assert_eq!(chosen(&["README.MD", "README.markdown", "README.md"]).unwrap(), "README.md");
    }

    #[test]
    fn a_translation_a_script_or_a_folder_is_not_the_readme() {
        let others = ["README.de.md", "README-zh.md", "README_fr.md", "README.ja", "readme.py", "README/"];
        assert_eq!(chosen(&others), None);
    }

    #[test]
    fn only_three_folders_count() {
        let paths = ["README", ".github/readme.md", "docs/README.rst", "src/README.md", "docs/a/README.md"];
        assert_eq!(paths.map(may_be_readme), [true, true, true, false, false]);
    }
}
