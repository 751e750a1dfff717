//! Browsing and exporting, which need no token and no network.

use serde_json::json;

use crate::support::{User, items, library, names, now};

#[test]
fn exports_escape_what_they_hold() {
    let (_, user) = library(&[("one", "<script>&\"quoted\" [link](x) *bold*"), ("two", "=cmd()")]);
    snapshot!(
        "export",
        user.transcript(&[
            "stars export",
            "stars export --format opml --group-by language",
            "stars export --format csv --group-by topic",
        ])
    );
}

#[cfg(unix)]
#[test]
fn open_needs_a_name_that_fits_one_star() {
    let (_, user) = library(&[("tool", ""), ("toolkit", ""), ("kit-bag", "")]);
    let browser = user.write("browser.sh", r#"echo "$@" >> opened"#);
    let user = user.with("BROWSER", format!("/bin/sh {}", browser.display()));
    assert_eq!(user.run("stars open TOOL").ok(), "https://demo.invalid/a/tool\n");
    user.run("stars open bag").ok();
    user.run("stars open kit").fails("E_FLAG_CONFLICT", "a/toolkit");
    user.run("stars open saw").fails("E_NOT_FOUND", "saw");
    let opened = std::fs::read_to_string(user.path("opened")).unwrap();
    assert_eq!(opened, "https://demo.invalid/a/tool\nhttps://demo.invalid/a/kit-bag\n");
}

#[test]
fn reverse_turns_the_order_round_before_the_page_is_cut() {
    let (_, user) = library(&[("b", ""), ("c", ""), ("a", "")]);
    assert_eq!(names(&user.json("stars list --sort name --reverse --limit 2")), ["a/c", "a/b"]);
    assert_eq!(names(&user.json("stars export --sort name --reverse")), ["a/c", "a/b", "a/a"]);
}

#[test]
fn only_bom_starts_an_export_with_a_byte_order_mark() {
    let (_, user) = library(&[("one", "中文 café")]);
    let plain = user.run("stars export --format csv").ok();
    assert_eq!(user.run("stars export --format csv --bom").ok().strip_prefix('\u{FEFF}'), Some(&*plain));
}

#[test]
fn a_review_gives_each_star_that_is_not_active_its_reason_and_what_could_replace_it() {
    let (github, user) = library(&[
        ("tune", "Plays songs in the terminal"),
        ("ledger", "DEPRECATED: use https://github.com/b/books instead"),
        ("jukebox", "Plays songs and albums"),
        ("sundial", "Tells the hour"),
        ("lint", "Finds deprecated APIs in your code"),
    ]);
    for repo in &mut github.state().simulation.repos {
        repo.archived = repo.name == "tune";
        repo.pushed = if repo.name == "sundial" { "2020-01-01T00:00:00Z".parse().unwrap() } else { now() };
    }
    user.run("stars sync --with-readmes").ok();
    user.run("stars note tune Still on the old laptop").ok();
    snapshot!(
        "review",
        user.transcript(&[
            "stars review",
            "stars review --format table",
            "stars review --format csv --limit 1"
        ])
    );

    let page = user.json("stars review --offset 1 --limit 1");
    assert_eq!(
        [&page["reviewed"], &page["total_count"], &page["has_more"]],
        [&json!(5), &json!(3), &json!(true)]
    );
    assert_eq!(items(&page)[0]["health"]["successor"], "b/books");
}

#[test]
fn lists_are_counted_and_group_an_export() {
    let (github, user) = library(&[("one", ""), ("two", ""), ("three", "")]);
    github.state().simulation.lists =
        vec![("Empty".into(), vec![]), ("Tools".into(), vec![0, 1]), ("audio".into(), vec![1])];
    user.run("stars sync").ok();
    snapshot!(
        "lists",
        user.transcript(&[
            "stars lists",
            "stars lists --format table",
            "stars lists --format csv",
            "stars export --group-by list"
        ])
    );
    assert_eq!(user.json("stars show two")["lists"], json!(["audio", "Tools"]));
}

#[test]
fn the_demo_has_lists_and_deprecated_stars_to_show() {
    let user = User::demo();
    assert!(items(&user.json("stars lists")).len() > 1);
    assert!(items(&user.json("stars review")).iter().any(|star| star["health"]["status"] == "deprecated"));
}
