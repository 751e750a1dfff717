use super::*;
use crate::Phase;
use crate::github::fixtures::reply;
use crate::github::{FaultKind, Token};

/// A try as the host saw it.
#[derive(Debug)]
struct Try {
    /// Since the round began.
    second: i64,
    /// How many tries were on their way, with this one.
    in_flight: usize,
    request: http::Request<String>,
}

impl Try {
    fn has(&self, header: &str) -> bool {
        self.request.headers().contains_key(header)
    }
}

/// Carries one round to its end, with `host` answering each try.
fn carry(
    scheduler: &mut Scheduler,
    requests: Vec<Request>,
    concurrency: usize,
    mut host: impl FnMut(&Try) -> Result<Reply, Fault>,
) -> (Vec<Answer>, Vec<Try>) {
    scheduler.begin(Round { requests, concurrency, progress: Phase::Listing.at(0, None) });
    let mut now = Timestamp::UNIX_EPOCH;
    let mut tries = Vec::new();
    let mut in_flight = VecDeque::new();
    loop {
        match scheduler.poll(now) {
            Action::Done(answers) => return (answers, tries),
            Action::Send(ticket, request) => {
                let request = request.to_http(&Host::default(), &Token::parse("t").unwrap()).unwrap();
                let sent = Try { second: now.as_second(), in_flight: in_flight.len() + 1, request };
                in_flight.push_back((ticket, host(&sent)));
                tries.push(sent);
            }
            Action::Wait(pause) => match in_flight.pop_front() {
                Some((ticket, result)) => scheduler.handle(now, ticket, result, 0.0),
                None => now = pause.unwrap().until,
            },
        }
    }
}

fn scheduler() -> Scheduler {
    Scheduler::new(Host::default())
}

fn readmes(count: usize) -> Vec<Request> {
    (0..count).map(|n| Request::get(format!("/repos/a/r{n}/readme"))).collect()
}

fn saying(status: u16, headers: &[(&str, &str)], message: &str) -> Result<Reply, Fault> {
    Ok(reply(status, headers, serde_json::json!({"message": message})))
}

fn fault(kind: FaultKind) -> Result<Reply, Fault> {
    Err(Fault { kind, detail: String::new() })
}

const ALLOW_LIST: &str = "the `acme` organization has an IP allow list enabled";

#[test]
fn a_refused_token_is_left_out_of_one_more_try() {
    for message in [
        ALLOW_LIST,
        "`rate-limit` forbids access via a personal access token (classic).",
        "The 'acme' enterprise forbids access via a fine-grained personal access tokens if",
    ] {
        let (answers, tries) = carry(&mut scheduler(), readmes(2), 1, |sent| {
            saying(if sent.has("authorization") { 403 } else { 200 }, &[], message)
        });
        assert!(answers.iter().all(Result::is_ok));
        assert_eq!(
            tries.iter().map(|sent| sent.has("authorization")).collect::<Vec<_>>(),
            [true, false, true, false]
        );
    }
}

#[test]
fn other_refusals_and_other_requests_never_go_without_the_token() {
    for (request, message) in [
        (Request::get("/repos/a/b".into()), "Resource protected by organization SAML enforcement"),
        (Request::get("/user/starred".into()), ALLOW_LIST),
        (Request::graphql("{}".into()), ALLOW_LIST),
    ] {
        assert_eq!(carry(&mut scheduler(), vec![request], 1, |_| saying(403, &[], message)).1.len(), 1);
    }
}

#[test]
fn a_failure_without_the_token_is_reported_as_the_refusal() {
    for (path, status, is_refusal) in [
        ("/repos/a/b/readme", 502, true),
        ("/repos/a/b/readme", 401, true),
        ("/repos/a/b", 404, true),
        ("/repos/a/b/readme", 404, false),
    ] {
        let (answers, tries) = carry(&mut scheduler(), vec![Request::get(path.into())], 1, |sent| {
            if sent.has("authorization") { saying(403, &[], ALLOW_LIST) } else { saying(status, &[], "no") }
        });
        assert_eq!(answers[0].as_ref().unwrap_err().to_string().contains(ALLOW_LIST), is_refusal, "{status}");
        assert_eq!(tries.len(), 2);
    }
}

#[test]
fn a_spent_anonymous_quota_ends_those_tries_and_leaves_the_tokens_alone() {
    for status in [200, 403] {
        let mut scheduler = scheduler();
        let (answers, tries) = carry(&mut scheduler, readmes(3), 1, |sent| {
            if sent.has("authorization") {
                return saying(403, &[("x-ratelimit-remaining", "4000")], ALLOW_LIST);
            }
            saying(
                status,
                &[("x-ratelimit-remaining", "0"), ("x-ratelimit-reset", "3000")],
                "API rate limit exceeded",
            )
        });
        let seen: Vec<_> = tries.iter().map(|sent| (sent.second, sent.has("authorization"))).collect();
        assert_eq!(seen, [(0, true), (0, false), (0, true), (0, true)]);
        assert!(matches!(answers[2], Err(Failure::Forbidden { .. })));
        assert_eq!(scheduler.quota()[0].remaining, 4000);
    }
}

