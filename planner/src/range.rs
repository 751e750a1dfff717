//! Inclusive ranges of whole numbers: counts, kilobytes, or seconds since 1970.

/// A range that includes both of its ends. A missing end is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    pub low: Option<i64>,
    pub high: Option<i64>,
}

impl Range {
    pub(crate) const fn at_least(low: i64) -> Self {
        Self { low: Some(low), high: None }
    }

    pub(crate) const fn at_most(high: i64) -> Self {
        Self { low: None, high: Some(high) }
    }

    pub(crate) const fn between(low: i64, high: i64) -> Self {
        Self { low: Some(low), high: Some(high) }
    }

    pub(crate) fn is_bounded(self) -> bool {
        self != Self::default()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.low.zip(self.high).is_some_and(|(low, high)| low > high)
    }

    /// An unknown value lies only in the range without ends.
    pub(crate) fn admits(self, value: Option<i64>) -> bool {
        value.map_or(!self.is_bounded(), |value| !self.intersect(Self::between(value, value)).is_empty())
    }

    pub(crate) fn intersect(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.into_iter().chain(other.high).min() }
    }
}
