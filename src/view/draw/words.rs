//! Numbers and times as people say them.

use jiff::Timestamp;

/// `12345` as `12,345`.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// `12345` as `12k`, in at most four characters.
pub(crate) fn abbreviated(number: u32) -> String {
    match number {
        ..1000 => number.to_string(),
        1000..10_000 => format!("{}.{}k", number / 1000, number % 1000 / 100),
        10_000..1_000_000 => format!("{}k", number / 1000),
        _ => format!("{}M", (number / 1_000_000).min(999)),
    }
}

/// `1 star`, `2 matches`, `3 repositories`.
pub(crate) fn counted(number: impl ToString, noun: &str) -> String {
    let number = grouped(number);
    if number == "1" {
        return format!("1 {noun}");
    }
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{number} {stem}ies"),
        _ if noun.ends_with("ch") => format!("{number} {noun}es"),
        _ => format!("{number} {noun}s"),
    }
}

/// How long before `now` it was, in the largest unit that gives at least two.
pub(crate) fn age(time: Timestamp, now: Timestamp) -> String {
    let (count, unit) = match now.duration_since(time).as_secs() / 3600 {
        ..1 => return "this hour".into(),
        hours @ ..48 => (hours, "hour"),
        hours @ ..1464 => (hours / 24, "day"),
        hours @ ..17_532 => (hours / 730, "month"),
        hours => (hours / 8766, "year"),
    };
    format!("{} ago", counted(count, unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_abbreviated_downwards() {
        assert_eq!(
            [999, 1000, 9999, 10_000, 999_999, 1_000_000].map(abbreviated),
            ["999", "1.0k", "9.9k", "10k", "999k", "1M"]
        );
    }

    #[test]
    fn nouns_take_their_plurals() {
        assert_eq!(
            ["day", "match", "entry"].map(|noun| counted(1200, noun)),
            ["1,200 days", "1,200 matches", "1,200 entries"]
        );
    }
}
