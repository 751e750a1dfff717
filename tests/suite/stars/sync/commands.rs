use jiff::ToSpan;
use serde_json::{Value, json};

use crate::support::{Act, GitHub, User, assert_has, items, library, names, parameter, reply};

const SYNC: &str = "stars sync --with-readmes";

fn counts<const N: usize>(summary: &Value, keys: [&str; N]) -> [u64; N] {
    keys.map(|key| summary[key].as_u64().unwrap())
}

fn out_of_quota() -> Act {
    let headers = [
        ("x-ratelimit-remaining", "0"),
        ("x-ratelimit-reset", "3000"),
        ("date", "Thu, 01 Jan 1970 00:00:00 GMT"),
    ];
    reply(403, &headers, json!({"message": "API rate limit exceeded"}))
}

#[test]
fn a_sync_fetches_only_what_changed() {
    let github = GitHub::new(150, 150);
    let user = User::of(&github);
    github.script("/starred", [Act::HangUp, reply(429, &[("retry-after", "0")], "")]);
    snapshot!("sync", user.transcript(&["stars sync", SYNC, "stars readmes --force"]));
    github.requests();
    assert_eq!(counts(&user.json(SYNC), ["added", "changed", "requested", "requests"]), [0, 0, 0, 3]);
    assert!(github.requests()[1..].iter().all(|request| request.headers().contains_key("if-none-match")));

    for (repo, readme) in github.state().simulation.repos.iter_mut().zip([Some("Now about zebras"), None]) {
        repo.pushed += 1.hour();
        repo.readme = readme.map(String::from).or(repo.readme.take());
    }
    assert_eq!(counts(&user.json(SYNC), ["changed", "fetched", "unchanged"]), [2, 1, 1]);
    assert_eq!(names(&user.json("stars search zebra")), [github.name(0)]);
}

#[test]
fn a_renamed_repository_is_one_row_under_its_new_name() {
    let (github, user) = library(&[("walrus", "A tool")]);
    github.state().simulation.repos[0].name = "narwhal".into();
    assert_eq!(counts(&user.json(SYNC), ["added", "changed", "removed"]), [0, 1, 0]);
    for line in ["stars list", "stars search narwhal", "stars search tool"] {
        assert_eq!(names(&user.json(line)), ["a/narwhal"]);
    }
    assert_eq!(items(&user.json("stars search walrus")).len(), 0);
    user.run("stars show a/walrus").fails("E_NOT_FOUND", "a/walrus");
}

#[test]
fn an_unstarred_repository_is_only_in_the_diff_until_it_is_pruned() {
    let (github, user) = library(&[("kept", "A tool"), ("gone", "A tool")]);
    github.state().simulation.stars.pop();
    assert_eq!(user.json(SYNC)["removed"], 1);
    for line in ["stars list", "stars search tool", "stars export"] {
        assert_eq!(names(&user.json(line)), ["a/kept"]);
    }
    assert_eq!(user.json("stars stats")["count"], 1);
    assert_eq!(user.json("stars diff --since 1d")["removed"][0]["full_name"], "a/gone");
    assert_eq!(user.json("stars sync --prune")["pruned"], 1);
    assert_eq!(user.json("stars diff --since 1d")["removed"], json!([]));
}

#[test]
fn an_empty_listing_never_empties_the_library() {
    let (github, user) = library(&[("one", "")]);
    github.state().simulation.stars.clear();
    user.run("stars sync --prune").warns("nothing was removed");
    assert_eq!(user.json("stars stats")["count"], 1);
}

#[test]
fn a_listing_that_ends_early_removes_nothing_but_one_that_shrank_does() {
    let github = GitHub::new(250, 250);
    let user = User::of(&github);
    user.run("stars sync").ok();
    github.always("page=2", reply(200, &[], "[]"));
    user.run("stars sync --prune").warns("so nothing was removed");
    github.state().rules.clear();
    github.state().simulation.stars.truncate(200);
    assert_eq!(counts(&user.json("stars sync"), ["added", "removed"]), [0, 50]);
}

#[test]
fn brief_graphql_faults_do_not_cost_a_request_for_each_star() {
    let github = GitHub::new(200, 200);
    let too_heavy = json!({"data": {"nodes": vec![json!({"root": null}); 25]}, "errors": [{"type": "RESOURCE_LIMITS_EXCEEDED"}]});
    github.script("/graphql", [reply(503, &[], ""), reply(503, &[], ""), reply(200, &[], too_heavy)]);
    let [missing, requests] = counts(&User::of(&github).json(SYNC), ["missing", "requests"]);
    assert_eq!(
        missing as usize,
        github.state().simulation.repos.iter().filter(|repo| repo.readme.is_none()).count()
    );
    assert!(requests < 40, "{requests}");
}

#[test]
fn another_accounts_failed_sync_leaves_the_library_in_view() {
    let (github, user) = library(&[("mine", "")]);
    github.always("/starred", reply(403, &[], "{}"));
    github.always("/user", reply(200, &[], json!({"id": 2, "login": "work"})));
    user.run("stars sync").fails("E_GITHUB_API", "Starring");
    assert_eq!(names(&user.json("stars list")), ["a/mine"]);
}

#[test]
fn a_star_that_slips_between_two_pages_is_not_removed() {
    let github = GitHub::new(150, 150);
    let user = User::of(&github);
    user.run("stars sync").ok();
    github.rule(|request, simulation| {
        if parameter(request, "page").is_some() {
            simulation.stars.retain(|&(index, _)| index != 5);
        }
        None
    });
    user.run("stars sync --prune").ok();
    let listed = user.json("stars list");
    assert!(names(&listed).contains(&&*github.name(100)) && !names(&listed).contains(&&*github.name(5)));
}

