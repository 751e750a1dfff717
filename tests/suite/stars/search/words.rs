//! Keyword search and browsing, which need no token and no network.

use serde_json::json;

use crate::support::{GitHub, User, items, library, names};

#[test]
fn each_command() {
    snapshot!(
        "stars",
        User::demo().transcript(&[
            "stars search postgres client --limit 2 --explain",
            "stars search vim --lang go --limit 1 --format json",
            "stars list --sort starred --limit 2",
            "stars list --sort name --limit 2 --offset 1 --format csv",
            "stars stats",
            "stars stats --format compact",
            "stars diff --since 3d",
        ])
    );
}

#[test]
fn any_query_is_searched_as_text() {
    let (_, user) = library(&[
        ("sitter", "Bindings for tree-sitter"),
        ("trees", "A sitter for every tree"),
        ("runtime", "Runs on Node.js"),
        ("plus", "Modern C++ and std::fs"),
        ("plain", "Written in C"),
        ("logic", "AND gates"),
        ("store", "分布式数据库系统"),
        ("coffee", "Café für Поиск"),
    ]);
    let found = |query: &str| {
        names(&user.json(&format!("stars search -- {}", shlex::try_quote(query).unwrap()))).join(" ")
    };
    for (query, expected) in [
        ("tree-sitter", "a/sitter"),
        ("node.js", "a/runtime"),
        ("c++", "a/plus"),
        ("c", "a/plain"),
        ("std::fs", "a/plus"),
        ("数据", "a/store"),
        ("cafe ПОИСК", "a/coffee"),
        ("tree -bindings", "a/trees"),
        ("\"every tree\" runs", "a/trees"),
        ("\"", ""),
        ("NEAR( * ^ {x}: ')", ""),
        ("-tree", ""),
    ] {
        assert_eq!(found(query), expected, "{query}");
    }
    assert!(found("AND").starts_with("a/logic"));
}

#[test]
fn readme_prose_is_found_and_highlighted_but_its_markup_is_not() {
    let github = GitHub::new(5, 5);
    github.state().simulation.repos[3].readme =
        Some("![coverage](https://shields.example/b.svg)\n\nIt **frobnicates** widgets.".into());
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    github.requests();
    let user = user.with("GITQUARRY_TOKEN", "");
    let result = user.json("stars search frobnicating");
    assert_eq!(names(&result), [github.name(3)]);
    assert_eq!(
        (&items(&result)[0]["snippet"], &items(&result)[0]["highlights"]),
        (&json!("It frobnicates widgets."), &json!([[3, 14]]))
    );
    assert_eq!((items(&user.json("stars search coverage shields")).len(), github.urls().len()), (0, 0));
}

#[test]
fn filters_apply_before_the_cut() {
    let result = User::demo().json("stars search terminal --lang rust --min-stars 5 --limit 3");
    assert_eq!(items(&result).len(), 3);
    assert!(
        items(&result)
            .iter()
            .all(|item| item["language"] == "Rust" && item["stargazers_count"].as_u64() >= Some(5))
    );
}

#[test]
fn filters_that_nothing_can_satisfy_say_so() {
    for line in
        ["list --lang go --lang rust", "search x --license mit --license gpl", "export --lang go --lang c"]
    {
        User::demo().run(&format!("stars {line}")).warns("mean AND");
    }
}
