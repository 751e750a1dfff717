//! The simulation's REST routes.

use std::collections::BTreeMap;

use hyper::header::{ETAG, HeaderName, IF_NONE_MATCH, LINK};
use hyper::{Request, Response, StatusCode};
use planner::text::sha256;
use serde_json::{Value, json};

use super::search::search;
use super::{Fiction, HOST, Simulation, files};

type Reply = Response<Vec<u8>>;

const LOGIN: &str = "fictional-you";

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
                .and_then(|repo| under(repo, rest, &pages, request))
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
    match search(simulation, pages.get("q").unwrap_or_default(), pages.get("sort")) {
        Ok(matches) => pages.reply(&matches[..matches.len().min(1000)], |page| {
            let items: Value = page.iter().copied().map(record).collect();
            json!({"total_count": matches.len(), "incomplete_results": false, "items": items})
        }),
        Err(reason) => json(422, &json!({"message": "Validation Failed", "errors": [{"message": reason}]})),
    }
}

fn under(repo: &Fiction, rest: &[&str], pages: &Pages<'_>, request: &Request<String>) -> Option<Reply> {
    Some(match rest {
        _ if repo.blocked => {
            json(451, &json!({"message": "Repository access blocked", "block": {"reason": "dmca"}}))
        }
        [] => json(200, &record(repo)),
        ["releases", "latest"] => json(200, &release(repo, ["tag_name", "published_at", "html_url"])?),
        ["readme"] => status(200, repo.readme.clone()?.into()),
        ["languages"] => json(200, &repo.languages.iter().map(|&name| (name, 1000)).collect()),
        ["contributors"] => {
            pages.reply(&vec![(); repo.contributors as usize], |page| json!(vec![json!({}); page.len()]))
        }
        _ => return files::answer(repo, rest, request),
    })
}

fn record(repo: &Fiction) -> Value {
    json!({
        "id": repo.id, "node_id": format!("R_{}", repo.id), "full_name": repo.full_name(), "html_url": url(repo),
        "description": repo.description, "topics": repo.topics, "language": repo.languages.first(),
        "license": repo.license.map(|spdx| json!({"key": spdx.to_lowercase(), "name": spdx, "spdx_id": spdx})),
        "stargazers_count": repo.stars, "forks_count": repo.forks,
        "open_issues_count": repo.stars / 70, "size": repo.size,
        "created_at": repo.created, "updated_at": repo.updated, "pushed_at": repo.pushed,
        "archived": repo.archived, "is_template": repo.template, "fork": repo.fork, "private": false,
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
        let (size, page) = (number("per_page", 30).min(100), number("page", 1));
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
