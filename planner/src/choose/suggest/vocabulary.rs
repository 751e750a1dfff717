//! The words of needs and descriptions, and which of them say little.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

use crate::stars::search::stem;
use crate::text::prefix;
use crate::text::words::{fold, is_filler, is_unspaced, word_spans};

/// Six words of this length, with their spaces, stay within GitHub's 256 characters.
const WORD_BYTES: usize = 40;

/// Words that needs and descriptions are padded with, besides the filler of any sentence.
static PADDING: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
    let words = "above across after all allow allows around based being best better between both build \
        built d e each eg etc even every everything find g get give good help helps including just \
        let lets like ll looking m made make makes many more most much multiple need new no not \
        one only other out over own per provide provides re s such t things through too under up \
        us use used uses using various ve via want way well whether while within without written";
    words.split(' ').collect()
});

/// Words that nearly any software could say of itself.
static COMMONPLACE: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
    stems(
        "advanced alternative app application awesome beautiful complete easily easy efficient elegant \
         extensible fast faster feature flexible free friendly full fully high implementation library lightweight \
         minimal modern open package platform popular powerful program project quickly replacement simple small software \
         solution source support system tiny tool utility",
    )
});

/// Words and pairs of words that mark something to read or copy, rather than software to use.
const READING_MATTER: &str = "awesome, boilerplate, book, cheat sheet, cheatsheet, collection of, course, curated, \
    demo, example, examples, guide, interview, learn, list of, resources, sample, samples, starter, tutorial, \
    tutorials";

/// One word. It holds nothing that GitHub would take for syntax.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Word {
    /// What it is compared by.
    pub(super) stem: String,
    /// What is searched for, in lower case so that it cannot be an operator.
    pub(super) text: String,
}

impl Word {
    /// Whether it says anything about a subject.
    pub(super) fn is_telling(&self) -> bool {
        let is_lone_digit = matches!(self.text.as_bytes(), [b'0'..=b'9']);
        !is_lone_digit && !is_filler(&self.text) && !PADDING.contains(self.text.as_str())
    }

    pub(super) fn is_commonplace(&self) -> bool {
        COMMONPLACE.contains(&self.stem)
    }

    /// Whether it is among `others`. In a script without spaces, it may be a part of one.
    pub(super) fn is_among<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> bool {
        let is_unspaced = self.stem.starts_with(is_unspaced);
        others
            .into_iter()
            .any(|other| other.stem == self.stem || is_unspaced && other.stem.contains(&self.stem))
    }
}

/// The words of `text`, in order. A run of a script without spaces is one word.
pub(super) fn words(text: &str) -> Vec<Word> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for span in word_spans(text) {
        let is_unspaced_at = |at: usize| text[at..].starts_with(is_unspaced);
        match spans.last_mut() {
            Some(last)
                if last.end == span.start && is_unspaced_at(last.start) && is_unspaced_at(span.start) =>
            {
                last.end = span.end;
            }
            _ => spans.push(span),
        }
    }
    let word = |span: Range<usize>| Word {
        stem: stem(fold(&text[span.clone()])),
        text: prefix(&text[span].to_lowercase(), WORD_BYTES).to_owned(),
    };
    spans.into_iter().map(word).filter(|word| !word.stem.is_empty()).collect()
}

/// Whether `words` speak of a list, a tutorial or the like.
pub(super) fn mentions_reading_matter(words: &[Word]) -> bool {
    let text: String = words.iter().flat_map(|word| [" ", &word.text]).chain([" "]).collect();
    READING_MATTER.split(", ").any(|marker| text.contains(&format!(" {marker} ")))
}

fn stems(text: &str) -> BTreeSet<String> {
    words(text).into_iter().map(|word| word.stem).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn telling(text: &str) -> String {
        let words = words(text).into_iter().filter(Word::is_telling);
        words.map(|word| word.text).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn filler_and_syntax_are_dropped_but_short_names_are_kept() {
        assert_eq!(telling("I'm looking for a \"PDF\" parser in C OR (C++), v2 3"), "pdf|parser|c|c++|v2");
        assert_eq!(telling("Rust分布式数据库, Café"), "rust|分布式数据库|café");
    }

    #[test]
    fn a_word_is_found_by_its_stem_or_within_an_unspaced_run() {
        let text = words("Parsing cafés 分布式数据库 digital");
        assert!(words("parse cafe 数据库").iter().all(|word| word.is_among(&text)));
        assert!(!words("git 图书").iter().any(|word| word.is_among(&text)));
    }

    #[test]
    fn reading_matter_is_known_by_whole_words() {
        assert!(mentions_reading_matter(&words("A list of parsers")));
        assert!(!mentions_reading_matter(&words("Machine learning notebooks, with a to-do list")));
    }
}
