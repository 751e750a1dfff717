//! A host reads back as itself and is plain HTTP only on loopback; no `Link` or `Location` leads away.
#![no_main]

use gitquarry_fuzz::{Text, drive};
use hyper::{Response, Uri};
use planner::github::Host;
use planner::stars::Listing;

const WORDS: &[&str] = &[
    "http://",
    "https://",
    "github.com",
    "github.example",
    ".ghe.com",
    "api.",
    "www.",
    "localhost",
    "127.0.0.1",
    "[::1]",
    ":",
    "443",
    "/api/v3",
    "/",
    ".",
    "@",
    "\\",
    "<",
    ">; rel=\"next\"",
    ">; rel=last",
    ", ",
    "?page=",
    "2",
];

libfuzzer_sys::fuzz_target!(|input: (Text, Vec<(bool, Text)>)| {
    if let Ok(host) = Host::parse(&input.0.spell(WORDS)) {
        assert_eq!(Host::parse(&host.argument()).as_ref(), Ok(&host));
        let url: Uri = host.web_url().parse().unwrap();
        assert!(url.scheme_str() == Some("https") || Host::names_loopback(url.host().unwrap()));
    }
    let mut replies = input.1.iter().filter_map(|(redirects, text)| {
        let (status, name) = if *redirects { (301, "location") } else { (200, "link") };
        Response::builder().status(status).header(name, text.spell(WORDS)).body(b"[]".into()).ok()
    });
    drive(Listing::new(None, [].into(), [].into()), || Ok(replies.next().unwrap_or_default()));
});
