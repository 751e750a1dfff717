//! How many repositories go in one query.
//!
//! GitHub gives a query 10 s and publishes no safe size. A query runs out of time because it is too
//! large, because one repository in it is heavy, or by chance. Halving the failed batch tells which.

use std::time::Duration;

use super::Facts;
use crate::github::{Failure, FaultKind};

const LARGEST: usize = 50;
/// For so few repositories, REST is quicker than the risk of another time-out.
const FEW: usize = 8;
/// After this many failures in a row, GraphQL itself is taken to be down.
const MOST_FAILURES: u32 = 6;
/// What a query should take, to stay well under GitHub's limit.
const COMFORTABLE: Duration = Duration::from_secs(5);

/// One result for each repository asked about, `None` where GraphQL could not answer for it.
pub(crate) struct Batch<T> {
    pub(crate) results: Vec<Option<T>>,
    /// The first error that came beside the data.
    pub(crate) error: Option<String>,
}

/// The size of the next batch, learnt from those before. After a failure, the caller must put the
/// repositories of that batch first again.
#[derive(Clone, Debug)]
pub(crate) struct Batching {
    size: usize,
    /// The size doubles up to here, and creeps beyond.
    trusted: usize,
    /// How many repositories of a failed batch have not been answered for since.
    suspects: usize,
    failures_in_a_row: u32,
    has_failed: bool,
    given_up: Option<Failure>,
}

impl Batching {
    pub(crate) fn new() -> Self {
        Self {
            size: LARGEST,
            trusted: LARGEST,
            suspects: 0,
            failures_in_a_row: 0,
            has_failed: false,
            given_up: None,
        }
    }

    /// Starts at half the size, for queries whose cost nobody has published.
    pub(crate) fn cautious() -> Self {
        Self { size: LARGEST / 2, ..Self::new() }
    }

    /// The size of the next batch, or `None` once GraphQL is given up.
    pub(crate) fn size(&self) -> Option<usize> {
        self.given_up.is_none().then_some(self.size)
    }

    /// The same for a query of `facts`, which holds more repositories the less it asks of each.
    pub(crate) fn size_for(&self, facts: Facts) -> Option<usize> {
        // Published timings fit 20 ms for a repository, and 30 ms for each look-up under it.
        let fits = COMFORTABLE.as_millis() as usize / (20 + 30 * facts.look_ups().max(1));
        self.size().map(|size| if self.has_failed { size.min(fits) } else { fits })
    }

    pub(crate) fn given_up(&self) -> Option<&Failure> {
        self.given_up.as_ref()
    }

    /// Whether a failed batch is still being searched for its culprit.
    pub(crate) fn has_suspects(&self) -> bool {
        self.suspects > 0
    }

    /// Learns from the result of a query about `asked` repositories. `None` means that they are to be
    /// asked about again. A few that are too heavy come back without results, which leaves them to REST.
    pub(crate) fn note<T>(&mut self, result: Result<Batch<T>, Failure>, asked: usize) -> Option<Batch<T>> {
        let failure = match result {
            Ok(batch) => {
                self.succeed(asked);
                return Some(batch);
            }
            Err(failure) => failure,
        };
        self.has_failed = true;
        self.failures_in_a_row += 1;
        if !may_pass_if_smaller(&failure) || self.failures_in_a_row >= MOST_FAILURES {
            self.given_up = Some(failure);
            return None;
        }
        self.size = self.size.min(asked.div_ceil(2)).max(1);
        if asked <= FEW {
            // The culprit is among these, so the size was not to blame.
            self.suspects = 0;
            self.trusted = LARGEST;
            let results = std::iter::repeat_with(|| None).take(asked).collect();
            return Some(Batch { results, error: Some(failure.to_string()) });
        }
        if !self.has_suspects() {
            self.trusted = asked * 3 / 4;
        }
        self.suspects = asked;
        None
    }

    /// Keeps the next batch comfortable, given that `asked` repositories took `latency`.
    pub(crate) fn pace(&mut self, asked: usize, latency: Duration) {
        let fits = (asked as f64 * COMFORTABLE.div_duration_f64(latency)) as usize;
        // A small batch's time is mostly overhead, and says nothing of a large one's.
        if asked > FEW {
            self.size = self.size.min(fits.max(FEW));
        }
    }

    fn succeed(&mut self, asked: usize) {
        self.failures_in_a_row = 0;
        self.suspects = self.suspects.saturating_sub(asked);
        let size = match self.suspects {
            0 if self.size < self.trusted => (self.size * 2).min(self.trusted),
            0 => self.size + 1,
            1..=FEW => self.suspects,
            _ => self.suspects.div_ceil(2),
        };
        self.size = size.min(LARGEST);
    }
}

