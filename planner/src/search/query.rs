//! GitHub's query syntax: what the user typed, plus what flags and shards add to it.

use std::fmt;

use jiff::Timestamp;

use super::Surface;
use crate::filters::{Filters, Forks};
use crate::time::Day;
use crate::{Keyword, Mistake, Named, Range};

const QUALIFIERS: &[&str] = &[
    "archived",
    "created",
    "deployable",
    "deployed",
    "followers",
    "fork",
    "forks",
    "good-first-issues",
    "has",
    "help-wanted-issues",
    "in",
    "is",
    "language",
    "license",
    "mirror",
    "org",
    "owner",
    "pushed",
    "repo",
    "size",
    "sort",
    "stars",
    "template",
    "topic",
    "topics",
    "updated",
    "user",
];

crate::keywords! {
    /// The qualifiers that take a range. GitHub does not AND two of one kind, so each is sent once.
    pub(super) enum Measure { Stars = "stars", Forks = "forks", Size = "size", Created = "created", Pushed = "pushed" }
}

/// A query with one canonical rendering, in which the user's text stays as typed.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Query {
    text: String,
    qualifiers: Vec<String>,
    /// By [`Measure`].
    ranges: [Range; 5],
    /// The qualifier that keeps private repositories out.
    visibility: &'static str,
}

/// Where GitHub is to look.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The texts that the words must be in, if not the usual ones.
    pub(super) surfaces: Vec<Surface>,
    pub(super) include_internal: bool,
}

/// A word, a phrase or a qualifier of the user's text.
struct Token<'a> {
    start: usize,
    text: &'a str,
    negated: bool,
    qualifier: Option<(String, &'a str)>,
}

/// What was typed, sorted by what it asks for. Operators are left out.
#[derive(Debug, Default)]
pub(crate) struct Typed<'a> {
    pub(crate) wanted: Vec<&'a str>,
    pub(crate) excluded: Vec<&'a str>,
    pub(crate) qualifiers: Vec<&'a str>,
}

impl<'a> Typed<'a> {
    pub(crate) fn read(text: &'a str) -> Self {
        let mut typed = Self::default();
        let mut after_not = false;
        for token in tokens(text) {
            if token.qualifier.is_some() {
                typed.qualifiers.push(token.text);
            } else if token.negated || after_not {
                typed.excluded.push(token.text);
            } else if !is_operator(token.text) {
                typed.wanted.push(token.text);
            }
            after_not = token.text == "NOT";
        }
        typed
    }
}

impl Query {
    pub(super) fn new(text: &str, filters: &Filters, scope: &Scope) -> Result<Self, Mistake> {
        for token in tokens(text) {
            check_visibility(&token, scope)?;
            check_overlap(&token, filters, scope)?;
        }
        Ok(Self {
            text: with_not_for_dashes(text),
            qualifiers: qualifiers(filters, scope),
            ranges: [filters.stars, filters.forks, filters.size, filters.created, filters.pushed],
            // Internal repositories are neither public nor private.
            visibility: if scope.include_internal { "-is:private" } else { "is:public" },
        })
    }

    /// The words that a repository should match: no qualifiers, operators or exclusions.
    pub(super) fn wanted_text(&self) -> String {
        Typed::read(&self.text).wanted.join(" ")
    }

    pub(super) fn constrains(&self, measure: Measure) -> bool {
        self.ranges[measure as usize].is_bounded() || self.typed(measure).next().is_some()
    }

    /// Whether the text has one plain range for `measure` at most, so that a shard can be cut from it.
    pub(super) fn can_narrow(&self, measure: Measure) -> bool {
        self.narrowed(measure, Range::default()).is_some()
    }

    /// The first kind of range that the text gives more than once.
    pub(super) fn repeated(&self) -> Option<Measure> {
        Measure::ALL
            .iter()
            .copied()
            .find(|&measure| self.typed(measure).filter(|token| !token.negated).count() > 1)
    }

