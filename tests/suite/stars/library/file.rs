//! Files that are missing, new, foreign, read-only or damaged, and copies of them.

use std::fs;

use rusqlite::Connection;
use serde_json::json;

use super::{files_in, marks, set_read_only};
use crate::support::{Act, GitHub, User, items, library, parameter, reply};

const COMMANDS: [&str; 7] = ["sync", "readmes", "embed", "search x", "list", "tag x y", "backup copy.db"];

#[test]
fn a_missing_library_says_how_to_make_one() {
    let user = User::offline();
    for command in
        ["search x", "list", "stats", "export", "embed", "note x y", "tags", "review", "backup copy.db"]
    {
        user.run(&format!("stars {command}")).fails("E_LIBRARY", "stars sync");
    }
    assert!(!user.path("data").exists());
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

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_a_library_that_opens_and_a_sync_that_resumes() {
    let github = GitHub::new(600, 600);
    let user = User::of(&github);
    super::run_on_a_full_disk(&user, 2400, "stars sync --with-readmes").fails("E_LIBRARY", "free space");
    assert!((1..=600).contains(&user.json("stars stats")["count"].as_u64().unwrap()));
    assert_eq!(user.json("stars sync --with-readmes")["count"], 600);

    super::run_on_a_full_disk(&user, 100, "stars backup copies/x.db")
        .fails("E_LIBRARY", "copy cannot be written");
    assert_eq!(files_in(&user.path("copies")), [""; 0]);
}

#[test]
fn making_a_library_harms_no_file_beside_it() {
    let (_github, user) = library(&[("x", "")]);
    let neighbours =
        ["x.db.lock", "x.db.new", "x.db.new-wal"].map(|name| user.write(&format!("lib/{name}"), "mine"));
    user.run("stars sync --db lib/x.db").ok();
    assert_eq!(neighbours.map(|path| fs::read(path).unwrap()), [b"mine"; 3]);
    assert_eq!(files_in(&user.path("lib")).len(), 4);
}

/// A user whose first sync has saved one page of stars, and is waiting for the next.
fn stalled_sync() -> (GitHub, User, std::process::Child) {
    let github = GitHub::new(150, 150);
    github.rule(|request, _| (parameter(request, "page").as_deref() == Some("2")).then_some(Act::Stall));
    let user = User::of(&github);
    let sync = user.command("stars sync --db lib/x.db").spawn().unwrap();
    github.await_requests(3);
    (github, user, sync)
}

#[cfg(unix)]
#[test]
fn a_sync_that_is_told_to_end_leaves_one_whole_file() {
    for signal in ["TERM", "HUP"] {
        let (_github, user, mut sync) = stalled_sync();
        crate::support::signal(&sync, signal);
        sync.wait().unwrap();
        assert_eq!(files_in(&user.path("lib")), ["x.db", "x.db.lock"], "{signal}");
        assert_eq!(user.json("stars stats --db lib/x.db")["count"], 100);
    }
}

#[test]
fn notes_and_backups_work_while_a_sync_runs_and_every_reader_says_that_it_has_not_finished() {
    let (_github, user, mut sync) = stalled_sync();
    let star = user.json("stars list --db lib/x.db")["items"][0]["full_name"].as_str().unwrap().to_owned();
    user.run(&format!("stars note {star} meanwhile --db lib/x.db")).ok();
    user.run("stars backup copy.db --db lib/x.db").ok();
    sync.kill().and_then(|()| sync.wait()).unwrap();

    assert_eq!(user.json("stars stats --db copy.db")["count"], 100);
    assert_eq!(marks(&user, &format!("{star} --db copy.db")), json!(["meanwhile", []]));
    let show = format!("show {star}");
    for command in
        ["search x", "list", &show, "stats", "export", "diff --since 1y", "tags", "lists", "review"]
    {
        user.run(&format!("stars {command} --db copy.db")).warns("may be missing");
    }
}

#[test]
fn a_backup_overwrites_nothing() {
    let (_github, user) = library(&[("x", "")]);
    for taken in [user.write("empty", ""), user.write("full", "mine"), user.path("data")] {
        user.run(&format!("stars backup '{}'", taken.display())).fails("E_LIBRARY", "already at this path");
    }
    assert_eq!(fs::read(user.path("full")).unwrap(), b"mine");
    user.run("stars backup new/x.db").ok();
    assert_eq!(files_in(&user.path("new")), ["x.db"]);
    assert_eq!(user.json("stars sync --db new/x.db")["added"], 0);
}

#[test]
fn a_read_only_library_is_read_with_its_log_and_gains_no_file() {
    let (_github, user, mut sync) = stalled_sync();
    sync.kill().and_then(|()| sync.wait()).unwrap();
    fs::remove_file(user.path("lib/x.db-shm")).unwrap();

    for files in [&["x.db", "x.db-wal", "x.db.lock"][..], &["x.db", "x.db.lock"]] {
        set_read_only(&user.path("lib/x.db"), true);
        assert_eq!(user.json("stars stats --db lib/x.db")["count"], 100);
        user.run("stars tag a x --db lib/x.db").fails("E_LIBRARY", "read-only");
        assert_eq!(files_in(&user.path("lib")), files);
        set_read_only(&user.path("lib/x.db"), false);
        user.run("stars stats --db lib/x.db").ok();
    }
}

#[test]
fn a_read_only_file_that_an_earlier_release_left_does_not_block_a_write() {
    let (_github, user) = library(&[("x", "")]);
    user.run("stars backup lib/x.db").ok();
    set_read_only(&user.write("lib/x.db-shm", [0; 32_768]), true);
    user.run("stars tag x y --db lib/x.db").ok();
    assert_eq!(files_in(&user.path("lib")), ["x.db"]);
}

#[test]
fn a_missing_table_is_damage_but_a_refused_statement_is_not() {
    let (_github, user) = library(&[("x", "")]);
    for (name, sql, reason) in [
        ("a.db", "DROP TABLE notices", "damaged (the table notices is missing)"),
        (
            "b.db",
            "CREATE TRIGGER no BEFORE INSERT ON tags BEGIN SELECT raise(ABORT, 'no'); END",
            "a query of the library failed",
        ),
    ] {
        user.run(&format!("stars backup {name}")).ok();
        Connection::open(user.path(name)).unwrap().execute_batch(sql).unwrap();
        user.run(&format!("stars tag x y --db {name}")).fails("E_LIBRARY", reason);
    }
}

#[test]
fn notes_and_tags_are_rescued_from_a_damaged_library() {
    let (_github, user) = library(&[("x", "")]);
    user.run("stars backup hurt.db").ok();
    user.run("stars note x precious --db hurt.db").ok();
    user.run("stars tag x kept --db hurt.db").ok();
    let sql = "SELECT rootpage FROM sqlite_schema WHERE name = 'stars'";
    let page: u32 =
        Connection::open(user.path("hurt.db")).unwrap().query_row(sql, [], |row| row.get(0)).unwrap();
    let mut bytes = fs::read(user.path("hurt.db")).unwrap();
    bytes[(page as usize - 1) * 16_384..][..16_384].fill(0xAB);
    bytes.truncate(bytes.len() - 16_384);
    user.write("hurt.db", &bytes);

    user.run("stars export --format json --db hurt.db").fails("E_LIBRARY", "stars import");
    user.run("stars import hurt.db").ok();
    assert_eq!(marks(&user, "x"), json!(["precious", ["kept"]]));
    assert!(fs::read(user.path("hurt.db")).unwrap() == bytes);
}
