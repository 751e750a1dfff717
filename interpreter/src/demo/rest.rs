//! The simulation's REST routes.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hyper::header::{ACCEPT, AUTHORIZATION, ETAG, HeaderName, IF_NONE_MATCH, LINK};
use hyper::{Request, Response, StatusCode};
use jiff::Timestamp;
use planner::text::sha256;
use serde_json::{Value, json};

use super::search::search;
use super::{Fiction, HOST, Simulation, files};

type Reply = Response<Vec<u8>>;

const LOGIN: &str = "fictional-you";
pub(super) const ALLOW_LIST: &str =
    "This organization has an IP allow list enabled, and your address is not on it.";

pub(super) fn answer(simulation: &Simulation, path: &str, request: &Request<String>) -> Reply {
    let parameters =
        form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes()).into_owned().collect();
    let pages = Pages { path: request.uri().path(), parameters };
    let reply = match path.split('/').skip(1).collect::<Vec<_>>()[..] {
        ["user"] => json(200, &json!({"id": 1, "login": LOGIN})),
        ["search", "repositories"] => results(simulation, &pages),
        ["user", "starred"] | ["users", LOGIN, "starred"] => pages.reply(&simulation.stars, |page| {
            let star =
                |index: usize, time| json!({"starred_at": time, "repo": record(&simulation.repos[index])});
            page.iter().map(|&(index, time)| star(index, time)).collect()
        }),
        ["repos", owner, name, ref rest @ ..] => {
            let is_meant = |repo: &&Fiction| {
                repo.owner.eq_ignore_ascii_case(owner) && repo.name.eq_ignore_ascii_case(name)
            };
            simulation
                .repos
                .iter()
                .find(is_meant)
                .and_then(|repo| under(repo, rest, &pages, request, simulation.now))
                .unwrap_or_else(not_found)
        }
        _ => not_found(),
    };
    let etag = format!("\"{}\"", sha256(reply.body()));
    match request.headers().get(IF_NONE_MATCH) {
        Some(known) if known == &etag => status(304, Vec::new()),
        _ => with_header(reply, ETAG, &etag),
    }
}

fn results(simulation: &Simulation, pages: &Pages<'_>) -> Reply {
    let ascending = pages.get("order") == Some("asc");
    match search(simulation, pages.get("q").unwrap_or_default(), pages.get("sort"), ascending) {
        Ok(matches) => pages.reply(&matches[..matches.len().min(1000)], |page| {
            let items: Value = page.iter().copied().map(record).collect();
            json!({"total_count": matches.len(), "incomplete_results": false, "items": items})
        }),
        Err(reason) => json(422, &json!({"message": "Validation Failed", "errors": [{"message": reason}]})),
    }
}

fn under(
    repo: &Fiction,
    rest: &[&str],
    pages: &Pages<'_>,
    request: &Request<String>,
    now: Timestamp,
) -> Option<Reply> {
    let has_token = request.headers().contains_key(AUTHORIZATION);
    Some(match rest {
        _ if repo.blocked => {
            json(451, &json!({"message": "Repository access blocked", "block": {"reason": "dmca"}}))
        }
        _ if repo.refuses_tokens && has_token => json(403, &json!({"message": ALLOW_LIST})),
        _ if repo.visibility != "public" && !has_token => return None,
        [] => json(200, &record(repo)),
        ["releases", "latest"] => json(200, &release(repo, ["tag_name", "published_at", "html_url"])?),
        ["readme"] => readme(repo.readme.as_ref()?, request),
        ["stats", "participation"] => {
            json(200, &json!({"all": weekly_commits(repo, now), "owner": vec![0; 52]}))
        }
        ["languages"] => json(200, &repo.languages.iter().map(|&name| (name, 1000)).collect()),
        ["contributors"] => {
            pages.reply(&vec![(); repo.contributors as usize], |page| json!(vec![json!({}); page.len()]))
        }
        _ => return files::answer(repo, rest, request),
    })
}

