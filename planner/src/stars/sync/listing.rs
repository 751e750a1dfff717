//! The first half of a sync: walk the account's stars, and work out how the library must change.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::star::{Star, digest};
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Failure, Reply, only};
use crate::{Next, Phase, Round, Run};

/// A list that is still changing after this many walks is left for the next sync.
const MOST_WALKS: usize = 3;
/// A million stars. A list that goes on beyond this is a server that never stops.
const MOST_PAGES: usize = 10_000;

/// What the library holds about a current star.
#[derive(Clone, Debug)]
pub struct Known {
    pub checksum: String,
    pub fingerprint: String,
    pub starred_at: Option<Timestamp>,
}

/// What a page held when it was last read, so that a 304 can stand for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PageMark {
    etag: Option<String>,
    next: Option<String>,
    rows: usize,
    ids: Vec<i64>,
    /// Of the fingerprints of `ids`. A 304 is of use only while the library still holds those very rows.
    digest: String,
}

/// Writes that belong in one transaction.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    pub saved: Vec<Star>,
    /// By position, from zero.
    pub pages: Vec<(usize, PageMark)>,
    pub removed: Vec<i64>,
}

/// The summary of a [`Listing`].
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Listed {
    pub added: usize,
    pub changed: usize,
    pub removed: usize,
    pub warnings: Vec<String>,
    /// Why the walk did not reach the end. Nothing is removed then.
    pub stopped: Option<Failure>,
}

/// The run that lists an account's stars. [`Changes`] pile up until they are taken.
#[derive(Debug)]
pub struct Listing {
    login: Option<String>,
    known: BTreeMap<i64, Known>,
    marks: BTreeMap<usize, PageMark>,
    /// The pages of this walk so far.
    walk: Vec<PageMark>,
    /// The ids of each finished walk.
    walks: Vec<Vec<i64>>,
    /// Why absence from the list proves nothing.
    partial: Option<&'static str>,
    last_page: Option<usize>,
    changes: Changes,
    listed: Listed,
}

impl Listing {
    /// Lists the stars of `login`, or of the token's owner.
    pub fn new(login: Option<String>, known: BTreeMap<i64, Known>, marks: BTreeMap<usize, PageMark>) -> Self {
        let (changes, listed) = Default::default();
        Self {
            login,
            known,
            marks,
            walk: Vec::new(),
            walks: Vec::new(),
            partial: None,
            last_page: None,
            changes,
            listed,
        }
    }

