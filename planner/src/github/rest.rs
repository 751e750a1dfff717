//! The REST questions, each as a request and a decoder.

use std::collections::BTreeMap;

use http::StatusCode;
use jiff::Timestamp;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::lenient::Lenient;
use super::repo::RepoRow;
use super::{Answer, Failure, Release, Reply, Repo, RepoName, Request};
use crate::stars::Star;

/// The most rows that GitHub puts on a page.
pub(crate) const FULL_PAGE: usize = 100;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

/// GitHub has no order for best match, so `ascending` counts only with a `sort`.
pub(crate) fn search(query: &str, sort: Option<&str>, ascending: bool, per_page: usize) -> Request {
    let order = if ascending { "asc" } else { "desc" };
    let sort = sort.map(|sort| format!("&sort={sort}&order={order}")).unwrap_or_default();
    Request::get(format!(
        "/search/repositories?q={}{sort}&per_page={per_page}",
        utf8_percent_encode(query, RESERVED)
    ))
}

#[derive(Debug)]
pub(crate) struct SearchPage {
    pub(crate) total_count: u64,
    pub(crate) incomplete: bool,
    pub(crate) repos: Vec<Repo>,
    /// Rows without a usable name.
    pub(crate) unreadable: usize,
    pub(crate) next: Option<String>,
}

pub(crate) fn read_search(answer: Answer) -> Result<SearchPage, Failure> {
    #[derive(Deserialize)]
    struct Body {
        #[serde(default)]
        total_count: Lenient<u64>,
        #[serde(default)]
        incomplete_results: Lenient<bool>,
        items: Vec<Lenient<RepoRow>>,
    }
    let reply = answer?;
    let body: Body = reply.json("search results")?;
    let sent = body.items.len();
    let repos: Vec<Repo> = body.items.into_iter().filter_map(|row| row.0?.into_repo()).collect();
    Ok(SearchPage {
        total_count: body.total_count.0.unwrap_or(sent as u64),
        incomplete: body.incomplete_results.0 == Some(true),
        unreadable: sent - repos.len(),
        repos,
        next: reply.link("next"),
    })
}

pub(crate) fn repository(name: &RepoName) -> Request {
    Request::get(name.path(""))
}

/// A repository that the token can see, which the caller must hold against [`Repo::is_visible`].
pub(crate) fn read_any_repository(answer: Answer) -> Result<Repo, Failure> {
    let what = "a repository";
    answer?.json::<RepoRow>(what)?.into_repo().ok_or(Failure::Malformed { what, is_json: true })
}

/// Reads 404 as "there is none".
fn optional(answer: Answer) -> Result<Option<Reply>, Failure> {
    match answer {
        Err(Failure::NotFound) => Ok(None),
        Ok(reply) if reply.is_web_page() => {
            Err(Failure::Malformed { what: "GitHub's answer", is_json: false })
        }
        other => other.map(Some),
    }
}

pub(crate) fn release(name: &RepoName) -> Request {
    Request::get(name.path("/releases/latest"))
}

pub(crate) fn read_release(answer: Answer) -> Result<Option<Release>, Failure> {
    // REST has a `url` too, which is the API's and not the page's.
    #[derive(Deserialize)]
    struct Body {
        tag_name: String,
        name: Option<String>,
        #[serde(default)]
        published_at: Lenient<Timestamp>,
        html_url: Option<String>,
    }
    let body = optional(answer)?.map(|reply| reply.json::<Body>("a release")).transpose()?;
    Ok(body.map(|Body { tag_name, name, published_at, html_url }| Release {
        tag_name,
        name,
        published_at: published_at.0,
        html_url,
    }))
}

pub(crate) fn readme(name: &RepoName) -> Request {
    Request::get(name.path("/readme")).accept("application/vnd.github.raw+json")
}

/// The README's text, or `None` if there is no README or it is not text.
pub(crate) fn read_readme(answer: Answer) -> Result<Option<String>, Failure> {
    Ok(optional(answer)?.and_then(|reply| readme_text(&reply.body)))
}

/// The text of a README's bytes, unless they are binary.
pub(super) fn readme_text(bytes: &[u8]) -> Option<String> {
    Some(crate::text::decode(bytes)).filter(|text| !text.contains('\0'))
}

pub(crate) fn readme_presence(name: &RepoName) -> Request {
    Request::head(name.path("/readme"))
}

