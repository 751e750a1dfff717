//! An Enterprise host's internal repositories.

use serde_json::{Value, json};

use crate::support::{GitHub, User, assert_has, names, parameter, reply};

fn row(visibility: &str) -> Value {
    json!({"full_name": format!("a/{visibility}"), "private": visibility != "public", "visibility": visibility})
}

#[test]
fn a_search_admits_them_when_asked_and_private_ones_never() {
    let github = GitHub::new(0, 0);
    let user = User::of(&github);
    let rows = ["public", "internal", "private"].map(row);
    github.always("/search", reply(200, &[], json!({"total_count": 3, "items": rows})));
    let usual = user.json("search x");
    assert_eq!(names(&usual), ["a/public"]);
    assert_has(&usual["warnings"].to_string(), "--include-internal");
    assert_eq!(names(&user.json("search x --include-internal")), ["a/public", "a/internal"]);
    assert_eq!(parameter(&github.requests()[1], "q").unwrap(), "x -is:private");
}

#[test]
fn finding_nothing_on_an_enterprise_host_names_the_flag() {
    let github = GitHub::new(0, 0);
    User::of(&github).run("search x").warns("--include-internal");
    assert_eq!(User::of(&github).run("search x --include-internal").stderr, "");
    assert_eq!(User::demo().json("search zzyzx")["warnings"], json!([]));
}

#[test]
fn inspecting_one_needs_the_flag() {
    let github = GitHub::new(0, 0);
    let user = User::of(&github);
    github.script("/repos/a/internal", [(); 2].map(|()| reply(200, &[], row("internal"))));
    github.always("/repos/a/private", reply(200, &[], row("private")));
    user.run("inspect a/internal").fails("E_NOT_FOUND", "--include-internal");
    assert_eq!(user.json("inspect a/internal --include-internal")["repository"]["full_name"], "a/internal");
    user.run("inspect a/private --include-internal").fails("E_NOT_FOUND", "a/private");
}
