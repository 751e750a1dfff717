//! Scoring stars by their words, with BM25F: a word's occurrences in all fields are weighted and added up
//! before they saturate, so that repeating one word never makes up for lacking another.

use std::collections::{BTreeMap, BTreeSet};

use super::spelling::completions;
use super::term::{Role, SHORTEST_PREFIX, Term};
use super::{Index, KeywordQuery, Pattern, Section, TermScore};

/// What an occurrence counts for in each field of a [`Document`](super::Document)'s summary.
pub const SUMMARY_WEIGHTS: [f64; 5] = [3.0, 3.0, 3.0, 2.0, 1.0];
/// What an occurrence counts for in the owner's note or tags.
pub const NOTES_WEIGHT: f64 = 10.0;
/// What an occurrence counts for inside a camelCase word.
pub const HUMPS_WEIGHT: f64 = 0.5;
/// What an occurrence counts for in the README's prose.
pub const README_WEIGHT: f64 = 0.1;
const CODE_WEIGHT: f64 = 0.02;

/// BM25's `k1`: how soon more occurrences stop counting.
const SATURATION: f64 = 1.2;
/// What the start of a word scores, beside the whole word.
const PREFIX_WEIGHT: f64 = 0.4;
/// Once this many summaries have a word whole, READMEs are not searched for it as a prefix.
const ENOUGH_WHOLE: usize = 10;
/// How far a prefix or a correction counts as having the word that was asked for.
const GUESS_CERTAINTY: f64 = 0.7;
/// How far a passing mention does, since a long README has most words somewhere.
const MENTION_CERTAINTY: f64 = 0.6;

/// The stars that have any of a query's words.
#[derive(Debug, Default)]
pub(super) struct Matches {
    terms: Vec<TermMatches>,
}

#[derive(Debug)]
struct TermMatches {
    typed: String,
    role: Role,
    /// How much of the query this term is. Only words have any.
    importance: f64,
    stars: BTreeMap<i64, Match>,
    /// The stars whose summary has it whole.
    in_summary: Vec<i64>,
}

#[derive(Clone, Copy, Debug)]
struct Match {
    score: f64,
    /// How far the star counts as having the term, from 0 to 1.
    certainty: f64,
}

impl Matches {
    /// Looks up every wanted term. `guesses` are the stems that a correction put in.
    pub(super) fn find<I: Index>(
        query: &KeywordQuery,
        guesses: &BTreeSet<String>,
        index: &I,
    ) -> Result<Self, I::Error> {
        let size = index.size()?;
        let mut matches = Self::default();
        for term in &query.wanted {
            let found = match term.role {
                Role::Command => TermMatches::of_command(term, matches.importance(), index)?,
                Role::Word | Role::Neighbours => {
                    let is_guess = term.stems().iter().any(|stem| guesses.contains(stem));
                    TermMatches::of_words(term, if is_guess { GUESS_CERTAINTY } else { 1.0 }, size, index)?
                }
            };
            matches.terms.push(found);
        }
        Ok(matches)
    }

    /// What having every word of the query is worth.
    fn importance(&self) -> f64 {
        self.terms.iter().map(|term| term.importance).sum()
    }

    /// The score of each star.
    pub(super) fn scores(&self) -> BTreeMap<i64, f64> {
        let mut scores = BTreeMap::new();
        for (&star, found) in self.terms.iter().flat_map(|term| &term.stars) {
            *scores.entry(star).or_default() += found.score;
        }
        scores
    }

    /// The terms that `star` has. Their scores add up to its own.
    pub(super) fn terms_of(&self, star: i64) -> Vec<TermScore> {
        let score = |term: &TermMatches| {
            term.stars.get(&star).map(|found| TermScore { term: term.typed.clone(), score: found.score })
        };
        self.terms.iter().filter_map(score).collect()
    }

    /// The share of the query's words that `star` has, where rare words count for more.
    pub(super) fn coverage(&self, star: i64) -> f64 {
        if self.is_command_of(star) {
            return 1.0;
        }
        let mut covered = 0.0;
        for term in &self.terms {
            covered += term.importance * term.stars.get(&star).map_or(0.0, |found| found.certainty);
        }
        covered / self.importance().max(f64::MIN_POSITIVE)
    }

    /// Whether the whole query stands in the code of `star`.
    pub(super) fn is_command_of(&self, star: i64) -> bool {
        self.terms.iter().any(|term| term.role == Role::Command && term.stars.contains_key(&star))
    }

    /// The stars whose summary has the query's last word whole.
    pub(super) fn having_last_word(&self) -> &[i64] {
        self.terms.iter().rfind(|term| term.role == Role::Word).map_or(&[], |term| &term.in_summary)
    }
}

