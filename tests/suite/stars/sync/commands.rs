//! What a sync changes in the library, and what it reports.

use jiff::ToSpan;
use serde_json::json;

use super::{SYNC, counts, readme, synced};
use crate::support::{Act, GitHub, User, items, library, names, now, parameter, reply};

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
    assert_eq!(counts(&user.json(SYNC), ["added", "changed", "requested", "requests"]), [0, 0, 0, 5]);
    assert!(github.requests()[1..3].iter().all(|request| request.headers().contains_key("if-none-match")));

    for (repo, readme) in github.state().simulation.repos.iter_mut().zip([Some("Now about zebras"), None]) {
        repo.pushed += 1.hour();
        repo.readme = readme.map(String::from).or(repo.readme.take());
    }
    assert_eq!(counts(&user.json(SYNC), ["changed", "fetched", "unchanged"]), [2, 1, 1]);
    assert_eq!(names(&user.json("stars search zebra")), [github.name(0)]);
}

#[test]
fn the_demo_reports_its_lists_and_its_quota() {
    let lines = [
        "stars sync --with-readmes",
        "stars sync --quick",
        "stars sync --format csv",
        "stars sync --quick --prune",
    ];
    let transcript = User::demo().transcript(&lines);
    let without_path: Vec<&str> = transcript.split(',').filter(|part| !part.contains(".sqlite3")).collect();
    snapshot!("sync_demo", without_path.join(","));
}

#[test]
fn a_day_later_only_pushes_are_changes_and_no_new_readme_is_missed() {
    let (github, user) = synced(203, 200);
    let before = github.state().simulation.repos.clone();
    github.state().simulation.pass_a_day(now() + 24.hours());
    let after = github.state().simulation.repos.clone();
    let pushed = (0..200).filter(|&index| before[index].pushed != after[index].pushed).count() as u64;
    let rewritten: Vec<usize> =
        (0..203).filter(|&index| index >= 200 || before[index].readme != after[index].readme).collect();
    assert!(pushed < 70 && rewritten.len() > 3);

    let [added, changed, requested, requests] =
        counts(&user.json(SYNC), ["added", "changed", "requested", "requests"]);
    assert_eq!([added, changed, requested], [3, pushed, pushed + 3]);
    assert!(requests <= 11, "{requests}");
    for index in rewritten {
        assert_eq!(readme(&github, &user, index), json!(after[index].readme));
    }
    let listed = user.json("stars list");
    let stars: i64 = items(&listed).iter().map(|item| item["stargazers_count"].as_i64().unwrap()).sum();
    assert_eq!(stars, after.iter().map(|repo| repo.stars).sum::<i64>());
}

#[test]
fn checksums_of_an_older_recipe_make_nothing_stale() {
    let github = GitHub::new(3, 3);
    let user = User::of(&github);
    let sync = format!("{SYNC} --db stars.db");
    user.run(&sync).ok();
    let older = "UPDATE stars SET checksum = 'older'; UPDATE readmes SET checksum = 'older'";
    rusqlite::Connection::open(user.path("stars.db")).unwrap().execute_batch(older).unwrap();
    github.state().simulation.repos[0].stars += 1;
    github.state().simulation.repos[1].pushed += 1.hour();
    assert_eq!(counts(&user.json(&sync), ["changed", "requested", "fetched"]), [1, 1, 0]);
}

#[test]
fn a_readme_is_followed_from_folder_to_folder_and_out_of_existence() {
    // The sixth repository also has a translation in `.github`.
    let (github, user) = synced(6, 6);
    for path in [Some(".github/README.md"), Some("docs/readme.rst"), Some("README.md"), None] {
        let text = path.map(|path| format!("Now at {path}\n"));
        {
            let repo = &mut github.state().simulation.repos[5];
            repo.pushed += 1.hour();
            repo.readme.clone_from(&text);
            repo.readme_path = path.unwrap_or_default();
        }
        user.run(SYNC).ok();
        assert_eq!(readme(&github, &user, 5), json!(text));
    }
}

