//! `suggest` and `alternatives`, by words alone.

use serde_json::{Value, json};

use super::{catalogue, queries};
use crate::support::server::{assert_small, call};
use crate::support::{GitHub, User, assert_has, items, names, now, reply};

#[test]
fn suggestions_in_each_format() {
    let need = "suggest 'I need a way to manage files in the terminal' --literal";
    let lines =
        ["-L 2 --explain", "-L 3 --format table", "-L 1 --format csv", "-L 1 --format json", "--plan"]
            .map(|flags| format!("{need} {flags}"));
    snapshot!("suggest", User::demo().transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn a_list_a_tutorial_a_namesake_or_a_dead_project_does_not_lead() {
    let (github, user) = catalogue(&[
        ("awesome-image-resize", 40_000, "A curated list of ways to resize images"),
        ("resize-tutorial", 9000, "Tutorial: resize images"),
        ("resize-images", 3, "Resize images"),
        ("old", 20_000, "Resize images quickly"),
        ("frozen", 20_000, "Resize images quickly"),
        ("living", 4000, "Resize images from the command line"),
    ]);
    github.state().simulation.repos[3].readme = Some("This project is no longer maintained.".into());
    github.state().simulation.repos[4].archived = true;
    let found = user.json("suggest resize images --literal");
    assert_eq!(names(&found)[0], "a/living");
    let old = items(&found).iter().find(|item| item["name"] == "old").unwrap();
    assert_eq!(old["health"]["status"], "deprecated");
    assert_eq!(names(&user.json("suggest tutorial to resize images --literal"))[0], "a/resize-tutorial");
}

#[test]
fn a_quiet_project_gives_up_the_lead_to_a_close_rival_but_not_to_an_obscure_one() {
    let (github, user) = catalogue(&[("quiet", 90_000, "Parses logs"), ("living", 300, "Parses logs")]);
    github.state().simulation.repos[0].pushed = "2020-01-01T00:00:00Z".parse().unwrap();
    assert_eq!(names(&user.json("suggest parse logs --literal")), ["a/living", "a/quiet"]);
    github.state().simulation.repos[1].stars = 99;
    assert_eq!(names(&user.json("suggest parse logs --literal")), ["a/quiet", "a/living"]);
}

#[test]
fn it_says_when_nothing_is_a_strong_match() {
    let (_github, user) = catalogue(&[("one", 10, "Knitting patterns")]);
    let line = "suggest knitting robots for llamas --literal";
    assert_eq!(items(&user.json(line))[0]["match"], "weak");
    assert_has(&user.run(line).ok(), "Nothing is a strong match");
    assert_eq!(items(&user.json("suggest knitting patterns --literal"))[0]["match"], "strong");
}

#[test]
fn a_plan_is_free_and_starts_as_the_run_does() {
    let line = "suggest parse markdown quickly topic:cli --min-stars 5 --literal";
    let plan = User::offline().json(&format!("{line} --plan"));
    let github = GitHub::new(100, 0);
    User::of(&github).run(line).ok();
    assert_eq!(plan["steps"][0]["query"], queries(&github)[0]);
    assert_eq!(User::offline().json("alternatives a/b --plan")["steps"].as_array().unwrap().len(), 6);
}

#[test]
fn filters_that_github_lacks_are_applied_to_the_rows() {
    let (github, user) = catalogue(&[
        ("both", 10, "Parses logs"),
        ("one", 900, "Parses logs"),
        ("slow", 90, "Parses logs slowly"),
    ]);
    github.state().simulation.repos[0].languages = vec!["Zig", "Shell"];
    let both = "suggest parse logs --literal --language Zig --language Shell";
    assert_eq!(names(&user.json(both)), ["a/both"]);
    github.always("graphql", reply(404, &[], "{}"));
    assert_eq!(names(&user.json(both)), ["a/both"]);
    assert_eq!(names(&user.json("suggest --literal -- logs -slowly")), ["a/one", "a/both"]);
    assert!(items(&user.json("suggest logs --literal --updated-before 1990-01-01")).is_empty());

    github.requests();
    user.run("suggest logs --literal --license mit --license isc").warns("no repository has two licences");
    assert_eq!(github.urls(), [""; 0]);
}

#[test]
fn only_the_first_search_must_succeed() {
    let github = GitHub::new(200, 0);
    let user = User::of(&github);
    github.always("OR", reply(422, &[], r#"{"message": "Too hard"}"#));
    github.always("/readme", reply(403, &[], r#"{"message": "No"}"#));
    let found = user.json("suggest terminal file manager --literal --explain");
    assert!(!items(&found).is_empty());
    assert_has(found["trace"][1]["skipped"].as_str().unwrap(), "Too hard");
    assert_has(&found["warnings"].to_string(), "the README is unknown");

    github.always("/search/", reply(422, &[], r#"{"message": "Too hard"}"#));
    user.run("suggest terminal --literal").fails("E_GITHUB_API", "the query sent was: terminal is:public");
}

#[test]
fn mistakes_are_refused_before_any_request() {
    let user = User::offline();
    user.run("suggest").fails("E_QUERY_REQUIRED", "no words");
    user.run("suggest logs --limit 601").fails("E_FLAG_CONFLICT", "600");
    user.run("suggest logs language:go --language Rust").fails("E_FLAG_CONFLICT", "--language");
    user.run("alternatives https://github.com/a/b").fails("E_FLAG_PARSE", "a/b");
    user.run(&format!("compare {}", "a/b ".repeat(11))).fails("E_FLAG_CONFLICT", "10");
}

#[test]
fn rows_say_what_the_library_does() {
    let (github, user) = catalogue(&[("mine", 900, "Parses logs"), ("other", 10, "Parses logs")]);
    let standings = || -> Value {
        let found = user.json("suggest logs --literal");
        items(&found).iter().map(|item| json!([item["starred"], item["tags"]])).collect()
    };
    assert_eq!(standings(), json!([[null, null], [null, null]]));
    assert!(!user.path("data").exists());

    github.state().simulation.stars = vec![(0, now())];
    user.run("stars sync").ok();
    user.run("stars tag mine daily").ok();
    assert_eq!(standings(), json!([[true, ["daily"]], [false, []]]));
}

#[test]
fn internal_repositories_come_only_on_request() {
    let (github, user) = catalogue(&[("inner", 10, "Parses logs"), ("secret", 10, "Parses logs")]);
    github.state().simulation.repos[0].visibility = "internal";
    github.state().simulation.repos[1].visibility = "private";
    user.run("suggest logs --literal").warns("--include-internal");
    assert_eq!(names(&user.json("suggest logs --literal --include-internal")), ["a/inner"]);
    for command in ["alternatives --literal", "compare"] {
        user.run(&format!("{command} a/inner")).fails("E_NOT_FOUND", "--include-internal");
        user.run(&format!("{command} a/inner --include-internal")).ok();
        user.run(&format!("{command} a/secret --include-internal")).fails("E_NOT_FOUND", "a/secret");
    }
}

#[test]
fn alternatives_start_with_the_successor_and_leave_out_the_repository_and_its_forks() {
    let (github, user) = catalogue(&[
        ("old", 5000, "Parses web server logs"),
        ("copy", 900, "Parses web server logs"),
        ("rival", 9000, "Parses the logs of any web server"),
        ("heir", 2, "Observability, reimagined"),
    ]);
    github.state().simulation.repos[0].readme =
        Some("# Old\n\nThis project is deprecated. Use a/heir instead.".into());
    github.state().simulation.repos[1].fork = true;
    assert_eq!(names(&user.json("alternatives a/old --literal --fork true")), ["a/heir", "a/rival"]);
    assert_eq!(names(&user.json("alternatives a/old --literal --min-stars 10")), ["a/rival"]);
    snapshot!(
        "alternatives",
        user.transcript(&["alternatives a/old --literal", "alternatives a/old --plan"])
    );

    github.always("/repos/a/heir", reply(404, &[], "{}"));
    user.run("alternatives a/old --literal").warns("the successor is unavailable");
}

#[test]
fn shown_rows_can_be_probed() {
    let found = User::demo().json("suggest terminal file manager --literal -L 2 --probe-path '*.md'");
    assert_eq!(items(&found).len(), 2);
    assert!(items(&found).iter().all(|item| item["probe"]["matched_paths"].is_array()), "{found}");
}

#[test]
fn a_replay_prints_the_same_with_no_token_and_no_network() {
    let github = GitHub::new(200, 0);
    let name = github.name(0);
    for line in [
        "suggest parse markdown --literal --explain",
        &format!("alternatives {name} --literal"),
        &format!("compare {name}"),
    ] {
        let user = User::of(&github);
        let recorded = user.run(&format!("{line} --record run.jsonl")).ok();
        github.requests();
        assert_eq!(
            user.with("GITQUARRY_TOKEN", "").run(&format!("{line} --replay run.jsonl")).ok(),
            recorded
        );
        assert_eq!(github.urls(), [""; 0]);
    }
}

#[test]
fn the_tools_give_the_commands_rows_within_the_usual_size() {
    let github = GitHub::new(300, 0);
    let user = User::of(&github);
    let name = github.name(0);
    for (tool, arguments, line) in [
        (
            "suggest_repositories",
            json!({"need": "manage files", "literal": true}),
            "suggest manage files".to_owned(),
        ),
        ("find_alternatives", json!({"repository": name, "literal": true}), format!("alternatives {name}")),
    ] {
        let result = call(&user, tool, arguments);
        assert_eq!(names(&result["structuredContent"]), names(&user.json(&format!("{line} --literal"))));
        assert_eq!(items(&result["structuredContent"]).len(), 10);
        assert_small(&result);
    }
}
