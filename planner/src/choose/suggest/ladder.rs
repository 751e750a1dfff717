//! Which search to make next, given how many matches the earlier ones had.
//!
//! A word may have ten matches or a million, and only a reply tells which. So the ladder starts in the middle,
//! with three words, and climbs to more words when a search overflows its page, or to fewer when it does not.

use super::vocabulary::Word;
use crate::github::api::FULL_PAGE;
use crate::search::Sort;

/// No need costs more searches than this, a fifth of what GitHub allows in a minute.
pub const MOST_SEARCHES: usize = 6;
/// GitHub takes five operators.
const MOST_ALTERNATIVES: usize = 6;
/// If the best pair of words has fewer matches than this, other pairs will not have more.
pub(super) const FEW_MATCHES: u64 = 20;
/// Pairs of the most telling words, the best first.
const PAIRS: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// One search, apart from the user's filters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Search {
    pub(super) rung: Rung,
    words: Vec<Word>,
}

/// The kinds of search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rung {
    /// The three most telling words.
    Together,
    /// The same, the most starred first.
    ByStars,
    /// The four most telling words.
    Narrower,
    /// Any of the six most telling words.
    Any,
    Pair,
    Single,
    /// Two words that the best rows so far have in common.
    Related,
}

/// A search that has been made.
#[derive(Clone, Debug)]
pub(super) struct Tried {
    pub(super) search: Search,
    /// How many matches it has, if GitHub counted them all.
    pub(super) matches: Option<u64>,
    /// Whether its rows came with the most starred first.
    pub(super) came_by_stars: bool,
}

/// The next search for `words`, which are the most telling first, or `None` if no more is worth making.
/// `related` are the pairs that the best rows so far have in common.
pub(super) fn next(words: &[Word], related: &[[Word; 2]], tried: &[Tried]) -> Option<Search> {
    let leading = |rung, count: usize| Search { rung, words: words.iter().take(count).cloned().collect() };
    let Some(first) = tried.first() else { return Some(leading(Rung::Together, 3)) };
    if tried.len() >= MOST_SEARCHES {
        return None;
    }
    let related = related.iter().map(|pair| Search { rung: Rung::Related, words: pair.to_vec() });
    let singles = words.iter().map(|word| Search { rung: Rung::Single, words: vec![word.clone()] });
    let pairs = PAIRS.iter().filter_map(|&[first, second]| {
        Some(Search { rung: Rung::Pair, words: vec![words.get(first)?.clone(), words.get(second)?.clone()] })
    });

    let mut choices = Vec::new();
    // The last search is kept for what the others have taught.
    if tried.len() + 1 == MOST_SEARCHES {
        choices.extend(related.clone());
    }
    if first.overflowed() {
        if !first.came_by_stars {
            choices.push(leading(Rung::ByStars, 3));
        }
        choices.push(leading(Rung::Narrower, 4));
    } else {
        choices.push(leading(Rung::Any, MOST_ALTERNATIVES));
    }
    let best_pair = tried.iter().find(|tried| tried.search.words.len() == 2 && !tried.search.is_either());
    if best_pair.and_then(|pair| pair.matches).is_some_and(|matches| matches < FEW_MATCHES) {
        choices.extend(singles.clone().take(3));
    }
    let mut choices = choices.into_iter().chain(pairs).chain(singles).chain(related);
    choices.find(|search| !tried.iter().any(|tried| tried.has_shown(search)))
}

impl Search {
    /// Its words as GitHub takes them.
    pub(super) fn text(&self) -> String {
        let words: Vec<&str> = self.words.iter().map(|word| word.text.as_str()).collect();
        words.join(if self.is_either() { " OR " } else { " " })
    }

    pub(super) fn sort(&self) -> Sort {
        if self.rung == Rung::ByStars { Sort::Stars } else { Sort::BestMatch }
    }

    /// What the plan and the trace call it, which tells it apart from those `before` it.
    pub(super) fn name(&self, before: &[Tried]) -> String {
        let kind = match self.rung {
            Rung::Together => "together",
            Rung::ByStars => "by-stars",
            Rung::Narrower => "narrower",
            Rung::Any => "any",
            Rung::Pair => "pair",
            Rung::Single => "single",
            Rung::Related => "related",
        };
        match before.iter().filter(|tried| tried.search.rung == self.rung).count() {
            0 => kind.to_owned(),
            earlier => format!("{kind}-{}", earlier + 1),
        }
    }

    /// Whether one of several words is enough to match it.
    fn is_either(&self) -> bool {
        self.rung == Rung::Any && self.words.len() > 1
    }

    /// Whether every match of `other` matches this too. GitHub may not stem, so `log` does not include `logs`.
    fn includes(&self, other: &Self) -> bool {
        let is_in = |word: &Word, search: &Self| search.words.iter().any(|own| own.text == word.text);
        match (self.is_either(), other.is_either()) {
            (false, false) => self.words.iter().all(|word| is_in(word, other)),
            (true, false) => self.words.iter().any(|word| is_in(word, other)),
            (true, true) => other.words.iter().all(|word| is_in(word, self)),
            (false, true) => false,
        }
    }
}

impl Tried {
    fn overflowed(&self) -> bool {
        self.matches.is_some_and(|matches| matches > FULL_PAGE as u64)
    }

    /// Whether `search` could only return rows that this has returned.
    fn has_shown(&self, search: &Search) -> bool {
        let is_whole = self.matches.is_some() && !self.overflowed();
        let is_repeat = search.includes(&self.search) && search.sort() == self.search.sort();
        self.search.includes(search) && (is_whole || is_repeat)
    }
}

#[cfg(test)]
mod tests {
    use super::super::vocabulary::words;
    use super::*;

    /// The searches for `need`, where one of `n` ANDed words has `matches(n)` matches.
    fn climb(need: &str, matches: impl Fn(usize) -> u64) -> String {
        let related: Vec<[Word; 2]> = words("red green cyan pink").as_chunks().0.to_vec();
        let mut tried = Vec::new();
        let mut lines = Vec::new();
        while let Some(search) = next(&words(need), &related, &tried) {
            lines.push(format!("{}: {}", search.name(&tried), search.text()));
            let count = matches(if search.is_either() { 0 } else { search.words.len() });
            tried.push(Tried { search, matches: Some(count), came_by_stars: false });
        }
        lines.join(", ")
    }

    #[test]
    fn middling_words_are_searched_in_pairs() {
        assert_eq!(
            climb("b c f h j k l", |words| if words < 3 { 500 } else { 5 }),
            "together: b c f, any: b OR c OR f OR h OR j OR k, pair: b c, pair-2: b f, pair-3: b h, related: red green"
        );
    }

    #[test]
    fn common_words_are_narrowed_and_sorted_by_stars() {
        assert_eq!(
            climb("b c f h", |_| 5000),
            "together: b c f, by-stars: b c f, narrower: b c f h, pair: b c, pair-2: b f, related: red green"
        );
        assert_eq!(
            climb("b", |_| 5000),
            "together: b, by-stars: b, related: red green, related-2: cyan pink"
        );
    }

    #[test]
    fn rare_words_are_searched_alone() {
        assert_eq!(
            climb("b c f h", |words| if words == 0 { 500 } else { 5 }),
            "together: b c f, any: b OR c OR f OR h, pair: b c, single: b, single-2: c, related: red green"
        );
    }

    #[test]
    fn a_search_whose_matches_have_all_been_seen_is_not_made() {
        assert_eq!(
            climb("b c f", |_| 5),
            "together: b c f, any: b OR c OR f, related: red green, related-2: cyan pink"
        );
    }
}
