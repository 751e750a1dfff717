//! The first half of a sync: walk all of the account's stars, and work out how the library must change.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::verdict::{Evidence, Verdict};
use super::walk::{Count, Need, Walk};
use super::{Changes, Doubt, Known, Ledger, Listed, PageMark, Warning};
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Failure, Reply, Request, only};
use crate::{Next, Phase, Round, Run};

/// A page takes GitHub nearly three seconds, so several are in flight at once.
const PAGES_AT_ONCE: usize = 4;

/// The run that lists an account's stars. [`Changes`] pile up until they are taken.
#[derive(Debug)]
pub struct Listing {
    login: Option<String>,
    ledger: Ledger,
    /// What the last sync saw of each page, by position from zero.
    marks: BTreeMap<usize, PageMark>,
    walk: Walk,
    earlier: Vec<Walk>,
    asked: Need,
    /// How many pages may be in flight.
    width: usize,
    may_remove: bool,
}

impl Listing {
    /// Lists the public stars of `login`, or of the token's owner.
    pub fn new(login: Option<String>, known: BTreeMap<i64, Known>, marks: BTreeMap<usize, PageMark>) -> Self {
        Self::against(login, Ledger::new(known, BTreeSet::new(), false), marks)
    }

    /// The same, for a library that may hide some stars, or keep internal ones.
    #[doc(hidden)]
    pub fn against(login: Option<String>, ledger: Ledger, marks: BTreeMap<usize, PageMark>) -> Self {
        Self {
            login,
            ledger,
            marks,
            walk: Walk::default(),
            earlier: Vec::new(),
            asked: Need::Nothing,
            width: PAGES_AT_ONCE,
            may_remove: true,
        }
    }

    /// Keeps to the user's ceiling on the requests in flight, if they set one.
    #[doc(hidden)]
    #[must_use]
    pub fn at_most(self, concurrency: Option<usize>) -> Self {
        Self { width: concurrency.unwrap_or(PAGES_AT_ONCE).clamp(1, PAGES_AT_ONCE), ..self }
    }

    /// Says whether stars that are gone may be removed, as they are by default.
    #[doc(hidden)]
    #[must_use]
    pub fn removing(self, may_remove: bool) -> Self {
        Self { may_remove, ..self }
    }

    /// The changes since the last call.
    pub fn take(&mut self) -> Changes {
        std::mem::take(&mut self.ledger.changes)
    }

    fn page_request(&self, number: usize) -> Request {
        let validator = self.marks.get(&(number - 1)).and_then(|mark| mark.validator(&self.ledger));
        let request = api::starred(self.login.as_deref(), FULL_PAGE, number).unless_tagged(validator);
        match self.walk.link_to(number) {
            Some(link) => request.at(link),
            None => request,
        }
    }

    /// Takes the stars of every page that came, even of those after one that failed.
    fn absorb_pages(&mut self, numbers: RangeInclusive<usize>, answers: Vec<Answer>) -> Result<(), Failure> {
        let mut failure = None;
        for (number, answer) in numbers.zip(answers) {
            match answer.and_then(|reply| self.read_page(number - 1, &reply)) {
                Ok(page) => self.walk.extend(page),
                Err(cause) => failure = failure.or(Some(cause)),
            }
        }
        failure.map_or(Ok(()), Err)
    }

    fn read_page(&mut self, position: usize, reply: &Reply) -> Result<PageMark, Failure> {
        if reply.strain.limits > 0 {
            self.width = 1;
        }
        self.walk.is_withheld |=
            reply.header("x-github-sso").is_some_and(|sso| sso.starts_with("partial-results"));
        if reply.is_unchanged()
            && let Some(mark) = self.marks.get(&position)
        {
            return Ok(mark.recall());
        }
        let page = PageMark::read(reply, &mut self.ledger)?;
        self.ledger.changes.pages.push((position, page.clone()));
        Ok(page)
    }

    fn absorb_count(&mut self, answer: Answer) -> Result<(), Failure> {
        self.walk.count = match answer {
            Ok(reply) => api::read_star_count(&reply).map_or(Count::Unknown, Count::Known),
            Err(failure) if failure.stops_everything() => return Err(failure),
            Err(_) => Count::Unknown,
        };
        Ok(())
    }

    fn ask(&mut self) -> Next<Listed> {
        self.asked = self.walk.need(self.width);
        let requests = match &self.asked {
            Need::Pages(numbers) => numbers.clone().map(|number| self.page_request(number)).collect(),
            Need::Count => vec![api::starred(self.login.as_deref(), 1, 1)],
            Need::Nothing => return self.conclude(),
        };
        let done = self.walk.pages.len();
        let progress = Phase::Listing.at(done, self.walk.length().map(|length| length.max(done)));
        Next::Send(Round { requests, concurrency: self.width, progress })
    }

    fn conclude(&mut self) -> Next<Listed> {
        let evidence = Evidence {
            walk: &self.walk,
            earlier: &self.earlier,
            ledger: &self.ledger,
            may_remove: self.may_remove,
        };
        let (gone, is_complete) = match evidence.verdict() {
            Verdict::WalkAgain => {
                // A cache that gave a false 304 would give it again, and the walks would agree.
                self.marks.clear();
                self.earlier.push(std::mem::take(&mut self.walk));
                return self.ask();
            }
            Verdict::Whole { gone } => (gone, true),
            Verdict::Partial { doubt, gone, kept } => {
                self.ledger.warn(Warning::Doubtful { doubt, kept });
                (gone, is_complete_despite(doubt, kept))
            }
        };
        for id in gone {
            self.ledger.remove(id);
        }
        Next::Done(self.ledger.close(Ok(is_complete)))
    }
}

impl Run for Listing {
    type Output = Listed;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Listed> {
        let absorbed = match std::mem::replace(&mut self.asked, Need::Nothing) {
            Need::Pages(numbers) => self.absorb_pages(numbers, answers),
            Need::Count => self.absorb_count(only(answers)),
            Need::Nothing => Ok(()),
        };
        match absorbed {
            Ok(()) => self.ask(),
            Err(failure) => Next::Done(self.ledger.close(Err(failure))),
        }
    }
}

/// Whether a listing counts as finished, though `doubt` left `kept` stars unaccounted for.
fn is_complete_despite(doubt: Doubt, kept: usize) -> bool {
    match doubt {
        Doubt::CutShort | Doubt::Uncounted => false,
        // This token will never be told more.
        Doubt::Withheld => true,
        Doubt::Empty | Doubt::Miscounted { .. } | Doubt::Unreadable | Doubt::Unsteady | Doubt::Quick => {
            kept == 0
        }
    }
}

#[cfg(test)]
mod tests;
