//! `tree` and `code`, as a user runs them.

use serde_json::json;

use super::project::{gzip, sending};
use super::{LINK_TOKEN, Project};
use crate::support::{Act, GitHub, User, assert_has, items, reply};

fn sample() -> Project {
    let minified = format!("{}needle(){}", "a();".repeat(400), "z();".repeat(400));
    Project::of(&[
        ("Cargo.toml", b"[package]\n"),
        ("dist/app.min.js", minified.as_bytes()),
        ("logo.png", b"\x89PNG\0needle"),
        ("src-old.rs", b""),
        ("src/lib.rs", b"mod net;\n\nfn a() {\n\tneedle(1);\n\tneedle(2);\n}\n\n\n// no needle\n"),
        ("src/net/tcp.rs", b"needle, caf\xE9\r\nlast\r\n"),
    ])
}

/// The API's server, the archive's, and a user of the first.
fn serving(project: Project) -> (GitHub, GitHub, User) {
    with_trouble(project, |_, _| {})
}

/// The same, after `trouble` has given the two servers rules that go first.
fn with_trouble(project: Project, trouble: impl FnOnce(&GitHub, &GitHub)) -> (GitHub, GitHub, User) {
    let api = GitHub::new(1, 0);
    let storage = GitHub::new(1, 0);
    trouble(&api, &storage);
    project.serve_from(&api, &storage);
    let user = User::of(&api);
    (api, storage, user)
}

