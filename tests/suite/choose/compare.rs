//! `compare`.

use serde_json::json;

use crate::support::server::{assert_small, call};
use crate::support::{GitHub, User, items, reply};

#[test]
fn a_comparison_in_each_format_and_on_its_side() {
    let github = GitHub::new(20, 1);
    github.state().simulation.repos[2].readme =
        Some("This project is deprecated. Use bob/wheel instead.".into());
    let user = User::of(&github);
    user.run("stars sync").ok();
    let line = format!("compare {} {}", github.name(2), github.name(0));
    let others = ["--format table", "--format csv --tree-summary"].map(|flags| format!("{line} {flags}"));
    let one = format!("compare {} --format json --tree-summary", github.name(2));
    let wide = user.transcript(&[&line, &others[0], &others[1], &one]);
    let user = user.with("COLUMNS", "56");
    let on_its_side = user.transcript(&[&line]);
    let as_a_list = user.with("COLUMNS", "38").transcript(&[&line]);
    snapshot!("compare", [wide, on_its_side, as_a_list].join("\n"));
}

#[test]
fn a_readme_is_shown_only_on_request() {
    let github = GitHub::new(1, 0);
    github.state().simulation.repos[0].readme = Some("Hello".into());
    let readme = |flags: &str| {
        User::of(&github).json(&format!("compare {} {flags}", github.name(0)))["items"][0]["repository"]["readme"].take()
    };
    assert_eq!([readme(""), readme("--readme")], [json!(null), json!("Hello")]);
}

#[test]
fn commits_that_stay_uncounted_cost_two_requests_and_a_warning() {
    let github = GitHub::new(1, 0);
    github.always("/stats/", reply(202, &[], "{}"));
    User::of(&github).run(&format!("compare {}", github.name(0))).warns("ask again in a minute");
    assert_eq!(github.urls().iter().filter(|url| url.contains("/stats/")).count(), 2);
}

#[test]
fn a_repository_that_is_named_twice_is_compared_once() {
    let github = GitHub::new(1, 0);
    let name = github.name(0);
    assert_eq!(User::of(&github).json(&format!("compare {name} {name}"))["total_count"], 1);
}

#[test]
fn a_name_that_is_not_found_is_named() {
    let github = GitHub::new(1, 0);
    User::of(&github).run(&format!("compare {} no/such", github.name(0))).fails("E_NOT_FOUND", "no/such");
}

#[test]
fn ten_repositories_fit_one_result_of_either_tool() {
    let github = GitHub::new(10, 0);
    let user = User::of(&github);
    let all: Vec<String> = (0..10).map(|index| github.name(index)).collect();
    for (tool, tree_summary) in [("compare_repositories", false), ("gitquarry_compare", true)] {
        let result = call(&user, tool, json!({"repositories": all, "tree_summary": tree_summary}));
        let compared = items(&result["structuredContent"]);
        let names: Vec<_> =
            compared.iter().map(|item| item["repository"]["full_name"].as_str().unwrap()).collect();
        assert_eq!(names, all);
        assert!(compared.iter().all(|item| item["repository"]["contributor_count"].is_u64()));
        assert_small(&result);
    }
}
