//! Reads what a review of the library needs.

use jiff::Timestamp;
use planner::Phase;
use planner::stars::library::Sort;
use planner::stars::library::review::{Finding, Neighbours, Triage};
use planner::stars::{Page, VectorIndex};

use super::error::Error;
use super::{Reader, Watch, rows};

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
    /// One page of the stars that are not active at the time `now`.
    #[doc(hidden)]
    pub fn review(
        &self,
        sort: Sort,
        page: &Page,
        now: Timestamp,
        watch: &Watch<'_>,
    ) -> Result<Review, Error> {
        self.location.read(|db| {
            let Triage { active, ailing, total, reviewed } = Triage::new(rows::entries(db)?, sort, page, now);
            let centres = self.warm.vectors(db, VectorIndex::centres)?;
            let neighbours = Neighbours::new(&active, &centres);
            let mut findings = Vec::new();
            for batch in ailing.chunks(Neighbours::BATCH) {
                watch.report(Phase::Comparing.at(findings.len(), Some(ailing.len())))?;
                findings.extend(neighbours.review(batch, now));
            }
            Ok(Review { findings, total, reviewed })
        })
    }
}
