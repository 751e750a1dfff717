//! The final order: named stars first, and among near equals the better known.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use serde::Serialize;

use super::{FindMode, Index, Naming, Part, PassageId, Scored};

/// The share of its score that the best known of stars gains.
const RENOWN_WEIGHT: f64 = 0.25;
/// Renown grows with the logarithm of a repository's stargazers, up to this many.
const FAMOUS: f64 = 100_000.0;

/// A hit with every part of its score.
#[derive(Debug)]
pub(super) struct Placed {
    pub(super) score: f64,
    /// What words and meaning gave.
    pub(super) matched: Scored,
    pub(super) renown: Option<Part>,
    pub(super) name: Option<NamePart>,
}

/// What a star gains by being named: just enough to take its place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct NamePart {
    /// How the query names it.
    pub kind: Naming,
    /// What that adds to the score.
    pub contribution: f64,
}

impl Placed {
    /// A hit that stays where `matched` puts it.
    pub(super) fn unchanged(matched: Scored) -> Self {
        Self { score: matched.score, matched, renown: None, name: None }
    }
}

/// What hits are compared by, in this order. The greatest is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    /// The bits of a float that is not negative sort as it does.
    score: u64,
    naming: Option<Naming>,
    has_words: bool,
    stargazers: u32,
    identity: Reverse<(i64, Option<PassageId>)>,
}

/// Hands out hits, best first. Renown can lift a hit only so far, so it is read only for those in reach.
pub(super) struct Ranking {
    /// What renown counts for. A semantic score stays a plain cosine.
    renown_weight: f64,
    /// Best first, by words and meaning alone.
    waiting: VecDeque<Scored>,
    placed: BTreeMap<Standing, Placed>,
}

impl Ranking {
    /// Ranks `hits`, which come best first. A `named` star goes above them all. One whose name the query
    /// only starts stays below those of `having_word`, which have that very word.
    pub(super) fn new<I: Index>(
        mode: FindMode,
        hits: Vec<Scored>,
        mut named: BTreeMap<i64, Naming>,
        having_word: &[i64],
        index: &I,
    ) -> Result<Self, I::Error> {
        let renown_weight = if mode == FindMode::Semantic { 0.0 } else { RENOWN_WEIGHT };
        let top = match hits.first() {
            Some(best) if mode == FindMode::Keyword => best.score * (1.0 + renown_weight),
            _ => 1.0,
        };
        let last_having_word = hits.iter().rfind(|hit| having_word.binary_search(&hit.repo).is_ok());
        let below_word = last_having_word.map_or(top, |hit| hit.score.next_down());

        let mut ranking = Self { renown_weight, waiting: VecDeque::new(), placed: BTreeMap::new() };
        for hit in hits {
            match named.remove(&hit.repo) {
                Some(Naming::Start) => ranking.place(hit, Some((Naming::Start, below_word)), index)?,
                Some(naming) => ranking.place(hit, Some((naming, top)), index)?,
                None => ranking.waiting.push_back(hit),
            }
        }
        Ok(ranking)
    }

    /// The best hit that has not been handed out yet.
    pub(super) fn next<I: Index>(&mut self, index: &I) -> Result<Option<Placed>, I::Error> {
        loop {
            let best = self.placed.last_key_value().map_or(0.0, |(_, placed)| placed.score);
            let reach = 1.0 + self.renown_weight;
            match self.waiting.pop_front_if(|hit| hit.score * reach >= best) {
                Some(hit) => self.place(hit, None, index)?,
                None => return Ok(self.placed.pop_last().map(|(_, placed)| placed)),
            }
        }
    }

    /// Completes the score of `matched`. A `name` lifts it to at least the score given with it.
    fn place<I: Index>(
        &mut self,
        matched: Scored,
        name: Option<(Naming, f64)>,
        index: &I,
    ) -> Result<(), I::Error> {
        let stargazers = index.stargazers(matched.repo)?;
        let renown = (f64::from(stargazers).ln_1p() / FAMOUS.ln()).min(1.0);
        let earned = matched.score * (1.0 + self.renown_weight * renown);
        let score = name.map_or(earned, |(_, least)| earned.max(least));

        let standing = Standing {
            score: score.to_bits(),
            naming: name.map(|(kind, _)| kind),
            has_words: matched.keyword.is_some(),
            stargazers,
            identity: Reverse((matched.repo, matched.passage)),
        };
        let placed = Placed {
            score,
            renown: (self.renown_weight > 0.0)
                .then_some(Part { value: renown, contribution: earned - matched.score }),
            name: name.map(|(kind, _)| NamePart { kind, contribution: score - earned }),
            matched,
        };
        self.placed.insert(standing, placed);
        Ok(())
    }
}
