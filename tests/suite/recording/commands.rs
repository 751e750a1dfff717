//! Recording and replaying, as a user does it.

use std::fs;

use crate::inside::{LINK_TOKEN, Project};
use crate::support::{Act, GitHub, Ran, TOKEN, User, assert_has, reply};

/// Someone else, years later, with the recording of `author` and with no token and no GitHub.
fn auditor(author: &User) -> User {
    let auditor = User::offline().with("GITQUARRY_NOW", "2031-01-01T00:00:00Z");
    auditor.write("run", fs::read(author.path("run")).unwrap());
    auditor
}

/// Records `line`, and checks that a replay says the same and that the file has no secret.
#[track_caller]
fn round_trip(user: &User, line: &str) -> Ran {
    let recorded = user.run(&format!("{line} --record run"));
    let replayed = auditor(user).run(&format!("{line} --replay run"));
    assert_eq!(format!("{replayed:?}"), format!("{recorded:?}"), "{line}");
    let file = fs::read_to_string(user.path("run")).unwrap();
    assert!(
        [TOKEN, LINK_TOKEN, "_codeload", "_archive"].iter().all(|secret| !file.contains(secret)),
        "{file}"
    );
    recorded
}

#[test]
fn every_command_that_reads_github_replays_to_the_same_bytes() {
    let github = GitHub::new(300, 0);
    let user = User::of(&github).with("GITQUARRY_NOW", "");
    let name = github.name(0);
    for line in [
        "search terminal --probe-code TODO --limit 2".to_owned(),
        "search terminal --mode discover --depth deep --readme --concurrency 4 --explain --format json"
            .to_owned(),
        format!("inspect {name} --readme"),
        format!("tree {name}"),
        format!("code {name} load_config --path 'src/main.*'"),
    ] {
        assert_ne!(round_trip(&user, &line).ok(), "");
    }
}

#[test]
fn runs_that_retried_or_failed_replay_as_they_went() {
    let github = GitHub::new(50, 0);
    let user = User::of(&github);
    github.script("/search/", [Act::Cut]);
    round_trip(&user, "search terminal").ok();
    github.script("/search/", [reply(429, &[("retry-after", "3600")], "")]);
    round_trip(&user, "search terminal").fails("E_RATE_LIMITED", "try again after");
    round_trip(&user, "inspect no/such").fails("E_NOT_FOUND", "no/such");
}

#[test]
fn a_reply_that_is_missing_is_named() {
    let github = GitHub::new(300, 0);
    let user = User::of(&github);
    let line = "search terminal --mode discover --rank query";
    user.run(&format!("{line} --record run")).ok();
    let auditor = auditor(&user);

    let table = auditor.run(&format!("{line} --format table --replay run"));
    assert_eq!((table.ok(), table.stderr), (user.run(&format!("{line} --format table")).ok(), String::new()));
    let json = auditor.run(&format!("{line} --format json --replay run"));
    assert_has(&json.warns("first because the recording has no reply to POST /api/graphql"), "\"items\"");
    let other = auditor.run("search parser --replay run");
    other.fails("E_HTTP", "the recording has no reply to GET /api/v3/search/repositories?q=parser");
}

#[test]
fn an_archive_is_recorded_as_far_as_it_was_read() {
    let api = GitHub::new(1, 0);
    let _storage = Project::generated(300, 3).serve(&api);
    let user = User::of(&api);
    round_trip(&user, "code acme/old needle --limit 1000").ok();
    let other = auditor(&user).json("code acme/old 'needle(7)' --replay run");
    assert_eq!(other["total_count"], 1);

    // Noise does not compress, so the search meets its limit long before this archive ends.
    let mut noise = vec![0; 3 << 20];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    let api = GitHub::new(1, 0);
    let _storage = Project::of(&[("a", b"needle"), ("b", &noise)]).serve(&api);
    let user = User::of(&api);
    round_trip(&user, "code acme/tool needle --limit 1").ok();
    auditor(&user)
        .run("code acme/tool needle --replay run")
        .fails("E_HTTP", "has only the start of the reply");
}

#[test]
fn nothing_but_a_recording_is_overwritten() {
    let github = GitHub::new(50, 0);
    let user = User::of(&github);
    let notes = user.write("folder/notes", "mine");
    for (path, part) in [
        ("folder/notes", "is not a recording"),
        ("folder", "is not a recording"),
        ("no/run", "cannot record to no/run"),
    ] {
        user.run(&format!("search terminal --record {path}")).fails("E_OUTPUT", part);
    }
    assert_eq!((fs::read_to_string(notes).unwrap().as_str(), github.requests().len()), ("mine", 0));

    let run = user.write("run", "");
    user.run("search terminal --record run").ok();
    let recording = fs::read(&run).unwrap();
    user.run("search terminal --limit 5000 --record run").fails("E_FLAG_CONFLICT", "1,000");
    assert_eq!(fs::read(&run).unwrap(), recording);
}

#[test]
fn a_file_that_cannot_be_replayed_says_why() {
    let user = User::demo();
    user.run("search terminal --record run").ok();
    let text = fs::read_to_string(user.path("run")).unwrap();
    user.write("cut", &text.as_bytes()[..text.len() / 2]);
    user.write("edited", text.replace("terminal", "terminus"));
    user.write("newer", text.replace("recording\":1", "recording\":2"));
    user.write("notes", "mine");
    let lines = ["cut", "edited", "newer", "notes", "run --record other"]
        .map(|rest| format!("search terminal --replay {rest}"));
    snapshot!("recording_errors", user.transcript(&lines.each_ref().map(String::as_str)));
    user.run("search terminal --replay absent").fails("E_CONFIG_IO", "cannot replay absent");
}
