//! Browsing GitHub.

use super::{ESC, browsing, ctrl, selected, three_stars};
use crate::support::{Act, GitHub, User, assert_has, parameter, reply};
use crate::terminal::Pty;

#[test]
fn only_enter_searches_and_your_stars_are_marked() {
    let (github, user) = three_stars();
    github.state().simulation.repos[0].readme = Some("# Steers clusters".into());
    github.requests();
    let mut pty = browsing(&user);
    pty.press("\t").press("kubernetes").shows("❯ kubernetes").shows("Enter searches GitHub");
    assert_eq!(github.urls(), [""; 0]);

    pty.press("\r").shows("› ✓ a/kube").shows("Steers clusters");
    let [search, readme] = &github.requests()[..] else { panic!("expected two requests") };
    assert_eq!(parameter(search, "q").unwrap(), "kubernetes is:public");
    assert!(readme.uri().path().ends_with("/a/kube/readme"));
    assert!(pty.press("\r").end().1.ends_with("/a/kube\n"));
}

#[test]
fn with_no_library_it_starts_on_github_and_makes_none() {
    let github = GitHub::new(200, 0);
    let user = User::of(&github);
    let mut pty = Pty::run(user.command("browse client --language Rust"), 80, 24);
    pty.shows("no star library").shows("stars sync").press("\r").shows("found for “client”");
    assert_has(&parameter(&github.requests()[0], "q").unwrap(), "language:Rust");
    pty.press(&ctrl('t')).shows("is not in your library");
    assert!(!user.path("data").exists());
}

#[test]
fn a_request_that_hangs_blocks_no_key_and_can_be_cancelled() {
    let (github, user) = three_stars();
    github.always("/search/", Act::Stall);
    github.requests();
    let mut pty = browsing(&user);
    pty.press("\tsongs\r").shows("searching…");
    github.await_requests(1);
    pty.press("\t").shows("by keyword").press("\t").press(&ctrl('x')).shows("Cancelled.");
    pty.press("\r").shows("searching…");
    github.await_requests(2);
    assert_eq!(pty.press(ESC).end().0.code(), Some(130));
}

#[test]
fn a_rate_limit_is_shown_and_an_error_does_not_end_the_view() {
    let (github, user) = three_stars();
    let limited =
        reply(403, &[("retry-after", "100")], r#"{"message": "You have exceeded a secondary rate limit"}"#);
    github.script("/search/", [reply(401, &[], r#"{"message": "Bad credentials"}"#), limited]);
    let mut pty = browsing(&user);
    pty.press("\tsongs\r").shows("E_AUTH_INVALID");
    pty.press("\r").shows("GitHub's rate limit is reached; waiting");
}

#[test]
fn ctrl_g_suggests_for_a_need_in_plain_words() {
    let (_github, user) = three_stars();
    let user = user.with("HF_HUB_OFFLINE", "1");
    let mut pty = browsing(&user);
    pty.press("i need a dashboard for kubernetes").press(&ctrl('g')).shows("suggested for");
    assert_eq!(selected(&pty), "a/kube");
}
