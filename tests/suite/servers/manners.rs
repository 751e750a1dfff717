//! What an agent can count on when things take long or go wrong.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::server::{assert_small, call, converse, handshake, request};
use crate::support::{Act, GitHub, User, assert_has, items, reply};

fn error_of(result: &Value) -> &str {
    assert_eq!(result["isError"], true, "{result}");
    result["content"][0]["text"].as_str().unwrap()
}

#[test]
fn a_cancelled_call_hangs_up_and_asks_no_more() {
    let github = GitHub::new(300, 0);
    github.script("/search", [Act::Stall]);
    let user = User::of(&github);
    let mut server = user.command("mcp").spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    let search = json!({"name": "search_repositories", "arguments": {"query": "a", "mode": "discover"}});
    writeln!(input, "{}\n{}", handshake(), request(1, "tools/call", search)).unwrap();
    github.await_requests(1);
    writeln!(
        input,
        "{}",
        json!({"jsonrpc": "2.0", "method": "notifications/cancelled", "params": {"requestId": 1}})
    )
    .unwrap();
    github.await_hang_up();
    writeln!(input, "{}", request(2, "ping", json!({}))).unwrap();
    drop(input);
    let replies = BufReader::new(server.stdout.take().unwrap()).lines();
    let ids: Vec<Value> =
        replies.map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap()["id"].take()).collect();
    assert!(server.wait().unwrap().success());
    assert_eq!((ids, github.urls().len()), (vec![json!(0), json!(2)], 1));
}

#[test]
fn a_long_rate_limit_is_returned_and_a_short_one_sat_out() {
    let github = GitHub::new(5, 0);
    let user = User::of(&github);
    github.script(
        "/search",
        [reply(429, &[("retry-after", "20")], ""), reply(429, &[("retry-after", "0")], "")],
    );
    let search = || call(&user, "search_repositories", json!({"query": "a"}));
    assert_has(error_of(&search()), "try again after 20");
    assert_eq!(github.urls().len(), 1);
    assert_eq!(search()["isError"], false);
}

#[test]
fn a_request_with_a_null_id_gets_an_error() {
    for method in ["ping", "tools/list", "notifications/initialized"] {
        let line = json!({"jsonrpc": "2.0", "id": null, "method": method}).to_string();
        let replies = converse(&User::offline(), &[handshake(), line]);
        assert_eq!(
            (&replies[0]["id"], &replies[0]["error"]["code"]),
            (&json!(null), &json!(-32600)),
            "{replies:?}"
        );
    }
}

#[test]
fn errors_and_warnings_name_arguments_and_not_flags() {
    let user = User::demo();
    for (tool, arguments, said) in [
        (
            "search_repositories",
            json!({"query": "x", "min_stars": 9, "max_stars": 1}),
            "min_stars=9 is above max_stars=1",
        ),
        ("search_repositories", json!({"query": "x", "depth": "deep"}), "depth requires mode=discover"),
        ("search_repositories", json!({"query": "stars:>1", "min_stars": 9}), "min_stars or max_stars"),
        ("search_repositories", json!({"query": "x", "limit": 0}), "limit=0"),
        ("search_repositories", json!({}), "mode=discover"),
        ("list_stars", json!({"created_after": "2026-01-01", "created_within": "1y"}), "created_after"),
        ("list_stars", json!({"limit": 0}), "limit=0"),
        ("search_stars", json!({"query": "x", "mode": "keyword", "passages": true}), "mode=semantic"),
        ("inspect_repository", json!({}), "full_name is missing"),
    ] {
        let result = call(&user, tool, arguments);
        assert_has(error_of(&result), said);
        assert!(!error_of(&result).contains(" --"), "{result}");
    }
    let warned = call(&user, "search_repositories", json!({"query": "x", "license": ["mit", "isc"]}));
    assert_has(&warned["structuredContent"]["warnings"].to_string(), "repeated license arguments mean AND");
}

#[test]
fn slim_rows_have_the_licence_and_the_health() {
    for (tool, query) in [("search_repositories", "http"), ("search_stars", "terminal"), ("list_stars", "")] {
        let result = call(&User::demo(), tool, json!({"query": query, "license": "mit"}));
        assert_small(&result);
        let rows = items(&result["structuredContent"]);
        assert_eq!(rows.len(), 10);
        assert!(
            rows.iter().all(|row| row["license"]["spdx_id"] == "MIT" && row["health"]["status"].is_string()),
            "{result}"
        );
    }
}

#[test]
fn the_earlier_gitquarrys_names_are_answered_but_not_listed() {
    let user = User::demo();
    let found = call(&user, "gitquarry_search", json!({"query": "http", "limit": 1}));
    let name = &items(&found["structuredContent"])[0]["full_name"];
    let inspected = call(&user, "gitquarry_inspect", json!({"repository": name}));
    assert_eq!(&inspected["structuredContent"]["repository"]["full_name"], name);
    let listed = user
        .pipe(&format!("{}\n{}\n", handshake(), request(1, "tools/list", json!({}))), "mcp --json-lines")
        .ok();
    assert!(listed.contains("search_repositories") && !listed.contains("gitquarry_search"));
}
