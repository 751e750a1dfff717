//! The retry policy: what one try's result calls for.

use std::time::Duration;

use http::{StatusCode, Uri};
use jiff::Timestamp;

use super::failure::Complaint;
use super::reply::Strain;
use super::request::Budget;
use super::{Failure, Fault, FaultKind, Host, Reply, Request};
use crate::text::quoted;

/// Nothing is tried more often than this.
pub(super) const MAX_TRIES: u32 = 5;
pub(super) const MAX_REDIRECTS: u32 = 5;
/// A longer wait than this is the user's to decide on.
pub(super) const MAX_WAIT: Duration = Duration::from_secs(150);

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
    let backoff =
        Duration::from_millis(200 << strain.errors.min(MAX_TRIES)).mul_f64(1.0 + jitter.clamp(0.0, 1.0));
    let retry = |failure, tries: u32, after| Verdict::Retry {
        failure,
        tries: if request.has_fallback { tries.min(2) } else { tries },
        after,
    };
    let reply = match result {
        Ok(reply) => reply,
        Err(fault) => {
            // A time-out has cost the user a long wait already, and a refusal is rarely brief.
            let tries = match fault.kind {
                FaultKind::Dropped => MAX_TRIES,
                FaultKind::Connect => 3,
                FaultKind::Timeout => 2,
                FaultKind::Certificate | FaultKind::Handshake | FaultKind::Unusable => 1,
            };
            return retry(Failure::Network(fault), tries, backoff);
        }
    };
    if let Some(limited) = rate_limit(request, &reply, strain, now, jitter) {
        return limited;
    }
    match reply.status.as_u16() {
        200..=299 | 304 => Verdict::Accept(reply),
        301 | 302 | 303 | 307 | 308 => match redirect(host, &reply) {
            Ok(path) => Verdict::Follow(path),
            Err(_) if request.expects_departure => Verdict::Accept(reply),
            Err(failure) => Verdict::Fail(failure),
        },
        408 | 500 | 502..=599 => {
            retry(Failure::of(&reply), MAX_TRIES, retry_after(&reply, now).unwrap_or_default().max(backoff))
        }
        _ => Verdict::Fail(Failure::of(&reply)),
    }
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

fn rate_limit(
    request: &Request,
    reply: &Reply,
    strain: Strain,
    now: Timestamp,
    jitter: f64,
) -> Option<Verdict> {
    let refused = matches!(reply.status, StatusCode::FORBIDDEN | StatusCode::TOO_MANY_REQUESTS);
    // GraphQL reports its limits inside a 200.
    if !(refused || request.budget == Budget::Graphql && reply.status.is_success()) {
        return None;
    }
    let complaint = Complaint::of(reply);
    let details = complaint.errors.entries().flat_map(|detail| [detail.kind.0, detail.message.0]);
    let said = details
        .chain([complaint.message.0, complaint.documentation_url.0])
        .flatten()
        .collect::<Vec<_>>()
        .join(" ");
    let said = said.to_lowercase().replace(['-', '_'], " ");
    let secondary = ["secondary rate limit", "abuse detection", "abuse rate limit"]
        .iter()
        .any(|words| said.contains(words));
    let asked = retry_after(reply, now);
    // The last request of a quota can be refused for a reason of its own.
    let spent = reply.number("x-ratelimit-remaining") == Some(0)
        && !said.contains("too large")
        && !said.contains("blocked");
    let limited = said.contains("rate limit")
        || reply.status == StatusCode::TOO_MANY_REQUESTS
        || refused && (spent || asked.is_some());
    if !(secondary || limited) {
        return None;
    }
    let primary = !secondary && (spent || reply.status.is_success());
    let reset = until_reset(reply, now).filter(|_| spent || primary);
    let guess = Duration::from_secs(60 << strain.limits.min(MAX_TRIES))
        + Duration::from_secs(1).mul_f64(jitter.clamp(0.0, 1.0));
    Some(Verdict::Limited { wait: asked.or(reset).unwrap_or(guess), every_budget: !primary })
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
            (reply(422, &[], "{}"), "fail"),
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