#[test]
fn transcript() {
    let (_api, _storage, user) = serving(sample());
    let transcript = user.with("COLUMNS", "").transcript(&[
        "tree acme/tool",
        "tree acme/old --path '*.rs' --contains src/ --reference 'fix/#7'",
        "tree acme/tool --depth 1 --format table",
        "tree acme/tool --path src/net --format compact",
        "tree acme/tool --path src --depth 2 --format csv",
        "tree acme/tool --path tests",
        "code acme/tool needle",
        "code acme/tool needle --path src --context 1",
        r"code acme/tool 'needle\(\d' --mode regex --format table",
        "code acme/old needle --path '*.rs' --limit 1 --context 1 --format compact",
        "code acme/tool café --context 1 --format csv",
        "code acme/tool absent",
    ]);
    snapshot!("inside", transcript);
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_matches_under_their_files() {
    let (_api, _storage, user) = serving(sample());
    let command =
        user.command("code acme/tool needle --path '*.{rs,png}' --context 1 --no-pager --progress off");
    let mut terminal = crate::terminal::Pty::run(command, 80, 24);
    terminal.end();
    snapshot!("inside_terminal", terminal.text());
}

#[test]
fn mistakes_are_refused_before_a_token_or_a_request_is_needed() {
    let transcript = User::offline().transcript(&[
        "tree a/b --path 'src/[a'",
        "tree a/b --depth 0",
        "tree a/b --reference ../../user",
        "tree https://github.com/a/b",
        "code a/b",
        "code a/b ''",
        "code a/b 'x(' --mode regex",
        "code a/b 'x{999}{999}{999}' --mode regex",
        "code a/b x --path '{a'",
        "code a/b x --limit 0",
        "code a/b x --context 1001",
        "search x --probe-path '[z-a]'",
        "search x --probe-code '*' --probe-mode regex",
        "search x --probe-limit 3",
    ]);
    snapshot!("inside_mistakes", transcript);
}

#[test]
fn an_empty_repository_an_unknown_reference_and_a_missing_repository_are_told_apart() {
    let (_api, _storage, user) = serving(Project::default());
    let (_api, _storage, other) = serving(sample());
    for (command, pattern) in [("tree", ""), ("code", "x")] {
        user.run(&format!("{command} acme/tool {pattern}")).fails("E_NOT_FOUND", "acme/tool is empty");
        user.run(&format!("{command} acme/none {pattern}")).fails("E_NOT_FOUND", "acme/none was not found");
        let unknown = other.run(&format!("{command} acme/tool {pattern} --reference v9"));
        unknown.fails("E_NOT_FOUND", "no branch, tag or commit named \"v9\"");
    }
}

#[test]
fn an_internal_repository_is_read_on_request_and_a_private_one_never() {
    for visibility in ["internal", "private"] {
        let record = json!({"full_name": "acme/tool", "default_branch": "trunk", "private": true, "visibility": visibility});
        let (api, _storage, user) =
            with_trouble(sample(), |api, _| api.always("/acme/hid", reply(200, &[], record)));
        for line in ["tree acme/hid", "code acme/hid needle"] {
            let refused = user.run(line);
            refused.fails("E_NOT_FOUND", "acme/hid was not found");
            assert_eq!(refused.stderr.contains("--include-internal"), visibility == "internal");
            assert_eq!(api.requests().len(), 1);
            let admitted = user.run(&format!("{line} --include-internal"));
            assert_eq!(admitted.status == Some(0), visibility == "internal", "{admitted:?}");
            api.requests();
        }
    }
}

#[test]
fn three_hundred_files_take_four_requests_and_the_token_stays_with_the_api() {
    let (api, storage, user) = serving(Project::generated(300, 30));
    let result = user.json("code acme/tool needle --limit 1000");
    assert_eq!((&result["total_count"], &result["searched_files"]), (&json!(300), &json!(300)));
    assert_eq!(
        api.urls(),
        ["/repos/acme/tool", "/repos/acme/tool/git/trees/trunk", "/repos/acme/tool/tarball/trunk"]
    );
    let [download] = &storage.requests()[..] else { panic!() };
    assert_eq!(download.headers().get("authorization"), None);
}

#[test]
fn a_download_that_breaks_off_starts_again_and_counts_nothing_twice() {
    let trouble = [Act::HangUp, reply(503, &[], ""), Act::Cut];
    let github = GitHub::new(1, 0);
    let line = format!("code {} load_config", github.name(0));
    let whole = User::of(&github).json(&line);
    github.script("/_archive/", trouble);
    assert_eq!(User::of(&github).json(&line), whole);
    assert!(!items(&whole).is_empty());
}

#[test]
fn trouble_with_the_archive_is_an_error_that_never_shows_its_address() {
    let archive = gzip(&Project::generated(300, 3).tar());
    let echo =
        |status| reply(status, &[], json!({"message": format!("no /_codeload/tool?token={LINK_TOKEN}")}));
    let onward =
        |origin: &str| reply(302, &[("location", &format!("{origin}/_codeload/x?token={LINK_TOKEN}"))], "");
    for (act, code, part) in [
        (sending(archive[..archive.len() / 2].into()), "E_HTTP", "the archive is cut short"),
        (reply(200, &[], "<html>Please sign in</html>"), "E_HTTP", "is no gzipped tar file"),
        (echo(401), "E_HTTP", "refused the download"),
        (echo(403), "E_GITHUB_API", "denied access"),
        (echo(404), "E_NOT_FOUND", "has no archive"),
        (echo(429), "E_RATE_LIMITED", "try again after"),
        (onward(""), "E_HTTP", "more than 5 redirects"),
        (onward("ftp://127.0.0.1:1"), "E_HTTP", "cannot be used"),
    ] {
        let (_api, _storage, user) = with_trouble(sample(), |_, storage| storage.always("/_codeload/", act));
        let ran = user.run("code acme/tool needle --limit 1000");
        ran.fails(code, part);
        assert!(!ran.stderr.contains(LINK_TOKEN) && !ran.stderr.contains("_codeload"), "{ran:?}");
    }
}

#[test]
fn an_archive_on_the_apis_own_origin_gets_no_token_either() {
    let github = GitHub::new(1, 0);
    User::of(&github).run(&format!("code {} main", github.name(0))).ok();
    let download = github.requests().pop().unwrap();
    assert_eq!((download.uri().path(), download.headers().get("authorization")), ("/_archive/1", None));
}

#[test]
fn a_sign_in_page_is_not_searched_in_place_of_a_file() {
    let page = reply(200, &[("content-type", "text/html")], "<p>needle</p>");
    let (_api, _storage, user) = with_trouble(sample(), |api, _| api.always("/git/blobs/", page));
    user.run("code acme/tool needle --path Cargo.toml").fails("E_GITHUB_API", "expected a file");
}

#[test]
fn paths_and_lines_stay_text() {
    let (_api, _storage, user) =
        serving(Project::of(&[("=a\x1b[2J\n/b\u{9b}", b"=needle\x1b]0;x\x07\r\xE2\x80\xAE!")]));
    for command in ["tree acme/tool", "code acme/tool needle"] {
        for format in ["pretty", "table", "json", "csv"] {
            let stdout = user.run(&format!("{command} --format {format}")).ok();
            assert!(!stdout.contains(['\x1b', '\x07', '\r', '\u{9b}', '\u{202E}']), "{stdout:?}");
            assert_has(&stdout, if format == "csv" { "'=a[2J" } else { "[2J" });
        }
    }
}

#[test]
fn a_path_that_fits_no_file_is_pointed_out() {
    let github = GitHub::new(1, 0);
    let found = User::of(&github).json(&format!("code {} needle --path nowhere", github.name(0)));
    assert_eq!(found["warnings"], json!(["no file was searched; a --path must match a whole path"]));
}
