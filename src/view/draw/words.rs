//! Numbers and times as people say them.

use jiff::Timestamp;

/// `12345` as `12,345`.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

/// `1 star`, `2 matches`.
pub(crate) fn counted(number: impl ToString, noun: &str) -> String {
    let number = grouped(number);
    let ending = match noun.ends_with("ch") {
        _ if number == "1" => "",
        true => "es",
        false => "s",
    };
    format!("{number} {noun}{ending}")
}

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
