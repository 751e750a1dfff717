//! Files that are missing, old, new, foreign or damaged.

use std::fs;

use rusqlite::Connection;
use serde_json::json;

use crate::support::{User, items, library, names, reply};

const COMMANDS: [&str; 5] = ["sync", "readmes", "embed", "search x", "list"];

#[test]
fn a_missing_library_says_how_to_make_one() {
    let user = User::offline();
    for command in ["search x", "list", "stats", "export", "embed"] {
        user.run(&format!("stars {command}")).fails("E_LIBRARY", "stars sync");
    }
    assert!(!user.path("data").exists());
}

/// The fixture was written by the first release, and is never made again.
#[test]
fn a_format_1_library_opens_whole() {
    let (user, mut bytes) = (User::offline(), Vec::new());
    std::io::copy(&mut flate2::read::GzDecoder::new(&include_bytes!("format-1.sqlite3.gz")[..]), &mut bytes)
        .unwrap();
    user.write("old.db", bytes);
    let read = |line: &str| user.json(&format!("stars {line} --db old.db"));
    let stats = read("stats");
    assert_eq!([&stats["count"], &stats["readmes"], &stats["embedded"]], [3, 2, 3]);
    assert_eq!(names(&read("search streaming --mode keyword")), ["a/tune"]);
    assert_eq!(names(&read("similar a/tune")), ["a/chord", "a/ledger"]);
    assert_eq!(read("show a/tune")["readme"], "# tune\n\nStreams songs from your own server.");
    assert_eq!(read("diff --since 1y")["removed"][0]["full_name"], "a/gone");
}

#[test]
fn a_foreign_newer_or_damaged_file_is_refused_and_left_as_it_was() {
    let (_github, user) = library(&[("x", "")]);
    let altered =
        |name: &str, sql: &str| Connection::open(user.path(name)).unwrap().execute_batch(sql).unwrap();
    user.write("text.db", "my notes");
    altered("other.db", "CREATE TABLE notes (text); PRAGMA user_version = 1");
    user.run("stars sync --db newer.db").ok();
    let whole = fs::read(user.path("newer.db")).unwrap();
    altered("newer.db", "PRAGMA user_version = 3");
    user.write("cut.db", &whole[..whole.len() / 2]);
    user.write("overwritten.db", [&whole[..16_384], &vec![0xAB; whole.len() - 16_384]].concat());

    for (name, reason) in [
        ("text.db", "not a star library"),
        ("other.db", "not a star library"),
        ("newer.db", "format version 3"),
        ("cut.db", "damaged"),
        ("overwritten.db", "damaged"),
    ] {
        let before = fs::read(user.path(name)).unwrap();
        for command in COMMANDS {
            user.run(&format!("stars {command} --db {name}")).fails("E_LIBRARY", reason);
        }
        assert!(fs::read(user.path(name)).unwrap() == before, "{name} changed");
    }
}

#[test]
fn another_accounts_library_is_refused() {
    let (github, user) = library(&[("x", "")]);
    user.run("stars sync --db mine.db").ok();
    user.run("stars sync --db mine.db --user friend").fails("E_LIBRARY", "another account");
    github.always("/v3/user", reply(200, &[], json!({"id": 2, "login": "fictional-you"})));
    user.run("stars sync --db mine.db").fails("E_LIBRARY", "another account");
    assert_eq!(items(&user.json("stars list --db mine.db")).len(), 1);
}

/// A limit on file size fails writes as a full disk does, and needs no privileges.
#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_a_library_that_opens_and_a_sync_that_resumes() {
    let github = crate::support::GitHub::new(600, 600);
    let user = User::of(&github);
    let sync = user.command("stars sync --with-readmes");
    let mut limited = std::process::Command::new("/bin/sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 1200; exec \"$@\"", "sh"])
        .arg(sync.get_program())
        .args(sync.get_args());
    limited.env_clear().envs(sync.get_envs().filter_map(|(name, value)| Some((name, value?))));
    crate::support::Ran::from(limited.output().unwrap()).fails("E_LIBRARY", "free space");
    assert!((1..600).contains(&user.json("stars stats")["count"].as_u64().unwrap()));
    assert_eq!(user.json("stars sync --with-readmes")["count"], 600);
}
