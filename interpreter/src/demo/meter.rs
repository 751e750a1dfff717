//! The demo's quotas. They are reported as GitHub's are, but never run out.

use std::sync::atomic::{AtomicU32, Ordering};

use hyper::{Request, Response, StatusCode};
use jiff::Timestamp;

/// Counts the requests of one run.
pub(super) struct Meter {
    start: Timestamp,
    core: AtomicU32,
    search: AtomicU32,
    graphql: AtomicU32,
}

impl Meter {
    pub(super) fn new(start: Timestamp) -> Self {
        Self { start, core: 0.into(), search: 0.into(), graphql: 0.into() }
    }

    /// Charges for `request`, and says on `reply` what is left.
    pub(super) fn charge(&self, request: &Request<String>, reply: &mut Response<Vec<u8>>) {
        let (used, limit, period) = match request.uri().path() {
            "/api/graphql" => (&self.graphql, 5000_u32, 3600),
            path if path.starts_with("/api/v3/search/") => (&self.search, 30, 60),
            _ => (&self.core, 5000, 3600),
        };
        let cost = u32::from(reply.status() != StatusCode::NOT_MODIFIED);
        let used = used.fetch_add(cost, Ordering::Relaxed).saturating_add(cost);
        let headers = reply.headers_mut();
        headers.insert("x-ratelimit-limit", limit.into());
        headers.insert("x-ratelimit-remaining", limit.saturating_sub(used).max(1).into());
        headers.insert("x-ratelimit-reset", (self.start.as_second() + period).into());
    }
}
