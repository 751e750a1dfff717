//! GitHub's query syntax: what the user typed, plus what flags and shards add to it.

use std::fmt;

use jiff::Timestamp;

use crate::filters::{Filters, Forks};
use crate::time::Day;
use crate::{Keyword, Mistake, Named, Range, UsageError};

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
}

/// A word, a phrase or a qualifier of the user's text.
struct Token<'a> {
    start: usize,
    text: &'a str,
    negated: bool,
    qualifier: Option<(String, &'a str)>,
}

impl Query {
    pub(super) fn new(text: &str, filters: &Filters) -> Result<Self, UsageError> {
        tokens(text).try_for_each(|token| check(&token, filters))?;
        let mut qualifiers = Vec::new();
        let mut add = |key: &str, value: &str| {
            let quote =
                if value.contains(|c: char| c.is_whitespace() || "():".contains(c)) { "\"" } else { "" };
            qualifiers.push(format!("{key}:{quote}{value}{quote}"));
        };
        filters.user.iter().for_each(|user| add("user", user));
        filters.org.iter().for_each(|org| add("org", org));
        filters.languages.iter().for_each(|language| add("language", language));
        filters.topics.iter().for_each(|topic| add("topic", topic));
        match filters.narrowest_license() {
            Some(license) => add("license", license),
            None => filters.licenses.iter().for_each(|license| add("license", license)),
        }
        filters.archived.iter().for_each(|archived| add("archived", archived.word()));
        filters.template.iter().for_each(|template| add("template", template.word()));
        // Leaving forks out is the default, and `fork:false` is undocumented.
        filters.fork.iter().filter(|&&fork| fork != Forks::Exclude).for_each(|fork| add("fork", fork.word()));
        let ranges = [filters.stars, filters.forks, filters.size, filters.created, filters.pushed];
        Ok(Self { text: text.to_owned(), qualifiers, ranges })
    }

    /// The words that a repository should match: no qualifiers, operators or exclusions.
    pub(super) fn wanted_text(&self) -> String {
        let mut after_not = false;
        let wanted = tokens(&self.text).filter(|token| {
            let excluded = std::mem::replace(&mut after_not, token.text == "NOT") || token.negated;
            !(excluded || token.qualifier.is_some() || is_operator(token.text))
        });
        wanted.map(|token| token.text).collect::<Vec<_>>().join(" ")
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
                let (before, after) =
                    (self.text[..*start].trim_end(), self.text[start + text.len()..].trim_start());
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
        if swallows || !tokens(&self.text).any(|token| token.text.eq_ignore_ascii_case("is:public")) {
            parts.push("is:public".into());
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

/// Refuses a typed qualifier that asks for private repositories, or that a flag also sets.
fn check(token: &Token<'_>, filters: &Filters) -> Result<(), Mistake> {
    let Some((key, value)) = &token.qualifier else { return Ok(()) };
    let is_one_of =
        |words: &[&str]| value.split(',').any(|value| words.contains(&value.to_ascii_lowercase().as_str()));
    if key == "is" && is_one_of(if token.negated { &["public"] } else { &["private", "internal"] }) {
        return Err(Mistake::NotPublic(token.text.into()));
    }
    // Excluding one name says nothing about which others are wanted.
    let names = |given: bool| given && !token.negated;
    let counts = || vec![format!("min-{key}"), format!("max-{key}")];
    let dates = || ["after", "before", "within"].map(|bound| format!("{key}-{bound}")).into();
    let options = match key.as_str() {
        "user" | "org" | "owner" | "repo" if names(filters.user.is_some()) => vec!["user".into()],
        "user" | "org" | "owner" | "repo" if names(filters.org.is_some()) => vec!["org".into()],
        "language" if names(!filters.languages.is_empty()) => vec![key.clone()],
        "topic" if names(!filters.topics.is_empty()) => vec![key.clone()],
        "license" if names(!filters.licenses.is_empty()) => vec![key.clone()],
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
        Query::new(text, &Filters::default()).unwrap()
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
    fn only_wanted_words_are_scored() {
        let text =
            query("std::fs OR \"file tree\" NOT gui -old topic:cli language:\"Common Lisp\"").wanted_text();
        assert_eq!(text, "std::fs \"file tree\"");
    }
}