impl TermMatches {
    /// Each star scores by the whole words or by the prefix, whichever gives more.
    fn of_words<I: Index>(term: &Term, certainty: f64, size: usize, index: &I) -> Result<Self, I::Error> {
        let whole = Frequencies::read(&term.spellings, &Section::ALL, index)?;
        let mut importance = term.weight * whole.rarity(size);
        let mut stars: BTreeMap<i64, Match> = whole.scored(importance, certainty).collect();

        if let Some(prefix) = &term.prefix {
            let is_short = prefix.terms.concat().chars().count() < SHORTEST_PREFIX;
            let started = if is_short || whole.in_summary.len() >= ENOUGH_WHOLE {
                Frequencies::read(std::slice::from_ref(prefix), &[Section::Summary], index)?
            } else {
                Frequencies::read(&completions(prefix, index)?, &Section::ALL, index)?
            };
            let prefix_importance = importance.min(term.weight * started.rarity(size));
            if stars.is_empty() {
                importance = prefix_importance;
            }
            for (star, found) in started.scored(PREFIX_WEIGHT * prefix_importance, GUESS_CERTAINTY) {
                let best = stars.entry(star).or_insert(found);
                best.score = best.score.max(found.score);
            }
        }

        let importance = if term.role == Role::Word { importance } else { 0.0 };
        Ok(Self {
            typed: term.typed.clone(),
            role: term.role,
            importance,
            stars,
            in_summary: whole.in_summary,
        })
    }

    /// Words in code count for little, but the whole query there is as good as each word in a summary.
    /// Prose gets no such reward, since lists of projects quote what other projects say of themselves.
    fn of_command<I: Index>(term: &Term, score: f64, index: &I) -> Result<Self, I::Error> {
        let having = index.having(Section::Code, &term.spellings[0])?;
        let stars = having.into_iter().map(|star| (star, Match { score, certainty: 1.0 })).collect();
        Ok(Self {
            typed: term.typed.clone(),
            role: term.role,
            importance: 0.0,
            stars,
            in_summary: Vec::new(),
        })
    }
}

/// How often each star has something, in all sections together.
struct Frequencies {
    stars: BTreeMap<i64, f64>,
    in_summary: Vec<i64>,
}

impl Frequencies {
    /// Each star counts by whichever of `patterns` it has most.
    fn read<I: Index>(patterns: &[Pattern], sections: &[Section], index: &I) -> Result<Self, I::Error> {
        let mut read = Self { stars: BTreeMap::new(), in_summary: Vec::new() };
        for &section in sections {
            let mut most = BTreeMap::<i64, f64>::new();
            for pattern in patterns {
                for (star, frequency) in index.frequencies(section, pattern)? {
                    let kept = most.entry(star).or_default();
                    *kept = kept.max(frequency);
                }
            }
            let weight = match section {
                Section::Summary => {
                    read.in_summary = most.keys().copied().collect();
                    1.0
                }
                Section::Prose => README_WEIGHT,
                Section::Code => CODE_WEIGHT,
            };
            for (star, frequency) in most {
                *read.stars.entry(star).or_default() += weight * frequency;
            }
        }
        Ok(read)
    }

    /// The inverse document frequency among `size` summaries. It is above zero however small the library.
    fn rarity(&self, size: usize) -> f64 {
        ((size as f64 + 1.0) / (self.in_summary.len() as f64 + 0.5)).ln()
    }

    fn scored(&self, importance: f64, certainty: f64) -> impl Iterator<Item = (i64, Match)> {
        self.stars.iter().map(move |(&star, &frequency)| {
            let saturated = frequency * (SATURATION + 1.0) / (frequency + SATURATION);
            let prominence = MENTION_CERTAINTY + (1.0 - MENTION_CERTAINTY) * frequency.min(1.0);
            (star, Match { score: importance * saturated, certainty: certainty.min(prominence) })
        })
    }
}

/// What the phrases and exclusions of a query leave.
pub(super) struct Restriction {
    required: Vec<BTreeSet<i64>>,
    excluded: BTreeSet<i64>,
}

impl Restriction {
    pub(super) fn read<I: Index>(query: &KeywordQuery, index: &I) -> Result<Self, I::Error> {
        let having = |term: &Term| {
            let mut stars = BTreeSet::new();
            for section in Section::ALL {
                stars.extend(index.having(section, &term.spellings[0])?);
            }
            Ok(stars)
        };
        let required = query.required.iter().map(having).collect::<Result<_, _>>()?;
        let excluded: Vec<_> = query.excluded.iter().map(having).collect::<Result<_, _>>()?;
        Ok(Self { required, excluded: excluded.into_iter().flatten().collect() })
    }

    pub(super) fn admits(&self, star: i64) -> bool {
        !self.excluded.contains(&star) && self.required.iter().all(|stars| stars.contains(&star))
    }
}
