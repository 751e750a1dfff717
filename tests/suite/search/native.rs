use serde_json::{Value, json};

use crate::support::{GitHub, TOKEN, User, assert_has, items, names, parameter, reply};

fn page(total: usize, ids: impl IntoIterator<Item = usize>) -> Value {
    let row = |id| json!({"id": id, "full_name": format!("a/r{id}"), "stargazers_count": id});
    json!({"total_count": total, "items": ids.into_iter().map(row).collect::<Value>()})
}

#[test]
fn it_is_one_request_and_keeps_githubs_order() {
    let github = GitHub::new(0, 0);
    github.always("/search", reply(200, &[], page(40, [2, 9, 4])));
    let result = User::of(&github).json("search two --sort=STARS words");
    assert_eq!(names(&result), ["a/r2", "a/r9", "a/r4"]);
    let [request] = &github.requests()[..] else { panic!("not one request") };
    assert_eq!(
        request.uri(),
        "/api/v3/search/repositories?q=two%20words%20is%3Apublic&sort=stars&order=desc&per_page=10"
    );
    assert_eq!(request.headers()["authorization"], format!("Bearer {TOKEN}"));
    assert_eq!(request.headers()["x-github-api-version"], "2022-11-28");
    assert_has(request.headers()["user-agent"].to_str().unwrap(), "gitquarry/");
}

#[test]
fn every_character_typed_reaches_github() {
    let github = GitHub::new(0, 0);
    for (line, query) in [
        ("'数据库 R&D 100%' --language C++", "数据库 R&D 100% language:C++ is:public"),
        ("x --language 'C#'", "x language:C# is:public"),
        ("-- -topic:awesome parser", "-topic:awesome parser is:public"),
        (
            "x --min-stars 10 --max-stars 500 --created-within 1m",
            "x stars:10..500 created:>=2026-02-28 is:public",
        ),
    ] {
        User::of(&github).run(&format!("search {line}")).ok();
        let sent = ["q", "per_page"].map({
            let request = github.requests().remove(0);
            move |name| parameter(&request, name).unwrap()
        });
        assert_eq!(sent, [query, "10"]);
    }
}

#[test]
fn a_language_with_a_space_is_one_value_in_every_request() {
    let github = GitHub::new(4000, 0);
    for mode in ["--mode native", "--mode discover --depth deep"] {
        User::of(&github).run(&format!("search a --language 'Jupyter Notebook' {mode}")).ok();
    }
    let queries: Vec<_> = github.requests().iter().filter_map(|request| parameter(request, "q")).collect();
    assert!(
        queries.len() > 3 && queries.iter().all(|query| query.contains(" language:\"Jupyter Notebook\" ")),
        "{queries:?}"
    );
}

#[test]
fn every_filter_holds_for_every_row_in_both_modes() {
    let github = GitHub::new(600, 0);
    let user = User::of(&github);
    type Check = fn(&Value) -> bool;
    fn within(time: &Value, days: std::ops::RangeInclusive<&str>) -> bool {
        days.contains(&&time.as_str().unwrap()[..10])
    }
    let filters: [(&str, Check); 11] = [
        ("--org madeup-otter", |row| row["owner"]["login"] == "madeup-otter"),
        ("--archived true", |row| row["archived"] == true),
        ("--template true", |row| row["is_template"] == true),
        ("--fork only", |row| row["fork"] == true),
        ("--language rust --license mit", |row| row["language"] == "Rust" && row["license"]["key"] == "mit"),
        ("--topic terminal --topic file-manager", |row| {
            row["topics"][0] == "terminal" && row["topics"][1] == "file-manager"
        }),
        ("--min-stars 10 --max-stars 500", |row| {
            (10..=500).contains(&row["stargazers_count"].as_i64().unwrap())
        }),
        ("--min-forks 5 --max-forks 9", |row| (5..=9).contains(&row["forks_count"].as_i64().unwrap())),
        ("--created-after 2023-01-01 --created-before 2023-12-31", |row| {
            within(&row["created_at"], "2023-01-01"..="2023-12-31")
        }),
        ("--pushed-within 6m --pushed-before 2026-01-31", |row| {
            within(&row["pushed_at"], "2025-09-30"..="2026-01-31")
        }),
        ("--updated-before 2025-12-31", |row| within(&row["updated_at"], ""..="2025-12-31")),
    ];
    for (flags, holds) in filters {
        for mode in ["", "--mode discover --depth deep --rank query"] {
            let result = user.json(&format!("search a --limit 50 {flags} {mode}"));
            assert!(
                !items(&result).is_empty() && items(&result).iter().all(holds),
                "{flags} {mode}: {result}"
            );
        }
    }
}

