//! The library's query language: any word may match, a "phrase" must, and a -word must not.

use std::ops::Range;

use super::syntax::{Kind, Piece, pieces};
use super::term::{Role, SHORTEST_PREFIX, Term};
use crate::stars::library::address::Address;
use crate::text::words::{is_filler, is_unspaced, word_spans, words};

/// What two neighbouring words of the query add when they are neighbours in the text too.
const PAIR_WEIGHT: f64 = 0.25;
/// What the verbs of an opening such as "how do I find" count for.
const ASKING_WEIGHT: f64 = 0.1;
/// Verbs that ask for something, after a word from [`ASKERS`].
const ASKING: &[&str] =
    &["find", "get", "help", "looking", "need", "remember", "show", "starred", "tell", "use", "want"];
const ASKERS: &[&str] = &["how", "i", "me", "we", "what", "where"];
/// Fewer words than this stand together in code by chance.
const SHORTEST_COMMAND: usize = 3;

/// A query, read. Nothing in it is ever syntax to the database. Qualifiers are no part of it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct KeywordQuery {
    /// Everything that adds to a score, required phrases included.
    pub wanted: Vec<Term>,
    /// The phrases that a star must have.
    pub required: Vec<Term>,
    /// The words and phrases that a star must not have.
    pub excluded: Vec<Term>,
    /// The query without its exclusions and quotes, for the embedding model.
    pub meaning: String,
    /// The repository that the whole query is an address of.
    pub(super) address: Option<Address>,
}

impl KeywordQuery {
    /// Reads `text`. Its words match whole words only.
    pub fn parse(text: &str) -> Self {
        Self::read(text, false)
    }

    /// Reads `text`. With `prefixes`, its words also match as the starts of words.
    pub(super) fn read(text: &str, prefixes: bool) -> Self {
        let mut pieces = pieces(text);
        pieces.retain(|piece| !matches!(piece.kind, Kind::Qualifier(_)));
        let literals = |keep: fn(&Piece<'_>) -> bool| -> Vec<Term> {
            let kept = pieces.iter().filter(|piece| keep(piece));
            kept.filter_map(|piece| Term::literal(piece.text, Role::Word)).collect()
        };
        let wanted_texts: Vec<&str> =
            pieces.iter().filter(|piece| piece.is_wanted()).map(|piece| piece.text).collect();
        let mut query = Self {
            wanted: Vec::new(),
            required: literals(|piece| piece.kind == Kind::Quoted && !piece.negated),
            excluded: literals(|piece| piece.negated),
            meaning: wanted_texts.join(" "),
            address: address_in(&wanted_texts),
        };

        // The scheme and the host of an address say nothing of the repository.
        if let Some(Address { site: Some(_), name }) = &query.address {
            query.meaning = name.to_string();
            query.required.clear();
            query.wanted = loose_terms(name.as_str(), false);
            return query;
        }

        let optional = optional_terms(&pieces, prefixes, query.required.is_empty());
        let command = Term::literal(&query.meaning, Role::Command)
            .filter(|_| wanted_texts.len() > 1 && words(&query.meaning).count() >= SHORTEST_COMMAND);
        for term in query.required.clone().into_iter().chain(optional).chain(pairs(&pieces)) {
            query.want(term);
        }
        query.wanted.extend(command);
        query
    }

    /// Adds `term`, unless the same words are wanted already.
    pub(super) fn want(&mut self, term: Term) {
        if !self.wanted.iter().any(|earlier| earlier.stems() == term.stems()) {
            self.wanted.push(term);
        }
    }

    /// Whether the whole query is `owner/name`, or another address of a repository.
    #[doc(hidden)]
    pub fn is_address(&self) -> bool {
        self.address.is_some()
    }

    /// Whether the query is a URL or a clone address, in which nothing is guessed at.
    pub(super) fn is_url(&self) -> bool {
        self.address.as_ref().is_some_and(|address| address.site.is_some())
    }
}

/// The address that `texts` consist of, perhaps with the command that clones it.
fn address_in(texts: &[&str]) -> Option<Address> {
    match texts {
        [address] | ["git", "clone", address] | ["gh", "repo", "clone", address] => Address::parse(address),
        _ => None,
    }
}

