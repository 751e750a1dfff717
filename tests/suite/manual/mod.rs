//! Help, and the docs that must agree with the binary.

mod completion;
#[cfg(unix)]
mod examples;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{User, assert_has};

fn page(name: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// The README and everything under `docs`.
fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([root.join("README.md")])
        .collect()
}

#[test]
fn help() {
    snapshot!(
        "help",
        User::offline().transcript(&["", "--help", "search --help", "help stars", "stars sync -h"])
    );
}

#[test]
fn the_reference_is_current() {
    let generated = User::offline().run("--generate-manual markdown").ok();
    assert!(
        generated == page("docs/reference.md"),
        "run: cargo run -- --generate-manual markdown > docs/reference.md"
    );
}

#[test]
fn the_output_in_the_readme_is_real() {
    let readme = page("README.md");
    let (_, block) = readme.split_once("```console\n$ gitquarry --demo ").unwrap();
    let (line, shown) = block.split_once("```").unwrap().0.split_once('\n').unwrap();
    let printed = User::demo().run(line).ok();
    shown.split("…\n").for_each(|part| assert_has(&printed, part));
}

#[test]
fn every_link_leads_somewhere_and_the_readme_to_every_page() {
    for path in pages() {
        let text = page(&path);
        let prose: String =
            text.split("```").step_by(2).flat_map(|prose| prose.split('`').step_by(2)).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let linked = if file.is_empty() { path.clone() } else { path.with_file_name("").join(file) };
            assert!(linked.exists(), "{} links to {target}", path.display());
            let is_anchor = |heading: &str| {
                let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                words.replace(|c: char| !c.is_alphanumeric() && c != '-', "") == anchor
            };
            assert!(
                anchor.is_empty() || page(linked).lines().any(is_anchor),
                "{} links to {target}",
                path.display()
            );
        }
        if !path.ends_with("README.md") {
            assert_has(&page("README.md"), &format!("(docs/{})", path.file_name().unwrap().display()));
        }
    }
}