#[test]
fn a_star_that_turns_private_is_hidden_but_not_unstarred_and_may_come_back() {
    let (github, user) = synced(2, 2);
    let text = readme(&github, &user, 1);
    github.state().simulation.repos[1].visibility = "private";
    let summary = user.json("stars sync --prune");
    assert_eq!(counts(&summary, ["count", "removed", "pruned", "hidden"]), [1, 0, 0, 1]);
    assert_eq!(user.json("stars diff --since 1d")["removed"], json!([]));
    for line in ["stars list", "stars search fictional"] {
        assert_eq!(names(&user.json(line)), [github.name(0)]);
    }
    assert_eq!(user.json("stars sync --quick")["warnings"], json!([]));

    github.state().simulation.repos[1].visibility = "public";
    assert_eq!(counts(&user.json(SYNC), ["count", "requested"]), [2, 0]);
    assert_eq!(readme(&github, &user, 1), text);
    assert_eq!(items(&user.json("stars search fictional")).len(), 2);
}

#[test]
fn internal_stars_are_kept_once_asked_for_and_private_ones_never() {
    let github = GitHub::new(3, 3);
    github.state().simulation.repos[1].visibility = "internal";
    github.state().simulation.repos[2].visibility = "private";
    let user = User::of(&github);
    user.run("stars sync").warns("left out 1 star of internal repositories; --include-internal");
    user.run("stars sync --quick --include-internal").warns("a full sync is due");
    for _ in 0..2 {
        assert_eq!(user.json("stars sync")["warnings"], json!([]));
        assert_eq!(names(&user.json("stars list --sort starred")), [github.name(0), github.name(1)]);
    }
}

#[test]
fn a_quick_sync_asks_only_as_far_as_the_first_star_that_it_has() {
    let (github, user) = synced(300, 20);
    let star = |indexes: std::ops::Range<usize>| {
        github.state().simulation.stars.splice(..0, indexes.map(|index| (index, now())));
    };
    let quick = || {
        github.requests();
        let summary = user.json("stars sync --quick --with-readmes");
        let pages = github
            .urls()
            .into_iter()
            .filter_map(|url| Some(url.split_once("/starred?per_page=")?.1.to_owned()));
        (
            counts(&summary, ["added", "requested", "removed"]),
            pages.collect::<Vec<_>>().join(" "),
            summary["warnings"].to_string(),
        )
    };
    github.state().simulation.repos[0].pushed += 1.hour();
    assert_eq!(quick(), ([0, 0, 0], "1".into(), "[]".into()));
    star(20..23);
    assert_eq!(quick(), ([3, 3, 0], "1 12".into(), "[]".into()));
    star(23..150);
    assert_eq!(quick(), ([127, 127, 0], "1 100 100&page=2".into(), "[]".into()));

    github.state().simulation.stars.truncate(130);
    star(150..165);
    let (changes, pages, warnings) = quick();
    assert_eq!((changes, pages.as_str()), ([15, 15, 0], "1 10 100"));
    assert!(
        warnings.contains("GitHub counts 145 stars and the library accounts for 165, so a full sync is due")
    );
}

#[test]
fn a_quick_sync_finishes_a_first_one_that_did_not() {
    let github = GitHub::new(150, 150);
    let user = User::of(&github);
    github.script("&page=2", [out_of_quota()]);
    user.run("stars sync").fails("E_RATE_LIMITED", "keeps its 100 stars");
    assert_eq!(user.json("stars sync --quick")["count"], 150);
    assert_eq!(user.json("stars stats")["last_sync"], json!(now()));
}

