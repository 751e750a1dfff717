//! Reads what a review of the library needs.

use jiff::Timestamp;
use planner::Phase;
use planner::stars::Page;
use planner::stars::library::Sort;
use planner::stars::library::review::{Finding, Neighbours, triage};

use super::error::Error;
use super::{Reader, Watch, rows};
use crate::stars::search;

/// The stars that are not active.
#[derive(Debug)]
pub struct Review {
    /// One page of them.
    pub findings: Vec<Finding>,
    /// How many of them pass the filters.
    pub total: usize,
    /// How many stars pass the filters, active or not.
    pub reviewed: usize,
}

impl Reader {
    /// One page of the stars that are not active at the time `now`. Filters choose what is reviewed, but
    /// any active star may be offered in a project's place.
    #[doc(hidden)]
    pub fn review(
        &self,
        sort: Sort,
        page: &Page,
        now: Timestamp,
        watch: &Watch<'_>,
    ) -> Result<Review, Error> {
        self.location.read(|db| {
            let mut entries = rows::entries(db)?;
            sort.apply(&mut entries);
            let reviewed = entries.iter().filter(|entry| page.admits(entry)).count();
            let (active, mut ailing) = triage(entries, now);
            ailing.retain(|entry| page.admits(entry));
            let total = ailing.len();
            let shown: Vec<_> = ailing.into_iter().skip(page.offset).take(page.limit).collect();

            let centres = search::centres(db, &self.warm)?;
            let neighbours = Neighbours::new(&active, &centres);
            let mut findings = Vec::new();
            for batch in shown.chunks(Neighbours::BATCH) {
                watch.report(Phase::Comparing.at(findings.len(), Some(shown.len())))?;
                findings.extend(neighbours.review(batch, now));
            }
            Ok(Review { findings, total, reviewed })
        })
    }
}
