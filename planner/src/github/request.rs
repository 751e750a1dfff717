//! A request to GitHub, apart from the host and token that it will travel with.

use http::{HeaderValue, Method, header};

use super::{Host, Token};

/// The one version of the REST API that every supported host knows.
pub(super) const API_VERSION: &str = "2022-11-28";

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
    pub(super) carries_token: bool,
    pub(super) names_version: bool,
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
    /// Downloads, which have a limit of their own.
    Archive,
    /// What GitHub grants to an address that sends no token.
    Anonymous,
}

impl Budget {
    pub(super) const OF_A_TOKEN: [Self; 4] = [Self::Core, Self::Search, Self::Graphql, Self::Archive];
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
            carries_token: true,
            names_version: true,
        }
    }

    pub(crate) fn head(path: String) -> Self {
        Self { method: Method::HEAD, ..Self::get(path) }
    }

    pub(crate) fn archive(path: String) -> Self {
        Self { budget: Budget::Archive, ..Self::get(path) }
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

    /// Whether it asks about one repository, which anyone may do if that is public.
    pub(super) fn is_about_a_repository(&self) -> bool {
        self.steps_under_a_repository().is_some()
    }

    /// Whether it asks for something that a repository may lack, rather than for its record.
    pub(super) fn is_under_a_repository(&self) -> bool {
        self.steps_under_a_repository() > Some(0)
    }

    fn steps_under_a_repository(&self) -> Option<usize> {
        let (Path::Rest(path) | Path::Given(path)) = &self.path else { return None };
        let path = path.strip_prefix("/api/v3").unwrap_or(path);
        match &path.split('/').collect::<Vec<_>>()[..] {
            ["", "repos", _, _, rest @ ..] | ["", "repositories", _, rest @ ..] => Some(rest.len()),
            _ => None,
        }
    }

    /// The request as it goes on the wire.
    pub fn to_http(&self, host: &Host, token: &Token) -> Result<http::Request<String>, http::Error> {
        let origin = host.api_origin();
        let url = match &self.path {
            Path::Rest(path) => format!("{origin}{}{path}", host.rest_root()),
            Path::Graphql => format!("{origin}{}", host.graphql_path()),
            Path::Given(path) => format!("{origin}/{}", path.trim_start_matches('/')),
        };
        let mut request =
            http::Request::builder().method(&self.method).uri(url).header(header::ACCEPT, self.accept);
        if self.carries_token {
            let mut authorization = HeaderValue::try_from(format!("Bearer {}", token.expose()))?;
            authorization.set_sensitive(true);
            request = request.header(header::AUTHORIZATION, authorization);
        }
        if self.names_version {
            request = request.header("x-github-api-version", API_VERSION);
        }
        for (name, value) in &self.validators {
            request = request.header(name, value);
        }
        if !self.body.is_empty() {
            request = request.header(header::CONTENT_TYPE, "application/json");
        }
        request.body(self.body.clone())
    }
}
