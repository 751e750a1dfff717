//! Days and periods as people type them. Every day is a UTC day.

use jiff::{Span, Timestamp, civil::Date, tz::TimeZone};

pub(crate) const DAY: i64 = 86_400;

/// A calendar day, written `YYYY-MM-DD`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Day(i64);

impl Day {
    /// What [`Self::parse`] accepts, for error messages.
    pub const SYNTAX: &str = "a date such as 2026-01-31";

    /// Reads exactly `YYYY-MM-DD`, if the calendar has that day.
    pub fn parse(text: &str) -> Option<Self> {
        let shaped = text.len() == 10
            && text
                .bytes()
                .enumerate()
                .all(|(i, b)| if i == 4 || i == 7 { b == b'-' } else { b.is_ascii_digit() });
        let date: Date = shaped.then(|| text.parse().ok()).flatten()?;
        Some(Self(date.duration_since(jiff::civil::date(1970, 1, 1)).as_secs() / DAY))
    }

    pub(crate) fn containing(second: i64) -> Self {
        Self(second.div_euclid(DAY))
    }

    pub(crate) fn first_second(self) -> i64 {
        self.0 * DAY
    }

    pub(crate) fn last_second(self) -> i64 {
        self.first_second() + DAY - 1
    }
}

impl std::fmt::Display for Day {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let since_1970 = jiff::SignedDuration::from_secs(self.first_second());
        jiff::civil::date(1970, 1, 1).saturating_add(since_1970).fmt(f)
    }
}

/// A stretch of time that ends now: `12h`, `30d`, `8w`, `6m` or `1y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    count: u32,
    unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Unit {
    Hours,
    Days(i64),
    Months(i64),
}

impl Period {
    /// What [`Self::parse`] accepts, for error messages.
    pub const SYNTAX: &str = "a period such as 12h, 30d, 8w, 6m or 1y";

    /// Reads a count above zero and a unit, in either letter case.
    pub fn parse(text: &str) -> Option<Self> {
        let (count, unit) = text.split_at_checked(text.len().checked_sub(1)?)?;
        let unit = match unit.to_ascii_lowercase().as_str() {
            "h" => Unit::Hours,
            "d" => Unit::Days(1),
            "w" => Unit::Days(7),
            "m" => Unit::Months(1),
            "y" => Unit::Months(12),
            _ => return None,
        };
        let count = count.parse().ok().filter(|&n| n > 0 && !count.starts_with('+'))?;
        Some(Self { count, unit })
    }

    /// The period's first second, or `None` if that is before 1970. Hours are exact, and longer units
    /// start at midnight, so that a query stays the same all day.
    pub(crate) fn start(self, now: Timestamp) -> Option<i64> {
        let count = i64::from(self.count);
        let today = Day::containing(now.as_second()).first_second();
        let start = match self.unit {
            Unit::Hours => now.as_second() - count * 3600,
            Unit::Days(days) => today - count * days * DAY,
            Unit::Months(months) => {
                let date = TimeZone::UTC.to_datetime(now).date();
                let earlier = date.checked_sub(Span::new().try_months(count * months).ok()?).ok()?;
                today - date.duration_since(earlier).as_secs()
            }
        };
        (start >= 0).then_some(start)
    }
}

/// The moment that a day or a period names, as `stars diff --since` takes it.
pub fn parse_since(text: &str, now: Timestamp) -> Option<Timestamp> {
    let second = match Day::parse(text) {
        Some(day) => day.first_second(),
        None => Period::parse(text)?.start(now).unwrap_or(0),
    };
    Timestamp::from_second(second).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn since(text: &str) -> Option<String> {
        parse_since(text, "2026-03-31T15:30:00Z".parse().unwrap()).map(|start| start.to_string())
    }

    #[test]
    fn months_and_years_follow_the_calendar() {
        assert_eq!(since("1m").unwrap(), "2026-02-28T00:00:00Z");
        assert_eq!(since("2Y").unwrap(), "2024-03-31T00:00:00Z");
    }

    #[test]
    fn only_hours_keep_the_time_of_day() {
        assert_eq!(since("12h").unwrap(), "2026-03-31T03:30:00Z");
        assert_eq!(since("2w").unwrap(), "2026-03-17T00:00:00Z");
        assert_eq!(since("2024-02-29").unwrap(), "2024-02-29T00:00:00Z");
    }

    #[test]
    fn a_huge_period_reaches_back_to_1970() {
        assert_eq!(since("4000000000y").unwrap(), "1970-01-01T00:00:00Z");
    }

    #[test]
    fn malformed_values_are_refused() {
        for text in ["", "d", "0d", "-1d", "+1d", "1.5d", "30", "3日", "2026-02-30", "20260101", "2026-1-1"]
        {
            assert_eq!(since(text), None, "{text}");
        }
    }
}