    /// This query within `shard`, or `None` if that is empty or cannot be expressed.
    pub(super) fn narrowed(&self, measure: Measure, shard: Range) -> Option<Self> {
        let mut narrowed = self.clone();
        let own = match &self.typed(measure).collect::<Vec<_>>()[..] {
            [] => self.ranges[measure as usize],
            [Token { start, text, negated: false, qualifier: Some((_, value)) }] => {
                let before = self.text[..*start].trim_end();
                let after = self.text[start + text.len()..].trim_start();
                narrowed.text = format!("{before} {after}").trim().to_owned();
                measure.parse(value)?
            }
            _ => return None,
        };
        let range = own.intersect(shard);
        narrowed.ranges[measure as usize] = range;
        (!range.is_empty()).then_some(if range == own { self.clone() } else { narrowed })
    }

    fn typed(&self, measure: Measure) -> impl Iterator<Item = Token<'_>> {
        tokens(&self.text)
            .filter(move |token| token.qualifier.as_ref().is_some_and(|(key, _)| key == measure.word()))
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = self.qualifiers.clone();
        parts.extend(
            Measure::ALL.iter().zip(self.ranges).filter_map(|(measure, range)| measure.render(range)),
        );
        // An open quote or a dangling operator would swallow what follows it.
        let swallows = self.text.matches('"').count() % 2 == 1
            || self.text.contains('\\')
            || tokens(&self.text).last().is_some_and(|token| is_operator(token.text));
        if swallows || !tokens(&self.text).any(|token| token.text.eq_ignore_ascii_case(self.visibility)) {
            parts.push(self.visibility.into());
        }
        if !self.text.is_empty() {
            parts.insert(if swallows { parts.len() } else { 0 }, self.text.clone());
        }
        f.write_str(&parts.join(" "))
    }
}

fn is_operator(word: &str) -> bool {
    matches!(word, "AND" | "OR" | "NOT")
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| !c.is_whitespace())?;
        let mut in_quotes = false;
        let length = text[start..].find(|c: char| {
            in_quotes ^= c == '"';
            c.is_whitespace() && !in_quotes
        });
        end = length.map_or(text.len(), |length| start + length);
        let text = &text[start..end];
        let bare = text.strip_prefix('-');
        let qualifier = bare
            .unwrap_or(text)
            .split_once(':')
            .map(|(key, value)| (key.to_ascii_lowercase(), value.trim_matches('"')));
        let qualifier =
            qualifier.filter(|(key, _)| QUALIFIERS.contains(&key.as_str()) || key.starts_with("props."));
        Some(Token { start, text, negated: bare.is_some(), qualifier })
    })
}

/// The qualifiers that the options stand for, apart from ranges.
fn qualifiers(filters: &Filters, scope: &Scope) -> Vec<String> {
    let mut pairs: Vec<(&str, &str)> = Vec::new();
    let surfaces = scope.surfaces.iter().map(|surface| surface.word()).collect::<Vec<_>>().join(",");
    if !surfaces.is_empty() {
        pairs.push(("in", &surfaces));
    }
    // `user:` matches organisations too, and GitHub ORs its repeats.
    pairs.extend(filters.user.iter().chain(&filters.owners).map(|login| ("user", login.as_str())));
    pairs.extend(filters.org.iter().map(|login| ("org", login.as_str())));
    pairs.extend(filters.languages.iter().map(|language| ("language", language.as_str())));
    pairs.extend(filters.topics.iter().map(|topic| ("topic", topic.as_str())));
    let licenses = filters.narrowest_license().map_or(&filters.licenses[..], std::slice::from_ref);
    pairs.extend(licenses.iter().chain(&filters.any_license).map(|license| ("license", license.as_str())));
    pairs.extend(filters.archived.map(|archived| ("archived", archived.word())));
    pairs.extend(filters.template.map(|template| ("template", template.word())));
    // Leaving forks out is the default, and `fork:false` is undocumented.
    pairs.extend(filters.fork.filter(|&fork| fork != Forks::Exclude).map(|fork| ("fork", fork.word())));
    let render = |(key, value): (&str, &str)| {
        let needs_quotes = value.contains(|c: char| c.is_whitespace() || "():".contains(c));
        if needs_quotes { format!("{key}:\"{value}\"") } else { format!("{key}:{value}") }
    };
    pairs.into_iter().map(render).collect()
}