#[test]
fn a_version_that_the_host_rejects_is_left_out_from_then_on() {
    const HEADER: &str = "x-github-api-version";
    for (status, message) in [(400, "Unsupported 'X-GitHub-Api-Version' header"), (410, "Gone")] {
        let (answers, tries) = carry(&mut scheduler(), readmes(2), 1, |sent| {
            saying(if sent.has(HEADER) { status } else { 200 }, &[], message)
        });
        assert!(answers.iter().all(Result::is_ok));
        assert_eq!(tries.iter().map(|sent| sent.has(HEADER)).collect::<Vec<_>>(), [true, false, false]);
        assert_eq!(carry(&mut scheduler(), readmes(1), 1, |_| saying(status, &[], message)).1.len(), 2);
    }
    assert_eq!(carry(&mut scheduler(), readmes(1), 1, |_| saying(400, &[], "Bad JSON")).1.len(), 1);
}

#[test]
fn a_query_that_may_have_timed_out_is_not_sent_again() {
    let tries = |result: Result<Reply, Fault>| {
        carry(&mut scheduler(), vec![Request::graphql("{}".into())], 1, |_| result.clone()).1.len()
    };
    assert_eq!([500, 502, 504].map(|status| tries(saying(status, &[], ""))), [1; 3]);
    assert_eq!(tries(fault(FaultKind::Timeout)), 1);
    assert_eq!([saying(503, &[], ""), fault(FaultKind::Dropped)].map(tries), [2; 2]);
}

#[test]
fn after_a_secondary_limit_the_round_goes_on_one_at_a_time() {
    let (answers, tries) = carry(&mut scheduler(), readmes(6), 4, |sent| match sent.second {
        0 => saying(403, &[("retry-after", "7")], "You have exceeded a secondary rate limit"),
        _ => saying(200, &[], ""),
    });
    assert!(answers.iter().all(Result::is_ok));
    let seen: Vec<_> = tries.iter().map(|sent| (sent.second, sent.in_flight)).collect();
    assert_eq!(seen, [[(0, 1), (0, 2), (0, 3), (0, 4)].as_slice(), &[(7, 1); 6]].concat());
}

#[test]
fn back_off_doubles_and_a_struggling_host_gets_single_tries() {
    let mut scheduler = scheduler();
    let (_, tries) = carry(&mut scheduler, readmes(4), 1, |_| saying(502, &[], ""));
    // The waits of 0.2, 0.4, 0.8 and 1.6 s add up to 3 s for each of the first two.
    assert_eq!(
        tries.iter().map(|sent| sent.second).collect::<Vec<_>>(),
        [0, 0, 0, 1, 3, 3, 3, 3, 4, 6, 6, 6]
    );
    assert_eq!(scheduler.tally(), Tally { requests: 12, retries: 8, rate_limit_hits: 0 });
}

#[test]
fn a_silent_host_halts_the_run_but_unusable_replies_do_not() {
    let (answers, _) = carry(&mut scheduler(), readmes(6), 1, |_| fault(FaultKind::Dropped));
    assert!(matches!(answers[..], [.., Err(Failure::Network(_)), Err(Failure::Unreachable(_)), Err(_)]));
    assert_eq!(carry(&mut scheduler(), readmes(6), 1, |_| fault(FaultKind::Unusable)).1.len(), 6);
}

#[test]
fn the_last_request_of_a_quota_holds_the_next_until_it_is_back() {
    let spent = [("x-ratelimit-remaining", "0"), ("x-ratelimit-reset", "30")];
    let (_, tries) = carry(&mut scheduler(), readmes(2), 1, |_| saying(200, &spent, ""));
    assert_eq!(tries[1].second, 31);
}

#[test]
fn no_minute_sees_more_requests_than_github_allows() {
    let (_, tries) = carry(&mut scheduler(), readmes(MOST_PER_MINUTE + 1), 20, |_| saying(200, &[], ""));
    assert_eq!(tries.iter().rev().take(2).map(|sent| sent.second).collect::<Vec<_>>(), [60, 0]);
}

#[test]
fn each_trouble_gets_the_tries_that_it_is_worth() {
    let tries =
        |result: Result<Reply, Fault>| carry(&mut scheduler(), readmes(1), 1, |_| result.clone()).1.len();
    let faults = [FaultKind::Dropped, FaultKind::Connect, FaultKind::Timeout, FaultKind::Certificate];
    assert_eq!(faults.map(fault).map(tries), [5, 3, 2, 1]);
    assert_eq!(tries(saying(429, &[("retry-after", "1")], "")), 5);
    assert_eq!(tries(saying(503, &[("retry-after", "151")], "")), 1);
}

#[test]
fn a_limit_without_a_time_is_waited_out_twice_as_long_each_time_until_that_is_too_long() {
    let (answers, tries) =
        carry(&mut scheduler(), readmes(1), 1, |_| saying(403, &[], "a secondary rate limit"));
    assert_eq!(tries.iter().map(|sent| sent.second).collect::<Vec<_>>(), [0, 60, 180]);
    assert!(matches!(answers[0], Err(Failure::RateLimited { until }) if until.as_second() == 420));
}

#[test]
fn graphql_being_down_costs_rest_none_of_its_tries() {
    let mut scheduler = scheduler();
    carry(&mut scheduler, vec![Request::graphql("{}".into()); 6], 1, |_| fault(FaultKind::Timeout));
    assert_eq!(carry(&mut scheduler, readmes(1), 1, |_| saying(502, &[], "")).1.len(), 5);
}

#[test]
fn short_waits_add_up_against_a_callers_patience() {
    let mut scheduler = scheduler();
    scheduler.wait_at_most(Duration::from_secs(5));
    let (answers, tries) =
        carry(&mut scheduler, readmes(1), 1, |_| saying(429, &[("retry-after", "4")], "slow down"));
    assert!(matches!(answers[..], [Err(Failure::RateLimited { .. })]));
    assert_eq!(tries.len(), 2);
}