#[test]
fn two_languages_mean_both_and_two_licences_mean_nothing() {
    let github = GitHub::new(300, 0);
    let result = User::of(&github).json("search a --language rust --language shell");
    let has_both = |name: &&str| {
        let repos = &github.state().simulation.repos;
        repos.iter().any(|repo| repo.full_name() == *name && repo.languages == ["Rust", "Shell"])
    };
    assert!(!names(&result).is_empty() && names(&result).iter().all(has_both), "{result}");
    assert_eq!(github.urls()[1..], ["/api/graphql"]);

    let csv = User::of(&github)
        .run("search a --license mit --license gpl-3.0 --format csv")
        .warns("license:mit license:gpl-3.0");
    assert_eq!((csv.lines().count(), github.urls().len()), (1, 0));
}

#[test]
fn filtering_by_update_reads_a_full_page_and_warns_when_it_runs_short() {
    let github = GitHub::new(400, 0);
    User::of(&github).run("search a --updated-before 2019-01-01").warns("of the 100 rows fetched remain");
    assert!(github.urls()[0].ends_with("per_page=100"));
}

#[test]
fn pages_have_one_size_and_no_repository_comes_twice() {
    let github = GitHub::new(0, 0);
    let next = "<https://elsewhere.invalid/api/v3/search/repositories?q=x&per_page=100&page=2>; rel=\"next\"";
    github.script(
        "/search",
        [reply(200, &[("link", next)], page(900, 1..=100)), reply(200, &[], page(900, 100..200))],
    );
    let result = User::of(&github).json("search x --limit 150");
    assert_eq!(names(&result), names(&page(0, 1..=150)));
    assert!(github.urls().iter().all(|url| url.contains("per_page=100")));
}

#[test]
fn a_rejected_query_is_shown_with_githubs_reason_and_not_retried() {
    let github = GitHub::new(0, 0);
    let ran = User::of(&github).run("search 'topic:cli OR topic:tui'");
    ran.fails("E_GITHUB_API", "Logical operators only apply to text");
    assert_has(&ran.stderr, "topic:cli OR topic:tui is:public");
    assert_eq!(github.urls().len(), 1);
}

#[test]
fn a_partial_answer_is_printed_and_called_partial() {
    let (github, mut body) = (GitHub::new(0, 0), page(3, 1..=3));
    body["incomplete_results"] = true.into();
    github.always("/search", reply(200, &[], body));
    assert_has(&User::of(&github).run("search x").warns("partial"), "a/r3");
    assert_eq!(User::of(&github).json("search x")["incomplete_results"], true);
}

#[test]
fn replies_that_are_not_results_get_clear_errors() {
    for (act, code, part) in [
        (reply(401, &[], json!({"message": "Bad credentials"})), "E_AUTH_INVALID", "Bad credentials"),
        (reply(404, &[], ""), "E_NOT_FOUND", "--host"),
        (reply(200, &[], "<html>Sign in</html>"), "E_GITHUB_API", "not JSON"),
        (reply(200, &[], "[1]"), "E_GITHUB_API", "another shape"),
    ] {
        let github = GitHub::new(0, 0);
        github.always("/search", act);
        User::of(&github).run("search x").fails(code, part);
    }
}
