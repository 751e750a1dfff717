use serde_json::json;

use crate::support::{Act, GitHub, User, reply};

#[test]
fn the_readme_is_fetched_only_when_asked_for() {
    let github = GitHub::new(1, 0);
    let (user, name) = (User::of(&github), github.name(0));
    let repo = github.state().simulation.repos[0].clone();
    let plain = user.json(&format!("inspect {name}"));
    assert_eq!(
        (&plain["repository"]["contributor_count"], &plain["repository"]["readme"]),
        (&json!(repo.contributors), &json!(null))
    );
    assert_eq!(github.urls().len(), 3);
    assert_eq!(user.json(&format!("inspect {name} --readme"))["repository"]["readme"], repo.readme.unwrap());
}

#[test]
fn a_rename_is_followed_with_the_token() {
    let github = GitHub::new(1, 0);
    github.always(
        "/repos/old/name",
        reply(301, &[("location", &format!("{}/api/v3/repositories/7", github.url))], ""),
    );
    github.always("/repositories/7", reply(200, &[], json!({"id": 7, "full_name": github.name(0)})));
    assert_eq!(User::of(&github).json("inspect old/name")["repository"]["full_name"], github.name(0));
    assert!(github.requests().iter().all(|request| request.headers().contains_key("authorization")));
}

#[test]
fn a_missing_or_private_repository_is_not_found() {
    let github = GitHub::new(0, 0);
    github.always("/repos/a/secret", reply(200, &[], json!({"full_name": "a/secret", "private": true})));
    for name in ["a/missing", "a/secret"] {
        User::of(&github).run(&format!("inspect {name}")).fails("E_NOT_FOUND", name);
    }
}

#[test]
fn a_detail_that_fails_is_a_warning() {
    let github = GitHub::new(1, 0);
    github.script("/releases", [Act::HangUp, reply(403, &[], "{}")]);
    User::of(&github).run(&format!("inspect {}", github.name(0))).warns("the latest release is unknown");
}