/// Whether `failure` may be a time-out, or else pass, so that a smaller query is worth a try.
pub(crate) fn may_pass_if_smaller(failure: &Failure) -> bool {
    match failure {
        Failure::Overloaded(_) | Failure::Malformed { .. } => true,
        Failure::Status { status, .. } => *status == 408 || *status >= 500,
        Failure::Network(fault) => {
            matches!(fault.kind, FaultKind::Timeout | FaultKind::Dropped | FaultKind::Unusable)
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    #[derive(Debug, Default)]
    struct Outcome {
        /// The repositories of each query, and whether it timed out.
        queries: Vec<(Range<usize>, bool)>,
        set_aside: Vec<usize>,
    }

    impl Outcome {
        fn sizes(&self) -> Vec<usize> {
            self.queries.iter().map(|(batch, _)| batch.len()).collect()
        }

        fn time_outs(&self) -> usize {
            self.queries.iter().filter(|(_, timed_out)| *timed_out).count()
        }
    }

    /// Asks about `count` repositories, as a caller would.
    fn drive(count: usize, mut times_out: impl FnMut(&Range<usize>) -> bool) -> Outcome {
        let mut batching = Batching::cautious();
        let mut outcome = Outcome::default();
        let mut done = 0;
        while let Some(size) = batching.size().filter(|_| done < count) {
            let batch = done..count.min(done + size);
            if let Some((last, true)) = outcome.queries.last() {
                assert!(batch.len() < last.len() || batch.start >= last.end, "sent again: {outcome:?}");
            }
            let result = if times_out(&batch) {
                Err(Failure::Overloaded(String::new()))
            } else {
                Ok(Batch { results: vec![Some(()); batch.len()], error: None })
            };
            outcome.queries.push((batch.clone(), result.is_err()));
            if let Some(Batch { results, .. }) = batching.note(result, batch.len()) {
                outcome.set_aside.extend(batch.clone().filter(|index| results[index - done].is_none()));
                done = batch.end;
            }
        }
        outcome
    }

    #[test]
    fn a_heavy_repository_is_set_aside_wherever_it_stands_and_the_size_comes_back() {
        for heavy in 0..130 {
            let outcome = drive(600, |batch| batch.contains(&heavy));
            assert!(outcome.set_aside.contains(&heavy) && outcome.set_aside.len() <= FEW, "{outcome:?}");
            assert!(outcome.time_outs() <= 4 && outcome.queries.len() <= 22, "{outcome:?}");
            assert_eq!(outcome.sizes().iter().rev().nth(1), Some(&LARGEST));
        }
    }

    #[test]
    fn a_time_out_by_chance_sets_nothing_aside() {
        let mut queries = 0..;
        let outcome = drive(220, |_| queries.next() == Some(1));
        assert_eq!(outcome.sizes(), [25, 50, 25, 13, 6, 6, 12, 24, 37, 38, 34]);
        assert_eq!(outcome.set_aside, [0; 0]);
    }

    #[test]
    fn a_size_that_is_too_large_is_seldom_tried_again() {
        let outcome = drive(1000, |batch| batch.len() > 40);
        assert!(outcome.time_outs() <= 3 && outcome.set_aside.is_empty(), "{outcome:?}");
    }

    #[test]
    fn graphql_is_given_up_when_nothing_passes_or_it_objects() {
        assert_eq!(drive(600, |_| true).sizes(), [25, 13, 7, 4, 2, 1]);
        let mut batching = Batching::new();
        assert!(batching.note::<()>(Err(Failure::NotFound), 3).is_none());
        assert_eq!((batching.size(), batching.given_up()), (None, Some(&Failure::NotFound)));
    }

    #[test]
    fn slow_replies_shrink_the_batch_before_one_times_out() {
        let size_after = |seconds| {
            let mut batching = Batching::new();
            batching.pace(40, Duration::from_secs(seconds));
            batching.size().unwrap()
        };
        assert_eq!([0, 4, 8, 60].map(size_after), [50, 50, 25, FEW]);
    }

    #[test]
    fn light_queries_hold_more_until_one_fails() {
        let light = Facts { languages: true, ..Facts::default() };
        let mut batching = Batching::new();
        assert_eq!(batching.size_for(light), Some(100));
        assert_eq!(batching.size_for(Facts { release: true, readme: true, languages: false }), Some(62));
        batching.note::<()>(Err(Failure::Overloaded(String::new())), 30);
        assert_eq!(batching.size_for(light), Some(15));
    }
}