#[test]
fn a_quota_that_runs_out_loses_nothing_and_the_next_run_finishes() {
    let github = GitHub::new(350, 150);
    let user = User::of(&github);
    user.run(SYNC).ok();
    {
        let stars = &mut github.state().simulation.stars;
        stars.splice(..0, (150..350).map(|index| (index, crate::support::now())));
    }
    github.script("page=2", [out_of_quota()]);
    user.run("stars sync --with-readmes --prune").fails("E_RATE_LIMITED", "the sync is incomplete");
    assert_eq!(user.json("stars stats")["count"], 250);
    assert_eq!(counts(&user.json(SYNC), ["count", "added", "removed", "requested"]), [350, 100, 0, 200]);
}

#[test]
fn odd_readmes_and_a_blocked_repository_never_stop_the_rest() {
    for graphql in [true, false] {
        let github = GitHub::new(5, 5);
        let texts =
            ["é".repeat(100_000), "\0binary".into(), "caf\u{FFFD}".into(), "blocked".into(), "plain".into()];
        for (repo, text) in github.state().simulation.repos.iter_mut().zip(texts) {
            (repo.blocked, repo.readme) = (text == "blocked", Some(text));
        }
        github.always(
            &format!("{}/readme", github.name(2)),
            Act::Reply(hyper::Response::new(b"caf\xE9".into())),
        );
        github.script("/graphql", (!graphql).then(|| reply(404, &[], "")));
        let user = User::of(&github);
        assert_eq!(counts(&user.json(SYNC), ["fetched", "missing", "failed"]), [3, 1, 1]);
        let readme = |index| user.json(&format!("stars show {}", github.name(index)))["readme"].take();
        assert_eq!(
            [0, 1, 2, 4].map(readme),
            [json!("é".repeat(32 * 1024)), json!(null), json!("café"), json!("plain")]
        );
    }
}

#[test]
fn a_failed_fetch_keeps_the_old_text_and_is_tried_again() {
    let github = GitHub::new(1, 1);
    let user = User::of(&github);
    let edit = |text: &str, blocked| {
        let repo = &mut github.state().simulation.repos[0];
        (repo.readme, repo.blocked) = (Some(text.into()), blocked);
    };
    let readme = || user.json(&format!("stars show {}", github.name(0)))["readme"].take();
    edit("old", false);
    user.run(SYNC).ok();
    edit("new", true);
    user.run("stars readmes --force").warns("left for the next sync");
    assert_eq!(readme(), "old");
    edit("new", false);
    user.run("stars readmes").ok();
    assert_eq!(readme(), "new");
}

#[test]
fn private_stars_are_left_out() {
    let github = GitHub::new(0, 0);
    let row = |id, private| json!({"repo": {"id": id, "full_name": format!("a/r{id}"), "private": private}});
    github.always("/starred", reply(200, &[], json!([row(1, true), row(2, false)])));
    let user = User::of(&github);
    user.run("stars sync").ok();
    assert_eq!(names(&user.json("stars list")), ["a/r2"]);
}

#[test]
fn someone_elses_stars_have_a_library_of_their_own() {
    let (github, user) = library(&[("mine", "")]);
    github.always("/users/friend/starred", reply(200, &[], json!([{"id": 9, "full_name": "a/theirs"}])));
    github.requests();
    user.run("stars sync --user friend").ok();
    assert_eq!(github.urls(), ["/users/friend/starred?per_page=100"]);
    assert_eq!(names(&user.json("stars list --user Friend")), ["a/theirs"]);
    assert_eq!(names(&user.json("stars list")), ["a/mine"]);
    user.run("stars sync --user nobody").fails("E_NOT_FOUND", "no account nobody");
}

#[test]
fn a_second_sync_says_so_while_reading_goes_on() {
    let (github, user) = library(&[("one", "")]);
    github.requests();
    github.script("/starred", [Act::Stall]);
    let mut first = user.command(SYNC).spawn().unwrap();
    github.await_requests(2);
    user.run(SYNC).fails("E_LIBRARY", "already writing");
    assert_eq!(names(&user.json("stars list")), ["a/one"]);
    #[cfg(unix)]
    crate::support::signal(&first, "INT");
    #[cfg(windows)]
    first.kill().unwrap();
    first.wait().unwrap();
    #[cfg(unix)]
    assert_has(&std::io::read_to_string(first.stderr.unwrap()).unwrap(), "what was saved is kept");
    user.run(SYNC).ok();
}

#[test]
fn syncs_that_are_killed_end_in_the_same_library_as_an_unbroken_one() {
    let github = GitHub::new(130, 130);
    let contents = |user: &User| {
        ["stars list", "stars stats", "stars search fictional plugins --limit 200"]
            .map(|line| user.json(line))
    };
    let unbroken = User::of(&github);
    let requests = unbroken.json(SYNC)["requests"].as_u64().unwrap() as usize;
    let expected = contents(&unbroken);
    // The delays spread the kills over the decoding, the writing and the commit that follow a request.
    for delay in [0, 3, 10, 30] {
        for request in 1..=requests {
            let user = User::of(&github);
            github.requests();
            let mut child = user.command(SYNC).spawn().unwrap();
            github.await_requests(request);
            std::thread::sleep(std::time::Duration::from_millis(delay));
            child.kill().and_then(|()| child.wait()).unwrap();
            let opened = user.run("stars stats");
            assert!(opened.status == Some(0) || opened.stderr.contains("no star library yet"), "{opened:?}");
            user.run(SYNC).ok();
            assert!(contents(&user) == expected, "killed {delay} ms after request {request}");
        }
    }
}
