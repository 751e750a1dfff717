//! Every row that the searches returned, and how each answers the need.

use std::collections::BTreeMap;

use jiff::Timestamp;

use super::SuggestPlan;
use super::need::{Need, Term};
use super::vocabulary::{Word, mentions_reading_matter, words};
use crate::choose::Health;
use crate::choose::health::opening_text;
use crate::github::Repo;
use crate::stars::Vector;
use crate::stars::search::header;
use crate::text::{prefix, split_humps};

/// Some descriptions are whole books. This much of one says what it is, and is quick to embed.
const DESCRIPTION_BYTES: usize = 400;
/// Added to the length of every description, so that one of a single word is not wholly to the point.
const PADDING: usize = 2;

/// Each repository once, in the order first seen.
#[derive(Debug, Default)]
pub(super) struct Pool {
    pub(super) rows: Vec<Row>,
}

/// A repository, and what is known of its fit.
#[derive(Debug)]
pub(super) struct Row {
    pub(super) repo: Repo,
    /// The name of the search that first returned it.
    pub(super) found_by: String,
    pub(super) health: Health,
    /// Where it has each of the need's terms.
    pub(super) has: Vec<Has>,
    /// The share of the need's phrases that its description has.
    pub(super) phrases: f64,
    /// The share of its name and description that the need's terms make up.
    pub(super) focus: f64,
    pub(super) is_reading_matter: bool,
    pub(super) is_successor: bool,
    /// What it is given to take the lead from a project that is not looked after.
    pub(super) lift: Option<f64>,
    /// Known for the rows that were worth embedding.
    pub(super) meaning: Option<Box<Vector>>,
    /// The telling words of its name, description and topics, each once.
    vocabulary: Vec<Word>,
}

/// Where a row has a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Has {
    InRecord,
    InReadme,
    Nowhere,
}

impl Pool {
    /// Whether `repo` is here already. One that is renamed between two searches keeps its id.
    pub(super) fn contains(&self, repo: &Repo) -> bool {
        let is_same =
            |known: &Repo| known.full_name == repo.full_name || repo.id.is_some() && known.id == repo.id;
        self.rows.iter().any(|row| is_same(&row.repo))
    }

    /// Each term's share of the need. A term counts for more the fewer rows have it.
    pub(super) fn shares(&self, need: &Need) -> Vec<f64> {
        let weigh = |(index, term): (usize, &Term)| {
            let having = self.rows.iter().filter(|row| row.has[index] == Has::InRecord).count();
            term.weight * (1.0 + self.rarity(having))
        };
        let weights: Vec<f64> = need.terms.iter().enumerate().map(weigh).collect();
        let total: f64 = weights.iter().sum();
        weights.into_iter().map(|weight| weight / total).collect()
    }

    /// Pairs of words that several of `leaders` have, and few other rows; the most marked first.
    /// The words that every search has already, which are `given`, would narrow nothing.
    pub(super) fn related(&self, leaders: &[usize], given: &[Word]) -> Vec<[Word; 2]> {
        let vocabularies = || leaders.iter().map(|&index| &self.rows[index].vocabulary);
        let everywhere = count(self.rows.iter().flat_map(|row| &row.vocabulary).map(|word| &word.stem));
        let leading = count(vocabularies().flatten().map(|word| &word.stem));
        let markedness = |word: &Word| leading[&word.stem] as f64 * self.rarity(everywhere[&word.stem]);

        let mut pairs: BTreeMap<[&String; 2], ([&Word; 2], usize)> = BTreeMap::new();
        for vocabulary in vocabularies() {
            let tells =
                |word: &&Word| leading[&word.stem] > 1 && !word.is_commonplace() && !word.is_among(given);
            let shared: Vec<&Word> = vocabulary.iter().filter(tells).collect();
            for (at, &first) in shared.iter().enumerate() {
                for &second in &shared[at + 1..] {
                    pairs.entry([&first.stem, &second.stem]).or_insert(([first, second], 0)).1 += 1;
                }
            }
        }
        let mut scored: Vec<(f64, [&Word; 2])> = pairs
            .into_values()
            .filter(|&(_, rows)| rows > 1)
            .map(|(pair, rows)| (rows as f64 * (markedness(pair[0]) + markedness(pair[1])), pair))
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().map(|(_, pair)| pair.map(Word::clone)).collect()
    }

    /// The inverse document frequency of a word that this many rows have.
    fn rarity(&self, having: usize) -> f64 {
        ((self.rows.len() as f64 + 1.0) / (having as f64 + 0.5)).ln()
    }
}

impl Row {
    /// The row for `repo`, or `None` if it has a word or a phrase that the plan excludes.
    pub(super) fn new(repo: Repo, found_by: &str, need: &Need, plan: &SuggestPlan) -> Option<Self> {
        let description = words(prefix(repo.description.as_deref().unwrap_or_default(), DESCRIPTION_BYTES));
        let name = words(&format!("{} {}", repo.name(), split_humps(repo.name())));
        let topics = words(prefix(&repo.topics.join(" "), DESCRIPTION_BYTES));
        let language = words(repo.language.as_deref().unwrap_or_default());
        let record = [&name, &description, &topics, &language];
        if plan.excluded.iter().any(|phrase| record.iter().any(|text| has_phrase(text, phrase))) {
            return None;
        }

        let locate = |word: &Word| {
            if word.is_among(record.into_iter().flatten()) { Has::InRecord } else { Has::Nowhere }
        };
        let phrases = need.phrases.iter().filter(|&phrase| has_phrase(&description, phrase)).count();
        let own = distinct(name.iter().chain(&description));
        let to_the_point = need.terms.iter().filter(|term| term.word.is_among(&own)).count();
        Some(Self {
            found_by: found_by.to_owned(),
            health: Health::read(&repo, None, plan.now),
            has: need.terms.iter().map(|term| locate(&term.word)).collect(),
            phrases: phrases as f64 / need.phrases.len().max(1) as f64,
            focus: to_the_point as f64 / (own.len().max(to_the_point) + PADDING) as f64,
            is_reading_matter: mentions_reading_matter(&name) || mentions_reading_matter(&description),
            is_successor: false,
            lift: None,
            meaning: None,
            vocabulary: distinct(own.iter().chain(&topics)),
            repo,
        })
    }

    /// What the model reads of it.
    pub(super) fn text(&self) -> String {
        prefix(&header(&self.repo), DESCRIPTION_BYTES).to_owned()
    }

    /// Learns from the opening of its README whether it is deprecated, and which more terms it has.
    pub(super) fn read(&mut self, readme: &str, need: &Need, now: Timestamp) {
        self.health = Health::read(&self.repo, Some(readme), now);
        let opening = words(&opening_text(readme));
        for (has, term) in self.has.iter_mut().zip(&need.terms) {
            if *has == Has::Nowhere && term.word.is_among(&opening) {
                *has = Has::InReadme;
            }
        }
    }
}

fn has_phrase(text: &[Word], phrase: &[Word]) -> bool {
    text.windows(phrase.len()).any(|run| phrase.iter().zip(run).all(|(wanted, word)| wanted.is_among([word])))
}

/// The telling ones of `words`, in order of their stems and each stem once.
fn distinct<'a>(words: impl Iterator<Item = &'a Word>) -> Vec<Word> {
    let mut telling: Vec<Word> = words.filter(|word| word.is_telling()).cloned().collect();
    telling.sort();
    telling.dedup_by(|a, b| a.stem == b.stem);
    telling
}

fn count<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    counts
}
