//! The filters that are written in a query, such as `language:rust` or `-tag:old`.

use jiff::Timestamp;

use super::syntax::Piece;
use crate::filters::{FilterOptions, Filters};
use crate::stars::library::{Entry, LabelKind};
use crate::time::Period;
use crate::{Keyword, Range, UsageError};

crate::keywords! {
    /// What a qualifier looks at.
    pub(super) enum Field {
        Language = "language", Topic = "topic", User = "user", Org = "org", License = "license",
        Stars = "stars", Forks = "forks", Created = "created", Pushed = "pushed", Archived = "archived",
        Tag = "tag", List = "list", Starred = "starred",
    }
}

impl Field {
    /// What its value must be.
    fn expected(self) -> String {
        match self {
            Self::Language => "one name, such as rust or \"Jupyter Notebook\"".into(),
            Self::Topic => "one topic, such as machine-learning".into(),
            Self::User | Self::Org => "a GitHub login".into(),
            Self::License => "one licence key, such as mit or apache-2.0".into(),
            Self::Stars | Self::Forks => Range::COUNTS.into(),
            Self::Created | Self::Pushed | Self::Starred => {
                format!("{}, or {}", Range::TIMES, Period::SYNTAX)
            }
            Self::Archived => "true or false".into(),
            Self::Tag | Self::List => "a name, in quotes if it has spaces".into(),
        }
    }

    /// The property that it asks about, if a star has only one. Several such qualifiers are
    /// alternatives, as on GitHub.
    fn single_valued(self) -> Option<Self> {
        match self {
            Self::Language | Self::License | Self::User => Some(self),
            Self::Org => Some(Self::User),
            _ => None,
        }
    }
}

/// One qualifier with a valid value.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Qualifier {
    field: Field,
    negated: bool,
    test: Test,
}

#[derive(Clone, Debug, PartialEq)]
enum Test {
    /// What a filter flag would ask of the repository's record.
    Record(Box<Filters>),
    Created(When),
    Pushed(When),
    Starred(When),
    Tag(String),
    List(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum When {
    Between(Range),
    Within(Period),
}

impl Qualifier {
    pub(super) fn new(field: Field, piece: &Piece<'_>) -> Result<Self, UsageError> {
        let test = Test::parse(field, piece.text.trim())
            .ok_or_else(|| UsageError::invalid(&format!("{field}:"), piece.text, &field.expected()))?;
        Ok(Self { field, negated: piece.negated, test })
    }

    /// The tag or List that it names.
    pub(super) fn label(&self) -> Option<(LabelKind, &str)> {
        match &self.test {
            Test::Tag(tag) => Some((LabelKind::Tag, tag)),
            Test::List(list) => Some((LabelKind::List, list)),
            _ => None,
        }
    }

    fn admits(&self, entry: &Entry, now: Timestamp) -> bool {
        let star = &entry.star;
        let holds = match &self.test {
            Test::Record(filters) => filters.admits(&star.repo),
            Test::Created(when) => when.admits(star.repo.created_at, now),
            Test::Pushed(when) => when.admits(star.repo.pushed_at, now),
            Test::Starred(when) => when.admits(star.starred_at, now),
            Test::Tag(tag) => entry.marks.has_tag(tag),
            Test::List(list) => entry.marks.is_on_list(list),
        };
        holds != self.negated
    }

    fn is_alternative_to(&self, other: &Self) -> bool {
        let property = self.field.single_valued();
        !self.negated && !other.negated && property.is_some() && property == other.field.single_valued()
    }
}

/// Whether `entry` passes each of `qualifiers`, or an alternative to it.
pub(super) fn all_admit(qualifiers: &[Qualifier], entry: &Entry, now: Timestamp) -> bool {
    qualifiers.iter().all(|qualifier| {
        let mut alternatives = qualifiers.iter().filter(|other| other.is_alternative_to(qualifier));
        qualifier.admits(entry, now) || alternatives.any(|other| other.admits(entry, now))
    })
}

impl Test {
    fn parse(field: Field, value: &str) -> Option<Self> {
        if value.is_empty() {
            return None;
        }
        let mut flags = FilterOptions::default();
        match field {
            Field::Created => return When::parse(value).map(Self::Created),
            Field::Pushed => return When::parse(value).map(Self::Pushed),
            Field::Starred => return When::parse(value).map(Self::Starred),
            Field::Tag => return Some(Self::Tag(value.into())),
            Field::List => return Some(Self::List(value.into())),
            // Only GitHub knows who `@me` is.
            Field::User | Field::Org if value.starts_with('@') => return None,
            Field::User | Field::Org => flags.org = Some(value.into()),
            Field::Language => flags.languages.push(value.into()),
            Field::Topic => flags.topics.push(value.into()),
            Field::License => flags.licenses.push(value.into()),
            Field::Stars => flags.stars = Range::of_counts(value)?,
            Field::Forks => flags.forks = Range::of_counts(value)?,
            Field::Archived => flags.archived = Some(bool::from_word(value)?),
        }
        // None of these flags depends on the time.
        let filters = Filters::new(flags, Timestamp::UNIX_EPOCH).ok()?;
        Some(Self::Record(Box::new(filters)))
    }
}

impl When {
    fn parse(value: &str) -> Option<Self> {
        match Period::parse(value) {
            Some(period) => Some(Self::Within(period)),
            None => Range::of_times(value).filter(|range| !range.is_empty()).map(Self::Between),
        }
    }

    fn admits(self, time: Option<Timestamp>, now: Timestamp) -> bool {
        let range = match self {
            Self::Between(range) => range,
            Self::Within(period) => Range::at_least(period.start(now).unwrap_or(0)),
        };
        range.admits(time.map(Timestamp::as_second))
    }
}
