//! The ways in which GitHub, and what stands between, are known to fail a sync.

use hyper::header::{AUTHORIZATION, LINK};
use jiff::ToSpan;
use serde_json::json;

use super::{SYNC, counts, readme, synced};
use crate::support::{Act, GitHub, User, now, reply};

#[test]
fn an_outage_costs_no_readme_fails_the_sync_and_is_made_good_by_the_next() {
    let sign_in = reply(200, &[], "<html>Sign in to the guest network</html>");
    for (part, lie) in
        [("/repos/", reply(404, &[], "")), ("/readme", reply(404, &[], "")), ("/repos/", sign_in)]
    {
        let (github, user) = synced(3, 2);
        let stored = readme(&github, &user, 0);
        assert!(stored.is_string());
        for repo in &mut github.state().simulation.repos {
            repo.pushed += 1.hour();
            repo.readme = Some("New\n".into());
        }
        github.state().simulation.stars.insert(0, (2, now()));
        github.always("/graphql", lie.clone());
        github.always(part, lie);
        for line in [SYNC, "stars readmes --force"] {
            user.run(line).fails("E_GITHUB_API", "the READMEs that were stored stay");
            assert_eq!(readme(&github, &user, 0), stored);
        }
        github.state().rules.clear();
        assert_eq!(user.json("stars readmes")["fetched"], 3);
    }
}

#[test]
fn a_repository_whose_files_are_not_found_keeps_the_readme_that_it_had() {
    let (github, user) = synced(1, 1);
    for part in ["/graphql", "/readme", "/git/"] {
        github.always(part, reply(404, &[], ""));
    }
    user.run("stars readmes --force").fails("E_GITHUB_API", "files were not found either");
    assert!(readme(&github, &user, 0).is_string());
}

#[test]
fn an_outage_is_not_asked_about_every_star() {
    let github = GitHub::new(200, 200);
    github.always("/graphql", reply(404, &[], ""));
    github.always("/repos/", reply(404, &[], ""));
    User::of(&github).run(SYNC).fails("E_GITHUB_API", "404");
    assert!(github.urls().len() < 160);
}

#[test]
fn a_page_without_its_link_header_does_not_end_the_list() {
    let (github, user) = synced(300, 300);
    github.state().simulation.pass_a_day(now());
    github.rule(|request, simulation| {
        let mut page = simulation.answer(request);
        page.headers_mut().remove(LINK);
        request.uri().query()?.contains("per_page=100").then_some(Act::Reply(page))
    });
    let summary = user.json("stars sync --prune");
    assert_eq!(counts(&summary, ["count", "removed"]), [300, 0]);
    assert_eq!((&summary["complete"], &summary["warnings"]), (&json!(true), &json!([])));
}

#[test]
fn a_listing_that_is_cut_short_neither_removes_nor_prunes_nor_counts_as_a_sync() {
    let (github, user) = synced(210, 210);
    github.state().simulation.stars.remove(5);
    assert_eq!(user.json("stars sync")["removed"], 1);
    let user = user.with("GITQUARRY_NOW", (now() + 1.hour()).to_string());
    let request = hyper::Request::get("/api/v3/user/starred?per_page=100").body(String::new()).unwrap();
    let first_page = String::from_utf8(github.state().simulation.answer(&request).into_body()).unwrap();
    for (part, body) in
        [("/starred", &*first_page), ("per_page=100", &first_page), ("&page=3", "[]"), ("/starred", "[]")]
    {
        github.state().rules.clear();
        github.always(part, reply(200, &[], body));
        let summary = user.json("stars sync --prune");
        assert_eq!(counts(&summary, ["count", "removed", "pruned"]), [209, 0, 0], "{part}");
        assert!(summary["warnings"][0].as_str().unwrap().contains("nothing was removed"));
        assert_eq!(user.json("stars stats")["last_sync"], json!(now()), "{part}");
    }
}

#[test]
fn time_outs_and_a_heavy_repository_do_not_end_batching() {
    let github = GitHub::new(300, 300);
    github.state().simulation.repos[200].heavy = true;
    let wrong = json!({"errors": [{"message": "Something went wrong while executing your query."}]});
    let mut time_outs =
        [(1, wrong.to_string()), (4, String::new()), (5, r#"{"data": null}"#.into())].into_iter().peekable();
    let mut queries = 0;
    github.rule(move |request, _| {
        queries += usize::from(request.method() == "POST");
        time_outs.next_if(|(at, _)| *at == queries).map(|(_, body)| reply(200, &[], body))
    });
    let user = User::of(&github);
    let summary = user.json(SYNC);
    let with_readmes =
        github.state().simulation.repos.iter().filter(|repo| repo.readme.is_some()).count() as u64;
    assert_eq!(counts(&summary, ["fetched", "missing", "failed"]), [with_readmes, 300 - with_readmes, 0]);
    assert_eq!(summary["warnings"], json!([]));
    let requests = github.requests();
    assert!(requests.len() < 60, "{}", requests.len());
    let queries: Vec<&String> =
        requests.iter().map(|request| request.body()).filter(|body| !body.is_empty()).collect();
    assert!(queries.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn an_organisation_that_refuses_the_token_is_asked_without_it_while_that_is_allowed() {
    let github = GitHub::new(4, 4);
    for repo in &mut github.state().simulation.repos {
        repo.refuses_tokens = true;
        repo.readme = Some("Public\n".into());
    }
    let mut allowed = 2;
    github.rule(move |request, _| {
        allowed -= i32::from(!request.headers().contains_key(AUTHORIZATION));
        assert!(allowed >= -1, "the anonymous quota was gone already");
        let is_spent = allowed < 0 && !request.headers().contains_key(AUTHORIZATION);
        is_spent.then(|| {
            reply(403, &[("x-ratelimit-remaining", "0")], json!({"message": "API rate limit exceeded"}))
        })
    });
    let summary = User::of(&github).json(&format!("{SYNC} --concurrency 1"));
    assert_eq!(counts(&summary, ["fetched", "failed", "rate_limit_hits"]), [2, 2, 0]);
    assert!(summary["warnings"][0].as_str().unwrap().contains("IP allow list"));
}