pub(crate) fn read_readme_presence(answer: Answer) -> Result<bool, Failure> {
    Ok(optional(answer)?.is_some())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contributors {
    Counted(u32),
    /// More than GitHub is willing to list.
    TooMany,
}

impl Contributors {
    pub(crate) fn count(self) -> Option<u32> {
        match self {
            Self::Counted(count) => Some(count),
            Self::TooMany => None,
        }
    }
}

/// At one contributor a page, the number of the last page is the count. Without `anon`, GitHub stops
/// counting near 500.
pub(crate) fn contributors(name: &RepoName) -> Request {
    Request::get(name.path("/contributors?per_page=1&anon=1"))
}

pub(crate) fn read_contributors(answer: Answer) -> Result<Contributors, Failure> {
    let reply = match answer {
        Err(Failure::Forbidden { reason, .. }) if reason.contains("too large") => {
            return Ok(Contributors::TooMany);
        }
        other => other?,
    };
    Ok(Contributors::Counted(match reply.last_page() {
        Some(last) => last,
        None if reply.status == StatusCode::NO_CONTENT => 0,
        None => reply.json::<Vec<IgnoredAny>>("contributors")?.len() as u32,
    }))
}

pub(crate) fn languages(name: &RepoName) -> Request {
    Request::get(name.path("/languages"))
}

pub(crate) fn read_languages(answer: Answer) -> Result<Vec<String>, Failure> {
    Ok(answer?.json::<BTreeMap<String, IgnoredAny>>("languages")?.into_keys().collect())
}

/// Page `number` of the stars of `login`, or of the token's owner, at `size` to a page.
pub(crate) fn starred(login: Option<&str>, size: usize, number: usize) -> Request {
    let user = login.map_or("/user".into(), |login| format!("/users/{login}"));
    let page = if number > 1 { format!("&page={number}") } else { String::new() };
    Request::get(format!("{user}/starred?per_page={size}{page}")).accept("application/vnd.github.star+json")
}

/// How many stars there are, from the first page of size one: the number of the last page is the count.
pub(crate) fn read_star_count(reply: &Reply) -> Option<usize> {
    match (read_starred(reply).ok()?.len(), reply.last_page()) {
        (1, Some(last)) => Some(last as usize),
        (rows @ (0 | 1), None) if reply.link("next").is_none() => Some(rows),
        _ => None,
    }
}

/// One entry for each row: its star, or `None` if it is unreadable.
pub(crate) fn read_starred(reply: &Reply) -> Result<Vec<Option<Star>>, Failure> {
    #[derive(Deserialize)]
    struct Row {
        #[serde(default)]
        starred_at: Lenient<Timestamp>,
        repo: RepoRow,
    }
    let what = "a list of stars";
    let rows: Vec<Box<serde_json::value::RawValue>> = reply.json(what)?;
    let star = |row: RepoRow, starred_at| {
        row.into_repo().and_then(|repo| Some(Star { id: repo.id?, repo, starred_at }))
    };
    let read = |row: &str| match serde_json::from_str::<Row>(row) {
        Ok(row) => star(row.repo, row.starred_at.0),
        // A server that ignores the media type sends bare repositories.
        Err(_) => star(serde_json::from_str(row).ok()?, None),
    };
    let stars: Vec<Option<Star>> = rows.iter().map(|row| read(row.get())).collect();
    if !stars.is_empty() && stars.iter().all(Option::is_none) {
        return Err(Failure::Malformed { what, is_json: true });
    }
    Ok(stars)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::reply;

    #[test]
    fn odd_fields_cost_only_themselves() {
        let body = r#"{"total_count": 3, "items": [
            {"full_name": "a/b", "description": "\ud800", "stargazers_count": "many", "topics": ["x", 7], "license": 1,
             "pushed_at": "yesterday", "owner": null},
            null,
            {"full_name": "c/d", "stargazers_count": 4}]}"#;
        let page = read_search(Ok(reply(200, &[], body))).unwrap();
        let [odd, plain] = &page.repos[..] else { panic!("{page:?}") };
        assert_eq!(
            (odd.stars, &odd.topics, &odd.description, odd.pushed_at),
            (0, &vec!["x".into()], &None, None)
        );
        assert_eq!((plain.stars, page.unreadable), (4, 1));
    }

    #[test]
    fn contributors_are_counted_in_each_way_that_github_answers() {
        let link = r#"<https://api.github.com/repositories/7/contributors?per_page=1&page=42>; rel="last""#;
        let too_large =
            Failure::of(&reply(403, &[], r#"{"message": "The contributor list is too large to list"}"#));
        assert_eq!(
            read_contributors(Ok(reply(200, &[("link", link)], "[{}]"))),
            Ok(Contributors::Counted(42))
        );
        assert_eq!(read_contributors(Ok(reply(200, &[], "[{}]"))), Ok(Contributors::Counted(1)));
        assert_eq!(read_contributors(Ok(reply(204, &[], ""))), Ok(Contributors::Counted(0)));
        assert_eq!(read_contributors(Err(too_large)), Ok(Contributors::TooMany));
    }

    #[test]
    fn stars_are_counted_only_from_a_page_of_one() {
        let count = |rows, link| {
            let body = format!("[{}]", vec![r#"{"id": 1, "full_name": "a/b"}"#; rows].join(","));
            read_star_count(&reply(200, &[("link", link)], body))
        };
        let last = "</user/starred?per_page=1&page=300>; rel=last";
        assert_eq!([count(1, last), count(1, ""), count(0, "")], [Some(300), Some(1), Some(0)]);
        assert_eq!([count(100, last), count(100, ""), count(0, last), count(1, "</x>; rel=next")], [None; 4]);
    }

    #[test]
    fn a_sign_in_page_is_neither_a_readme_nor_a_sign_of_one() {
        let page = || Ok(reply(200, &[("content-type", "text/html; charset=utf-8")], "<html>"));
        assert!(read_readme(page()).is_err() && read_readme_presence(page()).is_err());
    }

    #[test]
    fn a_release_keeps_its_page_rather_than_its_api_url() {
        let body =
            r#"{"url": "api", "html_url": "page", "tag_name": "v1", "name": null, "published_at": null}"#;
        assert_eq!(read_release(Ok(reply(200, &[], body))).unwrap().unwrap().html_url.unwrap(), "page");
    }
}
