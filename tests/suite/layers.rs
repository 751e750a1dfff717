//! The arrows of `docs/architecture.md` point one way only.

use std::fs;
use std::path::{Path, PathBuf};

/// Each layer of `src`, the layers that it may use, and what else it must know nothing of.
const LAYERS: &[(&str, &[&str], &[&str])] = &[
    ("cli", &["form", "view", "app"], &["rmcp", "hyper", "ratatui"]),
    ("serve", &["form", "view", "app"], &["lexopt", "ratatui"]),
    ("browse", &["form", "view", "app"], &["lexopt", "rmcp", "hyper"]),
    ("form", &["view", "app"], &["lexopt", "rmcp", "interpreter"]),
    ("view", &["app"], &["lexopt", "rmcp", "hyper", "tokio", "Call", "Reader"]),
    ("app", &[], &["lexopt", "rmcp", "println", "eprintln"]),
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| if path.is_dir() { sources(&path) } else { vec![path] };
    paths.flat_map(below).filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// What `code`, in a module `depth` levels below the crate's root, uses that its layer may not.
fn trespasses(layer: &str, depth: usize, code: &str) -> Vec<String> {
    let (_, allowed, strangers) = LAYERS.iter().find(|(name, ..)| *name == layer).unwrap();
    let code: String =
        code.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    // A run of `super` is another way to the root.
    let code = code.replace(&"super::".repeat(depth + 1), "crate::");
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut found = Vec::new();
    for (start, _) in code.match_indices("crate::") {
        let path = &code[start + "crate::".len()..];
        let group =
            path.strip_prefix('{').map(|inside| inside.split_once(';').map_or(inside, |(group, _)| group));
        let words: Vec<&str> = match group {
            Some(group) => group.split(|c| !is_word(c)).collect(),
            None => path.split(|c| !is_word(c)).take(1).collect(),
        };
        let is_forbidden = |word: &&str| {
            *word != layer && !allowed.contains(word) && LAYERS.iter().any(|(name, ..)| name == word)
        };
        found.extend(words.into_iter().filter(is_forbidden).map(String::from));
    }
    for stranger in *strangers {
        let stands_alone = |(at, _): (usize, &str)| {
            !code[..at].ends_with(is_word) && !code[at + stranger.len()..].starts_with(is_word)
        };
        if code.match_indices(stranger).any(stands_alone) {
            found.push((*stranger).into());
        }
    }
    found
}

#[test]
fn no_layer_uses_one_beside_or_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for path in sources(&root) {
        let parts: Vec<_> =
            path.strip_prefix(&root).unwrap().iter().map(|part| part.to_str().unwrap()).collect();
        let [layer, inside @ ..] = &parts[..] else { unreachable!() };
        if !["main.rs", "lib.rs", "fuzzing.rs"].contains(layer) {
            let depth = inside.iter().filter(|part| **part != "mod.rs").count();
            let code = fs::read_to_string(&path).unwrap();
            assert_eq!(trespasses(layer, depth, &code), [""; 0], "{}", path.display());
        }
    }
}

#[test]
fn each_way_to_name_a_layer_is_seen() {
    for code in ["use crate::view::Code;", "use crate::{app, view};", "super::super::view::say()"] {
        assert_eq!(trespasses("app", 1, code), ["view"], "{code}");
    }
    assert_eq!(trespasses("view", 1, "fn f(call: &Call, caller: Caller) {}"), ["Call"]);
}
