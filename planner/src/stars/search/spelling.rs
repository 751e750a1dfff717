//! Guessing, from the library's own words, what was meant by a word that it lacks.

use std::collections::BTreeSet;

use super::document::{is_worth_listing, stem};
use super::query::{compounds, is_literal, loose_terms};
use super::syntax::pieces;
use super::term::{Role, SHORTEST_PREFIX, Term};
use super::{Index, KeywordQuery, Pattern, Section};
use crate::text::words::{fold, humps, is_filler, is_unspaced, split_humps, word_spans};

/// One slip turns a shorter word into too many others.
const SHORTEST_FOR_ONE_SLIP: usize = 4;
const SHORTEST_FOR_TWO_SLIPS: usize = 8;
/// A query with more unknown words than this is not a misspelt one.
const MOST_ATTEMPTS: usize = 8;

/// A query with its slips mended.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Correction {
    pub(super) text: String,
    /// The stems of the words that were put in.
    pub(super) guesses: BTreeSet<String>,
}

/// Corrects the unquoted words of `query` that no star has, whole or as the start of a word.
pub(super) fn correct<I: Index>(query: &str, index: &I) -> Result<Option<Correction>, I::Error> {
    let mut unknown = Vec::new();
    for piece in pieces(query).iter().filter(|piece| piece.is_optional() && !is_literal(piece.text)) {
        for compound in compounds(piece.text) {
            let start = piece.start + compound.start;
            let text = &piece.text[compound];
            if is_known(text, index)? {
                continue;
            }
            for word in word_spans(text) {
                if is_slip(&text[word.clone()], index)? {
                    unknown.push(start + word.start..start + word.end);
                }
            }
        }
    }
    unknown.truncate(MOST_ATTEMPTS);

    let mut correction = Correction { text: query.to_owned(), guesses: BTreeSet::new() };
    // From the end, so that the earlier words stay where they were.
    for word in unknown.into_iter().rev() {
        if let Some(meant) = guess(&fold(&query[word.clone()]), index)? {
            correction.text.replace_range(word, &meant);
            correction.guesses.extend(meant.split(' ').map(|word| stem(word.into())));
        }
    }
    Ok((!correction.guesses.is_empty()).then_some(correction))
}

/// Where no star has `file-manager` or `FileManager`, looks for the two words by themselves.
pub(super) fn split_unknown_compounds<I: Index>(query: &mut KeywordQuery, index: &I) -> Result<(), I::Error> {
    for term in std::mem::take(&mut query.wanted) {
        let apart = split_humps(&term.typed).replace(['-', '_'], " ");
        let may_split =
            term.role == Role::Word && !query.required.contains(&term) && !is_literal(&term.typed);
        if !may_split || apart == term.typed || is_known(&term.typed, index)? {
            query.wanted.push(term);
            continue;
        }
        for word in apart.split(' ').filter(|word| !is_filler(&fold(word))) {
            for part in loose_terms(word, true) {
                query.want(part);
            }
        }
    }
    Ok(())
}

/// The ways to look for `term` as a prefix. The index holds stems, and `configurat` is longer than the
/// stem of `configuration`, so such stems come from the vocabulary.
pub(super) fn completions<I: Index>(prefix: &Pattern, index: &I) -> Result<Vec<Pattern>, I::Error> {
    let mut patterns = vec![prefix.clone()];
    if let [start] = &prefix.terms[..]
        && start.len() > SHORTEST_PREFIX
    {
        let mut stems: BTreeSet<String> = index.words_starting(start)?.into_iter().map(stem).collect();
        stems.retain(|stem| !stem.starts_with(start));
        patterns.extend(stems.into_iter().map(|stem| Pattern::whole(vec![stem])));
    }
    Ok(patterns)
}