fn readme(text: &str, request: &Request<String>) -> Reply {
    let accept = request.headers().get(ACCEPT).and_then(|accept| accept.to_str().ok()).unwrap_or_default();
    if accept.contains("raw") {
        return status(200, text.into());
    }
    let (encoding, content) = if text.len() <= 1_000_000 {
        ("base64", STANDARD.encode(text) + "\n")
    } else {
        ("none", String::new())
    };
    json(200, &json!({"sha": object_id(text), "size": text.len(), "encoding": encoding, "content": content}))
}

/// The id that git might give to `contents`.
pub(super) fn object_id(contents: &str) -> String {
    sha256(contents.as_bytes())[..40].to_owned()
}

/// The commits of each of the last 52 weeks, oldest first. They end with the last push.
fn weekly_commits(repo: &Fiction, now: Timestamp) -> Vec<i64> {
    let idle_weeks = now.duration_since(repo.pushed).as_hours() / (24 * 7);
    let mut rng = fastrand::Rng::with_seed(repo.id.unsigned_abs());
    let most = 2 + repo.contributors.clamp(0, 40);
    (0..52).map(|week| if week + idle_weeks < 52 { rng.i64(0..most) } else { 0 }).collect()
}

fn record(repo: &Fiction) -> Value {
    json!({
        "id": repo.id, "node_id": format!("R_{}", repo.id), "full_name": repo.full_name(), "html_url": url(repo),
        "description": repo.description, "topics": repo.topics, "language": repo.languages.first(),
        "license": repo.license.map(|spdx| json!({"key": spdx.to_lowercase(), "name": spdx, "spdx_id": spdx})),
        "stargazers_count": repo.stars, "forks_count": repo.forks,
        "open_issues_count": repo.stars / 70, "size": repo.size,
        "created_at": repo.created, "updated_at": repo.updated, "pushed_at": repo.pushed,
        "archived": repo.archived, "is_template": repo.template, "fork": repo.fork, "default_branch": "main",
        "private": repo.visibility != "public", "visibility": repo.visibility,
    })
}

/// REST and GraphQL have different keys for the same three facts.
pub(super) fn release(repo: &Fiction, [tag_key, date_key, url_key]: [&str; 3]) -> Option<Value> {
    let tag = format!("v{}.{}.0", repo.id % 3, repo.id % 17);
    let page = format!("{}/releases/tag/{tag}", url(repo));
    Some(json!({tag_key: tag, "name": tag, date_key: repo.released?, url_key: page}))
}

fn url(repo: &Fiction) -> String {
    format!("https://{HOST}/{}", repo.full_name())
}

struct Pages<'a> {
    path: &'a str,
    parameters: BTreeMap<String, String>,
}

impl Pages<'_> {
    fn get(&self, name: &str) -> Option<&str> {
        self.parameters.get(name).map(String::as_str)
    }

    fn reply<T>(&self, items: &[T], body: impl FnOnce(&[T]) -> Value) -> Reply {
        let number = |name, default| {
            self.get(name).and_then(|value| value.parse::<usize>().ok()).unwrap_or(default).max(1)
        };
        let size = number("per_page", 30).min(100);
        let page = number("page", 1);
        let last = items.len().div_ceil(size);
        let reply = json(200, &body(items.chunks(size).nth(page - 1).unwrap_or_default()));
        let link = |page: usize, relation: &str| {
            let others = self.parameters.iter().filter(|(name, _)| *name != "page");
            let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(others).finish();
            format!("<https://{HOST}{}?{query}&page={page}>; rel=\"{relation}\"", self.path)
        };
        if page < last {
            with_header(reply, LINK, &[link(page + 1, "next"), link(last, "last")].join(", "))
        } else {
            reply
        }
    }
}

pub(super) fn json(code: u16, body: &Value) -> Reply {
    status(code, body.to_string().into())
}

pub(super) fn not_found() -> Reply {
    json(404, &json!({"message": "Not Found"}))
}

pub(super) fn status(code: u16, body: Vec<u8>) -> Reply {
    let mut reply = Response::new(body);
    *reply.status_mut() = StatusCode::from_u16(code).unwrap_or_default();
    reply
}

pub(super) fn with_header(mut reply: Reply, name: HeaderName, value: &str) -> Reply {
    reply.headers_mut().extend(value.parse().ok().map(|value| (name, value)));
    reply
}
