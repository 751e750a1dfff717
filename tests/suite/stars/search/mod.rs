//! Finding a star.

mod filters;
mod meaning;
mod memory;
mod words;

use interpreter::demo::Fiction;
use serde_json::Value;

use crate::support::{GitHub, User, describe, names};

/// A user who has synced stars with these full names and descriptions, as `edit` leaves them. They are
/// alike in every other way.
fn stars(described: &[(&str, &str)], edit: impl FnOnce(&mut [Fiction])) -> (GitHub, User) {
    let github = GitHub::new(described.len(), described.len());
    {
        let repos = &mut github.state().simulation.repos;
        for (repo, (full_name, description)) in repos.iter_mut().zip(described) {
            let (owner, name) = full_name.split_once('/').unwrap();
            describe(repo, owner, name, description);
            repo.stars = 10;
            repo.archived = false;
        }
        edit(repos);
    }
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    (github, user)
}

/// The JSON of a search for `query`, which may warn.
fn search(user: &User, flags: &str, query: &str) -> Value {
    let ran =
        user.run(&format!("stars search --format json {flags} -- {}", shlex::try_quote(query).unwrap()));
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{query}: {}", ran.stderr))
}

/// Checks that each query finds just the stars beside it, in that order.
#[track_caller]
fn assert_finds(user: &User, cases: &[(&str, &str)]) {
    for (query, expected) in cases {
        assert_eq!(names(&search(user, "", query)).join(" "), *expected, "{query}");
    }
}

/// Checks that the parts of an explained hit make its score, and its terms its keyword value.
fn assert_adds_up(hit: &Value) {
    let number = |value: &Value| value.as_f64().unwrap_or(0.0);
    let explain = &hit["explain"];
    let parts = ["keyword", "semantic", "renown", "name"].map(|part| number(&explain[part]["contribution"]));
    let terms: f64 = explain["terms"].as_array().unwrap().iter().map(|term| number(&term["score"])).sum();
    assert!((parts.iter().sum::<f64>() - number(&hit["score"])).abs() < 1e-9, "{hit}");
    assert!((terms - number(&explain["keyword"]["value"])).abs() < 1e-9, "{hit}");
}
