//! A request to GitHub, apart from the host and token that it will travel with.

use http::{HeaderValue, Method, header};

use super::{Host, Token};

/// One question for GitHub. It holds a path but no origin, so it can only go to the user's host.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    method: Method,
    path: Path,
    accept: &'static str,
    validators: Vec<(header::HeaderName, HeaderValue)>,
    body: String,
    pub(crate) budget: Budget,
    /// Whether the run has another way to the answer, so that persistence is wasted.
    pub(crate) has_fallback: bool,
    /// Whether a redirect to another origin is the answer, as it is for an archive.
    pub(crate) expects_departure: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Path {
    Rest(String),
    Graphql,
    /// As a redirect or a `Link` gave it.
    Given(String),
}

/// GitHub's separate quotas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Budget {
    Core,
    Search,
    Graphql,
}

impl Request {
    pub(crate) fn get(path: String) -> Self {
        Self {
            method: Method::GET,
            budget: if path.starts_with("/search/") { Budget::Search } else { Budget::Core },
            path: Path::Rest(path),
            accept: "application/vnd.github+json",
            validators: Vec::new(),
            body: String::new(),
            has_fallback: false,
            expects_departure: false,
        }
    }

    pub(crate) fn head(path: String) -> Self {
        Self { method: Method::HEAD, ..Self::get(path) }
    }

    pub(crate) fn graphql(body: String) -> Self {
        let blank = Self::get(String::new());
        Self {
            method: Method::POST,
            path: Path::Graphql,
            body,
            budget: Budget::Graphql,
            has_fallback: true,
            ..blank
        }
    }

    pub(crate) fn accept(self, accept: &'static str) -> Self {
        Self { accept, ..self }
    }

    /// Asks for 304 if the resource still has this `ETag`.
    pub(crate) fn unless_tagged(self, etag: Option<&str>) -> Self {
        self.validated(header::IF_NONE_MATCH, etag)
    }

    /// Asks for 304 if the resource still has this `Last-Modified`.
    pub(crate) fn unless_dated(self, last_modified: Option<&str>) -> Self {
        self.validated(header::IF_MODIFIED_SINCE, last_modified)
    }

    fn validated(mut self, name: header::HeaderName, value: Option<&str>) -> Self {
        self.validators.extend(value.and_then(|value| value.parse().ok()).map(|value| (name, value)));
        self
    }

    /// The same question at another path of the same origin.
    pub(crate) fn at(self, path_and_query: String) -> Self {
        Self { path: Path::Given(path_and_query), ..self }
    }

    /// The request as it goes on the wire.
    pub fn to_http(&self, host: &Host, token: &Token) -> Result<http::Request<String>, http::Error> {
        let origin = host.api_origin();
        let url = match &self.path {
            Path::Rest(path) => format!("{origin}{}{path}", host.rest_root()),
            Path::Graphql => format!("{origin}{}", host.graphql_path()),
            Path::Given(path) => format!("{origin}/{}", path.trim_start_matches('/')),
        };
        let mut authorization = HeaderValue::try_from(format!("Bearer {}", token.expose()))?;
        authorization.set_sensitive(true);
        let mut request = http::Request::builder()
            .method(&self.method)
            .uri(url)
            .header(header::AUTHORIZATION, authorization)
            .header(header::ACCEPT, self.accept)
            .header("x-github-api-version", "2022-11-28");
        for (name, value) in &self.validators {
            request = request.header(name, value);
        }
        if !self.body.is_empty() {
            request = request.header(header::CONTENT_TYPE, "application/json");
        }
        request.body(self.body.clone())
    }
}