    /// The changes since the last call.
    pub fn take(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    fn digest(&self, ids: &[i64]) -> String {
        digest(&ids.iter().map(|id| self.known.get(id).map(|known| &known.fingerprint)).collect::<Vec<_>>())
    }

    /// The mark of the next page, if a 304 could stand for it. A full last page may have gained a successor.
    fn usable_mark(&self) -> Option<&PageMark> {
        let mark = self.marks.get(&self.walk.len())?;
        (mark.digest == self.digest(&mark.ids) && (mark.next.is_some() || mark.rows < FULL_PAGE))
            .then_some(mark)
    }

    fn receive(&mut self, reply: &Reply) -> Result<(), Failure> {
        if reply.header("x-github-sso").is_some_and(|sso| sso.starts_with("partial-results")) {
            self.partial = Some("GitHub withheld some stars until the token is authorised for SSO");
        }
        self.last_page = reply.last_page().map(|page| page as usize).or(self.last_page);
        let mark = match self.usable_mark() {
            Some(mark) if reply.is_unchanged() => mark.clone(),
            _ => self.read_page(reply)?,
        };
        let loops = mark.next.is_some() && self.walk.iter().any(|earlier| earlier.next == mark.next);
        if loops || self.walk.len() >= MOST_PAGES {
            return Err(Failure::Redirect("the list of stars never ends".into()));
        }
        self.walk.push(mark);
        Ok(())
    }

    fn read_page(&mut self, reply: &Reply) -> Result<PageMark, Failure> {
        let rows = api::read_starred(reply)?;
        let (count, mut ids, mut etag) = (rows.len(), Vec::new(), reply.header("etag").map(str::to_owned));
        for row in rows {
            match row {
                Some(star) if star.repo.private => {}
                Some(star) => {
                    ids.push(star.id);
                    self.compare(star);
                }
                None => (self.partial, etag) = (Some("some rows of the list could not be read"), None),
            }
        }
        let mark = PageMark { etag, next: reply.link("next"), rows: count, digest: self.digest(&ids), ids };
        self.marks.insert(self.walk.len(), mark.clone());
        self.changes.pages.push((self.walk.len(), mark.clone()));
        Ok(mark)
    }

    fn compare(&mut self, star: Star) {
        let now =
            Known { checksum: star.checksum(), fingerprint: star.fingerprint(), starred_at: star.starred_at };
        match self.known.insert(star.id, now.clone()) {
            Some(before) if before.fingerprint == now.fingerprint => return,
            Some(before) => self.listed.changed += usize::from(before.checksum != now.checksum),
            None => self.listed.added += 1,
        }
        self.changes.saved.push(star);
    }

    /// Removes the stars that the finished walk proves gone. Returns whether another walk is needed.
    fn conclude(&mut self) -> bool {
        let pages = std::mem::take(&mut self.walk);
        let ids: Vec<i64> = pages.iter().flat_map(|page| page.ids.iter().copied()).collect();
        let seen: BTreeSet<i64> = ids.iter().copied().collect();
        let absent: Vec<i64> = self.known.keys().copied().filter(|id| !seen.contains(id)).collect();
        let advertised = self.last_page.take().unwrap_or(0);
        if advertised > pages.len() || matches!(pages[..], [_, .., PageMark { rows: 0, .. }]) {
            if self.walks.is_empty() {
                // The list may only have shrunk. A walk without 304s will tell, since they keep old links.
                self.marks.clear();
                self.walks.push(Vec::new());
                return true;
            }
            self.partial = Some("the list of stars ended sooner than GitHub had said");
        }
        let empty = pages
            .iter()
            .all(|page| page.rows == 0)
            .then_some("GitHub listed no stars, which is also how a private profile looks");
        if let Some(doubt) = empty.or(self.partial) {
            self.listed.warnings.push(if absent.is_empty() {
                doubt.into()
            } else {
                format!("{doubt}, so nothing was removed")
            });
            return false;
        }
        let steady = pages.len() == 1 || self.walks.last() == Some(&ids);
        self.walks.push(ids);
        let spans = self.spans(&pages);
        let inside_a_page = |id: &i64| {
            self.known[id]
                .starred_at
                .is_some_and(|time| spans.iter().any(|&(old, new)| old < time && time < new))
        };
        // A star whose place is between two pages may have slipped from one to the other mid-walk.
        let (gone, doubtful): (Vec<i64>, Vec<i64>) =
            absent.into_iter().partition(|id| steady || inside_a_page(id));
        if !doubtful.is_empty() {
            if self.walks.len() < MOST_WALKS {
                return true;
            }
            self.listed.warnings.push(format!(
                "the list kept changing, so {} absent stars stay until the next sync",
                doubtful.len()
            ));
        }
        self.listed.removed = gone.len();
        self.changes.removed = gone;
        false
    }

    /// The stretch of starring times that each page covers. The list is open at both of its ends.
    fn spans(&self, pages: &[PageMark]) -> Vec<(Timestamp, Timestamp)> {
        let span = |(position, page): (usize, &PageMark)| {
            let times: Vec<Timestamp> =
                page.ids.iter().map(|id| self.known.get(id)?.starred_at).collect::<Option<_>>()?;
            let oldest = if page.next.is_none() { Timestamp::MIN } else { *times.last()? };
            let newest = if position == 0 { Timestamp::MAX } else { *times.first()? };
            times.is_sorted_by(|a, b| a >= b).then_some((oldest, newest))
        };
        pages.iter().enumerate().filter_map(span).collect()
    }
}

impl Run for Listing {
    type Output = Listed;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Listed> {
        if !answers.is_empty() {
            self.listed.stopped = only(answers).and_then(|reply| self.receive(&reply)).err();
            let at_end = self.walk.last().is_some_and(|page| page.next.is_none());
            if self.listed.stopped.is_some() || at_end && !self.conclude() {
                return Next::Done(std::mem::take(&mut self.listed));
            }
        }
        let mut request = api::starred(self.login.as_deref())
            .unless_tagged(self.usable_mark().and_then(|mark| mark.etag.as_deref()));
        if let Some(next) = self.walk.last().and_then(|page| page.next.clone()) {
            request = request.at(next);
        }
        Next::Send(Round::single(request, Phase::Listing.at(self.walk.len(), self.last_page)))
    }
}
