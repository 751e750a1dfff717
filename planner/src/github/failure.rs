//! Why a request has no usable reply.

use jiff::Timestamp;
use serde::Deserialize;

use super::Reply;
use super::lenient::{Lenient, List};
use crate::text::shortened;

/// A request that failed for good.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// A 401, with GitHub's reason.
    #[error("GitHub refused the token: {0}")]
    Unauthorized(String),
    /// A 404, which is also the answer for what the token may not see.
    #[error("not found")]
    NotFound,
    /// A 403 that is no rate limit, or a 451.
    #[error("GitHub denied access ({status}): {reason}")]
    Forbidden {
        /// 403 or 451.
        status: u16,
        /// GitHub's words, with any permission or authorisation that it asks for.
        reason: String,
    },
    /// A 422, with GitHub's reason.
    #[error("GitHub rejected the request: {0}")]
    Invalid(String),
    /// A rate limit lasts longer than is worth waiting.
    #[error("GitHub's rate limit is reached until {until:.0}")]
    RateLimited {
        /// When to come back.
        until: Timestamp,
    },
    /// Any other error status.
    #[error("GitHub answered {status}: {reason}")]
    Status {
        /// The HTTP status.
        status: u16,
        /// GitHub's words, or else the status's name.
        reason: String,
    },
    /// GraphQL objected to a query.
    #[error("GraphQL failed: {0}")]
    Graphql(String),
    /// A reply that claims success does not hold what was asked for.
    #[error("expected {what}, but the reply is {}", if *.is_json { "JSON of another shape" } else { "not JSON" })]
    Malformed {
        /// What it should have held.
        what: &'static str,
        /// False for a proxy's page, or a network's sign-in form.
        is_json: bool,
    },
    /// Redirects or links led away from the host, or had no end.
    #[error("{0}")]
    Redirect(String),
    /// The last try got no whole reply.
    #[error("{0}")]
    Network(Fault),
    /// Not sent, because the requests before it got no reply.
    #[error("the host stopped answering: {0}")]
    Unreachable(String),
    /// GraphQL ran out of time or strength, which it reports inside a 200.
    #[error("GraphQL could not finish a query: {0}")]
    Overloaded(String),
}

/// A try that got no whole reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{detail}")]
pub struct Fault {
    /// How far the try came.
    pub kind: FaultKind,
    /// What went wrong, in words for the user.
    pub detail: String,
}

impl Fault {
    /// A fault that another try would meet again.
    #[doc(hidden)]
    pub fn unusable(detail: impl ToString) -> Self {
        Self { kind: FaultKind::Unusable, detail: detail.to_string() }
    }
}

/// The kinds of [`Fault`], which differ in how likely another try is to help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// No connection could be made.
    Connect,
    /// The reply did not come in time.
    Timeout,
    /// The connection broke before the reply was whole.
    Dropped,
    /// The host's certificate is not trusted.
    Certificate,
    /// TLS failed for another reason.
    Handshake,
    /// Too large, or otherwise sure to fail again.
    Unusable,
}

/// The body of an error reply, as far as it has one.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Complaint {
    message: Lenient<String>,
    documentation_url: Lenient<String>,
    errors: List<Detail>,
    block: Lenient<Block>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Detail {
    message: Lenient<String>,
    #[serde(rename = "type")]
    kind: Lenient<String>,
    code: Lenient<String>,
}

#[derive(Deserialize)]
struct Block {
    reason: String,
}

impl Complaint {
    pub(super) fn of(reply: &Reply) -> Self {
        reply.json("an error").unwrap_or_default()
    }

    /// All that it says, in lower case and with spaces between words, so that `RATE_LIMITED` and
    /// `#abuse-rate-limits` read like any sentence.
    pub(super) fn words(self) -> String {
        let details = self.errors.entries().flat_map(|detail| [detail.kind.0, detail.message.0]);
        let parts: Vec<String> =
            details.chain([self.message.0, self.documentation_url.0]).flatten().collect();
        parts.join(" ").to_lowercase().replace(['-', '_'], " ")
    }
}

impl Failure {
    /// The meaning of an error reply that is not a rate limit.
    pub(crate) fn of(reply: &Reply) -> Self {
        let complaint = Complaint::of(reply);
        let status = reply.status.as_u16();
        let details: Vec<String> =
            complaint.errors.entries().filter_map(|detail| detail.message.0.or(detail.code.0)).collect();
        let said = match complaint.message.0 {
            _ if !details.is_empty() => details.join("; "),
            Some(message) => message,
            None => reply.status.canonical_reason().unwrap_or("no reason given").to_owned(),
        };
        let notes = [
            complaint.block.0.map(|block| block.reason),
            reply.header("x-github-sso").map(|sso| format!("SSO {sso}")),
            reply
                .header("x-accepted-github-permissions")
                .filter(|_| status == 403)
                .map(|needed| format!("needs {needed}")),
        ];
        let mut reason = shortened(&said, 500);
        for note in notes.into_iter().flatten() {
            reason += &format!(" ({})", shortened(&note, 300));
        }
        match status {
            401 => Self::Unauthorized(reason),
            403 | 451 => Self::Forbidden { status, reason },
            404 => Self::NotFound,
            422 => Self::Invalid(reason),
            _ => Self::Status { status, reason },
        }
    }

    /// Whether an organisation turned the token away, by its kind, its lifetime or its address.
    pub(super) fn refuses_token(&self) -> bool {
        self.is_forbidden_by(&["IP allow list", "forbids access via"])
    }

    /// Whether GitHub named a reason that lies with the repository or its owner, and so is no outage.
    pub(super) fn is_about_one_repository(&self) -> bool {
        matches!(self, Self::Forbidden { status: 451, .. })
            || self.refuses_token()
            || self.is_forbidden_by(&["Repository access blocked", "SAML enforcement"])
    }

    fn is_forbidden_by(&self, signs: &[&str]) -> bool {
        matches!(self, Self::Forbidden { reason, .. } if signs.iter().any(|sign| reason.contains(sign)))
    }

    /// Whether asking about other repositories would fail the same way.
    pub(crate) fn stops_everything(&self) -> bool {
        match self {
            Self::Unauthorized(_) | Self::RateLimited { .. } | Self::Unreachable(_) => true,
            Self::Network(fault) => {
                matches!(fault.kind, FaultKind::Connect | FaultKind::Certificate | FaultKind::Handshake)
            }
            _ => false,
        }
    }
}
