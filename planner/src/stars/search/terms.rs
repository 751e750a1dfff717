//! What the keyword index holds. Text is cut into terms here, so the database needs no tokenizer of its own.

use rust_stemmers::{Algorithm, Stemmer};

use super::passages::passages;
use super::prose::prose;
use crate::github::Repo;
use crate::text::{split_humps, word_spans, words};

/// The BM25 weight of each field of a [`Document`]'s summary.
pub const SUMMARY_WEIGHTS: [f64; 5] = [2.0, 2.0, 2.0, 1.0, 1.0];
/// What the score of the whole README counts for, beside that of the summary.
pub const README_WEIGHT: f64 = 0.25;
/// The opening of a README says what the project is.
const OPENING_BYTES: usize = 600;

/// A repository's terms, separated by spaces. BM25 marks down long texts, so the summary is scored apart
/// from the README: a long README must not drown its own description.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The name, description, topics, language and the README's opening.
    pub summary: [String; 5],
    pub readme: String,
    /// The texts to embed, as they read.
    pub passages: Vec<String>,
}

impl Document {
    pub fn new(repo: &Repo, readme: Option<&str>) -> Self {
        let prose = readme.map(prose).unwrap_or_default();
        let end = word_spans(&prose).map(|word| word.start).find(|&start| start >= OPENING_BYTES);
        let opening = &prose[..end.unwrap_or(prose.len())];
        let humps = Some(split_humps(repo.name())).filter(|split| split != repo.name()).unwrap_or_default();
        let name = format!("{} {humps}", repo.full_name);
        let [description, language] =
            [&repo.description, &repo.language].map(|text| text.as_deref().unwrap_or_default());
        let indexed = |text: &str| terms(text).collect::<Vec<_>>().join(" ");
        Self {
            summary: [&name, description, &repo.topics.join(" "), language, opening].map(indexed),
            readme: indexed(&prose),
            passages: passages(repo, &prose),
        }
    }
}

pub(super) fn terms(text: &str) -> impl Iterator<Item = String> {
    words(text).map(stem)
}

/// The stem of a folded word. Only plain English words have one.
pub(super) fn stem(word: String) -> String {
    if (4..=30).contains(&word.len()) && word.bytes().all(|b| b.is_ascii_lowercase()) {
        Stemmer::create(Algorithm::English).stem(&word).into_owned()
    } else {
        word
    }
}
