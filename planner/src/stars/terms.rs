//! What the keyword index holds. Text is cut into terms here, so the database needs no tokenizer of its own.

use rust_stemmers::{Algorithm, Stemmer};

use super::prose::prose;
use crate::github::Repo;
use crate::text::{split_humps, words};

/// The BM25 weight of each field of a [`Document`].
pub const FIELD_WEIGHTS: [f64; 6] = [8.0, 8.0, 6.0, 4.0, 4.0, 1.0];
/// The opening of a README says what the project is.
const OPENING_BYTES: usize = 600;

/// A repository's terms, separated by spaces: name, description, topics, language, the README's opening,
/// and the rest of it.
#[derive(Debug, PartialEq, Eq)]
pub struct Document(pub [String; 6]);

impl Document {
    pub fn new(repo: &Repo, readme: Option<&str>) -> Self {
        let prose = readme.map(prose).unwrap_or_default();
        // A phrase cannot span two fields, so the opening ends where a block does.
        let end = prose
            .match_indices('\n')
            .map(|(at, _)| at)
            .find(|&at| at >= OPENING_BYTES)
            .unwrap_or(prose.len());
        let (opening, rest) = prose.split_at(end);
        let humps = Some(split_humps(repo.name())).filter(|split| split != repo.name()).unwrap_or_default();
        let name = format!("{} {humps}", repo.full_name);
        let [description, language] =
            [&repo.description, &repo.language].map(|text| text.as_deref().unwrap_or_default());
        Self(
            [&name, description, &repo.topics.join(" "), language, opening, rest]
                .map(|text| terms(text).collect::<Vec<_>>().join(" ")),
        )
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
