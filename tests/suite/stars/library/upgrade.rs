//! Libraries of format 1. The fixture was written by the first release, and is never made again.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::sync::Mutex;

use interpreter::stars::library::Watch;
use interpreter::stars::{Error, LibraryProblem, Location};
use interpreter::{Event, Stop};
use planner::Phase;
use planner::github::Host;
use rusqlite::Connection;

use super::{files_in, set_read_only};
use crate::support::{User, names};

const OLD: &str = "lib/old.db";
const COPY: &str = "lib/old.db.format-1.bak";

fn format_1() -> Vec<u8> {
    let mut bytes = Vec::new();
    flate2::read::GzDecoder::new(&include_bytes!("format-1.sqlite3.gz")[..]).read_to_end(&mut bytes).unwrap();
    bytes
}

fn user_with_format_1() -> User {
    let user = User::offline();
    user.write(OLD, format_1());
    user
}

fn location(user: &User) -> Location {
    with!(Location::new(user.path("data"), Host::default()), file = Some(user.path(OLD)))
}

/// The format of a library, and how many vectors it has.
fn state(path: &Path) -> (i64, i64) {
    let sql = "SELECT (SELECT * FROM pragma_user_version), count(*) FROM passages";
    Connection::open(path).unwrap().query_row(sql, [], |row| row.try_into()).unwrap()
}

#[track_caller]
fn assert_opens_whole(user: &User, path: &str) {
    let read = |line: &str| user.json(&format!("stars {line} --db {path}"));
    let stats = read("stats");
    assert_eq!([&stats["count"], &stats["readmes"], &stats["embedded"]], [3, 2, 3]);
    assert_eq!(names(&read("search streaming --mode keyword")), ["a/tune"]);
    assert_eq!(names(&read("similar a/tune")), ["a/chord", "a/ledger"]);
    assert_eq!(read("show tune")["readme"], "# tune\n\nStreams songs from your own server.");
    assert_eq!(read("diff --since 1y")["removed"][0]["full_name"], "a/gone");
}

#[test]
fn a_format_1_library_opens_whole_and_a_copy_is_kept() {
    let user = user_with_format_1();
    let (_, vectors) = state(&user.path(OLD));
    user.run(&format!("stars list --db {OLD}")).warns("old.db.format-1.bak");
    assert_opens_whole(&user, OLD);
    assert_eq!(files_in(&user.path("lib")), ["old.db", "old.db.format-1.bak", "old.db.lock"]);
    assert_eq!([state(&user.path(COPY)), state(&user.path(OLD))], [(1, vectors), (2, vectors)]);
    assert_opens_whole(&user, COPY);
}

#[test]
fn the_copy_replaces_nothing() {
    let user = user_with_format_1();
    user.write(COPY, "mine");
    user.run(&format!("stars tag tune music --db {OLD}")).ok();
    assert_eq!(fs::read(user.path(COPY)).unwrap(), b"mine");
    assert_eq!(state(&user.path("lib/old.db.format-1.2.bak")).0, 1);
}

#[test]
fn readers_that_start_together_upgrade_once() {
    let user = user_with_format_1();
    let readers: Vec<_> =
        (0..4).map(|_| user.command(&format!("stars stats --db {OLD}")).spawn().unwrap()).collect();
    for reader in readers {
        crate::support::Ran::from(reader.wait_with_output().unwrap()).ok();
    }
    assert_eq!(files_in(&user.path("lib")).iter().filter(|name| name.ends_with(".bak")).count(), 1);
}

#[test]
fn a_library_that_cannot_be_upgraded_is_left_alone_and_a_backup_of_it_opens() {
    let user = user_with_format_1();
    let older_sync = File::create(user.path("lib/old.db.lock")).unwrap();
    older_sync.lock().unwrap();
    user.run(&format!("stars list --db {OLD}")).fails("E_LIBRARY", "an older gitquarry is writing");
    drop(older_sync);

    set_read_only(&user.path(OLD), true);
    user.run(&format!("stars list --db {OLD}")).fails("E_LIBRARY", "stars backup");
    user.run(&format!("stars backup mine.db --db {OLD}")).ok();
    assert_opens_whole(&user, "mine.db");
    assert!(fs::read(user.path(OLD)).unwrap() == format_1());
    assert_eq!(files_in(&user.path("lib")), ["old.db", "old.db.lock"]);
}

#[test]
fn another_accounts_library_is_not_upgraded() {
    let github = crate::support::GitHub::new(1, 1);
    let user = User::of(&github);
    user.write(OLD, format_1());
    for command in ["sync", "list --user friend", "tag tune x --user friend"] {
        user.run(&format!("stars {command} --db {OLD}")).fails("E_LIBRARY", "another account");
    }
    assert!(fs::read(user.path(OLD)).unwrap() == format_1());
}

#[test]
fn an_upgrade_that_is_stopped_or_killed_has_not_happened() {
    let user = user_with_format_1();
    let stop = Stop::default();
    let wrecks = Mutex::new(Vec::new());
    // A kill leaves the files as they are at that moment.
    let observer = |event| {
        let Event::Progress(progress) = event else { return };
        assert_eq!(progress.phase, Phase::Upgrading);
        let mut wrecks = wrecks.lock().unwrap();
        let wreck = format!("wreck-{}", wrecks.len());
        for name in files_in(&user.path("lib")).iter().filter(|name| !name.ends_with("-shm")) {
            user.write(&format!("{wreck}/{name}"), fs::read(user.path("lib").join(name)).unwrap_or_default());
        }
        wrecks.push(wreck);
        if progress.total.is_some() {
            stop.request();
        }
    };
    let stopped = location(&user).upgrade(&Watch::new(&observer, &stop));
    assert!(matches!(stopped, Err(Error::Library { problem: LibraryProblem::Stopped, .. })), "{stopped:?}");
    assert!(fs::read(user.path(OLD)).unwrap() == format_1());
    assert_eq!(files_in(&user.path("lib")), ["old.db", "old.db.lock"]);

    for wreck in wrecks.into_inner().unwrap() {
        assert_opens_whole(&user, &format!("{wreck}/old.db"));
        assert_eq!(files_in(&user.path(&wreck)), ["old.db", "old.db.format-1.bak", "old.db.lock"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_upgrade_on_a_full_disk_happens_wholly_or_not_at_all() {
    let size = format_1().len() as u32 / 512;
    let formats = [size / 2, size + 1, size * 8].map(|blocks| {
        let user = user_with_format_1();
        let ran = super::run_on_a_full_disk(&user, blocks, &format!("stars stats --db {OLD}"));
        let (format, _) = state(&user.path(OLD));
        if format == 1 {
            ran.fails("E_LIBRARY", "free space");
            assert_eq!(files_in(&user.path("lib")), ["old.db", "old.db.lock"]);
        }
        assert_opens_whole(&user, OLD);
        format
    });
    assert!(matches!(formats, [1, _, 2]), "{formats:?}");
}
