//! What GitHub sent back.

use std::borrow::Cow;
use std::time::Duration;

use http::{HeaderMap, StatusCode, Uri};
use serde::de::DeserializeOwned;

use super::Failure;

/// The last word on a request, after redirects and retries: a 2xx or 304 reply, or why there is none.
pub type Answer = Result<Reply, Failure>;

/// The answer to a round of one request.
pub(crate) fn only(mut answers: Vec<Answer>) -> Answer {
    answers.pop().unwrap_or(Err(Failure::Malformed { what: "an answer", is_json: false }))
}

/// A whole response, with its body decompressed.
#[derive(Clone, Debug)]
pub struct Reply {
    pub(crate) status: StatusCode,
    headers: HeaderMap,
    pub(crate) body: Vec<u8>,
    /// How long the last try took.
    pub(crate) latency: Duration,
    /// What earlier tries met.
    pub(crate) strain: Strain,
}

/// Signs that GitHub was struggling, or wanted less.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strain {
    pub(crate) errors: u32,
    pub(crate) limits: u32,
}

impl From<http::Response<Vec<u8>>> for Reply {
    fn from(response: http::Response<Vec<u8>>) -> Self {
        let (head, body) = response.into_parts();
        Self {
            status: head.status,
            headers: head.headers,
            body,
            latency: Duration::ZERO,
            strain: Strain::default(),
        }
    }
}

impl Reply {
    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok().map(str::trim)
    }

    pub(crate) fn number(&self, name: &str) -> Option<i64> {
        self.header(name)?.parse().ok()
    }

    /// Whether this is a web page, which the API never sends, but a network that wants a sign-in does.
    pub(crate) fn is_web_page(&self) -> bool {
        self.header("content-type").is_some_and(|kind| kind.to_ascii_lowercase().starts_with("text/html"))
    }

    pub(crate) fn is_unchanged(&self) -> bool {
        self.status == StatusCode::NOT_MODIFIED
    }

    pub(crate) fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.body)
    }

    /// Decodes the body, which should hold `what`.
    pub(crate) fn json<T: DeserializeOwned>(&self, what: &'static str) -> Result<T, Failure> {
        serde_json::from_str(&self.text()).map_err(|error| Failure::Malformed {
            what,
            is_json: error.is_data() && self.text().trim_start().starts_with(['{', '[']),
        })
    }

    /// The path and query of a `Link`. Its origin is dropped, since a token never leaves its host.
    pub(crate) fn link(&self, relation: &str) -> Option<String> {
        let headers = self.headers.get_all("link").into_iter().filter_map(|value| value.to_str().ok());
        let (url, _) = headers
            .flat_map(|header| header.split('<').skip(1))
            .filter_map(|link| link.split_once('>'))
            .find(|(_, parameters)| {
                let mut pairs =
                    parameters.split([';', ',']).filter_map(|parameter| parameter.split_once('='));
                pairs.any(|(name, value)| {
                    name.trim().eq_ignore_ascii_case("rel")
                        && value.split([' ', '"']).any(|word| word.eq_ignore_ascii_case(relation))
                })
            })?;
        Some(url.parse::<Uri>().ok()?.path_and_query()?.to_string())
    }

    /// The number of the last page, if there is more than one.
    pub(crate) fn last_page(&self) -> Option<u32> {
        page_number(&self.link("last")?)
    }
}

/// The `page` parameter of a link.
pub(crate) fn page_number(link: &str) -> Option<u32> {
    let (_, query) = link.split_once('?')?;
    form_urlencoded::parse(query.as_bytes()).find(|(name, _)| name == "page")?.1.parse().ok()
}

#[cfg(test)]
pub(crate) mod fixtures {
    use serde_json::{Value, json};

    use super::*;

    pub(crate) fn reply(status: u16, headers: &[(&str, &str)], body: impl ToString) -> Reply {
        let response =
            headers.iter().fold(http::Response::builder(), |r, (name, value)| r.header(*name, *value));
        response.status(status).body(body.to_string().into_bytes()).unwrap().into()
    }

    /// An entry of a tree, as GraphQL gives it.
    pub(crate) fn entry(name: &str, mode: u32, oid: &str) -> Value {
        let kind = if mode == 0o040_000 { "tree" } else { "blob" };
        json!({"name": name, "type": kind, "mode": mode, "oid": oid})
    }

    /// A tree with these names. That of a folder ends in a slash.
    pub(crate) fn folder(names: &[&str]) -> Value {
        let named = |name: &&str| match name.strip_suffix('/') {
            Some(name) => entry(name, 0o040_000, "1"),
            None => entry(name, 0o100_644, "1"),
        };
        json!({"entries": names.iter().map(named).collect::<Value>()})
    }
}

#[cfg(test)]
mod tests {
    use super::fixtures::reply;

    #[test]
    fn links_lose_their_origin_and_may_hold_commas() {
        let link = r#"<https://elsewhere.example/u/7?q=a,b&page=2>; rel="next", </u/7?per_page=1&page=31>; REL=last"#;
        let reply = reply(200, &[("Link", link)], "");
        assert_eq!(reply.link("next").unwrap(), "/u/7?q=a,b&page=2");
        assert_eq!(reply.last_page(), Some(31));
        assert_eq!(reply.link("prev"), None);
    }
}
