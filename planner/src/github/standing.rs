//! What replies say about the token: how much of each quota is left, and when it expires.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::Serialize;

use super::Reply;
use super::request::Budget;

/// What is left of one of GitHub's quotas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Quota {
    /// GitHub's name for it: `core`, `search` or `graphql`.
    pub resource: &'static str,
    /// How many requests, or GraphQL points, a period allows.
    pub limit: Option<u64>,
    /// How many of them are unspent.
    pub remaining: u64,
    /// When the next period starts.
    pub reset: Option<Timestamp>,
}

/// The latest word on a token. A host without limits, and a token without an end, give none.
#[derive(Debug, Default)]
pub(super) struct Standing {
    pub(super) quotas: BTreeMap<Budget, Quota>,
    pub(super) expiry: Option<Timestamp>,
}

impl Standing {
    /// Reads the headers of a reply to a request that carried the token.
    pub(super) fn note(&mut self, budget: Budget, reply: &Reply) {
        if let Some(expiry) = reply.header("github-authentication-token-expiration").and_then(read_expiry) {
            self.expiry = Some(expiry);
        }
        let Some(quota) = read_quota(budget, reply) else { return };
        // Replies overtake each other, so the last to arrive need not be the latest.
        let is_stale = self.quotas.get(&budget).is_some_and(|known| {
            quota.reset < known.reset || quota.reset == known.reset && quota.remaining > known.remaining
        });
        if !is_stale {
            self.quotas.insert(budget, quota);
        }
    }
}

fn read_quota(budget: Budget, reply: &Reply) -> Option<Quota> {
    let count = |name| u64::try_from(reply.number(name)?).ok();
    let resource = match budget {
        Budget::Core => "core",
        Budget::Search => "search",
        Budget::Graphql => "graphql",
        Budget::Archive | Budget::Anonymous => return None,
    };
    Some(Quota {
        resource,
        limit: count("x-ratelimit-limit"),
        remaining: count("x-ratelimit-remaining")?,
        reset: reply.number("x-ratelimit-reset").and_then(|second| Timestamp::from_second(second).ok()),
    })
}

/// Reads `2026-07-02 09:51:24 UTC`, or the same with an offset such as `-0700`.
fn read_expiry(text: &str) -> Option<Timestamp> {
    // Without the space before its zone, it is ISO 8601.
    text.replace(" UTC", "Z").replace(" GMT", "Z").replace(" +", "+").replace(" -", "-").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::reply;

    #[test]
    fn an_expiry_is_read_in_each_of_its_forms() {
        let expected = "2026-07-02T09:51:24Z".parse().ok();
        for text in [
            "2026-07-02 09:51:24 UTC",
            "2026-07-02 02:51:24 -0700",
            "2026-07-02 15:21:24 +0530",
            "2026-07-02 11:51:24 +02:00",
            "2026-07-02T09:51:24Z",
        ] {
            assert_eq!(read_expiry(text), expected, "{text}");
        }
        assert_eq!(["", "soon", "2026-07-02 09:51:24"].map(read_expiry), [None; 3]);
    }

    #[test]
    fn a_reply_that_was_overtaken_does_not_refill_the_quota() {
        let mut standing = Standing::default();
        let replies = [("10", "100"), ("8", "100"), ("9", "100"), ("50", "200"), ("7", "100"), ("-1", "300")];
        let left = replies.map(|(remaining, reset)| {
            let headers = [("x-ratelimit-remaining", remaining), ("x-ratelimit-reset", reset)];
            standing.note(Budget::Core, &reply(200, &headers, ""));
            standing.quotas[&Budget::Core].remaining
        });
        assert_eq!(left, [10, 8, 8, 50, 50, 50]);
    }
}
