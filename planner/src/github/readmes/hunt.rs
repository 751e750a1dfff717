//! Finding one repository's README through GraphQL, with as few look-ups as will prove it.
//!
//! GraphQL has no field for the README, and each look-up takes time. A first fetch guesses the usual
//! name. A later one lists the root, whose ids tell whether the README or `.github` has changed.

use std::collections::BTreeMap;

use super::choice::{self, Folder, USUAL_NAME};
use super::{Readme, ReadmeVersion, Wanted};
use crate::github::api::{Entry, Object};

/// What is known so far about where one README is.
#[derive(Debug)]
pub(super) struct Hunt {
    pub(super) wanted: Wanted,
    step: Step,
    /// The README of each folder that is known to have one, or to have none.
    seen: BTreeMap<Folder, Option<Entry>>,
    has_lookalike: bool,
}

#[derive(Debug)]
enum Step {
    /// Read the usual name, and list the one folder that could beat it.
    Guess,
    List(Folder),
    Read {
        path: String,
        size: usize,
    },
}

/// Where a reply leaves a [`Hunt`].
#[derive(Debug, PartialEq)]
pub(super) enum Turn {
    Continue,
    Found(Readme),
    /// Only REST can tell.
    Stuck,
}

impl Hunt {
    pub(super) fn new(wanted: Wanted) -> Self {
        let is_first = [ReadmeVersion::default(), ReadmeVersion::unknown()].contains(&wanted.have);
        let step = if is_first { Step::Guess } else { Step::List(Folder::Root) };
        Self { wanted, step, seen: BTreeMap::new(), has_lookalike: false }
    }

    /// The node id, and the paths to look up under it next.
    pub(super) fn question(&self) -> (&str, Vec<&str>) {
        let paths = match &self.step {
            Step::Guess => vec![Folder::Github.path(), USUAL_NAME],
            Step::List(folder) => vec![folder.path()],
            Step::Read { path, .. } => vec![path.as_str()],
        };
        (self.wanted.node_id.as_deref().unwrap_or_default(), paths)
    }

    /// How much text the answer is known to hold.
    pub(super) fn expected_bytes(&self) -> usize {
        match self.step {
            Step::Read { size, .. } => size,
            Step::Guess | Step::List(_) => 0,
        }
    }

    /// Takes what stands at each path of the question.
    pub(super) fn learn(&mut self, objects: &[Option<Object>]) -> Turn {
        match (&self.step, objects) {
            (Step::Guess, [github, usual]) => self.check_guess(github.as_ref(), usual.as_ref()),
            (&Step::List(folder), [Some(Object { oid, entries: Some(entries), .. })])
                if !entries.is_empty() =>
            {
                self.note_folder(folder, oid, entries);
                self.choose_step()
            }
            (Step::Read { size: 1.., .. }, [Some(file)]) if file.text.as_deref() == Some("") => Turn::Stuck,
            (Step::Read { .. }, [Some(file)]) => self.read(file),
            // An empty repository looks like this, but so does a reply that lost its contents.
            _ => Turn::Stuck,
        }
    }

    fn check_guess(&mut self, github: Option<&Object>, usual: Option<&Object>) -> Turn {
        match github {
            Some(Object { oid, entries: Some(entries), .. }) => {
                self.note_folder(Folder::Github, oid, entries)
            }
            Some(_) => return Turn::Stuck,
            None => {}
        }
        let is_beaten = matches!(self.seen.get(&Folder::Github), Some(Some(_)));
        // A symbolic link's text is the one line of its target. Only the root's list can tell it from a file.
        let is_file = |object: &&Object| object.text.as_ref().is_some_and(|text| text.contains('\n'));
        match usual.filter(is_file) {
            Some(file) if !is_beaten => self.read(file),
            _ => self.choose_step(),
        }
    }

