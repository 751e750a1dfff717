//! Whatever a server says, each run ends, and accounts for each repository once.
#![no_main]

use std::collections::{BTreeMap, BTreeSet};

use arbitrary::Arbitrary;
use gitquarry_fuzz::{Text, drive, now};
use hyper::Response;
use planner::github::{Answer, Fault, FaultKind, ReadmeFetch, RepoName, Wanted};
use planner::search::{Inspect, Mode, SearchOptions, SearchPlan, SearchRun};
use planner::stars::sync::{Ledger, Newest, ReadLists};
use planner::stars::{Known, Listed, Listing};
use planner::{Next, Run};
use serde_json::{Value, json};

const HEADERS: &[&str] =
    &["link", "location", "retry-after", "x-ratelimit-remaining", "x-ratelimit-reset", "date", "etag"];
const WORDS: &[&str] = &[
    "0",
    "9",
    "-",
    "99999999999",
    "/x?page=",
    "<",
    ">; rel=next",
    ">; rel=last",
    "Thu, 01 Jan 1970 00:00:00 GMT",
    "{",
    "}",
    "[",
    "]",
    "\"message\":",
    "\"rate limit\"",
    "\"too large\"",
    "\"errors\":",
    "\"data\":",
    "\"items\":",
    "null",
    ",",
    "fast parser",
];

#[derive(Arbitrary, Debug)]
struct Reply {
    /// None stands for a dropped connection.
    status: Option<u8>,
    headers: Vec<(u8, Text)>,
    body: Body,
}

#[derive(Arbitrary, Debug)]
enum Body {
    Results(u64, Vec<Row>),
    Stars(Vec<Row>),
    Record(Row),
    Nodes(Vec<Option<u64>>),
    /// For each repository, what stands at each path.
    Objects(Vec<Vec<Option<Object>>>),
    /// A README by REST: its size, whether it is in base64, and its content.
    File(u32, bool, String),
    /// A page of Lists or of their items, and its cursor.
    Connection(Vec<u8>, Option<u8>),
    Other(Text),
}

#[derive(Arbitrary, Debug)]
enum Object {
    Folder(Vec<(u8, bool)>),
    File(String),
}

const NAMES: &[&str] = &["README.md", "readme", "README.de.md", ".github", "docs"];

/// An id, a name, a count, a time and a description.
type Row = (u8, u8, i64, i64, Text);

/// The `values` under the keys that a query gives them: `r0`, `r1` and so on.
fn aliased(letter: char, values: impl Iterator<Item = Value>) -> Value {
    values.enumerate().map(|(n, value)| (format!("{letter}{n}"), value)).collect()
}

fn respond(Reply { status, headers, body }: &Reply) -> Result<Response<Vec<u8>>, Fault> {
    let row = |(id, name, count, time, text): &Row| {
        let time = jiff::Timestamp::from_second(time >> 24).ok();
        json!({
            "id": id, "node_id": "n", "full_name": format!("a/{name}"), "stargazers_count": count >> 31,
            "pushed_at": time, "description": text.spell(WORDS),
        })
    };
    let node = |size: &Option<u64>| {
        let entry = json!({"name": "README", "type": "blob", "mode": 1, "oid": "1", "size": size});
        size.map(|_| json!({"root": {"entries": [entry]}}))
    };
    let entry = |&(name, is_folder): &(u8, bool)| {
        let kind = if is_folder { "tree" } else { "blob" };
        json!({"name": NAMES[usize::from(name) % NAMES.len()], "type": kind, "mode": 1, "oid": "1"})
    };
    let object = |object: &Option<Object>| match object {
        Some(Object::Folder(entries)) => {
            json!({"oid": "1", "entries": entries.iter().map(entry).collect::<Value>()})
        }
        Some(Object::File(text)) => json!({"oid": "2", "text": text}),
        None => Value::Null,
    };
    let body = match body {
        Body::Results(total, rows) => {
            json!({"total_count": total, "items": rows.iter().map(row).collect::<Value>()}).to_string()
        }
        Body::Stars(rows) => rows.iter().map(row).collect::<Value>().to_string(),
        Body::Record(record) => row(record).to_string(),
        Body::Nodes(sizes) => {
            json!({"data": {"nodes": sizes.iter().map(node).collect::<Value>()}}).to_string()
        }
        Body::Objects(repos) => {
            let repo = |objects: &Vec<_>| aliased('o', objects.iter().map(object));
            json!({"data": aliased('r', repos.iter().map(repo))}).to_string()
        }
        Body::File(size, is_base64, content) => {
            let encoding = if *is_base64 { "base64" } else { "none" };
            json!({"sha": "1", "size": size, "encoding": encoding, "content": content}).to_string()
        }
        Body::Connection(ids, cursor) => {
            let nodes: Value =
                ids.iter().map(|id| json!({"id": "l", "name": "n", "databaseId": id})).collect();
            let info = json!({"hasNextPage": cursor.is_some(), "endCursor": cursor.map(|cursor| cursor.to_string())});
            json!({"data": {"owner": {"page": {"pageInfo": info, "nodes": nodes}}}}).to_string()
        }
        Body::Other(text) => text.spell(WORDS),
    };
    let response = status.and_then(|status| {
        let status =
            [204, 301, 304, 401, 403, 404, 429, 502].get(usize::from(status % 20)).copied().unwrap_or(200);
        let add = |response: hyper::http::response::Builder, (name, value): &(u8, Text)| {
            response.header(HEADERS[usize::from(*name) % HEADERS.len()], value.spell(WORDS))
        };
        headers.iter().fold(Response::builder().status(status), add).body(body.into()).ok()
    });
    response.ok_or(Fault { kind: FaultKind::Dropped, detail: String::new() })
}

