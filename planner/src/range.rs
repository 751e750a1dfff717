//! Inclusive ranges of whole numbers: counts, kilobytes, or seconds since 1970.

use jiff::Timestamp;

use crate::time::Day;

/// A range that includes both of its ends. A missing end is open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Range {
    /// The least value within it.
    pub low: Option<i64>,
    /// The greatest value within it.
    pub high: Option<i64>,
}

impl Range {
    /// What [`Self::of_counts`] accepts, for error messages.
    #[doc(hidden)]
    pub const COUNTS: &str = "a number or a range, such as 100, >=100 or 10..500";
    /// What [`Self::of_times`] accepts, for error messages.
    #[doc(hidden)]
    pub const TIMES: &str = "a date or a range, such as >=2026-01-31 or 2025-01-01..2025-12-31";

    /// Reads a range of numbers in GitHub's syntax.
    #[doc(hidden)]
    pub fn of_counts(text: &str) -> Option<Self> {
        Self::parse(text, |bound| bound.parse::<u32>().ok().map(|n| (n.into(), n.into())))
    }

    /// Reads a range of days or times in GitHub's syntax, as seconds since 1970.
    #[doc(hidden)]
    pub fn of_times(text: &str) -> Option<Self> {
        Self::parse(text, |bound| {
            if let Some(day) = Day::parse(bound) {
                return Some((day.first_second(), day.last_second()));
            }
            let time = bound.parse::<Timestamp>().or_else(|_| format!("{bound}Z").parse()).ok()?;
            Some((time.as_second(), time.as_second()))
        })
    }

    /// `span` reads one bound as the first and last value that it covers, which for a day are not the same.
    fn parse(text: &str, span: impl Fn(&str) -> Option<(i64, i64)>) -> Option<Self> {
        if let Some((low, high)) = text.split_once("..") {
            let low = if low == "*" { None } else { Some(span(low)?.0) };
            let high = if high == "*" { None } else { Some(span(high)?.1) };
            return Some(Self { low, high });
        }
        let bound = text.trim_start_matches(['<', '>', '=']);
        let (first, last) = span(bound)?;
        match text.strip_suffix(bound)? {
            "" => Some(Self::between(first, last)),
            ">=" => Some(Self::at_least(first)),
            ">" => Some(Self::at_least(last + 1)),
            "<=" => Some(Self::at_most(last)),
            "<" => Some(Self::at_most(first - 1)),
            _ => None,
        }
    }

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
