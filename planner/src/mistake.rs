//! What is wrong with a set of options, as data. Whoever was given the options knows how they were spelled,
//! and so words the message.

use std::fmt;

use crate::Misuse;
use crate::search::Depth;
use crate::text::quoted;
use crate::time::Day;

/// An option, and perhaps its value. It displays as a flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Named {
    /// In lower case with hyphens, as in `min-stars`.
    pub name: String,
    /// The value that it was given, or would need.
    pub value: Option<String>,
}

impl Named {
    /// The option `name`, whatever its value.
    pub fn any(name: impl Into<String>) -> Self {
        Self { name: name.into(), value: None }
    }

    /// The option `name` with this value.
    pub fn with(name: impl Into<String>, value: impl ToString) -> Self {
        Self { name: name.into(), value: Some(value.to_string()) }
    }
}

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.value {
            Some(value) => write!(f, "--{} {value}", self.name),
            None => write!(f, "--{}", self.name),
        }
    }
}

/// A reason why options cannot be carried out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Mistake {
    /// The value has the wrong shape. The last field says what shape would do.
    #[error("{option} cannot be {value}: expected {expected}", option = .0, value = quoted(.1), expected = .2)]
    Invalid(Named, String, String),
    /// The value is not within the bounds, which read like `at least 1`.
    #[error("{0} must be {1}")]
    OutOfRange(Named, String),
    /// The two cannot both be given.
    #[error("{0} excludes {1}")]
    Excludes(Named, Named),
    /// The option does nothing without one of the others.
    #[error("{option} needs {others}", option = .0, others = either(.1))]
    Requires(Named, Vec<Named>),
    /// The option does nothing in a native search.
    #[error("{0} needs discover mode")]
    RequiresDiscover(Named),
    /// A weight does nothing under another rank.
    #[error("{0} needs the blended rank")]
    RequiresBlended(Named),
    /// Two of the options that name the owner.
    #[error("{0} and {1} each name the owner")]
    TwoOwners(Named, Named),
    /// A minimum is above its maximum.
    #[error("{0} exceeds {1}")]
    Reversed(Named, Named),
    /// The first option starts on this day, after the second has ended.
    #[error("{0} starts on {1}, after {2}")]
    StartsLate(Named, Day, Named),
    /// The period is longer than time has been counted.
    #[error("{0} starts before 1970")]
    TooLongAgo(Named),
    /// Nothing would be left to rank by.
    #[error("every weight is zero")]
    NoWeights,
    /// The limit is above the most candidates that the depth collects.
    #[error("{0} exceeds the {1} candidates of depth {2}")]
    AbovePool(Named, usize, Depth),
    /// The limit is above the most results that GitHub gives.
    #[error("{0} exceeds GitHub's 1,000 results")]
    AboveCap(Named),
    /// A native search without a query.
    #[error("the query is empty")]
    NoQuery,
    /// A search of the library without a query.
    #[error("searching the library needs a query")]
    NoLibraryQuery,
    /// A ranking by the query, which has only qualifiers.
    #[error("the query has no words to rank by")]
    NoWords,
    /// This qualifier asks for repositories that are not searched.
    #[error("{qualifier} asks for repositories that are not public", qualifier = quoted(.0))]
    NotPublic(String),
    /// This qualifier says what one of the options says too.
    #[error("{qualifier} overlaps {options}", qualifier = quoted(.0), options = either(.1))]
    Overlaps(String, Vec<Named>),
}

impl Mistake {
    /// Which of the error codes it earns.
    pub fn kind(&self) -> Misuse {
        match self {
            Self::Invalid(..) => Misuse::Parse,
            Self::Requires(..) | Self::RequiresDiscover(_) | Self::RequiresBlended(_) => Misuse::RequiresMode,
            Self::NoQuery | Self::NoLibraryQuery | Self::NoWords => Misuse::QueryRequired,
            Self::OutOfRange(..)
            | Self::Excludes(..)
            | Self::TwoOwners(..)
            | Self::Reversed(..)
            | Self::StartsLate(..)
            | Self::TooLongAgo(_)
            | Self::NoWeights
            | Self::AbovePool(..)
            | Self::AboveCap(_)
            | Self::NotPublic(_)
            | Self::Overlaps(..) => Misuse::Conflict,
        }
    }
}

fn either(options: &[Named]) -> String {
    options.iter().map(Named::to_string).collect::<Vec<_>>().join(" or ")
}
