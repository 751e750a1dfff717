//! Whole listings and searches, without sockets: what they find, and the requests that they take.

use std::sync::{Arc, Mutex};

use interpreter::github::{Client, Transport};
use planner::github::{Host, Token};
use planner::inside::{CodeOptions, Findings, Listing, Tree, TreeOptions};
use proptest::prelude::*;

use super::Project;
use super::project::needle;
use crate::support::{rehearse, seeded};

/// The tree, and how many requests it took.
fn list(project: &Project, options: &TreeOptions) -> (Tree, usize) {
    let mut requests = 0;
    let tree = rehearse(Listing::new(project.revision(), options.selection().unwrap()), 0, |_, request| {
        requests += 1;
        Ok(project.answer(&request))
    });
    (tree.unwrap(), requests)
}

/// The findings in the files that `glob` admits, and one letter for each request: Tree, Blob, Archive or Download.
fn search(project: &Project, glob: Option<&str>) -> (Findings, String) {
    let requests = Arc::new(Mutex::new(String::new()));
    let (served, log) = (project.clone(), Arc::clone(&requests));
    let transport = Transport::memory(move |request| {
        let kinds = [("/trees/", 'T'), ("/blobs/", 'B'), ("/tarball/", 'A'), ("/_codeload/", 'D')];
        log.lock()
            .unwrap()
            .extend(kinds.iter().find(|(part, _)| request.uri().path().contains(part)).map(|kind| kind.1));
        Ok(served.answer(&request))
    });
    let mut client =
        Client::new(Host::parse("github.example").unwrap(), Token::parse("t").unwrap(), transport);
    let paths = glob.into_iter().map(String::from).collect();
    let query = CodeOptions { paths, limit: Some(1000), ..needle() }.query().unwrap();
    let revision = project.revision();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    let findings =
        runtime.block_on(interpreter::inside::search_code(&mut client, &revision, &query, &|_| {}));
    (findings.unwrap(), requests.lock().unwrap().clone())
}

#[test]
fn a_tree_that_cannot_be_completed_in_a_hundred_requests_says_so() {
    let project = Project { tree_limit: Some(50), ..Project::generated(120, 120) };
    let (tree, requests) = list(&project, &TreeOptions::default());
    // The root takes two requests, and each of the others brings the one file of a folder.
    assert_eq!((tree.truncated, requests, tree.entries.len()), (true, 100, 120 + 98));
}

#[test]
fn a_cut_tree_is_completed_only_where_the_wanted_entries_can_be() {
    let project = Project { tree_limit: Some(50), ..Project::generated(240, 120) };
    for (options, expected) in [
        (TreeOptions { paths: vec!["dir119/*".into()], ..TreeOptions::default() }, (2, 3)),
        (TreeOptions { depth: Some(1), ..TreeOptions::default() }, (120, 1)),
    ] {
        let (tree, requests) = list(&project, &options);
        assert_eq!((tree.entries.len(), requests), expected);
        assert!(!tree.truncated);
    }
}

#[test]
fn single_blobs_are_fetched_only_when_they_are_cheaper_than_the_archive() {
    let small = Project::generated(300, 30);
    let large = Project { kilobytes: 500_000, ..small.clone() };
    let cut = Project { tree_limit: Some(100), ..large.clone() };
    for (project, glob, matches, expected) in [
        (&small, None, 300, "TAD"),
        (&small, Some("*/file007.rs"), 1, "TB"),
        (&small, Some("dir007"), 10, "TAD"),
        (&small, Some("*.py"), 0, "T"),
        (&large, Some("dir007"), 10, "TBBBBBBBBBB"),
        (&large, Some("*.rs"), 300, "TAD"),
        (&cut, Some("*.rs"), 300, "TAD"),
        (&cut, Some("dir029/file299.rs"), 1, "TTTB"),
        (&cut, Some("*/file299.rs"), 1, "TTAD"),
    ] {
        let (findings, requests) = search(project, glob);
        assert_eq!((findings.matches.len(), requests.as_str()), (matches, expected), "{glob:?}");
    }
}

#[test]
fn blobs_and_the_archive_give_the_same_findings() {
    let huge = vec![b'x'; 1_000_001];
    let files: [(&str, &[u8]); 5] =
        [("a-b", b"needle"), ("a/b", b"\xE9needle\r\n"), ("a0", b"needle\0"), ("big", &huge), ("c", b"")];
    let project = Project { kilobytes: 500_000, ..Project::of(&files) };
    let (by_blobs, requests) = search(&project, Some("*"));
    assert_eq!(requests, "TBBBB");
    assert_eq!(by_blobs, search(&project, None).0);
}

#[test]
fn what_the_archive_leaves_out_is_fetched_or_named() {
    let project = Project { export_ignore: Some("dir001"), ..Project::generated(30, 10) };
    let (findings, requests) = search(&project, Some("*.rs"));
    assert_eq!((findings.matches.len(), findings.left_out.len(), requests.as_str()), (30, 0, "TADBBB"));

    let (findings, _) = search(&project, None);
    assert_eq!((findings.matches.len(), findings.left_out), (27, vec!["dir001".into()]));

    let (findings, _) =
        search(&Project { export_ignore: Some("dir001"), ..Project::generated(100, 2) }, Some("*.rs"));
    assert_eq!((findings.searched_files, findings.skipped_files, findings.left_out.len()), (50, 50, 50));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_completed_tree_equals_the_one_that_was_never_cut(
        paths in prop::collection::btree_set("([ab]-?/){0,3}[ab]\\.[cd]", 1..20),
        tree_limit in 0..12_usize,
        globs in prop::collection::vec("a/\\*|\\*\\.c|b|a-/b/|a/\\?/\\*", 0..3),
        depth in prop::option::of(1..4_usize),
    ) {
        let whole = Project { files: paths.into_iter().map(|path| (path, vec![])).collect(), ..Project::default() };
        let cut = Project { tree_limit: Some(tree_limit), ..whole.clone() };
        let options = TreeOptions { paths: globs, contains: None, depth };
        prop_assert_eq!(list(&cut, &options).0, list(&whole, &options).0);
    }
}
