//! The few words of a text that show why it matched.

use std::collections::BTreeSet;
use std::ops::Range;

use super::document::stem;
use super::readme::Readme;
use super::{KeywordQuery, Pattern};
use crate::stars::README_BYTES;
use crate::text::prefix;
use crate::text::words::{fold, humps, is_unspaced, second_spelling, word_spans};

const BYTES: usize = 200;
/// How much is shown before the first match.
const LEAD_IN: usize = 50;

/// An excerpt on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    /// The words, with an ellipsis where they were cut from longer ones.
    pub text: String,
    /// The bytes of `text` that match, in order and apart.
    pub highlights: Vec<Range<usize>>,
}

impl Snippet {
    /// The stretch of the README that holds the most terms, or else of the description.
    pub fn best(query: &KeywordQuery, description: Option<&str>, readme: Option<&str>) -> Option<Self> {
        let readme = readme.map(|text| Readme::read(prefix(text, README_BYTES))).unwrap_or_default();
        Self::of_first_match(query, &[&readme.prose, description.unwrap_or_default()])
    }

    /// The best stretch of the first of `texts` that has a term, or else the start of the first.
    pub(super) fn of_first_match(query: &KeywordQuery, texts: &[&str]) -> Option<Self> {
        let mut snippets =
            texts.iter().filter(|text| !text.is_empty()).map(|text| Self::densest(query, text));
        let first = snippets.next()?;
        if first.has_match() {
            return Some(first);
        }
        Some(snippets.find(Self::has_match).unwrap_or(first))
    }

    pub(super) fn has_match(&self) -> bool {
        !self.highlights.is_empty()
    }

    /// The stretch of `text` that holds the most terms, or its start.
    pub fn densest(query: &KeywordQuery, text: &str) -> Self {
        let anchor = densest_start(&occurrences(query, text));
        let earliest = text.floor_char_boundary(anchor.saturating_sub(LEAD_IN));
        let lead_in = &text[earliest..anchor];
        let (start, opening) = match (lead_in.rfind('\n'), lead_in.find(' ')) {
            (Some(line_end), _) => (earliest + line_end + 1, ""),
            _ if earliest == 0 => (0, ""),
            (None, Some(space)) => (earliest + space + 1, "…"),
            (None, None) => (earliest, "…"),
        };

        let mut end = text.floor_char_boundary(start + BYTES);
        let mut closing = "";
        if end < text.len() {
            end = text[anchor..end].rfind([' ', '\n']).map_or(end, |at| anchor + at);
            closing = "…";
        }

        let text = [opening, &text[start..end], closing].concat().replace('\n', " · ");
        Self { highlights: query.highlights(&text), text }
    }
}

impl KeywordQuery {
    /// The bytes of `text` that match, in order and apart.
    #[doc(hidden)]
    pub fn highlights(&self, text: &str) -> Vec<Range<usize>> {
        let mut highlights: Vec<Range<usize>> = Vec::new();
        for Occurrence { bytes, .. } in occurrences(self, text) {
            match highlights.last_mut() {
                Some(last) if bytes.start <= last.end => last.end = last.end.max(bytes.end),
                _ => highlights.push(bytes),
            }
        }
        highlights
    }
}

struct Occurrence {
    bytes: Range<usize>,
    /// Its place among the query's wanted terms.
    term: usize,
}

/// Where the first of the stretches with the most different terms starts.
fn densest_start(found: &[Occurrence]) -> usize {
    let variety = |first: usize| {
        let end = found[first].bytes.start + BYTES - LEAD_IN;
        let nearby = found[first..].iter().take_while(|occurrence| occurrence.bytes.start < end);
        nearby.map(|occurrence| occurrence.term).collect::<BTreeSet<_>>().len()
    };
    (0..found.len()).rev().max_by_key(|&first| variety(first)).map_or(0, |first| found[first].bytes.start)
}

