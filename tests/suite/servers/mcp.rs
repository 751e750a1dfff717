use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::support::server::{assert_small, call, converse, handshake, request};
use crate::support::{Act, GitHub, User, assert_has, items, library, reply};

fn text(result: &Value) -> &str {
    result["content"][0]["text"].as_str().unwrap()
}

#[test]
fn notifications_get_no_reply_and_tools_say_what_they_are() {
    let unknown = json!({"jsonrpc": "2.0", "method": "notifications/unheard-of"}).to_string();
    let replies = converse(&User::offline(), &[handshake(), unknown, request(1, "tools/list", json!({}))]);
    assert_eq!(replies.len(), 2);
    let outline = |tool: &Value| {
        let arguments: Vec<_> =
            tool["inputSchema"]["properties"].as_object().unwrap().keys().cloned().collect();
        format!("{} {}\n  {}\n", tool["name"], tool["annotations"], arguments.join(" "))
    };
    snapshot!(
        "mcp_tools",
        replies[1]["result"]["tools"].as_array().unwrap().iter().map(outline).collect::<String>()
    );
}

#[test]
fn a_client_without_the_handshake_is_served() {
    let meta = json!({"io.modelcontextprotocol/protocolVersion": "2026-07-28", "io.modelcontextprotocol/clientCapabilities": {}});
    let (_, user) = library(&[("x", "")]);
    let lines = [
        request(1, "server/discover", json!({"_meta": meta})),
        request(2, "tools/call", json!({"_meta": meta, "name": "stats"})),
    ];
    let replies = converse(&user, &lines);
    assert_has(&replies[0]["result"].to_string(), "2026-07-28");
    assert_eq!(replies[1]["result"]["structuredContent"]["count"], 1);
}

#[test]
fn whatever_comes_first_is_answered_and_the_server_goes_on() {
    let huge = request(9, "ping", json!({"padding": "x".repeat(1 << 20)}));
    for first in [
        request(9, "nobody/knows", json!({})),
        request(9, "server/discover", json!({})),
        "{not json".into(),
        "[]".into(),
        huge,
    ] {
        let replies = converse(
            &User::offline(),
            &[first.clone(), handshake(), first, request(1, "tools/list", json!({}))],
        );
        assert_eq!(replies.len(), 4, "{replies:?}");
        assert!(replies.iter().any(|reply| reply["result"]["tools"].is_array()), "{replies:?}");
    }
}

#[test]
fn harmless_variations_are_accepted_and_mistakes_explained() {
    let user = User::demo();
    let usual = call(
        &user,
        "search_repositories",
        json!({"query": "http", "language": "Go", "limit": 3, "min_stars": 5}),
    );
    assert_eq!(serde_json::from_str::<Value>(text(&usual)).unwrap(), usual["structuredContent"]);
    assert_eq!(items(&usual["structuredContent"]).len(), 3);
    let varied = json!({"q": "http", "lang": ["Go"], "limit": 3.0, "minStars": "5", "topic": null, "mode": "NATIVE", "explain": false});
    assert_eq!(call(&user, "search_repositories", varied), usual);
    for (arguments, said) in [
        (json!({"query": "x", "depth": "deep"}), "E_FLAG_REQUIRES_MODE"),
        (json!({"query": "x", "limt": 3}), "did you mean limit?"),
        (json!({"query": "x", "host": "elsewhere.invalid"}), "unknown argument"),
        (json!({"query": "x".repeat(2001)}), "2000 characters"),
    ] {
        let result = call(&user, "search_repositories", arguments);
        assert_eq!(result["isError"], true);
        assert_has(text(&result), said);
    }
}