/// A listing that can still be asked for its changes once it has ended.
struct Lent<'a>(&'a mut Listing);

impl Run for Lent<'_> {
    type Output = Listed;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Listed> {
        self.0.advance(answers)
    }
}

libfuzzer_sys::fuzz_target!(|input: (u8, [bool; 3], Vec<Reply>)| {
    let (limit, [discover, readme, explain], replies) = (usize::from(input.0) + 1, input.1, input.2);
    let answers = || {
        let mut replies = replies.iter().map(respond);
        move || replies.next().unwrap_or(Ok(Response::default()))
    };
    let mode = discover.then_some(Mode::Discover);
    let mut options = SearchOptions::default();
    (options.query, options.limit, options.mode) = ("fast parser".into(), Some(limit), mode);
    (options.readme, options.explain) = (readme, explain);
    if let Ok(Ok(outcome)) =
        SearchPlan::new(options, now()).map(|plan| drive(SearchRun::new(plan), answers()))
    {
        let names: BTreeSet<_> = outcome.items.iter().map(|found| &found.repo.full_name).collect();
        assert!(names.len() == outcome.items.len() && names.len() <= limit);
        assert!(
            outcome
                .items
                .iter()
                .flat_map(|found| &found.explain)
                .all(|explain| (0.0..=1.0).contains(&explain.blended))
        );
    }
    // The second sync meets the stars and the pages that the first has stored.
    let (mut known, mut marks, mut replies) = (BTreeMap::new(), BTreeMap::new(), answers());
    for _ in 0..2 {
        let mut listing = Listing::new(None, known.clone(), marks.clone());
        let listed = drive(Lent(&mut listing), &mut replies);
        assert!(listed.added <= 256 && (listed.stopped.is_none() || listed.removed == 0));
        let changes = listing.take();
        assert!(changes.removed.iter().all(|id| known.remove(id).is_some()));
        marks.extend(changes.pages);
        for star in changes.saved {
            let (checksum, fingerprint) = (star.checksum(), star.fingerprint());
            known.insert(star.id, Known { checksum, fingerprint, starred_at: star.starred_at });
        }
    }

    let newest = drive(Newest::new(None, Ledger::new(known, [].into(), false)), replies);
    assert!(newest.added <= 256 && newest.removed == 0);
    let _ = drive(ReadLists::new(None), answers());

    let name = RepoName::parse("a/b").unwrap();
    let wanted = (0..3).map(|key| Wanted {
        key,
        name: name.clone(),
        node_id: Some("n".into()),
        have: Default::default(),
    });
    let _ = drive(ReadmeFetch::new(wanted.collect(), None), answers());
    let _ = drive(Inspect::new(name, readme), answers());
});
