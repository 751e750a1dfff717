//! The few words of a README that show why it matched.

use std::collections::BTreeSet;
use std::ops::Range;

use super::KeywordQuery;
use super::prose::prose;
use super::terms::stem;
use crate::text::{fold, word_spans};

const BYTES: usize = 200;
/// How much is shown before the first match.
const LEAD_IN: usize = 50;

/// An excerpt on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    pub text: String,
    /// The bytes of `text` that match, in order and apart.
    pub highlights: Vec<Range<usize>>,
}

impl Snippet {
    /// The stretch of the README that holds the most terms, or else of the description.
    pub fn best(query: &KeywordQuery, description: Option<&str>, readme: Option<&str>) -> Option<Self> {
        let excerpts = [
            readme.map(|text| prose(crate::text::prefix(text, crate::stars::README_BYTES))),
            description.map(str::to_owned),
        ]
        .into_iter()
        .flatten()
        .map(|text| Self::densest(query, &text));
        excerpts
            .filter(|snippet| !snippet.text.is_empty())
            .min_by_key(|snippet| snippet.highlights.is_empty())
    }

    /// The whole of `text` on one line, with the query's terms marked.
    fn whole(query: &KeywordQuery, text: &str) -> Self {
        let text = text.replace('\n', " · ");
        let mut highlights: Vec<Range<usize>> = Vec::new();
        for (span, _) in matches(query, &text) {
            match highlights.last_mut() {
                Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
                _ => highlights.push(span),
            }
        }
        Self { text, highlights }
    }

    /// The stretch of `text` that holds the most terms, or its start.
    pub fn densest(query: &KeywordQuery, text: &str) -> Self {
        let found = matches(query, text);
        let variety = |first: usize| {
            let nearby = found[first..]
                .iter()
                .take_while(|(span, _)| span.start < found[first].0.start + BYTES - LEAD_IN);
            nearby.map(|(_, term)| term).collect::<BTreeSet<_>>().len()
        };
        let anchor = (0..found.len())
            .rev()
            .max_by_key(|&first| variety(first))
            .map_or(0, |first| found[first].0.start);
        let earliest = text.floor_char_boundary(anchor.saturating_sub(LEAD_IN));
        let lead_in = &text[earliest..anchor];
        let block = lead_in.rfind('\n').map(|at| earliest + at + 1).or((earliest == 0).then_some(0));
        let start = block.unwrap_or_else(|| lead_in.find(' ').map_or(earliest, |at| earliest + at + 1));
        let mut end = text.floor_char_boundary(start + BYTES);
        if end < text.len() {
            end = text[anchor..end].rfind([' ', '\n']).map_or(end, |at| anchor + at);
        }
        let ellipsis = |cut: bool| if cut { "…" } else { "" };
        Self::whole(
            query,
            &[ellipsis(block.is_none()), &text[start..end], ellipsis(end < text.len())].concat(),
        )
    }
}

/// Where each wanted term occurs, with its number, in the order of the text.
fn matches(query: &KeywordQuery, text: &str) -> Vec<(Range<usize>, usize)> {
    let spans: Vec<_> = word_spans(text).collect();
    // A stem starts as its word does, which spares stemming nearly every word.
    let is = |span: &Range<usize>, part: &String| {
        let word = &text[span.clone()];
        (!word.is_ascii() || word.as_bytes()[0].eq_ignore_ascii_case(&part.as_bytes()[0]))
            && stem(fold(word)) == *part
    };
    let mut found = Vec::new();
    for (at, first) in spans.iter().enumerate() {
        for (number, term) in query.wanted.iter().enumerate() {
            if let Some(run @ [.., last]) = spans.get(at..at + term.parts.len())
                && run.iter().zip(&term.parts).all(|(span, part)| is(span, part))
            {
                found.push((first.start..last.end, number));
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(query: &str, description: &str, readme: &str) -> String {
        let Snippet { mut text, highlights } =
            Snippet::best(&KeywordQuery::parse(query), Some(description), Some(readme)).unwrap();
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
}