/// The terms of the unquoted words. Filler counts only if `filler_may_count` and there is nothing else.
fn optional_terms(pieces: &[Piece<'_>], prefixes: bool, filler_may_count: bool) -> Vec<Term> {
    let optional = pieces.iter().filter(|piece| piece.is_optional());
    let mut terms: Vec<Term> = optional.flat_map(|piece| loose_terms(piece.text, prefixes)).collect();

    let is_among = |list: &[&str], term: &Term| list.contains(&&*first_word(&term.typed));
    let opening =
        terms.iter().take_while(|term| is_all_filler(&term.typed) || is_among(ASKING, term)).count();
    if terms[..opening].iter().any(|term| is_among(ASKERS, term)) {
        for term in terms[..opening].iter_mut().filter(|term| is_among(ASKING, term)) {
            term.weight = ASKING_WEIGHT;
        }
    }

    if !filler_may_count || !terms.iter().all(|term| is_all_filler(&term.typed)) {
        terms.retain(|term| !is_all_filler(&term.typed));
    }
    terms
}

/// Each two unquoted words that are neighbours.
fn pairs(pieces: &[Piece<'_>]) -> Vec<Term> {
    let runs = pieces.split(|piece| !piece.is_optional() || is_all_filler(piece.text));
    runs.flat_map(|run| run.windows(2))
        .filter_map(|pair| Term::literal(&format!("{} {}", pair[0].text, pair[1].text), Role::Neighbours))
        .map(|term| Term { weight: PAIR_WEIGHT, ..term })
        .collect()
}

fn first_word(text: &str) -> String {
    words(text).next().unwrap_or_default()
}

/// Whether `text` says nothing of a subject. `I'm` and `what's` are as empty as `I` and `what`.
fn is_all_filler(text: &str) -> bool {
    let before_apostrophe = text.split(['\'', '’']).find(|part| !part.is_empty()).unwrap_or_default();
    let mut words = words(before_apostrophe);
    words.next().is_none_or(|word| is_filler(&word)) && words.next().is_none()
}

/// The terms of one unquoted piece. Text without spaces is searched by pairs of characters, as most of
/// its words are.
pub(super) fn loose_terms(piece: &str, prefixes: bool) -> Vec<Term> {
    let mut terms = Vec::new();
    for compound in compounds(piece) {
        let text = &piece[compound.clone()];
        let characters: Vec<Range<usize>> = word_spans(text).collect();
        if text.starts_with(is_unspaced) && characters.len() > 2 {
            terms.extend(Term::literal(text, Role::Neighbours));
            terms.extend(
                characters.windows(2).filter_map(|pair| Term::loose(&text[pair[0].start..pair[1].end])),
            );
        } else if let Some(mut term) = Term::loose(text) {
            if prefixes && !is_literal(piece) {
                term.allow_prefix(if piece[compound.end..].starts_with('*') { 1 } else { SHORTEST_PREFIX });
            }
            terms.push(term);
        }
    }
    terms
}

/// Whether a piece such as `std::fs` is searched just as it stands. A colon at its end is only punctuation.
pub(super) fn is_literal(piece: &str) -> bool {
    piece.trim_end_matches(':').contains(':')
}

/// Where the words of `piece` are, with those that punctuation joins taken together.
pub(super) fn compounds(piece: &str) -> Vec<Range<usize>> {
    let is_unspaced_at = |at: usize| piece[at..].starts_with(is_unspaced);
    let mut compounds: Vec<Range<usize>> = Vec::new();
    for word in word_spans(piece) {
        match compounds.last_mut() {
            Some(last)
                if is_unspaced_at(last.start) == is_unspaced_at(word.start)
                    && piece[last.end..word.start].chars().all(|c| "-‐‑._:'’ʼʻ·&+".contains(c)) =>
            {
                last.end = word.end;
            }
            _ => compounds.push(word),
        }
    }
    compounds
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The words that are asked for, with `/` between spellings; then what is required and excluded.
    fn read(text: &str) -> String {
        let query = KeywordQuery::read(text, false);
        let list = |terms: &[Term]| {
            let spell = |term: &Term| {
                term.spellings.iter().map(|spelling| spelling.terms.join(" ")).collect::<Vec<_>>().join("/")
            };
            terms.iter().filter(|term| term.role == Role::Word).map(spell).collect::<Vec<_>>().join("|")
        };
        format!("{} +{} -{}", list(&query.wanted), list(&query.required), list(&query.excluded))
    }

    fn typed(text: &str, keep: fn(&Term) -> bool) -> Vec<String> {
        KeywordQuery::read(text, true).wanted.into_iter().filter(keep).map(|term| term.typed).collect()
    }

    #[test]
    fn phrases_are_required_and_dashes_exclude() {
        let expected = "state machin|parser +state machin -java|game engin";
        assert_eq!(read(r#"the "state machines" parser -java -"game engine""#), expected);
        assert_eq!(read("the “state machines” parser -java -„game engine“"), expected);
    }

    #[test]
    fn everything_else_is_literal() {
        assert_eq!(read("c++ std::fs"), "c++|std fs/stdfs + -");
        assert_eq!(read("AND"), "and + -");
        assert_eq!(read(r#"NEAR(x*^y) or --help - "open"#), "near|x|y|help|open + -");
        assert_eq!(read("\""), " + -");
    }

    #[test]
    fn only_a_known_name_with_a_value_is_a_qualifier() {
        assert_eq!(read(r#"quux Language:rust -tag:"to read""#), "quux + -");
        assert_eq!(read("any list: files"), "list|file + -");
        assert_eq!(read("list::map is:new"), "list map/listmap|is new/isnew + -");
        assert_eq!(read(r#""stars:5""#), "star 5 +star 5 -");
    }

    #[test]
    fn filler_and_the_asking_count_for_next_to_nothing() {
        assert_eq!(
            typed("how do I find a wombat", |term| term.weight == 1.0 && term.role == Role::Word),
            ["wombat"]
        );
        assert_eq!(typed("I’m looking for a wombat", |term| term.weight == ASKING_WEIGHT), ["looking"]);
        assert!(typed("find files", |term| term.weight == ASKING_WEIGHT).is_empty());
    }

    #[test]
    fn neighbouring_words_also_count_as_a_pair() {
        let pairs = typed("fast json parser for cats -x dogs", |term| term.role == Role::Neighbours);
        assert_eq!(pairs, ["fast json", "json parser"]);
    }

    #[test]
    fn a_word_has_other_spellings() {
        assert_eq!(read("WombatBurrow München"), "wombatburrow/wombat burrow|munchen/muenchen + -");
    }

    #[test]
    fn short_and_literal_words_are_no_prefixes_without_a_star() {
        let prefixes = typed(r#"go ku* kuber c++ std::env "exact" 数据"#, |term| term.prefix.is_some());
        assert_eq!(prefixes, ["ku", "kuber"]);
    }

    #[test]
    fn an_address_stands_for_its_owner_and_name() {
        assert_eq!(read("git clone git@github.com:acme/kube.git"), "acm|kube + -");
    }

    #[test]
    fn unspaced_text_is_searched_whole_and_by_pairs() {
        assert_eq!(typed("Go数据库", |_| true), ["Go", "数据库", "数据", "据库"]);
    }
}
