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
    #[error("GitHub refused the token: {0}")]
    Unauthorized(String),
    #[error("not found")]
    NotFound,
    /// A 403 that is no rate limit, or a 451.
    #[error("GitHub denied access ({status}): {reason}")]
    Forbidden { status: u16, reason: String },
    #[error("GitHub rejected the request: {0}")]
    Invalid(String),
    #[error("GitHub's rate limit is reached until {until:.0}")]
    RateLimited { until: Timestamp },
    #[error("GitHub answered {status}: {reason}")]
    Status { status: u16, reason: String },
    #[error("GraphQL failed: {0}")]
    Graphql(String),
    #[error("expected {what}, but the reply is {}", if *.is_json { "JSON of another shape" } else { "not JSON" })]
    Malformed { what: &'static str, is_json: bool },
    #[error("{0}")]
    Redirect(String),
    #[error("{0}")]
    Network(Fault),
    /// Not sent, because the requests before it got no reply.
    #[error("the host stopped answering: {0}")]
    Unreachable(String),
}

/// A try that got no whole reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{detail}")]
pub struct Fault {
    pub kind: FaultKind,
    pub detail: String,
}

/// The kinds of [`Fault`], which differ in how likely another try is to help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    Connect,
    Timeout,
    Dropped,
    Certificate,
    /// TLS failed for another reason.
    Handshake,
    /// Too large, or otherwise sure to fail again.
    Unusable,
}

/// The body of an error reply, as far as it has one.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Complaint {
    pub(crate) message: Lenient<String>,
    pub(crate) documentation_url: Lenient<String>,
    pub(crate) errors: List<Detail>,
    block: Lenient<Block>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Detail {
    pub(crate) message: Lenient<String>,
    #[serde(rename = "type")]
    pub(crate) kind: Lenient<String>,
    code: Lenient<String>,
}

#[derive(Deserialize)]
struct Block {
    reason: String,
}

impl Complaint {
    pub(crate) fn of(reply: &Reply) -> Self {
        reply.json("an error").unwrap_or_default()
    }
}

impl Failure {
    /// The meaning of an error reply that is not a rate limit.
    pub(crate) fn of(reply: &Reply) -> Self {
        let complaint = Complaint::of(reply);
        let status = reply.status.as_u16();
        let details: Vec<String> =
            complaint.errors.entries().filter_map(|e| e.message.0.or(e.code.0)).collect();
        let mut reason = match complaint.message.0 {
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
        reason = notes
            .into_iter()
            .flatten()
            .fold(shortened(&reason, 500), |r, note| format!("{r} ({})", shortened(&note, 300)));
        match status {
            401 => Self::Unauthorized(reason),
            403 | 451 => Self::Forbidden { status, reason },
            404 => Self::NotFound,
            422 => Self::Invalid(reason),
            _ => Self::Status { status, reason },
        }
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