    fn note_folder(&mut self, folder: Folder, oid: &str, entries: &[Entry]) {
        let readme = choice::readme_among(entries);
        let has_lookalike = entries.iter().any(choice::resembles_readme);
        self.has_lookalike |= has_lookalike;
        self.seen.insert(folder, readme.cloned());
        match folder {
            Folder::Github => {
                let is_bare = readme.is_none() && !has_lookalike;
                self.wanted.have.bare_github = is_bare.then(|| oid.to_owned());
            }
            Folder::Root => self.rule_out_folders(entries),
            Folder::Docs => {}
        }
    }

    /// Spares the look-up of a folder that the root lacks, or that is just as it was when it had no README.
    fn rule_out_folders(&mut self, root: &[Entry]) {
        for folder in [Folder::Github, Folder::Docs] {
            let is_bare = folder
                .entry_in(root)
                .is_none_or(|entry| self.wanted.have.bare_github.as_ref() == Some(&entry.oid));
            if is_bare {
                self.seen.entry(folder).or_insert(None);
            }
        }
    }

    fn choose_step(&mut self) -> Turn {
        for folder in Folder::ALL {
            self.step = match self.seen.get(&folder) {
                Some(None) => continue,
                // The root comes first, since it may rule the others out.
                None if !self.seen.contains_key(&Folder::Root) => Step::List(Folder::Root),
                None => Step::List(folder),
                Some(Some(entry)) if entry.is_symlink() => return Turn::Stuck,
                Some(Some(entry)) if self.wanted.have.oid.as_ref() == Some(&entry.oid) => {
                    return Turn::Found(Readme::Unchanged);
                }
                Some(Some(entry)) => {
                    Step::Read { path: folder.join(&entry.name), size: entry.size.unwrap_or(0) }
                }
            };
            return Turn::Continue;
        }
        // GitHub does not publish its rule, so it gets the last word on a name that comes close.
        if self.has_lookalike { Turn::Stuck } else { Turn::Found(Readme::Missing) }
    }

