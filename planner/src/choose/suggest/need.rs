//! What is being looked for: its words, how much each tells, and its meaning.

use super::vocabulary::{Word, mentions_reading_matter, words};
use crate::stars::Vector;
use crate::stars::search::dot;
use crate::text::prefix;

/// A longer need is read this far.
const NEED_BYTES: usize = 1000;
const MOST_TERMS: usize = 16;
/// A need of up to this many terms names a subject, where a longer one describes a project.
const SUBJECT_TERMS: usize = 4;
/// What a commonplace word counts for, beside any other.
const COMMONPLACE: f64 = 0.3;
/// However far a word is from the meaning of the whole, the user did type it.
const LEAST_LIKENESS: f64 = 0.05;
/// Without the model, each word counts for this much less than the one before, as people lead with the point.
const FADING: f64 = 0.95;

/// What is being looked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Need {
    /// What the model reads.
    text: String,
    /// The most telling first.
    pub(super) terms: Vec<Term>,
    /// The terms that stand side by side.
    pub(super) phrases: Vec<[Word; 2]>,
    /// Known once the model has read it.
    pub(super) meaning: Option<Box<Vector>>,
    /// Whether a list or a tutorial would be welcome.
    pub(super) wants_reading_matter: bool,
}

/// A word of the need, with how much it tells.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Term {
    pub(super) word: Word,
    pub(super) weight: f64,
}

impl Need {
    /// The need that `text` puts into words, or `None` if it has no word at all.
    pub(super) fn new(text: &str) -> Option<Self> {
        Self::with_words(text, text)
    }

    /// The same, where the model reads `text` and the searches are made from `wording`.
    pub(super) fn with_words(text: &str, wording: &str) -> Option<Self> {
        let all = wanted(words(prefix(wording, NEED_BYTES)));
        // "How to" is all filler, and yet it may be what is wanted.
        let has_telling = all.iter().any(Word::is_telling);
        let is_term = |word: &Word| word.is_telling() || !has_telling;

        let mut terms: Vec<Term> = Vec::new();
        for word in all.iter().filter(|word| is_term(word)) {
            if terms.len() < MOST_TERMS && terms.iter().all(|term| term.word.stem != word.stem) {
                terms
                    .push(Term { word: word.clone(), weight: prior(word) * FADING.powi(terms.len() as i32) });
            }
        }
        sort(&mut terms);
        let mut phrases: Vec<[Word; 2]> = all
            .array_windows()
            .filter(|[first, second]| is_term(first) && is_term(second))
            .cloned()
            .collect();
        phrases.sort();
        phrases.dedup();

        (!terms.is_empty()).then(|| Self {
            text: prefix(text, NEED_BYTES).to_owned(),
            terms,
            phrases,
            meaning: None,
            wants_reading_matter: mentions_reading_matter(&all),
        })
    }

    /// The texts whose vectors [`Self::weigh`] takes: the whole need, then each of its words.
    pub fn texts(&self) -> Vec<String> {
        let words = self.terms.iter().map(|term| term.word.text.clone());
        [self.text.clone()].into_iter().chain(words).collect()
    }

    /// Takes the meaning of the need, and lets each word tell as much as it is like the whole.
    pub fn weigh(&mut self, vectors: &[Vector]) {
        let Some((whole, words)) = vectors.split_first() else { return };
        for (term, vector) in self.terms.iter_mut().zip(words) {
            term.weight = prior(&term.word) * f64::from(dot(whole, vector)).max(LEAST_LIKENESS);
        }
        sort(&mut self.terms);
        self.meaning = Some(Box::new(*whole));
    }

    /// The words to search for, the most telling first.
    pub(super) fn words(&self) -> Vec<Word> {
        self.terms.iter().map(|term| term.word.clone()).collect()
    }

    pub(super) fn names_a_subject(&self) -> bool {
        self.terms.len() <= SUBJECT_TERMS
    }
}

/// `words`, less whatever they ask to do without. That is no exclusion, since a good answer may well say the same.
fn wanted(words: Vec<Word>) -> Vec<Word> {
    let mut is_unwanted = false;
    let mut wanted = Vec::new();
    for word in words {
        if is_unwanted && word.is_telling() {
            is_unwanted = false;
        } else {
            is_unwanted |= word.text == "without";
            wanted.push(word);
        }
    }
    wanted
}

fn prior(word: &Word) -> f64 {
    if word.is_commonplace() { COMMONPLACE } else { 1.0 }
}

fn sort(terms: &mut [Term]) {
    terms.sort_by(|a, b| b.weight.total_cmp(&a.weight));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stars::{DIMENSIONS, pool};

    fn order(need: &Need) -> String {
        need.words().into_iter().map(|word| word.text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn commonplace_words_come_last_and_no_word_comes_twice() {
        let need = Need::new("A fast tool to parse logs, parsing any log").unwrap();
        assert_eq!(order(&need), "parse logs fast tool");
    }

    #[test]
    fn the_model_puts_first_the_word_most_like_the_whole() {
        let mut need = Need::new("resize pictures").unwrap();
        assert_eq!(need.texts(), ["resize pictures", "resize", "pictures"]);
        let leaning =
            |lean: f32| pool([&std::array::from_fn::<_, DIMENSIONS, _>(|i| if i == 0 { lean } else { 1.0 })]);
        need.weigh(&[leaning(90.0), leaning(0.0), leaning(50.0)]);
        assert_eq!(order(&need), "pictures resize");
    }

    #[test]
    fn what_is_to_be_done_without_is_not_searched_for() {
        assert_eq!(order(&Need::new("notes without an Electron, encrypted").unwrap()), "notes encrypted");
    }

    #[test]
    fn filler_serves_when_there_is_nothing_else() {
        assert_eq!(order(&Need::new("how to").unwrap()), "how to");
        assert_eq!(Need::new("?! …"), None);
    }
}
