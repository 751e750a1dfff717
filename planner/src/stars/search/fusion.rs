//! One score from keyword scores, cosines or both.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{FindMode, PassageId};

// What words and meaning can earn of a hybrid score. Renown can bring their sum to 1, but it cannot lift
// meaning alone above the best match by words.
const KEYWORD_WEIGHT: f64 = 0.45;
const SEMANTIC_WEIGHT: f64 = 0.35;
/// The meaning of a star without vectors is unknown, so its words stand in for half of it. With none it could
/// never lead, and with all it would pass better stars for being unread.
const UNEMBEDDED_WEIGHT: f64 = KEYWORD_WEIGHT + SEMANTIC_WEIGHT / 2.0;

/// A best cosine below this is no close match, and does not earn the whole semantic part.
const CLOSE_COSINE: f64 = 0.5;

/// A repository, or one of its passages, with its score.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scored {
    /// The repository's id.
    pub repo: i64,
    /// The sum of the two contributions.
    pub score: f64,
    /// The passage that earned the semantic part.
    pub passage: Option<PassageId>,
    /// What its words earned, if it has any of the query's.
    pub keyword: Option<Part>,
    /// What its meaning earned, if that was compared.
    pub semantic: Option<Part>,
}

/// One part of a score. The contributions of a hit add up to its score.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Part {
    /// What was measured: BM25, a cosine, or renown from 0 to 1.
    pub value: f64,
    /// What that adds to the score.
    pub contribution: f64,
}

impl Scored {
    fn new(repo: i64, passage: Option<PassageId>, keyword: Option<Part>, semantic: Option<Part>) -> Self {
        let score = keyword.iter().chain(&semantic).fold(0.0, |sum, part| sum + part.contribution);
        Self { repo, score, passage, keyword, semantic }
    }

    /// A repository that neither words nor meaning found.
    pub(super) fn unmatched(repo: i64) -> Self {
        Self::new(repo, None, None, None)
    }
}

/// Orders the hits, best first. `cosines` come grouped by repository, and each repository stands on its
/// best passage unless `every_passage` is set.
pub fn rank(
    mode: FindMode,
    mut keyword: BTreeMap<i64, f64>,
    cosines: &[(PassageId, f32)],
    every_passage: bool,
) -> Vec<Scored> {
    let passages: Vec<(PassageId, f64)> = cosines
        .chunk_by(|a, b| !every_passage && a.0.repo == b.0.repo)
        .filter_map(|group| group.iter().reduce(|best, next| if next.1 > best.1 { next } else { best }))
        .map(|&(id, cosine)| (id, cosine.into()))
        .collect();
    let scale = Scale::new(mode, &keyword, &passages);

    let mut hits = Vec::new();
    for &(id, cosine) in &passages {
        let words = keyword.get(&id.repo).map(|&value| scale.keyword(value, KEYWORD_WEIGHT));
        hits.push(Scored::new(id.repo, Some(id), words, Some(scale.semantic(cosine))));
    }
    if !every_passage {
        for hit in &hits {
            keyword.remove(&hit.repo);
        }
        for (repo, value) in keyword {
            hits.push(Scored::new(repo, None, Some(scale.keyword(value, UNEMBEDDED_WEIGHT)), None));
        }
    }

    hits.retain(|hit| hit.score > 0.0 || mode == FindMode::Semantic);
    hits.sort_unstable_by(|a, b| {
        let order = |hit: &Scored| (hit.keyword.is_none(), hit.repo, hit.passage);
        b.score.total_cmp(&a.score).then_with(|| order(a).cmp(&order(b)))
    });
    hits
}

/// BM25 has no scale of its own, and unrelated texts still have some cosine. So a hybrid score measures
/// each against the best of its kind, and cosines from the library's mean.
enum Scale {
    Raw,
    Hybrid { top_keyword: f64, top_cosine: f64, mean_cosine: f64 },
}

impl Scale {
    fn new(mode: FindMode, keyword: &BTreeMap<i64, f64>, passages: &[(PassageId, f64)]) -> Self {
        if mode != FindMode::Hybrid {
            return Self::Raw;
        }
        let cosines = || passages.iter().map(|&(_, cosine)| cosine);
        Self::Hybrid {
            top_keyword: keyword.values().copied().fold(f64::MIN_POSITIVE, f64::max),
            top_cosine: cosines().fold(CLOSE_COSINE, f64::max),
            // Counting one more keeps the mean below the top, even in a library of one star.
            mean_cosine: cosines().sum::<f64>() / (passages.len() + 1) as f64,
        }
    }

    fn keyword(&self, value: f64, weight: f64) -> Part {
        let contribution = match self {
            Self::Raw => value,
            Self::Hybrid { top_keyword, .. } => weight * (value / top_keyword),
        };
        Part { value, contribution }
    }

    fn semantic(&self, value: f64) -> Part {
        let contribution = match self {
            Self::Raw => value,
            Self::Hybrid { top_cosine, mean_cosine, .. } => {
                SEMANTIC_WEIGHT * ((value - mean_cosine) / (top_cosine - mean_cosine)).max(0.0)
            }
        };
        Part { value, contribution }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cosines() -> [(PassageId, f32); 4] {
        [(1, 0, 0.25), (1, 1, 0.75), (2, 0, 0.5), (3, 0, 0.0)]
            .map(|(repo, number, cosine)| (PassageId { repo, number }, cosine))
    }

    #[test]
    fn a_repository_stands_on_its_best_passage() {
        let order = |every| {
            rank(FindMode::Semantic, BTreeMap::new(), &cosines(), every)
                .iter()
                .map(|hit| hit.passage.unwrap().to_string())
                .collect::<Vec<_>>()
        };
        assert_eq!(order(false), ["1:1", "2:0", "3:0"]);
        assert_eq!(order(true), ["1:1", "2:0", "1:0", "3:0"]);
    }

    #[test]
    fn the_only_literal_match_beats_meaning_alone() {
        for (cosine, score) in [(0.1, 0.0), (0.9, SEMANTIC_WEIGHT)] {
            let cosines =
                [(1, cosine), (2, 0.0)].map(|(repo, cosine)| (PassageId { repo, number: 0 }, cosine));
            let hits = rank(FindMode::Hybrid, [(2, 3.0)].into(), &cosines, false);
            assert_eq!(hits[0].repo, 2);
            assert!((hits[1].score - score).abs() < 0.1);
        }
    }

    #[test]
    fn a_star_without_vectors_does_not_pass_one_that_is_close_in_both_ways() {
        let hits = rank(FindMode::Hybrid, [(1, 8.0), (9, 10.0)].into(), &cosines(), false);
        assert_eq!([hits[0].repo, hits[1].repo], [1, 9]);
    }

    #[test]
    fn hybrid_adds_both_parts_and_keeps_stars_without_vectors() {
        let hits = rank(FindMode::Hybrid, [(2, 8.0), (9, 10.0)].into(), &cosines(), false);
        assert_eq!(hits.iter().map(|hit| hit.repo).collect::<Vec<_>>(), [9, 2, 1]);
        assert_eq!(hits[0].score, 0.625);
        assert_eq!(
            hits[1].score,
            hits[1].keyword.unwrap().contribution + hits[1].semantic.unwrap().contribution
        );
    }
}