/// `text` with `NOT word` for each `-word`, which GitHub does not document. `NOT` takes from what stands
/// before it, so an exclusion that comes before every word moves to the end.
fn with_not_for_dashes(text: &str) -> String {
    let mut sent = String::new();
    let mut moved = String::new();
    let mut copied = 0;
    let mut has_word = false;
    let mut after_not = false;
    for token in tokens(text) {
        let is_text = token.qualifier.is_none();
        // GitHub cannot exclude a number, and `--force` is more likely wanted than not.
        let excluded = token
            .text
            .strip_prefix('-')
            .filter(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '"'));
        match excluded {
            Some(word) if is_text && !after_not => {
                sent += &text[copied..token.start];
                copied = token.start + token.text.len();
                if has_word {
                    sent += &format!("NOT {word}");
                } else {
                    moved += &format!(" NOT {word}");
                }
            }
            _ => has_word |= is_text,
        }
        after_not = token.text == "NOT";
    }
    format!("{sent}{}{moved}", &text[copied..]).trim().to_owned()
}

/// Refuses a typed qualifier that asks for repositories that are never shown.
fn check_visibility(token: &Token<'_>, scope: &Scope) -> Result<(), Mistake> {
    let Some((key, value)) = &token.qualifier else { return Ok(()) };
    let refused: &[&str] = match (token.negated, scope.include_internal) {
        (false, false) => &["private", "internal"],
        (false, true) => &["private"],
        (true, false) => &["public"],
        (true, true) => &[],
    };
    if key == "is" && value.split(',').any(|value| refused.contains(&value.to_ascii_lowercase().as_str())) {
        return Err(Mistake::NotPublic(token.text.into()));
    }
    Ok(())
}

/// Refuses a typed qualifier that an option also sets.
fn check_overlap(token: &Token<'_>, filters: &Filters, scope: &Scope) -> Result<(), Mistake> {
    let Some((key, _)) = &token.qualifier else { return Ok(()) };
    // Excluding one name says nothing about which others are wanted.
    let names = |given: bool| given && !token.negated;
    let counts = || vec![format!("min-{key}"), format!("max-{key}")];
    let dates = || ["after", "before", "within"].map(|bound| format!("{key}-{bound}")).into();
    let options = match key.as_str() {
        "user" | "org" | "owner" | "repo" if names(filters.user.is_some()) => vec!["user".into()],
        "user" | "org" | "owner" | "repo" if names(filters.org.is_some()) => vec!["org".into()],
        "user" | "org" | "owner" | "repo" if names(!filters.owners.is_empty()) => vec!["owner".into()],
        "in" if !scope.surfaces.is_empty() => vec!["match".into()],
        "language" if names(!filters.languages.is_empty()) => vec![key.clone()],
        "topic" if names(!filters.topics.is_empty()) => vec![key.clone()],
        "license" if names(!filters.licenses.is_empty() || !filters.any_license.is_empty()) => {
            vec![key.clone()]
        }
        "archived" if filters.archived.is_some() => vec![key.clone()],
        "template" if filters.template.is_some() => vec![key.clone()],
        "fork" if filters.fork.is_some() => vec![key.clone()],
        "stars" if filters.stars.is_bounded() => counts(),
        "forks" if filters.forks.is_bounded() => counts(),
        "size" if filters.size.is_bounded() => counts(),
        "created" if filters.created.is_bounded() => dates(),
        "pushed" if filters.pushed.is_bounded() => dates(),
        "updated" if filters.updated.is_bounded() => dates(),
        _ => return Ok(()),
    };
    Err(Mistake::Overlaps(token.text.into(), options.into_iter().map(Named::any).collect()))
}

impl Measure {
    fn is_date(self) -> bool {
        matches!(self, Self::Created | Self::Pushed)
    }

