use std::io::Write;
use std::net::TcpStream;

use serde_json::json;

use crate::support::server::{Api, call};
use crate::support::{GitHub, User, assert_has, embedded_library, library, names};

fn all_three_agree(user: &User, queries: &[&str]) {
    let api = Api::start(user, "");
    for query in queries {
        let cli = user.json(&format!("stars search --limit 7 -- {}", shlex::try_quote(query).unwrap()));
        let encoded: String = form_urlencoded::byte_serialize(query.as_bytes()).collect();
        assert_eq!(api.get(&format!("search?q={encoded}&limit=7")).body, cli);
        assert_eq!(
            names(&call(user, "search_stars", json!({"query": query, "limit": 7}))["structuredContent"]),
            names(&cli)
        );
    }
    assert_eq!(names(&user.json(&format!("stars search {}", queries[0]))).len().min(2), 2);
    let list = user.json("stars list --limit 3");
    assert_eq!(api.get("list?limit=3").body, list);
    assert_eq!(names(&call(user, "list_stars", json!({"limit": 3}))["structuredContent"]), names(&list));
    assert_eq!(api.get("stats").body, user.json("stars stats"));
    assert_eq!(
        api.get(&format!("stars/{}", names(&list)[0])).body,
        user.json(&format!("stars show {}", names(&list)[0]))
    );
}

#[test]
fn the_command_line_mcp_and_http_give_the_same_rows() {
    let user = User::of(&GitHub::new(80, 80));
    user.run("stars sync --with-readmes").ok();
    all_three_agree(
        &user,
        &["terminal", "\"file manager\" -web", "tree-sitter", "node.js", "c++", "std::fs", "AND", "\""],
    );
}

#[test]
#[ignore = "needs the model"]
fn they_agree_on_meaning_too_and_a_server_sees_new_vectors() {
    let (github, user) = embedded_library();
    all_three_agree(&user, &["music", "saving money"]);
    let api = Api::start(&user, "");
    assert_eq!(names(&api.get("search?q=mountain+walks&mode=semantic").body).len(), 4);
    github.state().simulation.repos[3].description = Some("Draws maps of hiking trails".into());
    user.run("stars sync --embed").ok();
    assert_has(
        &api.get("search?q=mountain+walks&mode=semantic").body["items"][0]["text"].to_string(),
        "hiking",
    );
}

#[test]
fn it_starts_without_a_library_and_sees_each_sync() {
    let github = GitHub::new(3, 3);
    let user = User::of(&github);
    let api = Api::start(&user, "");
    assert_eq!((api.get("health").status, api.get("stats").status), (200, 503));
    for count in [3, 2] {
        github.state().simulation.stars.truncate(count);
        user.run("stars sync").ok();
        assert_eq!(api.get("stats").body["count"], count);
    }
}

#[test]
fn a_bad_request_gets_its_status_and_a_json_body() {
    let (_, user) = library(&[("x", "")]);
    let (api, long) = (Api::start(&user, ""), format!("search?q={}", "x".repeat(2001)));
    for (method, route, status, code) in [
        ("GET", "search", 400, "E_QUERY_REQUIRED"),
        ("GET", "search?q=x&limit=many", 400, "E_FLAG_PARSE"),
        ("GET", "search?q=x&db=other.db", 400, "E_FLAG_PARSE"),
        ("GET", "list?limit=1001", 400, "E_FLAG_CONFLICT"),
        ("GET", &long, 400, "E_FLAG_CONFLICT"),
        ("GET", "stars/a/missing", 404, "E_NOT_FOUND"),
        ("GET", "sync", 404, "E_NOT_FOUND"),
        ("POST", "stats", 405, "E_HTTP"),
    ] {
        let answer = api.send(method, route, "host: 127.0.0.1");
        assert_eq!((answer.status, answer.body["error"]["code"].as_str()), (status, Some(code)), "{route}");
    }
    assert_eq!(
        api.send("GET", "health", &format!("host: localhost\r\nx-padding: {}", "x".repeat(17_000))).status,
        431
    );
}

#[test]
fn only_a_key_opens_it_to_other_names() {
    let user = User::offline();
    assert_eq!(Api::start(&user, "").send("GET", "health", "host: rebound.example").status, 403);
    let api = Api::start(&user.with("GITQUARRY_API_KEY", "sesame"), "");
    for (authorization, status) in
        [("", 401), ("Bearer sesam", 401), ("Basic sesame", 401), ("bearer sesame", 200)]
    {
        assert_eq!(
            api.send("GET", "health", &format!("host: box.example\r\nauthorization: {authorization}")).status,
            status
        );
    }
}

#[test]
fn web_pages_get_access_only_when_named() {
    let user = User::offline();
    for (flags, origin, allowed) in [
        ("", "a", None),
        ("--cors https://a.example", "b", None),
        ("--cors https://a.example/", "a", Some("https://a.example")),
        ("--cors *", "b", Some("*")),
    ] {
        let head = Api::start(&user, flags)
            .send("OPTIONS", "stats", &format!("host: localhost\r\norigin: https://{origin}.example"))
            .head;
        assert_eq!(head.lines().find_map(|line| line.strip_prefix("access-control-allow-origin: ")), allowed);
    }
}

#[test]
fn clients_that_stall_hold_up_nobody_and_are_dropped() {
    let (_, user) = library(&[("x", "")]);
    let api = Api::start(&user, "--threads 1");
    let mut stalled = [(); 4].map(|()| TcpStream::connect(&api.address).unwrap());
    stalled.iter_mut().for_each(|stream| stream.write_all(b"GET /api/v1/stats HTT").unwrap());
    assert_eq!(api.get("stats").status, 200);
    stalled[0].set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    std::io::read_to_string(&stalled[0]).unwrap();
}

#[cfg(unix)]
#[test]
fn a_signal_stops_it_cleanly() {
    for name in ["INT", "TERM"] {
        let mut api = Api::start(&User::offline(), "");
        let _idle = TcpStream::connect(&api.address).unwrap();
        crate::support::signal(&api.process, name);
        assert!(api.process.wait().unwrap().success());
    }
}
