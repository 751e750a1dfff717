//! The HTTP API's routes, and who may use them.

use hyper::header::{self, HeaderName, HeaderValue};
use hyper::http::request::Parts;
use hyper::http::uri::Authority;
use hyper::{Method, Response, StatusCode};
use percent_encoding::percent_decode_str;
use planner::github::Host;
use serde_json::{Value, json};
use subtle::ConstantTimeEq;

use crate::form::LIMIT;
use crate::serve::arguments::{self, MOST_ROWS};
use crate::serve::service::Service;
use crate::serve::tool::Tool;
use crate::serve::tools::{stars_library, stars_search};
use crate::view::json::{self, Layout};
use crate::view::{Code, Report};

const METHODS: &str = "GET, HEAD, OPTIONS";

pub(super) struct Router {
    pub(super) service: Service,
    pub(super) key: Option<String>,
    pub(super) origins: Vec<String>,
}

/// What a path under `/api/v1/` stands for.
enum Route<'a> {
    Health,
    Stats,
    Search,
    List,
    Star(&'a str),
}

impl<'a> Route<'a> {
    fn of(path: &'a str) -> Option<Self> {
        match path.strip_prefix("/api/v1/")?.trim_end_matches('/') {
            "health" => Some(Self::Health),
            "stats" => Some(Self::Stats),
            "search" => Some(Self::Search),
            "list" => Some(Self::List),
            other => other.strip_prefix("stars/").map(Self::Star),
        }
    }
}

struct Refusal(StatusCode, Report);

impl From<Report> for Refusal {
    fn from(report: Report) -> Self {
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
            Ok(result) => (StatusCode::OK, json::text(&result, Layout::OneLine)),
            Err(Refusal(status, report)) => (status, json::text(&json!({"error": report}), Layout::OneLine)),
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
        let route = Route::of(&path).ok_or_else(|| {
            Code::NotFound
                .report("no such route")
                .hint("under /api/v1/ are health, stats, search, list and stars/OWNER/NAME")
        })?;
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
        let parameters = form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes());
        let mut given: Vec<(String, Value)> =
            parameters.map(|(name, value)| (name.into(), value.into())).collect();
        let tool: &Tool = match route {
            Route::Health => return Ok(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")})),
            Route::Stats => &stars_library::STATS,
            Route::Search => &stars_search::SEARCH,
            Route::List => &stars_library::LIST,
            Route::Star(name) => {
                given.push(("full_name".into(), name.into()));
                &stars_library::SHOW
            }
        };
        let mut form = arguments::read(tool, given)?;
        if matches!(route, Route::List) {
            arguments::default_to(&mut form, tool, LIMIT.name, MOST_ROWS);
        }
        Ok(self.service.call(tool.reach, (tool.read)(&form)?).await?)
    }

    fn admit(&self, request: &Parts) -> Result<(), Refusal> {
        match &self.key {
            None => check_host(request),
            // A browser's preflight never carries the key, and learns nothing.
            Some(_) if request.method == Method::OPTIONS => Ok(()),
            Some(key) => check_key(request, key),
        }
    }

    fn allowed_origin(&self, request: &Parts) -> Option<&str> {
        let origin = text(request, header::ORIGIN);
        self.origins.iter().map(String::as_str).find(|&allowed| allowed == "*" || Some(allowed) == origin)
    }
}

/// A web page can point its own name at 127.0.0.1, but it cannot hide that name.
fn check_host(request: &Parts) -> Result<(), Refusal> {
    let host = text(request, header::HOST).and_then(|host| host.parse::<Authority>().ok());
    if host.is_some_and(|host| Host::names_loopback(host.host())) {
        return Ok(());
    }
    let report = Code::HostInvalid.report("without a key, the Host header must be loopback");
    Err(Refusal(StatusCode::FORBIDDEN, report.hint("use 127.0.0.1, or start the server with a key")))
}

fn check_key(request: &Parts, key: &str) -> Result<(), Refusal> {
    let credentials = text(request, header::AUTHORIZATION).and_then(|value| value.split_once(' '));
    let report = match credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) {
        Some((_, given)) if is_same(given.trim(), key) => return Ok(()),
        Some(_) => Code::AuthInvalid.report("the API key is wrong"),
        None => Code::AuthRequired.report("the API key is missing"),
    };
    Err(Refusal(StatusCode::UNAUTHORIZED, report.hint("send Authorization: Bearer KEY")))
}

fn text(request: &Parts, name: HeaderName) -> Option<&str> {
    request.headers.get(name)?.to_str().ok()
}

/// Compares digests in constant time, so that timing gives away neither the key nor its length.
fn is_same(given: &str, key: &str) -> bool {
    let [given, key] = [given, key].map(|text| planner::text::sha256(text.as_bytes()));
    given.as_bytes().ct_eq(key.as_bytes()).into()
}
