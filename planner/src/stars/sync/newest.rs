//! A quick sync: read the list from its top, as far as the first star that the library has.

use std::collections::BTreeSet;

use super::walk::MOST_PAGES;
use super::{Changes, Ledger, Listed, Warning};
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Failure, only};
use crate::{Next, Phase, Round, Run};

/// Rows to ask for beyond those that GitHub's count promises, since each unstar hides a new star from it.
const SPARE_ROWS: usize = 10;

/// The run that finds the stars added since the last sync. It removes nothing, and is never complete.
#[derive(Debug)]
pub struct Newest {
    login: Option<String>,
    ledger: Ledger,
    /// The page that is out.
    asked: Option<Window>,
    new: BTreeSet<i64>,
    count: Option<usize>,
}

/// A page of the list. GitHub's time grows with its size, so the first ones are small.
#[derive(Clone, Copy, Debug)]
struct Window {
    size: usize,
    number: usize,
}

impl Newest {
    /// Lists the new stars of `login`, or of the token's owner.
    pub fn new(login: Option<String>, ledger: Ledger) -> Self {
        Self { login, ledger, asked: None, new: BTreeSet::new(), count: None }
    }

    /// The changes since the last call.
    pub fn take(&mut self) -> Changes {
        std::mem::take(&mut self.ledger.changes)
    }

    /// Takes the new stars of a page, and says which to read next if there may be more.
    fn absorb(&mut self, window: Window, answer: Answer) -> Result<Option<Window>, Failure> {
        let reply = answer?;
        let rows = api::read_starred(&reply)?;
        if window.size == 1 {
            self.count = api::read_star_count(&reply);
        }
        let mut is_at_end = rows.len() < window.size;
        let had = self.new.len();
        for star in rows.into_iter().flatten() {
            if !self.ledger.has(&star) {
                self.new.insert(star.id);
                self.ledger.enter(star);
            } else if !self.new.contains(&star.id) {
                is_at_end = true;
            }
        }
        if is_at_end || self.new.len() == had || window.number >= MOST_PAGES {
            return Ok(None);
        }
        let promised = self.count.unwrap_or(0).saturating_sub(self.ledger.count());
        Ok(Some(match window.size {
            1 => Window { size: (promised + SPARE_ROWS).min(FULL_PAGE), number: 1 },
            FULL_PAGE => Window { size: FULL_PAGE, number: window.number + 1 },
            _ => Window { size: FULL_PAGE, number: 1 },
        }))
    }

    fn conclude(&mut self) -> Listed {
        let library = self.ledger.count();
        if let Some(github) = self.count.filter(|&github| github != library) {
            self.ledger.warn(Warning::FullSyncDue { github, library });
        }
        self.ledger.close(Ok(false))
    }
}

impl Run for Newest {
    type Output = Listed;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Listed> {
        let next = match self.asked {
            // One row is the newest star, and its links give the count.
            None => Ok(Some(Window { size: 1, number: 1 })),
            Some(window) => self.absorb(window, only(answers)),
        };
        match next {
            Ok(Some(window)) => {
                self.asked = Some(window);
                let request = api::starred(self.login.as_deref(), window.size, window.number);
                Next::Send(Round::single(request, Phase::Listing.at(window.number - 1, None)))
            }
            Ok(None) => Next::Done(self.conclude()),
            Err(failure) => Next::Done(self.ledger.close(Err(failure))),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::github::fixtures::reply;

    #[test]
    fn a_list_that_never_ends_is_given_up() {
        let wants_more_after = |number| {
            let mut newest = Newest::new(None, Ledger::new([].into(), [].into(), false));
            newest.asked = Some(Window { size: FULL_PAGE, number });
            let rows: Value = (1..=FULL_PAGE).map(|id| json!({"id": id, "full_name": "a/b"})).collect();
            matches!(newest.advance(vec![Ok(reply(200, &[], rows))]), Next::Send(_))
        };
        assert_eq!([MOST_PAGES - 1, MOST_PAGES].map(wants_more_after), [true, false]);
    }
}
