//! The retry policy: what one try's result calls for.

use std::time::Duration;

use http::{StatusCode, Uri};
use jiff::Timestamp;

use super::failure::Complaint;
use super::reply::Strain;
use super::request::{API_VERSION, Budget};
use super::{Failure, Fault, FaultKind, Host, Reply, Request};
use crate::text::quoted;

/// Nothing is tried more often than this.
pub(super) const MAX_TRIES: u32 = 5;
/// A longer wait than this is the user's to decide on.
pub(super) const MAX_WAIT: Duration = Duration::from_secs(150);

/// Downloads that come too fast are refused for this long.
const ARCHIVE_BAN: Duration = Duration::from_secs(30 * 60);

#[derive(Debug)]
pub(super) enum Verdict {
    Accept(Reply),
    Follow(String),
    /// Worth another try, up to `tries` in all, but no sooner than `after`.
    Retry {
        failure: Failure,
        tries: u32,
        after: Duration,
    },
    /// Rate limited. A secondary limit covers every budget.
    Limited {
        wait: Duration,
        every_budget: bool,
    },
    /// The host does not know our version of the API, and has one of its own.
    DropVersion(Failure),
    /// An organisation refuses the token, yet may answer a stranger.
    DropToken(Failure),
    Fail(Failure),
}

/// Judges one try. `strain` is what the request met before, and `jitter` lies in `0..1`.
pub(super) fn judge(
    host: &Host,
    request: &Request,
    result: Result<Reply, Fault>,
    strain: Strain,
    now: Timestamp,
    jitter: f64,
) -> Verdict {
    let jitter = jitter.clamp(0.0, 1.0);
    let backoff = backoff(strain.errors, jitter);
    let reply = match result {
        Ok(reply) => reply,
        // The host did answer, so this says nothing of its health.
        Err(fault) if fault.kind == FaultKind::Unusable => return Verdict::Fail(Failure::Network(fault)),
        Err(fault) => return retry(request, Failure::Network(fault), backoff),
    };
    if reply.status == StatusCode::FORBIDDEN && request.is_about_a_repository() {
        let failure = Failure::of(&reply);
        if failure.refuses_token() {
            return Verdict::DropToken(failure);
        }
    }
    // Without word from GitHub, a limit is waited out for a minute, and twice as long each time.
    let guess = Duration::from_secs(60 << strain.limits.min(MAX_TRIES)) + Duration::from_secs_f64(jitter);
    if let Some(limited) = rate_limit(request, &reply, guess, now) {
        return limited;
    }
    match reply.status.as_u16() {
        200..=299 | 304 => Verdict::Accept(reply),
        301 | 302 | 303 | 307 | 308 => redirect(host, &reply).map_or_else(Verdict::Fail, Verdict::Follow),
        400 | 410 if request.names_version && rejects_version(&reply) => {
            Verdict::DropVersion(Failure::of(&reply))
        }
        _ if may_pass(&reply) => {
            retry(request, Failure::of(&reply), retry_after(&reply, now).unwrap_or_default().max(backoff))
        }
        _ => Verdict::Fail(Failure::of(&reply)),
    }
}

/// How long to wait before a download from outside GitHub is tried again, or `None` if it should not be.
/// It has failed `failures` times, the last with this reply or fault.
pub fn pause_before_retry(
    last: Result<Reply, Fault>,
    failures: u32,
    now: Timestamp,
    jitter: f64,
) -> Option<Duration> {
    let (tries, asked) = match last {
        Err(fault) => (tries_after(fault.kind), None),
        Ok(reply) if may_pass(&reply) || reply.status == StatusCode::TOO_MANY_REQUESTS => {
            (MAX_TRIES, retry_after(&reply, now))
        }
        Ok(_) => return None,
    };
    let pause = asked.unwrap_or_default().max(backoff(failures.saturating_sub(1), jitter.clamp(0.0, 1.0)));
    (failures < tries && pause <= MAX_WAIT).then_some(pause)
}

/// From under a second, and twice as long for each of the `errors` before.
fn backoff(errors: u32, jitter: f64) -> Duration {
    Duration::from_millis(200 << errors.min(MAX_TRIES)).mul_f64(1.0 + jitter)
}

/// Whether the status is a server's trouble, other than lacking a feature.
fn may_pass(reply: &Reply) -> bool {
    matches!(reply.status.as_u16(), 408 | 500 | 502..=599)
}

/// How many tries in all a fault is worth. A time-out has cost a long wait, and a refusal is rarely brief.
fn tries_after(fault: FaultKind) -> u32 {
    match fault {
        FaultKind::Dropped => MAX_TRIES,
        FaultKind::Connect => 3,
        FaultKind::Timeout => 2,
        FaultKind::Certificate | FaultKind::Handshake | FaultKind::Unusable => 1,
    }
}

