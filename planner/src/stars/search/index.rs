//! What a search may ask of a library.

use super::PassageId;
use super::document::stem;
use crate::stars::library::Entry;
use crate::text::words::words;

/// A snapshot of a library. It only looks things up: what they are worth is decided in this module.
/// Stars go by their repository's id.
pub trait Index {
    /// Why the library could not be read.
    type Error;

    /// How many stars there are.
    fn size(&self) -> Result<usize, Self::Error>;

    /// How many stars have `pattern` in `section`.
    fn count(&self, section: Section, pattern: &Pattern) -> Result<usize, Self::Error>;

    /// The stars whose `section` has `pattern` in its own words, rather than inside a camelCase word.
    fn having(&self, section: Section, pattern: &Pattern) -> Result<Vec<i64>, Self::Error>;

    /// How often each star has `pattern` in `section`, as BM25 counts it: by the weights of the fields,
    /// and divided by the section's relative length.
    fn frequencies(&self, section: Section, pattern: &Pattern) -> Result<Vec<(i64, f64)>, Self::Error>;

    /// Whether `word` is in the vocabulary, which may still hold words that no star has any more.
    fn knows(&self, word: &str) -> Result<bool, Self::Error>;

    /// The words of the vocabulary that begin with `start`.
    fn words_starting(&self, start: &str) -> Result<Vec<String>, Self::Error>;

    /// The name keys that begin with `start`, each with its star.
    fn names_starting(&self, start: &str) -> Result<Vec<(String, i64)>, Self::Error>;

    /// Every star, the one with the most stargazers first.
    fn by_stargazers(&self) -> Result<Vec<i64>, Self::Error>;

    /// Every star, the one that was starred last first.
    fn by_date(&self) -> Result<Vec<i64>, Self::Error>;

    /// How many people have starred this repository. It is far cheaper to read than the entry.
    fn stargazers(&self, star: i64) -> Result<u32, Self::Error>;

    /// All that is known of a star but its README.
    fn entry(&self, star: i64) -> Result<Entry, Self::Error>;

    /// A star's README, if it has one.
    fn readme(&self, star: i64) -> Result<Option<String>, Self::Error>;

    /// The text that a vector was made from.
    fn passage(&self, id: PassageId) -> Result<String, Self::Error>;
}

/// A part of a [`Document`](super::Document) whose length is measured by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    /// The summary's five fields, the notes and the humps.
    Summary,
    /// The README's prose.
    Prose,
    /// The README's code.
    Code,
}

impl Section {
    /// Every section, the smallest first.
    pub const ALL: [Self; 3] = [Self::Summary, Self::Prose, Self::Code];
}

/// Terms that stand side by side.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(super) terms: Vec<String>,
    /// Whether the last is only the start of a term.
    pub(super) open_ended: bool,
}

impl Pattern {
    pub(super) fn whole(terms: Vec<String>) -> Self {
        Self { terms, open_ended: false }
    }

    /// The stems of the words of `text`.
    pub(super) fn of_words(text: &str) -> Self {
        Self::whole(words(text).map(stem).collect())
    }

    /// The pattern in FTS5's syntax. Its terms hold no quote, since they are words.
    pub fn fts5(&self) -> String {
        format!("\"{}\"{}", self.terms.join(" "), if self.open_ended { "*" } else { "" })
    }

    /// Whether any star has it anywhere.
    pub(super) fn occurs_in<I: Index>(&self, index: &I) -> Result<bool, I::Error> {
        for section in Section::ALL {
            if index.count(section, self)? > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
