//! GitHub's `:emoji:` codes.

use std::ops::Range;

/// `text` with its codes replaced by their emoji.
pub(crate) fn with_emoji(text: &str) -> String {
    let mut drawn = String::with_capacity(text.len());
    let mut end = 0;
    for (code, emoji) in codes(text) {
        drawn.push_str(&text[end..code.start]);
        drawn.push_str(emoji);
        end = code.end;
    }
    drawn + &text[end..]
}

/// Where `text` has codes, colons included, and what each stands for.
pub(super) fn codes(text: &str) -> Vec<(Range<usize>, &str)> {
    let colons: Vec<usize> = text.match_indices(':').map(|(at, _)| at).collect();
    let is_word = |c: char| c.is_ascii_alphanumeric();
    let mut found = Vec::new();
    let mut taken = 0;
    for &[open, close] in colons.array_windows() {
        let Some(before) = text.get(taken..open) else { continue };
        // `b` and `100` are codes, but not in `a::b::c` or in `10:100:20`.
        let is_syntax =
            before.ends_with(':') || (before.ends_with(is_word) && text[close + 1..].starts_with(is_word));
        if !is_syntax && let Some(emoji) = gh_emoji::get(&text[open + 1..close]) {
            taken = close + 1;
            found.push((open..taken, emoji));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_drawn_wherever_they_stand() {
        assert_eq!(with_emoji(":giraffe: Fast tool"), "🦒 Fast tool");
        assert_eq!(with_emoji("Note: :+1::rocket:Go, 快:zap:"), "Note: 👍🚀Go, 快⚡");
    }

    #[test]
    fn other_colons_are_left_alone() {
        for text in ["a::b::c", "10:100:20", ":no_such_code:", "http://x:80/", ":", ":::"] {
            assert_eq!(with_emoji(text), text);
        }
    }
}