/// Grants as many tries as `failure` is worth to `request`.
fn retry(request: &Request, failure: Failure, after: Duration) -> Verdict {
    let (worth, may_be_too_heavy) = match &failure {
        Failure::Network(fault) => (tries_after(fault.kind), fault.kind == FaultKind::Timeout),
        Failure::Status { status: 503, .. } => (MAX_TRIES, false),
        _ => (MAX_TRIES, true),
    };
    let tries = match (request.has_fallback, may_be_too_heavy) {
        (false, _) => worth,
        (true, false) => worth.min(2),
        // The same query would run out of time again, and GitHub charges extra for each that does.
        (true, true) => 1,
    };
    Verdict::Retry { failure, tries, after }
}

/// Whether a 400 or 410 is about our version of the API. Nothing that we ask for is gone in any other way.
fn rejects_version(reply: &Reply) -> bool {
    let said = reply.text().to_lowercase();
    reply.status == StatusCode::GONE || said.contains("version") || said.contains(API_VERSION)
}

fn redirect(host: &Host, reply: &Reply) -> Result<String, Failure> {
    let location = reply.header("location").unwrap_or_default();
    let url = location.parse::<Uri>().ok().filter(|url| match url.authority() {
        Some(_) => host.owns(url),
        None => location.starts_with('/') && !location.starts_with("//"),
    });
    url.as_ref().and_then(Uri::path_and_query).map(ToString::to_string).ok_or_else(|| {
        Failure::Redirect(format!("{host} redirected to {}, where its token must not go", quoted(location)))
    })
}

/// The wait that `reply` calls for, if it tells of a rate limit.
fn rate_limit(request: &Request, reply: &Reply, guess: Duration, now: Timestamp) -> Option<Verdict> {
    let is_refusal = matches!(reply.status, StatusCode::FORBIDDEN | StatusCode::TOO_MANY_REQUESTS);
    // GraphQL reports its limits inside a 200.
    let is_graphql_result = request.budget == Budget::Graphql && reply.status.is_success();
    if !(is_refusal || is_graphql_result) {
        return None;
    }
    let said = Complaint::of(reply).words();
    let says = |signs: &[&str]| signs.iter().any(|sign| said.contains(sign));
    let asked = retry_after(reply, now);
    // The last request of a quota can be refused for a reason of its own.
    let is_spent = reply.number("x-ratelimit-remaining") == Some(0) && !says(&["too large", "blocked"]);
    let is_secondary = says(&["secondary rate limit", "abuse detection", "abuse rate limit"]);
    let is_limited = is_secondary
        || says(&["rate limit"])
        || reply.status == StatusCode::TOO_MANY_REQUESTS
        || is_refusal && (is_spent || asked.is_some());
    if !is_limited {
        return None;
    }
    let is_primary = !is_secondary && (is_spent || is_graphql_result);
    if request.budget == Budget::Archive && !is_primary && !is_secondary {
        return Some(Verdict::Limited { wait: asked.unwrap_or(ARCHIVE_BAN), every_budget: false });
    }
    let reset = until_reset(reply, now).filter(|_| is_spent || is_primary);
    Some(Verdict::Limited { wait: asked.or(reset).unwrap_or(guess), every_budget: !is_primary })
}

/// How long until the quota is back, if this reply used the last of it.
pub(super) fn exhausted_for(reply: &Reply, now: Timestamp) -> Option<Duration> {
    until_reset(reply, now).filter(|_| reply.number("x-ratelimit-remaining") == Some(0))
}

fn until_reset(reply: &Reply, now: Timestamp) -> Option<Duration> {
    // The reset is given in whole seconds, so the quota may come back up to a second later.
    Some(by_server_clock(reply, reply.number("x-ratelimit-reset")?, now) + Duration::from_secs(1))
}

fn retry_after(reply: &Reply, now: Timestamp) -> Option<Duration> {
    match reply.number("retry-after") {
        Some(seconds) => Some(bounded(seconds)),
        None => Some(by_server_clock(reply, http_date(reply.header("retry-after")?)?, now)),
    }
}

/// The time left until `second`, by the server's clock, since ours may be wrong.
fn by_server_clock(reply: &Reply, second: i64, now: Timestamp) -> Duration {
    bounded(second.saturating_sub(reply.header("date").and_then(http_date).unwrap_or(now.as_second())))
}

fn bounded(seconds: i64) -> Duration {
    Duration::from_secs(seconds.clamp(0, 366 * crate::time::DAY).unsigned_abs())
}

