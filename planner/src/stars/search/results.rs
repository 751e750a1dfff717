//! What a search of the library gives.

use std::fmt;

use serde::Serialize;

use super::{FindMode, KeywordQuery, NamePart, Part, PassageId, Snippet};
use crate::stars::library::{self, Entry, LabelKind, label_key};
use crate::text::{nearest, quoted};

/// One page of a search.
#[derive(Clone, Debug)]
pub struct Results {
    /// How the library was searched in the end.
    pub mode: FindMode,
    /// The best first.
    pub items: Vec<Found>,
    /// Whether another page follows.
    pub has_more: bool,
    /// What was searched for instead, if the query had a slip.
    pub corrected_query: Option<String>,
    /// The words that were looked for, which can mark themselves in any text.
    pub query: KeywordQuery,
    /// What the reader of these results should know.
    pub warnings: Vec<Warning>,
}

/// A star that was found, or one of its passages.
#[derive(Clone, Debug)]
pub struct Found {
    /// The star, with its note and tags.
    pub entry: Entry,
    /// Zero in a plain listing.
    pub score: f64,
    /// Whether it is likely to be what was meant.
    pub strength: Strength,
    /// The words that show why it matched.
    pub snippet: Option<Snippet>,
    /// The passage nearest in meaning.
    pub passage: Option<(PassageId, String)>,
    /// The parts of the score, if they were asked for.
    pub explain: Option<Explanation>,
}

/// Whether a hit answers the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Strength {
    /// It does.
    Strong,
    /// It is only the nearest thing that there is.
    Weak,
}

impl fmt::Display for Strength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Strong => "strong",
            Self::Weak => "weak",
        })
    }
}

/// The parts of a hit's score. Their contributions add up to it.
#[derive(Clone, Debug, Serialize)]
pub struct Explanation {
    /// What its words earned.
    pub keyword: Option<Part>,
    /// What its meaning earned.
    pub semantic: Option<Part>,
    /// The terms that matched. Their scores add up to the keyword value.
    pub terms: Vec<TermScore>,
    /// What its stargazers earned.
    pub renown: Option<Part>,
    /// What being named earned.
    pub name: Option<NamePart>,
    /// The share of the query's words that it has, where rare words count for more.
    pub coverage: f64,
}

/// What one term of the query earned.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TermScore {
    /// The term as it was typed.
    pub term: String,
    /// Its part of the star's BM25.
    pub score: f64,
}

/// Why results may not be what was expected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// The query has only punctuation or exclusions.
    #[error("the query has no word to look for")]
    NoWords,
    /// The filters ask for several languages at once.
    #[error("repeated languages mean AND, and the library knows one value for each star")]
    SeveralLanguages,
    /// The filters ask for several licences at once.
    #[error("repeated licences mean AND, and the library knows one value for each star")]
    SeveralLicenses,
    /// The query has a word that looks like a qualifier, and is none.
    #[error("{typed} is no qualifier, so it was searched for as text")]
    NoQualifier {
        /// As far as its colon, or whole if it has no value of its own.
        typed: &'static str,
        /// The qualifier that does what it says.
        meant: &'static str,
    },
    /// A filter names a tag or a List that the library does not have.
    #[error("your stars have no {} {}", if *.kind == LabelKind::Tag { "tag" } else { "List" }, quoted(.name))]
    NoSuchLabel {
        /// Which of the two it is.
        kind: LabelKind,
        /// As it was typed.
        name: String,
        /// One that is spelt much like it.
        near: Option<String>,
    },
    /// The model could not be used, for this reason.
    #[error("searched by keyword only, since {0}")]
    KeywordOnly(String),
    /// Some stars have text that has not been embedded.
    #[error(
        "{stars} {} text with no vectors yet, which was {}",
        if *.stars == 1 { "star has" } else { "stars have" },
        if *.left_out { "left out" } else { "searched by keyword only" }
    )]
    Unembedded {
        /// How many.
        stars: u32,
        /// Whether that text was not searched at all.
        left_out: bool,
    },
    /// Something is amiss with the library as a whole.
    #[error(transparent)]
    Library(library::Warning),
}

impl Warning {
    /// The warning for a filter that names the label `name`, unless that is among those `in_use`.
    pub fn of_label(kind: LabelKind, name: &str, in_use: &[String]) -> Option<Self> {
        let keys: Vec<String> = in_use.iter().map(|label| label_key(label)).collect();
        let key = label_key(name);
        let near = || nearest(&key, keys.iter().map(String::as_str)).map(String::from);
        (!keys.contains(&key)).then(|| Self::NoSuchLabel { kind, name: name.into(), near: near() })
    }
}