/// Whether a search for `text` would find any star.
fn is_known<I: Index>(text: &str, index: &I) -> Result<bool, I::Error> {
    if text.starts_with(is_unspaced) || is_filler(&fold(text)) {
        return Ok(true);
    }
    for Term { spellings, prefix, .. } in loose_terms(text, true) {
        if any_occurs(&spellings, index)? {
            return Ok(true);
        }
        if let Some(prefix) = prefix
            && any_occurs(&completions(&prefix, index)?, index)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn any_occurs<I: Index>(patterns: &[Pattern], index: &I) -> Result<bool, I::Error> {
    for pattern in patterns {
        if pattern.occurs_in(index)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `word` is long enough to correct, and neither it nor all its humps are known.
fn is_slip<I: Index>(word: &str, index: &I) -> Result<bool, I::Error> {
    let folded = fold(word);
    if folded.chars().count() < SHORTEST_FOR_ONE_SLIP || !is_worth_listing(&folded) || is_known(word, index)?
    {
        return Ok(false);
    }
    let humps = humps(word);
    for hump in &humps {
        if !Pattern::of_words(hump).occurs_in(index)? {
            return Ok(true);
        }
    }
    Ok(humps.is_empty())
}

/// What a folded word most likely stands for: a word one slip away, two words run together, or a word
/// two slips away.
fn guess<I: Index>(word: &str, index: &I) -> Result<Option<String>, I::Error> {
    let mut near = Vec::new();
    for neighbour in neighbours(word) {
        if index.knows(&neighbour)? {
            near.push(neighbour);
        }
    }
    if let Some(meant) = likeliest(near, index)? {
        return Ok(Some(meant));
    }

    let mut halves = Vec::new();
    for (first, second) in word.char_indices().map(|(at, _)| word.split_at(at)) {
        if index.knows(first)? && index.knows(second)? {
            halves.push(format!("{first} {second}"));
        }
    }
    if let Some(meant) = likeliest(halves, index)? {
        return Ok(Some(meant));
    }

    if word.chars().count() < SHORTEST_FOR_TWO_SLIPS {
        return Ok(None);
    }
    likeliest(two_slips_from(word, index)?, index)
}

/// The whole vocabulary is too long to read, so these start with the same two letters as `word`. And a
/// summary must have them: READMEs hold so many slips of their own that nearly anything is near one.
fn two_slips_from<I: Index>(word: &str, index: &I) -> Result<Vec<String>, I::Error> {
    let start: String = word.chars().take(2).collect();
    let mut found = Vec::new();
    for other in index.words_starting(&start)? {
        if other.chars().count().abs_diff(word.chars().count()) <= 2
            && strsim::osa_distance(word, &other) <= 2
            && index.count(Section::Summary, &Pattern::of_words(&other))? > 0
        {
            found.push(other);
        }
    }
    Ok(found)
}

/// The candidate that is a star's name, else that most summaries have, else that most READMEs have.
fn likeliest<I: Index>(candidates: Vec<String>, index: &I) -> Result<Option<String>, I::Error> {
    let mut best = None;
    let mut best_standing = (false, [0; Section::ALL.len()]);
    for candidate in candidates {
        let pattern = Pattern::of_words(&candidate);
        let is_name = index.names_starting(&candidate)?.iter().any(|(key, _)| *key == candidate);
        let [summaries, prose, code] = Section::ALL.map(|section| index.count(section, &pattern));
        let standing = (is_name, [summaries?, prose?, code?]);
        if standing > best_standing {
            best = Some(candidate);
            best_standing = standing;
        }
    }
    Ok(best)
}

/// Every string that differs from `word` by one letter dropped, added or changed, or by two swapped.
fn neighbours(word: &str) -> BTreeSet<String> {
    let letters: Vec<char> = word.chars().collect();
    let alphabet = alphabet(word);
    let mut found = BTreeSet::new();
    for at in 0..=letters.len() {
        let (before, after) = letters.split_at(at);
        let mut add = |middle: &[char], rest: &[char]| {
            found.insert(before.iter().chain(middle).chain(rest).collect::<String>());
        };
        for &letter in &alphabet {
            add(&[letter], after);
        }
        if let [_, rest @ ..] = after {
            add(&[], rest);
            for &letter in &alphabet {
                add(&[letter], rest);
            }
        }
        if let [first, second, rest @ ..] = after {
            add(&[*second, *first], rest);
        }
    }
    found.remove(word);
    found
}

/// The letters of the script of `word`. Unicode keeps each alphabet within one block of 256.
fn alphabet(word: &str) -> Vec<char> {
    let Some(letter) = word.chars().find(|c| !c.is_ascii()) else { return ('a'..='z').collect() };
    let block = letter as u32 & !0xFF;
    (block..block + 0x100)
        .filter_map(char::from_u32)
        .filter(|c| c.is_alphabetic() && !c.is_uppercase())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_are_exactly_one_slip_away() {
        let found = neighbours("tapir");
        assert!(found.iter().all(|other| strsim::osa_distance("tapir", other) == 1));
        assert!(["apir", "atpir", "stapir", "taper", "tapirs"].iter().all(|slip| found.contains(*slip)));
        assert!(neighbours("поиск").contains("паиск"));
    }
}