/// Where each wanted term occurs, in the order of the text. A term counts as a prefix or a hump only in a
/// text that does not have it whole.
fn occurrences(query: &KeywordQuery, text: &str) -> Vec<Occurrence> {
    let words: Vec<Range<usize>> = word_spans(text).collect();
    let mut found = Vec::new();
    for (number, term) in query.wanted.iter().enumerate() {
        let mut places: Vec<_> =
            term.spellings.iter().flat_map(|whole| places_of(whole, &words, text)).collect();
        if let Some(prefix) = term.prefix.as_ref().filter(|_| places.is_empty()) {
            places.extend(places_of(prefix, &words, text));
            let has_hump = |word: &&Range<usize>| {
                humps(&text[(*word).clone()]).into_iter().any(|hump| term.stems() == [stem(hump)])
            };
            places.extend(words.iter().filter(has_hump).cloned());
        }
        found.extend(places.into_iter().map(|bytes| Occurrence { bytes, term: number }));
    }
    found.sort_by_key(|occurrence| occurrence.bytes.start);
    found
}

/// The runs of the `words` of `text` that fit `pattern`.
fn places_of(pattern: &Pattern, words: &[Range<usize>], text: &str) -> Vec<Range<usize>> {
    let last = pattern.terms.len() - 1;
    let fits = |(at, (word, term)): (usize, (&Range<usize>, &String))| {
        let word = &text[word.clone()];
        if !may_fit(word, term) {
            return false;
        }
        let is_start = pattern.open_ended && at == last;
        let mut spellings = [fold(word)].into_iter().chain(second_spelling(word));
        spellings.any(|spelling| if is_start { spelling.starts_with(term) } else { stem(spelling) == *term })
    };
    let runs = words.windows(pattern.terms.len());
    runs.filter(|run| run.iter().zip(&pattern.terms).enumerate().all(fits))
        .map(|run| run[0].start..run[last].end)
        .collect()
}

/// A quick look, which spares folding and stemming nearly every word that is not a form of `term`.
fn may_fit(word: &str, term: &str) -> bool {
    /// Stemming rewrites at most this many letters: `dying` gives `die`.
    const REWRITTEN: usize = 2;
    if !word.is_ascii() {
        return !(word.starts_with(is_unspaced) && term.is_ascii());
    }
    let kept = term.len().saturating_sub(REWRITTEN).max(1);
    word.bytes().take(kept).map(|byte| byte.to_ascii_lowercase()).eq(term.bytes().take(kept))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(query: &str, description: &str, readme: &str) -> String {
        let Snippet { mut text, highlights } =
            Snippet::best(&KeywordQuery::read(query, true), Some(description), Some(readme)).unwrap();
        for span in highlights.into_iter().rev() {
            text.insert(span.end, ']');
            text.insert(span.start, '[');
        }
        text
    }

    #[test]
    fn the_stretch_with_most_terms_wins() {
        let readme = format!(
            "A parser.\n\n{}\n\nIt parses *streams* with a tiny parser.",
            "Filler words. ".repeat(30)
        );
        assert_eq!(marked("stream parser", "", &readme), "It parses [streams] with a tiny [parser].");
    }

    #[test]
    fn the_description_serves_when_the_readme_has_no_match() {
        assert_eq!(marked("数据库", "分布式数据库", "Nothing here."), "分布式[数据库]");
    }

    #[test]
    fn a_prefix_or_a_hump_is_marked_only_for_want_of_the_whole_word() {
        assert_eq!(
            marked("kuber script", "Kubernetes in QuokkaScript", ""),
            "[Kubernetes] in [QuokkaScript]"
        );
        assert_eq!(marked("rest", "Restarts a REST server", ""), "Restarts a [REST] server");
    }

    #[test]
    fn the_quick_look_passes_every_word_for_its_own_stem() {
        let roots = ["d", "L", "ty", "sk", "ear", "gent", "Hop", "hopp", "possi", "gener", "rel", "analo"];
        let endings = [
            "", "s", "ies", "ying", "ing", "ed", "eed", "ly", "y", "bly", "bility", "ational", "ization",
            "ency", "gy", "iveness", "ivity", "icate", "alism", "ously", "ator", "fully",
        ];
        for (root, first) in roots.iter().flat_map(|root| endings.map(|first| (root, first))) {
            for word in endings.map(|second| format!("{root}{first}{second}")) {
                assert!(may_fit(&word, &stem(fold(&word))), "{word}");
            }
        }
        assert!(!may_fit("manager", "markdown"));
    }

    #[test]
    fn the_quick_look_passes_every_character_for_its_own_folded_form() {
        for word in ('\0'..='\u{2FFFF}').filter(|&c| is_unspaced(c)).map(String::from) {
            let term = fold(&word);
            assert!(term.is_empty() || may_fit(&word, &term), "{word}");
        }
        assert!(!may_fit("数", "markdown"));
    }
}
