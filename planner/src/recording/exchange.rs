//! One try of one request, as a recording holds it: without any secret.

use std::fmt;
use std::sync::LazyLock;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use http::{HeaderName, HeaderValue, Request, Response, StatusCode, header};
use jiff::Timestamp;
use regex::Regex;
use serde::{Deserialize, Serialize};

use crate::github::{Fault, FaultKind, Token};
use crate::text::{pattern, sha256, shortened};

/// Headers that may hold a session or a credential. No reader of replies needs them.
const SECRET_HEADERS: [&str; 5] =
    ["authorization", "cookie", "proxy-authorization", "set-cookie", "x-oauth-client-id"];
/// A token shorter than this is a placeholder, and may well occur in ordinary text.
const SHORTEST_TOKEN: usize = 8;

/// The fields in which GitHub hands out tokens of its own, for a repository that is not public.
static TOKEN_FIELDS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r#"("temp_clone_token"\s*:\s*"|"download_url"\s*:\s*"[^"\\]*[?&]token=)[^"\\]+"#)
});

const FAULT_KINDS: [(FaultKind, &str); 6] = [
    (FaultKind::Connect, "connect"),
    (FaultKind::Timeout, "timeout"),
    (FaultKind::Dropped, "dropped"),
    (FaultKind::Certificate, "certificate"),
    (FaultKind::Handshake, "handshake"),
    (FaultKind::Unusable, "unusable"),
];

/// A request, when it was tried, and what came of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exchange {
    pub(super) request: Asked,
    pub(super) timing: Timing,
    pub(super) outcome: Outcome,
}

/// What tells one request from another. The origin and the token are no part of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Asked {
    method: String,
    path: String,
    accept: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    body: String,
}

/// What the scheduler was told beside a try's result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    /// When the request was sent.
    pub sent: Timestamp,
    /// When its result was handled.
    pub ended: Timestamp,
    /// The random part of the wait before another try, in thousandths.
    pub jitter: u16,
}

/// What came of a try.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// The host answered.
    Reply {
        /// The HTTP status.
        status: u16,
        /// Names and values, in order.
        headers: Vec<(String, String)>,
        /// The decompressed body, or as much of an archive as was read.
        body: Body,
        /// Whether the body goes on, and the run had seen enough of it.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        partial: bool,
    },
    /// No whole reply came.
    Fault {
        /// The kind of fault, as a word.
        kind: String,
        /// What went wrong.
        detail: String,
    },
}

/// A body, kept readable where it can be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Body {
    Text(String),
    Base64(String),
}

impl Asked {
    /// Describes `request`.
    pub fn of(request: &Request<String>) -> Self {
        let accept = request.headers().get(header::ACCEPT).and_then(|value| value.to_str().ok());
        Self {
            method: request.method().to_string(),
            path: request.uri().path_and_query().map(ToString::to_string).unwrap_or_default(),
            accept: accept.unwrap_or_default().to_owned(),
            body: request.body().clone(),
        }
    }
}

impl fmt::Display for Asked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.method, shortened(&self.path, 600))?;
        if !self.body.is_empty() {
            // GraphQL queries all have one path, and mostly one beginning.
            write!(f, " {} (SHA-256 {:.8})", shortened(&self.body, 120), sha256(self.body.as_bytes()))?;
        }
        Ok(())
    }
}

impl Timing {
    /// The jitter as the scheduler takes it. It is stored as a whole number so that it reads back exactly.
    pub fn jitter_fraction(self) -> f64 {
        f64::from(self.jitter) / 1000.0
    }
}

impl Outcome {
    /// Describes `result`. `partial` says that its body is only the start of what the host would have sent.
    pub fn of(result: Result<&Response<Vec<u8>>, &Fault>, partial: bool) -> Self {
        let response = match result {
            Ok(response) => response,
            Err(fault) => {
                let word = FAULT_KINDS.iter().find(|(kind, _)| *kind == fault.kind).map(|&(_, word)| word);
                return Self::Fault { kind: word.unwrap_or("unusable").into(), detail: fault.detail.clone() };
            }
        };
        let headers = response
            .headers()
            .iter()
            .filter(|(name, _)| !SECRET_HEADERS.contains(&name.as_str()))
            .filter_map(|(name, value)| Some((name.to_string(), value.to_str().ok()?.to_owned())));
        let body = match str::from_utf8(response.body()) {
            Ok(text) => Body::Text(text.to_owned()),
            Err(_) => Body::Base64(BASE64_STANDARD.encode(response.body())),
        };
        Self::Reply { status: response.status().as_u16(), headers: headers.collect(), body, partial }
    }

    /// The try's result again, or `None` if this is nothing that a host could have sent.
    pub(super) fn restore(&self) -> Option<Result<Response<Vec<u8>>, Fault>> {
        match self {
            Self::Reply { status, headers, body, .. } => {
                let mut response = Response::new(match body {
                    Body::Text(text) => text.clone().into_bytes(),
                    Body::Base64(text) => BASE64_STANDARD.decode(text).ok()?,
                });
                *response.status_mut() = StatusCode::from_u16(*status).ok()?;
                for (name, value) in headers {
                    let name = HeaderName::try_from(name).ok()?;
                    response.headers_mut().try_append(name, HeaderValue::try_from(value).ok()?).ok()?;
                }
                Some(Ok(response))
            }
            Self::Fault { kind, detail } => {
                let &(kind, _) = FAULT_KINDS.iter().find(|(_, word)| word == kind)?;
                Some(Err(Fault { kind, detail: detail.clone() }))
            }
        }
    }
}

impl Exchange {
    /// Puts a try together, and takes out `token`, should the host have echoed it, and GitHub's own tokens.
    pub fn new(request: Asked, timing: Timing, mut outcome: Outcome, token: &Token) -> Self {
        let redact = |text: &mut String| {
            if token.expose().len() >= SHORTEST_TOKEN && text.contains(token.expose()) {
                *text = text.replace(token.expose(), "[token]");
            }
        };
        match &mut outcome {
            Outcome::Fault { detail, .. } => redact(detail),
            Outcome::Reply { headers, body, .. } => {
                for (_, value) in headers {
                    redact(value);
                }
                if let Body::Text(text) = body {
                    redact(text);
                    // A raw reply is somebody's file, which must replay as it was.
                    if !request.accept.contains("raw") {
                        *text = TOKEN_FIELDS.replace_all(text, "$1").into_owned();
                    }
                }
            }
        }
        Self { request, timing, outcome }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_token_is_kept_wherever_it_was_sent_back() {
        let body = r#"{"message": "bad s3cret-mine", "temp_clone_token": "s3cret-clone",
            "download_url": "https://raw.example/a?token=s3cret-raw", "name": "kept"}"#;
        let response =
            Response::builder().header("set-cookie", "s3cret-session").header("x-echo", "Bearer s3cret-mine");
        let outcome = Outcome::of(Ok(&response.body(body.into()).unwrap()), false);
        let request = Request::get("https://a.example/b").header("authorization", "Bearer s3cret-mine");
        let asked = Asked::of(&request.body(String::new()).unwrap());
        let timing = Timing { sent: Timestamp::UNIX_EPOCH, ended: Timestamp::UNIX_EPOCH, jitter: 0 };

        let exchange = Exchange::new(asked, timing, outcome, &Token::parse("s3cret-mine").unwrap());

        assert!(!format!("{exchange:?}").contains("s3cret"), "{exchange:?}");
        let body = exchange.outcome.restore().unwrap().unwrap().into_body();
        assert_eq!(serde_json::from_slice::<serde_json::Value>(&body).unwrap()["name"], "kept");
    }
}
