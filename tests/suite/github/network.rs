//! A network that misbehaves, over real sockets.

use std::io::{BufRead, BufReader, Read};

use flate2::Compression;
use flate2::read::GzEncoder;
use serde_json::json;

use crate::support::{Act, GitHub, User, assert_has, items, reply};

fn gzipped(body: impl Read) -> Act {
    let mut bytes = Vec::new();
    GzEncoder::new(body, Compression::fast()).read_to_end(&mut bytes).unwrap();
    Act::Reply(hyper::Response::builder().header("content-encoding", "gzip").body(bytes).unwrap())
}

#[test]
fn dropped_and_cut_replies_and_server_errors_are_tried_again() {
    let github = GitHub::new(50, 0);
    github.script("/search", [Act::HangUp, Act::Cut, reply(503, &[], "<html>")]);
    assert_eq!(items(&User::of(&github).json("search a")).len(), 10);
    assert_eq!(github.urls().len(), 4);
}

#[test]
fn a_secondary_limit_is_a_visible_bounded_wait() {
    let github = GitHub::new(0, 0);
    let message = json!({"message": "You have exceeded a secondary rate limit."});
    github.always("/search", reply(403, &[("x-ratelimit-remaining", "14")], message));
    let user = User::of(&github);
    let mut search = user.command("search x");
    #[cfg(unix)]
    crate::support::heed_ctrl_c(&mut search);
    let mut child = search.spawn().unwrap();
    let notice = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    #[cfg(unix)]
    crate::support::signal(&child, "INT");
    #[cfg(windows)]
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_has(&notice, "rate limit is reached; waiting 6");
    assert_eq!(github.urls().len(), 1);
}

#[test]
fn a_long_wait_ends_the_run_with_the_time_to_come_back() {
    let github = GitHub::new(0, 0);
    github.always("/search", reply(429, &[("retry-after", "151")], ""));
    let start = jiff::Timestamp::now();
    let ran = User::of(&github).run("search x");
    ran.fails("E_RATE_LIMITED", "try again after ");
    let back: jiff::Timestamp = ran.stderr.split_whitespace().last().unwrap().parse().unwrap();
    assert!((150..3600).contains(&back.duration_since(start).as_secs()), "{ran:?}");
    assert_eq!(github.urls().len(), 1);
}

#[test]
fn one_connection_serves_a_whole_run() {
    let github = GitHub::new(300, 0);
    User::of(&github).run("search a --mode discover --explain").ok();
    assert!(github.urls().len() > 10);
    assert_eq!(github.state().connections, 1);
}

#[test]
fn replies_are_gzipped_and_bounded_once_decoded() {
    let github = GitHub::new(0, 0);
    github.script(
        "/search",
        [gzipped(&br#"{"total_count": 7, "items": []}"#[..]), gzipped(std::io::repeat(b' ').take(33 << 20))],
    );
    assert_eq!(User::of(&github).json("search x")["total_count"], 7);
    assert_eq!(github.requests()[0].headers()["accept-encoding"], "gzip");
    User::of(&github).run("search x").fails("E_HTTP", "32 MiB");
}

#[test]
fn redirects_are_bounded_and_never_leave_the_host() {
    let (github, other) = (GitHub::new(0, 0), GitHub::new(0, 0));
    github
        .always("/repos/a/away", reply(301, &[("location", &format!("{}/api/v3/repos/a/b", other.url))], ""));
    github.always("/repos/a/loop", reply(302, &[("location", "/api/v3/repos/a/loop")], ""));
    User::of(&github).run("inspect a/away").fails("E_HTTP", "token must not go");
    User::of(&github).run("inspect a/loop").fails("E_HTTP", "more than 5 redirects");
    assert_eq!((github.urls().len(), other.state().connections), (1 + 6, 0));
}

#[test]
fn a_host_that_is_not_there_is_named() {
    User::offline()
        .with("GITQUARRY_TOKEN", "t")
        .run("search x")
        .fails("E_HTTP", "cannot connect to 127.0.0.1:1");
}

/// The clock runs only once the request has arrived, and then it skips every wait.
#[tokio::test]
async fn a_host_that_never_answers_times_out() {
    use interpreter::github::{Client, Transport};
    use planner::github::{Host, Identify, Token};

    let github = std::sync::Arc::new(GitHub::new(0, 0));
    github.always("/user", Act::Stall);
    let mut client =
        Client::new(Host::parse(&github.url).unwrap(), Token::parse("t").unwrap(), Transport::network());
    let skip_ahead = async {
        tokio::task::spawn_blocking(move || github.await_requests(1)).await.unwrap();
        tokio::time::pause();
    };
    let (result, ()) = tokio::join!(client.run(Identify, &|_| {}), skip_ahead);
    assert_has(&result.unwrap_err().to_string(), "timed out");
    assert_eq!(client.tally().requests, 2);
}
