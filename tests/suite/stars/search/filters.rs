//! Narrowing a search, by qualifiers and by flags.

use jiff::ToSpan;

use super::{assert_finds, search, stars};
use crate::support::{User, names, now};

fn three_parsers() -> User {
    let described =
        [("ann/one", "Quux parser"), ("bob/two", "Quux parser"), ("cat/three", "Quux parser x:y")];
    let (github, user) = stars(&described, |repos| {
        let facts = [
            ("Rust", "mit", 300, 2020),
            ("Python", "apache-2.0", 20, 2021),
            ("Jupyter Notebook", "mit", 1, 2022),
        ];
        for (repo, (language, license, stars, year)) in repos.iter_mut().zip(facts) {
            repo.languages = vec![language];
            repo.license = Some(license);
            repo.stars = stars;
            repo.forks = stars / 10;
            repo.created = format!("{year}-06-01T12:00:00Z").parse().unwrap();
            repo.pushed = repo.created;
        }
        repos[1].topics = vec!["cli".into()];
        repos[2].archived = true;
    });
    {
        let simulation = &mut github.state().simulation;
        let long_ago = |day: &str| format!("{day}T23:59:59Z").parse().unwrap();
        simulation.stars =
            vec![(2, now() - 1.hour()), (1, long_ago("2024-01-02")), (0, long_ago("2023-01-01"))];
        simulation.lists = vec![("Night reading".into(), vec![1])];
    }
    user.run("stars sync").ok();
    user.run("stars tag ann/one 'To Read'").ok();
    user
}

#[test]
fn qualifiers_filter_and_alone_they_list() {
    assert_finds(
        &three_parsers(),
        &[
            ("quux language:rust", "ann/one"),
            ("quux -language:rs", "bob/two cat/three"),
            ("language:\"jupyter notebook\"", "cat/three"),
            ("language:py Language:Rust", "ann/one bob/two"),
            ("topic:cli", "bob/two"),
            ("user:ANN org:cat", "ann/one cat/three"),
            ("license:mit -archived:true", "ann/one"),
            ("stars:>=20 stars:<300", "bob/two"),
            ("forks:2..*", "ann/one bob/two"),
            ("created:2021-06-01", "bob/two"),
            ("pushed:>2021-06-01", "cat/three"),
            ("starred:<=2023-01-01", "ann/one"),
            ("starred:7d", "cat/three"),
            ("tag:“to read”", "ann/one"),
            ("-list:\"night reading\"", "ann/one cat/three"),
            ("license:mit -three", "ann/one"),
            ("x:y", "cat/three"),
            ("\"language:rust\"", ""),
        ],
    );
}

#[test]
fn the_library_has_filter_flags_of_its_own() {
    let user = three_parsers();
    for (flags, expected) in [
        ("--tag 'to read'", "ann/one"),
        ("--list 'night reading'", "bob/two"),
        ("--starred-after 2024-01-02", "bob/two cat/three"),
        ("--starred-before 2024-01-02", "ann/one bob/two"),
        ("--starred-within 2d", "cat/three"),
    ] {
        assert_eq!(names(&search(&user, flags, "quux")).join(" "), expected, "{flags}");
        assert_eq!(names(&user.json(&format!("stars list {flags}"))).join(" "), expected, "{flags}");
    }
}

#[test]
fn a_bad_value_says_what_was_expected() {
    let user = User::offline();
    user.run("stars search x stars:many").fails("E_FLAG_PARSE", "expected a number or a range");
    user.run("stars search x --tag ' '").fails("E_FLAG_PARSE", "--tag");
    user.run("stars search x --starred-after 2026-02-01 --starred-before 2026-01-01")
        .fails("E_FLAG_CONFLICT", "--starred-before");
}
