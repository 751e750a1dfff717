//! When the model is fetched, and what happens if it cannot be.

use serde_json::json;

use super::catalogue;
use crate::support::server::call;
use crate::support::{Act, GitHub, TOKEN, User, assert_has, names, reply};

/// A user without the model, and the hub that it would come from.
fn newcomer() -> (GitHub, User, GitHub) {
    let (github, user) = catalogue(&[("one", 10, "Parses logs")]);
    let hub = GitHub::new(0, 0);
    let user = user.with("HF_ENDPOINT", &hub.url);
    (github, user, hub)
}

#[test]
fn a_download_is_announced_and_retried_and_its_failure_leaves_the_words() {
    let (_github, user, hub) = newcomer();
    hub.script("/resolve/", [reply(503, &[], ""), Act::HangUp, reply(200, &[], "not the model")]);
    let ran = user.run("suggest parse logs --format json");
    assert!(ran.stderr.starts_with("downloading the embedding model (23 MB)"), "{ran:?}");
    let found = serde_json::from_str(&ran.warns("SHA-256")).unwrap();
    assert_eq!((names(&found), &found["rank"]), (vec!["a/one"], &json!("literal")));

    let requests = hub.requests();
    assert_eq!(requests.len(), 3);
    assert!(requests.iter().all(|request| !format!("{request:?}").contains(TOKEN)));
    assert!(!user.path("model").exists());
}

#[test]
fn nothing_else_downloads() {
    let (_github, user, hub) = newcomer();
    assert_eq!(user.run("suggest parse logs --literal").stderr, "");
    user.run("suggest parse logs --plan").warns("not installed");
    User::demo().with("HF_ENDPOINT", &hub.url).run("suggest parse logs").warns("not installed");
    let result = call(&user, "suggest_repositories", json!({"need": "parse logs"}));
    assert_has(&result["structuredContent"]["warnings"].to_string(), "not installed");
    user.with("HF_HUB_OFFLINE", "1").run("suggest parse logs").warns("HF_HUB_OFFLINE");
    assert_eq!(hub.urls(), [""; 0]);
}
