//! The library's query language: any word may match, a "phrase" must, and a -word must not.

use std::collections::BTreeMap;

use super::Scored;
use super::terms::terms;
use crate::text::{is_unspaced, word_spans};

/// Words too common to tell repositories apart. They count only in a query that has no others.
const STOP_WORDS: &[&str] = &[
    "a", "an", "and", "are", "as", "at", "be", "by", "can", "for", "from", "in", "into", "is", "it", "its",
    "of", "on", "or", "that", "the", "this", "to", "which", "with", "you", "your",
];

/// What two neighbouring words of the query add when they are neighbours in the text too.
const PAIR_WEIGHT: f64 = 0.25;

/// A query, read. Nothing in it is ever syntax to the database.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct KeywordQuery {
    /// Everything that adds to a score, required phrases included, grouped by weight.
    pub wanted: Vec<Term>,
    pub required: Vec<Term>,
    pub excluded: Vec<Term>,
    /// The query without its exclusions and quotes, for the embedding model.
    pub meaning: String,
}

/// Terms that must stand side by side. Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub typed: String,
    pub weight: f64,
    pub(super) parts: Vec<String>,
}

impl Term {
    fn new(typed: &str) -> Option<Self> {
        let parts: Vec<String> = terms(typed).collect();
        (!parts.is_empty()).then(|| Self { typed: typed.trim().to_owned(), weight: 1.0, parts })
    }

    /// The term as an FTS5 string. Its parts hold no quote, since they are words.
    pub fn phrase(&self) -> String {
        format!("\"{}\"", self.parts.join(" "))
    }
}

impl KeywordQuery {
    pub fn parse(text: &str) -> Self {
        let (mut query, mut loose, mut meaning) = (Self::default(), Vec::new(), Vec::new());
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let negated = rest
                .strip_prefix('-')
                .filter(|after| after.starts_with(|c: char| c.is_alphanumeric() || c == '"'));
            let start = negated.unwrap_or(rest);
            let phrase = start.strip_prefix('"').and_then(|inside| inside.split_once('"'));
            let (piece, after) =
                phrase.or_else(|| start.split_once(char::is_whitespace)).unwrap_or((start, ""));
            match (negated, phrase) {
                (Some(_), _) => query.excluded.extend(Term::new(piece)),
                (None, Some(_)) => query.required.extend(Term::new(piece)),
                (None, None) => {}
            }
            // A blank keeps the words around a phrase or an exclusion from making a pair.
            loose.push(if negated.is_none() && phrase.is_none() { piece } else { "" });
            meaning.extend(negated.is_none().then_some(piece));
            rest = after.trim_start();
        }

        let pair =
            |words: &[&str]| Term::new(&words.join(" ")).map(|term| Term { weight: PAIR_WEIGHT, ..term });
        let pairs = loose
            .split(|word| word.is_empty() || is_stop_word(word))
            .flat_map(|run| run.windows(2))
            .filter_map(pair);
        let mut optional: Vec<Term> = loose.iter().flat_map(|piece| loose_terms(piece)).collect();
        if !query.required.is_empty() || !optional.iter().all(|term| is_stop_word(&term.typed)) {
            optional.retain(|term| !is_stop_word(&term.typed));
        }
        for term in query.required.iter().cloned().chain(optional).chain(pairs) {
            if !query.wanted.iter().any(|earlier| earlier.parts == term.parts) {
                query.wanted.push(term);
            }
        }
        query.meaning = meaning.join(" ");
        query
    }

    /// Keeps the hits that have every phrase and no exclusion. `having` finds the stars with a term.
    pub fn restrict<E>(
        &self,
        hits: &mut Vec<Scored>,
        mut having: impl FnMut(&Term) -> Result<BTreeMap<i64, f64>, E>,
    ) -> Result<(), E> {
        // Meaning alone would find something even for a query without a word.
        hits.retain(|_| !self.wanted.is_empty());
        for (terms, wanted) in [(&self.required, true), (&self.excluded, false)] {
            for term in terms {
                let having = having(term)?;
                hits.retain(|hit| having.contains_key(&hit.repo) == wanted);
            }
        }
        Ok(())
    }
}

fn is_stop_word(word: &str) -> bool {
    STOP_WORDS.iter().any(|stop| stop.eq_ignore_ascii_case(word))
}

/// The terms of one unquoted piece. `node.js` stays together and also finds `nodejs`. Text without spaces
/// is searched by pairs of characters, as most of its words are.
fn loose_terms(piece: &str) -> Vec<Term> {
    let mut groups: Vec<Vec<std::ops::Range<usize>>> = Vec::new();
    let unspaced = |span: &std::ops::Range<usize>| piece[span.clone()].starts_with(is_unspaced);
    for span in word_spans(piece) {
        let joins = |last: &std::ops::Range<usize>| {
            unspaced(last) == unspaced(&span)
                && piece[last.end..span.start].chars().all(|c| "-._:'’&+".contains(c))
        };
        match groups.last_mut().filter(|group| group.last().is_some_and(joins)) {
            Some(group) => group.push(span),
            None => groups.push(vec![span]),
        }
    }
    let whole = |spans: &[std::ops::Range<usize>]| Term::new(&piece[spans.first()?.start..spans.last()?.end]);
    let mut found = Vec::new();
    for group in &groups {
        found.extend(whole(group));
        match &group[..] {
            [first, _, ..] if unspaced(first) => found.extend(group.windows(2).filter_map(whole)),
            [_, _, ..] => {
                found.extend(Term::new(&group.iter().map(|span| &piece[span.clone()]).collect::<String>()))
            }
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let query = KeywordQuery::parse(text);
        let list = |terms: &[Term]| {
            terms.iter().map(Term::phrase).collect::<String>().replace("\"\"", "|").replace('"', "")
        };
        format!("{} +{} -{}", list(&query.wanted), list(&query.required), list(&query.excluded))
    }

    #[test]
    fn phrases_are_required_and_dashes_exclude() {
        assert_eq!(
            read(r#"the "state machines" parser -java -"game engine""#),
            "state machin|parser +state machin -java|game engin"
        );
    }

    #[test]
    fn everything_else_is_literal() {
        assert_eq!(read("c++ std::fs"), "c++|std fs|stdfs|c++ std fs + -");
        assert_eq!(read("AND"), "and + -");
        assert_eq!(read(r#"NEAR(x*^y) or --help - "open"#), "near|x|y|help|open + -");
        assert_eq!(read("\""), " + -");
    }

    #[test]
    fn neighbouring_words_also_count_as_a_pair() {
        assert_eq!(
            read("fast json parser for cats -x dogs"),
            "fast|json|parser|cat|dog|fast json|json parser + -x"
        );
    }

    #[test]
    fn unspaced_text_is_searched_whole_and_by_pairs() {
        assert_eq!(read("Go数据库"), "go|数 据 库|数 据|据 库 + -");
    }
}
