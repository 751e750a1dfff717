//! Ordering candidates whose scores are known only within bounds.

use std::cmp::{Ordering, Reverse};

use super::candidate::Candidate;
use super::score::{Assume, Sheet};
use super::{SearchPlan, Weights};

/// How much of what its unknown facts could add a leading candidate usually lacks.
const LIKELY_SHORTFALL: f64 = 0.3;

/// Candidates from first to last, by the best score that each could still reach. Once the leading
/// places are settled, no look-up can change who holds them.
pub(super) struct Ranking<'a> {
    places: Vec<Place<'a>>,
}

struct Place<'a> {
    index: usize,
    candidate: &'a Candidate,
    worst: f64,
    best: f64,
}

impl<'a> Ranking<'a> {
    /// Ranks `candidates[i]` for each `i` of `among`. The native rank keeps their order.
    pub(super) fn new(
        plan: &SearchPlan,
        candidates: &'a [Candidate],
        among: impl IntoIterator<Item = usize>,
    ) -> Self {
        let weights: Option<Weights> = plan.rank_weights();
        let place = |(position, index): (usize, usize)| {
            let candidate = &candidates[index];
            let score = |assume| {
                weights
                    .map_or(-(position as f64), |weights| Sheet::new(plan, candidate, assume).blend(weights))
            };
            Place { index, candidate, worst: score(Assume::Worst), best: score(Assume::Best) }
        };
        let mut places: Vec<_> = among.into_iter().enumerate().map(place).collect();
        places.sort_by(|a, b| a.compare(a.best, b));
        Self { places }
    }

    /// The first `count` candidates.
    pub(super) fn leaders(&self, count: usize) -> impl Iterator<Item = usize> {
        self.places.iter().take(count).map(|place| place.index)
    }

    /// The first `count`, and those that would overtake one of them if its unknown facts turned out middling.
    /// Asking about all that could possibly do so costs more than asking again now and then.
    pub(super) fn likely_leaders(&self, count: usize) -> impl Iterator<Item = usize> {
        let expected = |place: &Place<'_>| place.best - LIKELY_SHORTFALL * (place.best - place.worst);
        let bar = self.places.iter().take(count).map(expected).fold(f64::INFINITY, f64::min);
        self.places.iter().take_while(move |place| place.best >= bar).map(|place| place.index)
    }

    /// Those of the first `count` that the next in line could still overtake.
    pub(super) fn unordered(&self, count: usize) -> impl Iterator<Item = usize> {
        self.threatened(count, |position| position + 1)
    }

    /// Those of the first `count` that could still drop out of them.
    pub(super) fn insecure(&self, count: usize) -> impl Iterator<Item = usize> {
        self.threatened(count, move |_| count)
    }

    fn threatened(&self, count: usize, rival: impl Fn(usize) -> usize) -> impl Iterator<Item = usize> {
        let leaders = self.places.iter().take(count).enumerate();
        leaders
            .filter(move |&(position, place)| {
                self.places
                    .get(rival(position))
                    .is_some_and(|rival| place.compare(place.worst, rival).is_gt())
            })
            .map(|(_, place)| place.index)
    }
}

impl Place<'_> {
    /// How this candidate, at `score`, sorts against `rival` at its best. Ties go to stars, then name.
    fn compare(&self, score: f64, rival: &Self) -> Ordering {
        let tie_break = |place: &Self| {
            let repo = &place.candidate.repo;
            (Reverse(repo.stars), repo.full_name.as_str().to_ascii_lowercase())
        };
        rival.best.total_cmp(&score).then_with(|| tie_break(self).cmp(&tie_break(rival)))
    }
}