#[test]
fn lists_are_read_whole_or_stay_as_they_were() {
    let github = GitHub::new(130, 130);
    let user = User::of(&github);
    let lists_of = |index| user.json(&format!("stars show {}", github.name(index)))["lists"].take();
    github.state().simulation.lists = vec![("Many".into(), (0..130).collect()), ("Few".into(), vec![129])];
    github.state().simulation.repos[3].blocked = true;
    assert_eq!(user.json("stars sync")["lists"], 2);
    assert_eq!([lists_of(0), lists_of(129)], [json!(["Many"]), json!(["Few", "Many"])]);

    github.state().simulation.lists = vec![("Other".into(), vec![0])];
    github.rule(|request, _| request.body().contains("ListItems").then(|| reply(502, &[], "")));
    let warnings = user.json("stars sync")["warnings"].take();
    assert_eq!(
        warnings,
        json!(["the Lists could not be read, so they stay as they were: GitHub answered 502: Bad Gateway"])
    );
    assert_eq!(lists_of(0), json!(["Many"]));

    github.state().rules.clear();
    user.run("stars sync").ok();
    assert_eq!([lists_of(0), lists_of(129)], [json!(["Other"]), json!([])]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_one_whole_file() {
    let github = GitHub::new(5, 5);
    let user = User::of(&github);
    github.always("/graphql", Act::Stall);
    for (line, requests, signal) in [(SYNC, 4, "INT"), ("stars readmes", 1, "INT"), (SYNC, 4, "TERM")] {
        github.requests();
        let mut command = user.command(&format!("{line} --db stars.db"));
        crate::support::heed_ctrl_c(&mut command);
        let child = command.spawn().unwrap();
        github.await_requests(requests);
        crate::support::signal(&child, signal);
        let ran: crate::support::Ran = child.wait_with_output().unwrap().into();
        assert!(ran.status == Some(130) && ran.stderr.contains("what was saved is kept"), "{ran:?}");
        assert!(!user.path("stars.db-wal").exists());
        std::fs::copy(user.path("stars.db"), user.path("copy.db")).unwrap();
        assert_eq!(user.json("stars stats --db copy.db")["count"], 5);
    }
}

#[test]
fn a_renamed_repository_is_one_row_under_its_new_name() {
    let (github, user) = library(&[("walrus", "A tool")]);
    github.state().simulation.repos[0].name = "narwhal".into();
    assert_eq!(counts(&user.json(SYNC), ["added", "changed", "removed"]), [0, 1, 0]);
    for line in ["stars list", "stars search narwhal", "stars search walrus", "stars search tool"] {
        assert_eq!(names(&user.json(line)), ["a/narwhal"]);
    }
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
    github.always("&page=2", reply(200, &[], "[]"));
    user.run("stars sync --prune").warns("ended sooner than GitHub had said, so nothing was removed");
    github.state().rules.clear();
    github.state().simulation.stars.truncate(200);
    assert_eq!(counts(&user.json("stars sync"), ["added", "removed"]), [0, 50]);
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
        stars.splice(..0, (150..350).map(|index| (index, now())));
    }
    github.always("&page=2", out_of_quota());
    github.always("&page=3", out_of_quota());
    user.run("stars sync --with-readmes --prune").fails("E_RATE_LIMITED", "the sync is incomplete");
    assert_eq!(user.json("stars stats")["count"], 250);
    github.state().rules.clear();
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
            reply(200, &[], json!({"sha": "1", "size": 4, "encoding": "base64", "content": "Y2Fm6Q=="})),
        );
        github.script("/graphql", (!graphql).then(|| reply(404, &[], "")));
        let user = User::of(&github);
        assert_eq!(counts(&user.json(SYNC), ["fetched", "missing", "failed"]), [3, 1, 1]);
        assert_eq!(
            [0, 1, 2, 4].map(|index| readme(&github, &user, index)),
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
    edit("old", false);
    user.run(SYNC).ok();
    edit("new", true);
    user.run("stars readmes --force").warns("left for the next sync");
    assert_eq!(readme(&github, &user, 0), "old");
    edit("new", false);
    user.run("stars readmes").ok();
    assert_eq!(readme(&github, &user, 0), "new");
}

#[test]
fn someone_elses_stars_have_a_library_of_their_own() {
    let (github, user) = library(&[("mine", "")]);
    github.always("/users/friend/starred", reply(200, &[], json!([{"id": 9, "full_name": "a/theirs"}])));
    github.requests();
    user.run("stars sync --user friend").ok();
    let asked = ["/users/friend/starred?per_page=100", "/users/friend/starred?per_page=1", "/api/graphql"];
    assert_eq!(github.urls(), asked);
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
    first.kill().unwrap();
    first.wait().unwrap();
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
    for delay in [0, 20] {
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
