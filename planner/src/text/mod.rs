//! Text from people and servers: decoding it, shortening it and cutting it into words.

pub(crate) mod encoding;
#[doc(hidden)]
pub mod words;

#[doc(hidden)]
pub use encoding::decode;
pub(crate) use words::{split_humps, words};

/// The longest start of `text` that fits in `bytes` without splitting a character.
pub fn prefix(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// `text` cut to about `bytes`, with an ellipsis if anything was left out.
pub fn shortened(text: &str, bytes: usize) -> String {
    let kept = prefix(text, bytes);
    if kept.len() < text.len() { format!("{}…", kept.trim_end()) } else { text.to_owned() }
}

/// A value as an error message shows it: in quotes, escaped, and of bounded length.
pub fn quoted(value: &str) -> String {
    format!("{:?}", shortened(value, 120))
}

/// The first `most` of `names` with commas between, and a count of the rest.
pub(crate) fn some_of(names: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let others = names.len().saturating_sub(most);
    let named = names.take(most).collect::<Vec<_>>().join(", ");
    if others == 0 { named } else { format!("{named} and {others} more") }
}

/// Compiles one of this crate's own regular expressions.
#[expect(clippy::expect_used, reason = "no pattern comes from outside, and tests use each")]
pub(crate) fn pattern(source: &str) -> regex::Regex {
    regex::Regex::new(source).expect("the pattern is valid")
}

/// The candidate that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = prefix(typed, 64).to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&typed, candidate), candidate))
        .filter(|&(likeness, _)| likeness > 0.82)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, candidate)| candidate)
}

/// The SHA-256 of `bytes`, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    use sha2::Digest;
    hex(&sha2::Sha256::digest(bytes))
}

/// Two lower-case digits for each byte.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
