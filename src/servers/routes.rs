//! The HTTP API's routes, and who may use them.

use std::sync::Arc;

use hyper::header::{self, HeaderName, HeaderValue};
use hyper::http::request::Parts;
use hyper::http::uri::Authority;
use hyper::{Method, Response, StatusCode};
use percent_encoding::percent_decode_str;
use planner::github::Host;
use serde_json::{Value, json};
use subtle::ConstantTimeEq;

use super::Service;
use super::arguments::{self, MOST_ROWS};
use crate::args::Command;
use crate::error::{Code, Report};
use crate::output::{Format, json_text};

const METHODS: &str = "GET, HEAD, OPTIONS";

pub(super) struct Router {
    pub(super) service: Arc<Service>,
    pub(super) key: Option<String>,
    pub(super) origins: Vec<String>,
}

struct Refusal(StatusCode, Report);

impl<E: Into<Report>> From<E> for Refusal {
    fn from(error: E) -> Self {
        let report = error.into();
        let status = match report.code {
            Code::FlagParse | Code::FlagConflict | Code::FlagRequiresMode | Code::QueryRequired => {
                StatusCode::BAD_REQUEST
            }
            Code::NotFound => StatusCode::NOT_FOUND,
            Code::Library | Code::Model => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self(status, report)
    }
}

impl Router {
    pub(super) async fn answer(&self, request: Parts) -> Response<String> {
        let (status, body) = match self.route(&request).await {
            Ok(Value::Null) => (StatusCode::NO_CONTENT, String::new()),
            Ok(result) => (StatusCode::OK, json_text(&result, Format::Compact)),
            Err(Refusal(status, report)) => (status, json_text(&json!({"error": report}), Format::Compact)),
        };
        let origin = self.allowed_origin(&request);
        let headers = [
            (header::CONTENT_TYPE, Some("application/json")),
            (header::X_CONTENT_TYPE_OPTIONS, Some("nosniff")),
            (header::CACHE_CONTROL, Some("no-store")),
            (header::ALLOW, Some(METHODS)),
            (header::WWW_AUTHENTICATE, (status == StatusCode::UNAUTHORIZED).then_some("Bearer")),
            (header::VARY, (!self.origins.is_empty()).then_some("Origin")),
            (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin),
            (header::ACCESS_CONTROL_ALLOW_METHODS, origin.map(|_| METHODS)),
            (header::ACCESS_CONTROL_ALLOW_HEADERS, origin.map(|_| "Authorization, Content-Type")),
        ];
        let mut response = Response::new(body);
        *response.status_mut() = status;
        response.headers_mut().extend(
            headers.into_iter().filter_map(|(name, value)| Some((name, HeaderValue::from_str(value?).ok()?))),
        );
        response
    }

    async fn route(&self, request: &Parts) -> Result<Value, Refusal> {
        self.admit(request)?;
        let path = percent_decode_str(request.uri.path()).decode_utf8_lossy();
        let route = path.strip_prefix("/api/v1/").unwrap_or_default().trim_end_matches('/');
        let (command, name) = match (route, route.strip_prefix("stars/")) {
            ("health", _) => (None, None),
            ("stats", _) => (Some(Command::StarsStats), None),
            ("search", _) => (Some(Command::StarsSearch), None),
            ("list", _) => (Some(Command::StarsList), None),
            (_, Some(name)) if name.matches('/').count() == 1 => {
                (Some(Command::StarsShow), Some(("full_name".into(), name.into())))
            }
            _ => {
                return Err(Code::NotFound
                    .report("no such route")
                    .hint("under /api/v1/ are health, stats, search, list and stars/OWNER/NAME")
                    .into());
            }
        };
        match request.method {
            Method::GET | Method::HEAD => {}
            Method::OPTIONS => return Ok(Value::Null),
            _ => {
                return Err(Refusal(
                    StatusCode::METHOD_NOT_ALLOWED,
                    Code::Http.report("the API only reads").hint("use GET"),
                ));
            }
        }
        let Some(command) = command else {
            return Ok(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")}));
        };
        let parameters = form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes());
        let mut args = arguments::read(
            command,
            parameters.map(|(name, value)| (name.into(), value.into())).chain(name),
        )?;
        if command == Command::StarsList {
            args.search.limit.get_or_insert(MOST_ROWS);
        }
        Ok(Arc::clone(&self.service).call(command, args).await?)
    }

    fn admit(&self, request: &Parts) -> Result<(), Refusal> {
        let Some(key) = &self.key else {
            // A web page can point its own name at 127.0.0.1, but it cannot hide that name.
            let host = text(request, header::HOST).and_then(|host| host.parse::<Authority>().ok());
            let report = || {
                Code::HostInvalid
                    .report("without a key, the Host header must be loopback")
                    .hint("use 127.0.0.1, or start the server with a key")
            };
            return host
                .filter(|host| Host::names_loopback(host.host()))
                .map(drop)
                .ok_or_else(|| Refusal(StatusCode::FORBIDDEN, report()));
        };
        let credentials = text(request, header::AUTHORIZATION).and_then(|value| value.split_once(' '));
        let report = match credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
            // A browser's preflight never carries the key, and learns nothing.
            _ if request.method == Method::OPTIONS => return Ok(()),
            Some((_, given)) if is_same(given.trim(), key) => return Ok(()),
            Some(_) => Code::AuthInvalid.report("the API key is wrong"),
            None => Code::AuthRequired.report("the API key is missing"),
        };
        Err(Refusal(StatusCode::UNAUTHORIZED, report.hint("send Authorization: Bearer KEY")))
    }

    fn allowed_origin(&self, request: &Parts) -> Option<&str> {
        let origin = text(request, header::ORIGIN);
        self.origins.iter().map(String::as_str).find(|&allowed| allowed == "*" || Some(allowed) == origin)
    }
}

fn text(request: &Parts, name: HeaderName) -> Option<&str> {
    request.headers.get(name)?.to_str().ok()
}

/// Compares digests in constant time, so that timing gives away neither the key nor its length.
fn is_same(given: &str, key: &str) -> bool {
    let [given, key] = [given, key].map(|text| planner::text::sha256(text.as_bytes()));
    given.as_bytes().ct_eq(key.as_bytes()).into()
}
