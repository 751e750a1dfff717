use serde_json::{Value, json};

use super::*;
use crate::github::fixtures::reply;
use crate::github::{Host, Token};

/// A page of the stars with these ids. An id of 0 stands for a row that cannot be read.
fn page(ids: &[i64], headers: &[(&str, &str)]) -> Reply {
    let row =
        |&id: &i64| if id == 0 { json!({}) } else { json!({"id": id, "full_name": format!("a/r{id}")}) };
    reply(200, headers, ids.iter().map(row).collect::<Value>())
}

fn count(stars: usize) -> Reply {
    page(&[1], &[("link", &format!("</user/starred?per_page=1&page={stars}>; rel=last"))])
}

/// Runs `listing`, which must end with exactly these replies. It also says which requests were conditional.
fn drive<const N: usize>(listing: &mut Listing, replies: [Reply; N]) -> (Listed, [bool; N]) {
    let mut next = listing.advance(Vec::new());
    let conditional = replies.map(|reply| {
        let Next::Send(round) = &next else { panic!("it ended early: {next:?}") };
        let sent = round.requests[0].to_http(&Host::default(), &Token::parse("t").unwrap()).unwrap();
        next = listing.advance(vec![Ok(reply)]);
        sent.headers().contains_key("if-none-match")
    });
    let Next::Done(listed) = next else { panic!("it wants more: {next:?}") };
    (listed, conditional)
}

/// The stars and the page of a library that has synced the stars 1 to 3.
fn library() -> (BTreeMap<i64, Known>, BTreeMap<usize, PageMark>) {
    let mut first = Listing::new(None, [].into(), [].into());
    drive(&mut first, [page(&[1, 2, 3], &[("etag", "\"1\"")]), count(3)]);
    let changes = first.take();
    (changes.saved.iter().map(|star| (star.id, star.known())).collect(), changes.pages.into_iter().collect())
}

fn second() -> Listing {
    let (known, marks) = library();
    Listing::new(None, known, marks)
}

/// How many were removed, whether it is complete, and its doubt.
fn outcome(listed: Listed) -> (usize, bool, Option<Doubt>) {
    assert_eq!(listed.stopped, None);
    let doubt = match listed.concerns[..] {
        [] => None,
        [Warning::Doubtful { doubt, .. }] => Some(doubt),
        _ => panic!("{listed:?}"),
    };
    (listed.removed, listed.is_complete, doubt)
}

#[test]
fn an_absent_star_is_removed_only_by_a_listing_that_is_beyond_doubt() {
    let sso = [("x-github-sso", "partial-results; organizations=7")];
    let garbage = || reply(200, &[], "<html>");
    for (mut listing, replies, expected) in [
        (second(), [page(&[1, 2], &[]), count(2)], (1, true, None)),
        (second(), [page(&[1, 2], &sso), count(2)], (0, true, Some(Doubt::Withheld))),
        (second(), [page(&[1, 2, 0], &[]), count(2)], (0, false, Some(Doubt::Unreadable))),
        (second(), [page(&[1, 2], &[]), garbage()], (0, false, Some(Doubt::Uncounted))),
        (second(), [page(&[], &[]), page(&[], &[])], (0, false, Some(Doubt::Empty))),
        (second().removing(false), [page(&[1, 2], &[]), count(2)], (0, false, Some(Doubt::Quick))),
    ] {
        assert_eq!(outcome(drive(&mut listing, replies).0), expected);
        assert_eq!(listing.take().removed.len(), expected.0);
    }
}

#[test]
fn a_first_listing_that_is_cut_short_twice_is_not_complete() {
    let mut listing = Listing::new(None, [].into(), [].into());
    let (listed, _) = drive(&mut listing, [page(&[], &[]), count(5), page(&[], &[]), count(5)]);
    assert_eq!(outcome(listed), (0, false, Some(Doubt::CutShort)));
}

#[test]
fn a_304_stands_for_a_page_unless_the_count_disagrees() {
    let unchanged = || reply(304, &[], "");
    let (listed, conditional) = drive(&mut second(), [unchanged(), count(3)]);
    assert_eq!((outcome(listed), conditional), ((0, true, None), [true, false]));
    let (listed, conditional) = drive(&mut second(), [unchanged(), count(2), page(&[1, 3], &[]), count(2)]);
    assert_eq!((outcome(listed), conditional), ((1, true, None), [true, false, false, false]));
}

#[test]
fn no_304_is_asked_for_once_the_library_differs_from_the_page() {
    let (mut known, marks) = library();
    known.remove(&2);
    let (listed, conditional) =
        drive(&mut Listing::new(None, known, marks), [page(&[1, 2, 3], &[]), count(3)]);
    assert_eq!((listed.added, conditional), (1, [false, false]));
}
