//! Habits and scripts that come from `gh search repos`.

use serde_json::{Value, json};

use crate::support::{GitHub, User, assert_has, parameter, reply};

#[test]
fn its_flags_send_what_gh_would() {
    let github = GitHub::new(0, 0);
    for (flags, query, rest) in [
        ("-L 5 --owner a,b --owner c", "x user:a user:b user:c", "&per_page=5"),
        ("-L7 --stars '>100' --forks 1..5 --size '<=9'", "x stars:>=101 forks:1..5 size:<=9", "&per_page=7"),
        (
            "--created '<2020-01-01' --updated 2026-01-31",
            "x created:<=2019-12-31 pushed:2026-01-31..2026-01-31",
            "",
        ),
        ("--topic unix,cli --license mit,isc", "x topic:unix topic:cli license:mit license:isc", ""),
        ("--archived --include-forks only", "x archived:true fork:only", ""),
        ("--archived=false --match name,readme", "x in:name,readme archived:false", ""),
        ("--sort forks --order asc", "x", "&sort=forks&order=asc"),
        ("--sort help-wanted-issues", "x", "&sort=help-wanted-issues&order=desc"),
    ] {
        User::of(&github).run(&format!("search {flags} x")).ok();
        let request = github.requests().remove(0);
        assert_eq!(parameter(&request, "q").unwrap(), format!("{query} is:public"));
        assert_has(&request.uri().to_string(), rest);
    }
}

#[test]
fn json_has_ghs_names_and_no_nulls() {
    let github = GitHub::new(0, 0);
    let row = json!({
        "node_id": "R_1", "full_name": "a/b", "html_url": "https://github.com/a/b", "description": null, "license": null,
        "stargazers_count": 7, "has_wiki": true, "default_branch": "trunk", "owner": {"node_id": "U_1", "type": "User"},
    });
    github.always("/search", reply(200, &[], json!({"total_count": 1, "items": [row]})));
    let fields = "id,owner,description,license,stargazersCount,hasWiki,defaultBranch,visibility";
    let printed = User::of(&github).run(&format!("search x --json {fields}")).ok();
    assert_eq!(
        serde_json::from_str::<Value>(&printed).unwrap(),
        json!([{
            "id": "R_1", "description": "", "license": {"key": "", "name": "", "url": ""}, "stargazersCount": 7,
            "owner": {"id": "U_1", "is_bot": false, "login": "a", "type": "User", "url": "https://github.com/a"},
            "hasWiki": true, "defaultBranch": "trunk", "visibility": "public",
        }])
    );
}

#[test]
fn jq_filters_an_export_and_the_settings() {
    let github = GitHub::new(3, 2);
    let user = User::of(&github);
    user.run("stars sync").ok();
    assert_eq!(user.run("stars export --jq '.items | length'").ok(), "2\n");
    user.run("stars export --format opml --jq .").fails("E_FLAG_CONFLICT", "--format opml");
    assert_eq!(user.run("config show --jq .data.limit").ok(), "null\n");
}

#[test]
fn jq_filters_whichever_json_would_be_printed() {
    let user = User::demo();
    let ours = user.run("search http -L 2 -q '.items[].full_name'").ok();
    assert_eq!(ours.lines().count(), 2);
    assert_eq!(user.run("search http -L 2 --json fullName --jq '.[].fullName'").ok(), ours);
    assert_eq!(user.run("stars stats -q.count").ok(), "200\n");
    user.run("search http --jq '.limit, (.items | keys | .nope)'").fails("E_OUTPUT", "--jq filter failed");
}

#[test]
fn a_bad_filter_costs_no_request() {
    let github = GitHub::new(0, 0);
    User::of(&github).run("search x --jq nope").fails("E_FLAG_PARSE", "nope");
    assert_eq!(github.state().connections, 0);
}

#[test]
fn the_word_repos_is_searched_for_and_remarked_on() {
    let github = GitHub::new(0, 0);
    User::of(&github).run("search repos http").warns("not needed here");
    assert_eq!(parameter(&github.requests()[0], "q").unwrap(), "repos http is:public");
}

#[cfg(unix)]
#[test]
fn web_hands_the_search_to_the_browser() {
    let user = User::offline().with("BROWSER", "/bin/echo opened");
    let page = "opened http://127.0.0.1:1/search?q=c%2B%2B+%24%28x%29+is%3Apublic&type=repositories&s=stars&o=desc\n";
    assert_has(&user.run("search 'c++ $(x)' --sort stars -w").ok(), page);
    assert_has(&user.run("inspect a/b --web").ok(), "opened http://127.0.0.1:1/a/b\n");
}

#[test]
fn a_script_that_wants_json_is_not_given_a_web_page() {
    let user = User::demo();
    user.run("search x --web --json url").fails("E_FLAG_CONFLICT", "--web cannot be combined with --json");
    user.run("inspect a/b -w --jq .host").fails("E_FLAG_CONFLICT", "--web cannot be combined with --jq");
    user.run("search x -w --format json").fails("E_FLAG_CONFLICT", "--web cannot be combined with --format");
}

#[test]
fn web_warns_of_a_doubtful_search_too() {
    User::demo().run("search x --web --order asc").warns("--order needs a --sort");
}

#[test]
fn an_order_that_cannot_be_turned_round_is_remarked_on() {
    User::demo().run("search http --order asc").warns("--order needs a --sort");
}
