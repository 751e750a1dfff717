//! One order from keyword scores, cosines or both.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{FindMode, PassageId};

/// The keyword part of a hybrid score. Meaning has the rest.
const KEYWORD_WEIGHT: f64 = 0.5;

/// A best cosine below this is a weak match, and does not earn the whole semantic part.
const CLOSE_COSINE: f64 = 0.5;

/// A repository, or one of its passages, with its score.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scored {
    pub repo: i64,
    pub score: f64,
    /// The passage that earned the semantic part.
    pub passage: Option<PassageId>,
    pub keyword: Option<Part>,
    pub semantic: Option<Part>,
}

/// What one way of searching gave. The contributions of a hit add up to its score.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Part {
    /// BM25, or a cosine.
    pub value: f64,
    pub contribution: f64,
}

/// Orders the hits, best first. `cosines` come grouped by repository, and each repository stands on its
/// best passage unless `every_passage` is set.
pub fn rank(
    mode: FindMode,
    mut keyword: BTreeMap<i64, f64>,
    cosines: &[(PassageId, f32)],
    every_passage: bool,
) -> Vec<Scored> {
    let groups = cosines.chunk_by(|a, b| !every_passage && a.0.repo == b.0.repo);
    let best: Vec<_> = groups
        .filter_map(|group| {
            group.iter().copied().reduce(|best, next| if next.1 > best.1 { next } else { best })
        })
        .collect();

    // BM25 has no scale of its own, and unrelated texts still have some cosine. So a hybrid score
    // measures each against the best of its kind, and cosines from the library's mean.
    let hybrid = mode == FindMode::Hybrid;
    let top_keyword = keyword.values().copied().fold(f64::MIN_POSITIVE, f64::max);
    let top_cosine = best.iter().map(|&(_, cosine)| f64::from(cosine)).fold(CLOSE_COSINE, f64::max);
    let mean = best.iter().map(|&(_, cosine)| f64::from(cosine)).sum::<f64>() / (best.len() + 1) as f64;
    let keyword_part = |value: f64, weight: f64| Part {
        value,
        contribution: if hybrid { weight * value / top_keyword } else { value },
    };
    let semantic_part = |value: f64| {
        let scaled = ((value - mean) / (top_cosine - mean)).max(0.0);
        Part { value, contribution: if hybrid { (1.0 - KEYWORD_WEIGHT) * scaled } else { value } }
    };
    let scored = |repo, passage, keyword: Option<Part>, semantic: Option<Part>| Scored {
        repo,
        score: keyword.iter().chain(&semantic).map(|part| part.contribution).sum(),
        passage,
        keyword,
        semantic,
    };

    let embedded = best.iter().map(|&(id, cosine)| {
        let words = keyword.get(&id.repo).map(|&value| keyword_part(value, KEYWORD_WEIGHT));
        scored(id.repo, Some(id), words, Some(semantic_part(cosine.into())))
    });
    let mut hits: Vec<Scored> = embedded.collect();
    for hit in &hits {
        keyword.remove(&hit.repo);
    }
    // A star without vectors stands on its words alone, at full weight, so that it can still lead.
    hits.extend(
        keyword
            .into_iter()
            .filter(|_| !every_passage)
            .map(|(repo, value)| scored(repo, None, Some(keyword_part(value, 1.0)), None)),
    );
    hits.retain(|hit| hit.score > 0.0 || mode == FindMode::Semantic);
    hits.sort_unstable_by(|a, b| {
        let order = |hit: &Scored| (hit.keyword.is_none(), hit.repo, hit.passage);
        b.score.total_cmp(&a.score).then_with(|| order(a).cmp(&order(b)))
    });
    hits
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
    fn the_only_literal_match_beats_a_weak_or_tied_meaning() {
        for (cosine, score) in [(0.1, 0.0), (0.9, 0.5)] {
            let cosines =
                [(1, cosine), (2, 0.0)].map(|(repo, cosine)| (PassageId { repo, number: 0 }, cosine));
            let hits = rank(FindMode::Hybrid, [(2, 3.0)].into(), &cosines, false);
            assert_eq!(hits[0].repo, 2);
            assert!((hits[1].score - score).abs() < 0.1);
        }
    }

    #[test]
    fn hybrid_adds_both_parts_and_keeps_stars_without_vectors() {
        let hits = rank(FindMode::Hybrid, [(2, 8.0), (9, 10.0)].into(), &cosines(), false);
        assert_eq!(hits.iter().map(|hit| hit.repo).collect::<Vec<_>>(), [9, 2, 1]);
        assert_eq!(hits[0].score, 1.0);
        assert_eq!(
            hits[1].score,
            hits[1].keyword.unwrap().contribution + hits[1].semantic.unwrap().contribution
        );
    }
}
