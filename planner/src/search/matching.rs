//! Literal matching that forgives case, separators, camelCase and plurals.

use std::collections::BTreeSet;

use crate::text::{split_humps, words};

/// Words that are written together in one place may be written apart in another, up to this many.
const LONGEST_COMPOUND: usize = 3;
/// GitHub takes 256 characters of words, so more words than this cannot be meant.
const MOST_WORDS: usize = 128;

/// The words that a query asks for.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Terms(Vec<String>);

/// How one piece of text answers the [`Terms`].
#[derive(Clone, Debug)]
pub(super) struct Match {
    /// For each term, whether the text has it.
    pub(super) found: Vec<bool>,
    /// Whether the text has all terms, in order and side by side.
    pub(super) phrase: bool,
    pub(super) words: usize,
}

impl Terms {
    pub(super) fn new(text: &str) -> Self {
        Self(words(&split_humps(text)).take(MOST_WORDS).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn find_in(&self, text: &str) -> Match {
        let text: Vec<String> = words(text).collect();
        let compounds: BTreeSet<String> = runs(&text, LONGEST_COMPOUND).map(|(_, joined)| joined).collect();
        let mut found = vec![false; self.len()];
        for (span, _) in runs(&self.0, LONGEST_COMPOUND).filter(|(_, joined)| compounds.contains(joined)) {
            found[span].fill(true);
        }
        let all_found = !found.is_empty() && !found.contains(&false);
        let phrase = all_found && self.is_phrase_in(&text);
        Match { found, phrase, words: text.len() }
    }

    fn is_phrase_in(&self, text: &[String]) -> bool {
        let word_by_word =
            |words: &[String]| words.iter().map(|word| singular(word.clone())).collect::<String>();
        let whole = singular(self.0.concat());
        let singulars = word_by_word(&self.0);
        runs(text, self.len() + LONGEST_COMPOUND)
            .any(|(span, joined)| joined == whole || word_by_word(&text[span]) == singulars)
    }
}

impl Match {
    /// The share of the terms that were found.
    pub(super) fn share(&self) -> f64 {
        self.count() as f64 / self.found.len().max(1) as f64
    }

    pub(super) fn count(&self) -> usize {
        self.found.iter().filter(|&&found| found).count()
    }

    /// What either text has.
    pub(super) fn or(mut self, other: &Self) -> Self {
        for (found, other) in self.found.iter_mut().zip(&other.found) {
            *found |= other;
        }
        Self { phrase: self.phrase || other.phrase, words: self.words + other.words, ..self }
    }
}

/// Every run of up to `longest` neighbouring words, written as one singular word.
fn runs(words: &[String], longest: usize) -> impl Iterator<Item = (std::ops::Range<usize>, String)> {
    (0..words.len())
        .flat_map(move |start| (start + 1..=words.len().min(start + longest)).map(move |end| start..end))
        .map(|span| (span.clone(), singular(words[span].concat())))
}

/// A form that a word shares with its English plural. It need not be a word: `cache` gives `cach`.
fn singular(mut word: String) -> String {
    if word.len() > 3 && word.ends_with('s') && !word.ends_with("ss") {
        word.pop();
    }
    if word.len() > 3 && word.ends_with("ie") {
        word.replace_range(word.len() - 2.., "y");
    } else if ["sse", "xe", "che", "she"].iter().any(|ending| word.ends_with(ending)) {
        word.pop();
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spelling_differences_are_forgiven() {
        for (query, text) in [
            ("file manager", "A File-Manager"),
            ("file managers", "filemanager"),
            ("filemanager", "file_manager"),
            ("GraphQL", "graphql"),
            ("nodejs", "Node.js"),
            ("library", "libraries"),
            ("cache", "caches"),
            ("classes", "class"),
            ("cookie", "cookies"),
            ("api", "APIs"),
            ("数据库", "分布式数据库"),
        ] {
            let found = Terms::new(query).find_in(text);
            assert!(found.phrase && found.share() == 1.0, "{query} in {text}");
        }
    }

    #[test]
    fn parts_of_words_and_synonyms_do_not_match() {
        for (query, text) in
            [("git", "digital GitHub"), ("java", "JavaScript"), ("c++", "c"), ("db", "database")]
        {
            assert_eq!(Terms::new(query).find_in(text).share(), 0.0, "{query} in {text}");
        }
    }

    #[test]
    fn scattered_words_are_no_phrase() {
        let found = Terms::new("file manager").find_in("a manager for each file");
        assert!(found.share() == 1.0 && !found.phrase);
    }
}