fn http_date(text: &str) -> Option<i64> {
    jiff::fmt::rfc2822::DateTimeParser::new()
        .relaxed_weekday(true)
        .parse_timestamp(text)
        .ok()
        .map(Timestamp::as_second)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::reply;

    fn verdict(request: &Request, reply: Reply) -> String {
        let now = "2031-01-01T00:00:00Z".parse().unwrap();
        match judge(&Host::default(), request, Ok(reply), Strain::default(), now, 0.0) {
            Verdict::Accept(_) => "accept".into(),
            Verdict::Follow(path) => format!("follow {path}"),
            Verdict::Retry { after, tries, .. } => format!("{tries} tries, after {after:?}"),
            Verdict::Limited { wait, every_budget } => {
                format!("wait {wait:?}{}", if every_budget { " for all" } else { "" })
            }
            Verdict::DropVersion(_) => "drop the version".into(),
            Verdict::DropToken(_) => "drop the token".into(),
            Verdict::Fail(_) => "fail".into(),
        }
    }

    const DATE: (&str, &str) = ("date", "Thu, 01 Jan 2026 00:00:00 GMT");
    const RESET: (&str, &str) = ("x-ratelimit-reset", "1767225630");

    #[test]
    fn rest_replies_get_the_documented_treatment() {
        let secondary = r#"{"message": "You have exceeded a secondary rate limit."}"#;
        let spent = [DATE, RESET, ("x-ratelimit-remaining", "0")];
        let left = [DATE, RESET, ("x-ratelimit-remaining", "14")];
        for (reply, expected) in [
            (reply(403, &spent, r#"{"message": "API rate limit exceeded"}"#), "wait 31s"),
            (reply(403, &left, secondary), "wait 60s for all"),
            (reply(403, &[("retry-after", "7")], secondary), "wait 7s for all"),
            (reply(403, &[], r#"{"documentation_url": "https://x/#abuse-rate-limits"}"#), "wait 60s for all"),
            (reply(429, &[DATE, ("retry-after", "Thu, 01 Jan 2026 00:00:09 GMT")], ""), "wait 9s for all"),
            (reply(403, &left, r#"{"message": "Resource not accessible by integration"}"#), "fail"),
            (reply(403, &spent, r#"{"message": "The contributor list is too large"}"#), "fail"),
            (reply(403, &left, r#"{"message": "The abusech organization has an IP allow list"}"#), "fail"),
            (reply(403, &spent, r#"{"message": "Repository access blocked"}"#), "fail"),
            (reply(403, &spent, "<html>"), "wait 31s"),
            (reply(429, &[], "<html>"), "wait 60s for all"),
            (reply(422, &[], "{}"), "fail"),
            (reply(501, &[], "{}"), "fail"),
            (reply(410, &[], "{}"), "drop the version"),
            (reply(502, &[], "<html>"), "5 tries, after 200ms"),
            (reply(503, &[("retry-after", "3")], ""), "5 tries, after 3s"),
            (reply(200, &spent, "{}"), "accept"),
        ] {
            assert_eq!(verdict(&Request::get("/user".into()), reply.clone()), expected, "{reply:?}");
        }
    }

    #[test]
    fn graphql_hides_limits_inside_a_200() {
        let headers = [DATE, RESET, ("x-ratelimit-remaining", "3")];
        let request = Request::graphql("{}".into());
        for kind in ["RATE_LIMITED", "RATE_LIMIT"] {
            assert_eq!(
                verdict(&request, reply(200, &headers, format!(r#"{{"errors": [{{"type": "{kind}"}}]}}"#))),
                "wait 31s"
            );
        }
        assert_eq!(
            verdict(&request, reply(200, &headers, r#"{"data": {"text": "rate limit abuse"}}"#)),
            "accept"
        );
    }

    #[test]
    fn downloads_have_a_limit_of_their_own() {
        assert_eq!(
            verdict(&Request::archive("/repos/a/b/tarball".into()), reply(429, &[], "")),
            "wait 1800s"
        );
    }

    #[test]
    fn a_download_from_elsewhere_is_retried_by_the_same_rules() {
        let pause = |last, failures| pause_before_retry(last, failures, Timestamp::UNIX_EPOCH, 0.5);
        let status = |status, after| Ok(reply(status, &[("retry-after", after)], ""));
        let refused = || Err(Fault { kind: FaultKind::Connect, detail: String::new() });
        assert_eq!(pause(status(429, "9"), 4), Some(Duration::from_secs(9)));
        assert_eq!(pause(refused(), 2), Some(Duration::from_millis(600)));
        for (last, failures) in
            [(status(502, "0"), 5), (status(503, "151"), 1), (status(404, "0"), 1), (refused(), 3)]
        {
            assert_eq!(pause(last, failures), None);
        }
    }

    #[test]
    fn redirects_stay_on_the_origin() {
        for (location, expected) in [
            ("https://API.github.com:443/repositories/7?a=1", "follow /repositories/7?a=1"),
            ("/repositories/7", "follow /repositories/7"),
            ("http://api.github.com/x", "fail"),
            ("https://api.github.com:8443/x", "fail"),
            ("https://api.github.com@elsewhere.example/x", "fail"),
            ("//elsewhere.example/x", "fail"),
        ] {
            assert_eq!(
                verdict(&Request::get("/x".into()), reply(301, &[("location", location)], "")),
                expected
            );
        }
    }
}