    fn read(&self, file: &Object) -> Turn {
        // GraphQL has no text for UTF-16, and mangles other encodings.
        let Some(text) = file.text.as_ref().filter(|text| !text.contains(['\0', '\u{FFFD}'])) else {
            return Turn::Stuck;
        };
        let version = ReadmeVersion { oid: Some(file.oid.clone()), ..self.wanted.have.of_nothing() };
        Turn::Found(Readme::Text(text.trim_start_matches('\u{FEFF}').into(), version))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::github::RepoName;
    use crate::github::fixtures::entry;

    /// Paths with their texts. A text that starts with `../` is the target of a symbolic link.
    type Files<'a> = &'a [(&'a str, &'a str)];

    fn object(files: Files<'_>, path: &str) -> Value {
        if let Some((_, text)) = files.iter().find(|file| file.0 == path) {
            return json!({"oid": text, "text": text});
        }
        let prefix = if path.is_empty() { String::new() } else { format!("{path}/") };
        let mut entries = Vec::new();
        for (rest, text) in files.iter().filter_map(|(path, text)| Some((path.strip_prefix(&prefix)?, text)))
        {
            entries.push(match rest.split_once('/') {
                Some((name, _)) => entry(name, 0o040_000, object(files, name)["oid"].as_str().unwrap()),
                None => entry(rest, if text.starts_with("../") { 0o120_000 } else { 0o100_644 }, text),
            });
        }
        if entries.is_empty() {
            Value::Null
        } else {
            json!({"oid": json!(entries).to_string(), "entries": entries})
        }
    }

    /// The outcome, the paths that were looked up, and the version to keep.
    fn hunt(files: Files<'_>, have: &ReadmeVersion) -> (String, Vec<String>, ReadmeVersion) {
        let name = RepoName::parse("a/b").unwrap();
        let mut hunt = Hunt::new(Wanted { key: 1, name, node_id: Some("R".into()), have: have.clone() });
        let mut asked = Vec::new();
        loop {
            let paths = hunt.question().1;
            asked.extend(paths.iter().map(|&path| path.to_owned()));
            let objects: Value = paths.iter().map(|path| object(files, path)).collect();
            match hunt.learn(&serde_json::from_value::<Vec<_>>(objects).unwrap()) {
                Turn::Continue => {}
                Turn::Found(Readme::Text(text, version)) => return (text, asked, version),
                Turn::Found(readme) => return (format!("{readme:?}"), asked, hunt.wanted.have),
                Turn::Stuck => return ("REST".into(), asked, hunt.wanted.have),
            }
        }
    }

    const ROOT: (&str, &str) = ("README.md", "root\n");
    const WORKFLOW: (&str, &str) = (".github/test.yml", "on: push\n");

    #[test]
    fn a_first_fetch_finds_what_github_shows() {
        let cases: [(Files<'_>, &str, usize); 10] = [
            (&[ROOT, WORKFLOW], "root\n", 2),
            (&[ROOT, (".github/README.de.md", "deutsch\n")], "root\n", 2),
            (&[ROOT, (".github/README", "github\n")], "github\n", 3),
            (&[("README.md", "one line")], "one line", 4),
            (&[("readme.rst", "rst\n"), ("docs/README.md", "docs\n")], "rst\n", 4),
            (&[WORKFLOW, ("docs/README.md", "docs\n")], "docs\n", 5),
            (&[WORKFLOW, ("src/README.md", "deep\n")], "Missing", 3),
            (&[("README.md", "../shared/README.md")], "REST", 3),
            (&[("README.en.md", "english\n")], "REST", 3),
            (&[], "REST", 3),
        ];
        for (files, expected, look_ups) in cases {
            let (outcome, asked, _) = hunt(files, &ReadmeVersion::default());
            assert_eq!((outcome.as_str(), asked.len()), (expected, look_ups), "{files:?}: {asked:?}");
        }
    }

    #[test]
    fn a_later_fetch_misses_no_change_and_costs_one_look_up_without_any() {
        let (.., have) = hunt(&[ROOT, WORKFLOW], &ReadmeVersion::default());
        let cases: [(Files<'_>, &str, &[&str]); 5] = [
            (&[ROOT, WORKFLOW, ("main.rs", "")], "Unchanged", &[""]),
            (&[("README.md", "new\n"), WORKFLOW], "new\n", &["", "README.md"]),
            (
                &[ROOT, WORKFLOW, (".github/README.md", "new\n")],
                "new\n",
                &["", ".github", ".github/README.md"],
            ),
            (&[WORKFLOW, ("docs/README.md", "root\n")], "Unchanged", &["", "docs"]),
            (&[WORKFLOW], "Missing", &[""]),
        ];
        for (files, expected, paths) in cases {
            let (outcome, asked, _) = hunt(files, &have);
            assert_eq!(outcome, expected, "{files:?}");
            assert_eq!(asked, paths, "{files:?}");
        }
    }

    #[test]
    fn a_version_from_format_1_is_checked_without_fetching_its_text() {
        let old =
            serde_json::from_value(json!({"oid": "root\n", "etag": null, "last_modified": null})).unwrap();
        let (outcome, asked, learnt) = hunt(&[ROOT, WORKFLOW], &old);
        assert_eq!((outcome.as_str(), asked.len()), ("Unchanged", 2));
        assert_eq!(hunt(&[ROOT, WORKFLOW], &learnt).1, [""]);
    }

    #[test]
    fn a_file_that_lost_its_text_on_the_way_is_left_to_rest() {
        let turn = |size| {
            let name = RepoName::parse("a/b").unwrap();
            let mut hunt = Hunt::new(Wanted { key: 1, name, node_id: None, have: ReadmeVersion::unknown() });
            hunt.step = Step::Read { path: USUAL_NAME.into(), size };
            hunt.learn(&[Some(Object { oid: "new".into(), entries: None, text: Some(String::new()) })])
        };
        assert_eq!(turn(900), Turn::Stuck);
        assert!(matches!(turn(0), Turn::Found(Readme::Text(text, _)) if text.is_empty()));
    }
}
