//! One thing that a query looks for.

use super::Pattern;
use super::document::stem;
use crate::text::words::{humps, is_unspaced, second_spelling, word_spans, words};

/// Fewer letters than this start too many words to mean any.
pub(super) const SHORTEST_PREFIX: usize = 3;

/// Words that must stand side by side. Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// The text of the query that it came from.
    pub typed: String,
    /// What a match counts for, beside that of an ordinary word.
    pub weight: f64,
    pub(super) role: Role,
    /// The stems as they were typed, then other ways to write the same.
    pub(super) spellings: Vec<Pattern>,
    /// The same with its last word as the start of a word, where that is allowed.
    pub(super) prefix: Option<Pattern>,
}

/// Why a query has a [`Term`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It is a word or phrase that was asked for.
    Word,
    /// It rewards words that stand together as they do in the query.
    Neighbours,
    /// It is the whole query, which may be a command from a README.
    Command,
}

impl Term {
    /// The words of `typed`, just as they stand.
    pub(super) fn literal(typed: &str, role: Role) -> Option<Self> {
        let pattern = Pattern::of_words(typed);
        if pattern.terms.is_empty() {
            return None;
        }
        let spellings = vec![pattern];
        Some(Self { typed: typed.trim().to_owned(), weight: 1.0, role, spellings, prefix: None })
    }

    /// One word, or several that punctuation joins. `node.js` also finds `nodejs`, `WombatBurrow` also
    /// finds `wombat burrow`, and `München` also finds `Muenchen`.
    pub(super) fn loose(typed: &str) -> Option<Self> {
        let mut term = Self::literal(typed, Role::Word)?;
        let others = match word_spans(typed).count() {
            1 => vec![humps(typed), second_spelling(typed).into_iter().collect()],
            _ if typed.starts_with(is_unspaced) => Vec::new(),
            _ => vec![vec![words(typed).collect()]],
        };
        for other in others.into_iter().filter(|other| !other.is_empty()) {
            term.spellings.push(Pattern::whole(other.into_iter().map(stem).collect()));
        }
        Some(term)
    }

    /// Lets the last word match as the start of a word, if it has at least `shortest` characters.
    pub(super) fn allow_prefix(&mut self, shortest: usize) {
        let Some(last) = words(&self.typed).last() else { return };
        if last.chars().count() >= shortest && !last.starts_with(is_unspaced) && !last.ends_with(['+', '#']) {
            let mut terms = self.stems().to_vec();
            terms.pop();
            terms.push(last);
            self.prefix = Some(Pattern { terms, open_ended: true });
        }
    }

    pub(super) fn stems(&self) -> &[String] {
        &self.spellings[0].terms
    }

    /// The term as an FTS5 string.
    pub fn phrase(&self) -> String {
        self.spellings[0].fts5()
    }
}