    fn parse(self, value: &str) -> Option<Range> {
        if self.is_date() { Range::of_times(value) } else { Range::of_counts(value) }
    }

    fn render(self, range: Range) -> Option<String> {
        let whole_days = range.low.is_none_or(|low| low == Day::containing(low).first_second())
            && range.high.is_none_or(|high| high == Day::containing(high).last_second());
        let show = |value: i64| match Timestamp::from_second(value) {
            _ if !self.is_date() => value.to_string(),
            Ok(time) if !whole_days => time.to_string(),
            _ => Day::containing(value).to_string(),
        };
        match (range.low.map(show), range.high.map(show)) {
            (Some(low), Some(high)) => Some(format!("{self}:{low}..{high}")),
            (Some(low), None) => Some(format!("{self}:>={low}")),
            (None, Some(high)) => Some(format!("{self}:<={high}")),
            (None, None) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn query(text: &str) -> Query {
        Query::new(text, &Filters::default(), &Scope::default()).unwrap()
    }

    fn shard(text: &str, range: &str) -> Option<String> {
        query(text)
            .narrowed(Measure::Pushed, Measure::Pushed.parse(range).unwrap())
            .map(|query| query.to_string())
    }

    #[test]
    fn a_shard_intersects_the_typed_range() {
        let year = "2025-01-01..2025-12-31";
        assert_eq!(
            shard("a pushed:>2025-06-30 b", year).unwrap(),
            "a b pushed:2025-07-01..2025-12-31 is:public"
        );
        assert_eq!(shard("PUSHED:*..2025-02-01", year).unwrap(), "pushed:2025-01-01..2025-02-01 is:public");
        assert_eq!(
            shard("pushed:<2025-03-01T12:00:00+02:00", year).unwrap(),
            "pushed:2025-01-01T00:00:00Z..2025-03-01T09:59:59Z is:public"
        );
    }

    #[test]
    fn a_shard_that_is_empty_or_would_repeat_a_qualifier_is_not_made() {
        for text in [
            "pushed:<2025-01-01",
            "pushed:>2020-01-01 pushed:<2030-01-01",
            "-pushed:<2020-01-01",
            "pushed:soon",
        ] {
            assert_eq!(shard(text, ">=2025-01-01"), None, "{text}");
        }
    }

    #[test]
    fn nothing_typed_can_swallow_the_public_qualifier() {
        assert_eq!(query("say \"hello").to_string(), "is:public say \"hello");
        assert_eq!(query("cats NOT").to_string(), "is:public cats NOT");
        assert_eq!(query("\"a is:public b\"").to_string(), "\"a is:public b\" is:public");
        assert_eq!(query("is:public  cats").to_string(), "is:public  cats");
    }

    #[test]
    fn a_dash_before_a_word_is_sent_as_not() {
        for (typed, sent) in [
            ("parser  -web -\"game engine\" -topic:old", "parser  NOT web NOT \"game engine\" -topic:old"),
            ("-web -gui parser stars:>5", "parser stars:>5 NOT web NOT gui"),
            ("tree-sitter - --force -5 NOT -x", "tree-sitter - --force -5 NOT -x"),
            ("-web", "NOT web"),
        ] {
            assert_eq!(query(typed).to_string(), format!("{sent} is:public"));
        }
    }

    #[test]
    fn internal_repositories_can_be_admitted_and_private_ones_never() {
        let scope = Scope { include_internal: true, ..Scope::default() };
        let sent = |text| Query::new(text, &Filters::default(), &scope).ok().map(|query| query.to_string());
        assert_eq!(sent("x").unwrap(), "x -is:private");
        assert_eq!(sent("x is:internal").unwrap(), "x is:internal -is:private");
        assert_eq!(sent("x is:internal,private"), None);
    }

    #[test]
    fn only_wanted_words_are_scored() {
        let text =
            query("std::fs OR \"file tree\" NOT gui -old topic:cli language:\"Common Lisp\"").wanted_text();
        assert_eq!(text, "std::fs \"file tree\"");
    }
}