#[test]
fn a_missing_library_or_token_fails_only_the_tools_that_need_it() {
    let github = GitHub::new(1, 1);
    let user = User::of(&github);
    assert_has(text(&call(&user, "stats", json!({}))), "stars sync");
    assert_has(
        text(&call(&user, "inspect_repository", json!({"full_name": github.name(0)}))),
        "contributor_count",
    );
    user.run("stars sync").ok();
    let user = user.with("GITQUARRY_TOKEN", "");
    assert_eq!(call(&user, "stats", json!({}))["structuredContent"]["count"], 1);
    #[cfg(target_os = "linux")]
    assert_has(text(&call(&user, "search_repositories", json!({"query": "x"}))), "auth login");
}

#[test]
fn large_texts_are_shortened_flagged_and_paged() {
    let (github, readme) = (GitHub::new(12, 12), "A \"quoted\" 数据库 line.\n".repeat(400));
    for repo in &mut github.state().simulation.repos {
        (repo.readme, repo.description) = (Some(readme.clone()), Some("quoted 数据库 ".repeat(100)));
    }
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    let small = |tool, arguments| {
        let mut result = call(&user, tool, arguments);
        assert_small(&result);
        assert_eq!(result["structuredContent"]["truncated"], true);
        result["structuredContent"].take()
    };
    assert_eq!(small("search_stars", json!({"query": "quoted"}))["next_offset"], 10);
    assert_eq!(items(&small("list_stars", json!({"offset": 10}))).len(), 2);
    small("search_repositories", json!({"query": "quoted", "readme": true}));
    let (mut whole, mut offset) = (String::new(), json!(0));
    while !offset.is_null() {
        let mut page = small("show_star", json!({"full_name": github.name(0), "readme_offset": offset}));
        whole += page["readme"].as_str().unwrap();
        offset = page["next_readme_offset"].take();
    }
    assert_eq!(whole, readme);
}

#[test]
fn dates_and_topics_give_way_before_an_ordinary_description_does() {
    let description =
        "Plays the music on a home server from the terminal, with playlists, lyrics and cover art";
    let names: Vec<_> = (0..10).map(|n| format!("a-player-with-a-long-name-{n}")).collect();
    let (_github, user) = library(&names.iter().map(|name| (name.as_str(), description)).collect::<Vec<_>>());
    let found = call(&user, "search_stars", json!({"query": "music"}));
    assert_small(&found);
    let descriptions: Vec<_> =
        items(&found["structuredContent"]).iter().map(|row| &row["description"]).collect();
    assert_eq!(descriptions, [description; 10]);
}

#[test]
fn null_stands_for_no_arguments() {
    assert_eq!(call(&User::demo(), "stats", Value::Null)["structuredContent"]["count"], 200);
}

#[test]
fn a_stalled_github_holds_up_no_other_tool_and_a_rate_limit_is_remembered() {
    let github = GitHub::new(0, 0);
    let user = User::of(&github);
    github.script(
        "/search",
        [(); 6].map(|()| Act::Stall).into_iter().chain([reply(429, &[("retry-after", "600")], "")]),
    );
    // A name, unlike an address, needs a thread to look it up.
    let mut server = user
        .command(&format!("mcp --host {} ", github.url.replace("127.0.0.1", "localhost")))
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()).lines());
    let mut send = |id, tool, arguments| {
        writeln!(
            input,
            "{}",
            match id {
                0 => handshake(),
                _ => request(id, "tools/call", json!({"name": tool, "arguments": arguments})),
            }
        )
        .unwrap()
    };
    (0..=6).for_each(|id| send(id, "search_repositories", json!({"query": "x"})));
    assert_has(&output.next().unwrap().unwrap(), "serverInfo");
    github.await_requests(6);
    send(7, "stats", json!({}));
    assert_has(&output.next().unwrap().unwrap(), "E_LIBRARY");
    for id in [8, 9] {
        send(id, "search_repositories", json!({"query": "x"}));
        assert_has(&output.next().unwrap().unwrap(), "E_RATE_LIMITED");
    }
    server.kill().and_then(|()| server.wait()).unwrap();
    assert_eq!(github.urls().len(), 7);
}
