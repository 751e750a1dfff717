//! A search of the library, checked.

use super::KeywordQuery;
use super::qualifier::Qualifier;
use super::syntax::{Kind, pieces};
use crate::stars::library::LabelKind;
use crate::{Mistake, Misuse, Named, UsageError};

/// The most characters that a query may have. The time of a search grows with its words.
pub const LONGEST_QUERY: usize = 2000;

crate::keywords! {
    /// How the library is searched.
    pub enum FindMode {
        /// By words.
        Keyword = "keyword",
        /// By meaning.
        Semantic = "semantic",
        /// By both.
        Hybrid = "hybrid",
    }
}

/// A search of the library as it was typed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FindOptions {
    /// Words, "phrases", -exclusions and qualifiers.
    pub query: String,
    /// Without one, the best that the library supports is used.
    pub mode: Option<FindMode>,
    /// Whether passages are listed instead of stars.
    pub passages: bool,
    /// Whether each hit comes with the parts of its score.
    pub explain: bool,
    /// Whether words match only as they were typed, with no prefixes and no corrections.
    pub exact: bool,
    /// Whether the query is still being typed. An empty one then lists the newest stars, a last
    /// qualifier that makes no sense yet is ignored, one letter can start a name, and no snippets are made.
    #[doc(hidden)]
    pub unfinished: bool,
}

/// A valid search of the library.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FindPlan {
    /// The query as it was typed.
    pub text: String,
    /// Its words, before any correction.
    pub query: KeywordQuery,
    /// Whether passages are listed instead of stars.
    pub passages: bool,
    /// Whether each hit comes with the parts of its score.
    pub explain: bool,
    mode: Option<FindMode>,
    pub(super) qualifiers: Vec<Qualifier>,
    pub(super) exact: bool,
    pub(super) unfinished: bool,
}

impl FindPlan {
    /// Checks `options`, and the value of each qualifier in the query.
    pub fn new(options: &FindOptions) -> Result<Self, UsageError> {
        let &FindOptions { mode, passages, explain, exact, unfinished, .. } = options;
        let text = options.query.trim();
        if text.chars().count() > LONGEST_QUERY {
            return Err(Misuse::Conflict
                .error(format!("the query is longer than the limit of {LONGEST_QUERY} characters")));
        }
        if text.is_empty() && !unfinished {
            return Err(Mistake::NoLibraryQuery.into());
        }
        if passages && mode == Some(FindMode::Keyword) {
            let modes = [FindMode::Semantic, FindMode::Hybrid].map(|mode| Named::with("mode", mode));
            return Err(Mistake::Requires(Named::any("passages"), modes.into()).into());
        }

        let mut qualifiers = Vec::new();
        let pieces = pieces(text);
        for piece in &pieces {
            let Kind::Qualifier(field) = piece.kind else { continue };
            match Qualifier::new(field, piece) {
                Ok(qualifier) => qualifiers.push(qualifier),
                Err(_) if unfinished && (pieces.last() == Some(piece) || piece.has_open_quote()) => {}
                Err(error) => return Err(error),
            }
        }
        let query = KeywordQuery::read(text, !exact);
        Ok(Self { text: text.into(), query, passages, explain, mode, qualifiers, exact, unfinished })
    }

    /// The tags and Lists that its qualifiers name.
    #[doc(hidden)]
    pub fn labels(&self) -> impl Iterator<Item = (LabelKind, &str)> {
        self.qualifiers.iter().filter_map(Qualifier::label)
    }

    /// The mode asked for, or else the best that the library supports.
    pub fn mode(&self, has_vectors: bool) -> FindMode {
        self.mode.unwrap_or(if has_vectors || self.passages { FindMode::Hybrid } else { FindMode::Keyword })
    }

    /// Whether keyword search will do if the model turns out to be missing.
    pub fn may_fall_back(&self) -> bool {
        self.mode.is_none() && !self.passages
    }

    /// Whether there is no word to rank by, and the stars that pass the filters are simply listed.
    pub(crate) fn is_listing(&self) -> bool {
        self.query.wanted.is_empty() && (self.unfinished || !self.qualifiers.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(query: &str, unfinished: bool) -> Result<FindPlan, UsageError> {
        FindPlan::new(&FindOptions { query: query.into(), unfinished, ..FindOptions::default() })
    }

    #[test]
    fn a_bad_qualifier_says_what_was_expected() {
        for (query, expected) in [
            ("stars:many", "a number or a range"),
            ("forks:50..10", "a number or a range"),
            ("x -pushed:2026-02-30", "a date or a range"),
            ("starred:2026-02-01..2026-01-01", "a date or a range"),
            ("archived:maybe", "true or false"),
            ("language:go,rust", "one name"),
            ("x language:", "one name"),
            ("user:@me", "a GitHub login"),
            ("tag:\"\"", "a name"),
        ] {
            let message = plan(query, false).unwrap_err().message;
            assert!(message.contains(&format!("expected {expected}")), "{message}");
        }
    }

    #[test]
    fn a_query_that_is_still_being_typed_is_no_mistake() {
        for query in ["", "language:", "stars:>", "\"", "-"] {
            assert!(plan(query, true).unwrap().is_listing(), "{query}");
        }
    }

    #[test]
    fn a_bad_qualifier_is_a_mistake_once_the_typing_has_moved_on() {
        assert!(plan("parser stars:many", true).is_ok());
        assert!(plan("language:\"Jupyter Note", true).is_ok());
        assert!(plan("stars:many parser", true).is_err());
    }

    #[test]
    fn length_is_counted_in_characters() {
        assert!(plan(&"字".repeat(LONGEST_QUERY), false).is_ok());
        assert!(plan(&"a".repeat(LONGEST_QUERY + 1), false).is_err());
    }
}
