//! Cutting text into words, and folding their spellings together.

use std::ops::Range;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// Whether `c` belongs to a script that puts no space between words, or joins particles to them.
pub(crate) fn is_unspaced(c: char) -> bool {
    matches!(c as u32,
        0x0E00..=0x0FFF // Thai, Lao, Tibetan
        | 0x1000..=0x109F | 0x1780..=0x17FF // Myanmar, Khmer
        | 0x3005..=0x3007 | 0x3040..=0x30FF | 0xFF66..=0xFF9F // kana
        | 0x3400..=0x9FFF | 0xF900..=0xFAFF | 0x20000..=0x3FFFF // Han
        | 0xAC00..=0xD7AF // Hangul
    )
}

/// Where the words of `text` are. `c++` and `c#` are words, and so is each character of an unspaced
/// script.
pub(crate) fn word_spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_mark = |c: char| !c.is_ascii() && is_combining_mark(c);
    let mut end = 0;
    std::iter::from_fn(move || {
        let (offset, first) = text[end..].char_indices().find(|&(_, c)| c.is_alphanumeric())?;
        let start = end + offset;
        let continues =
            |c: char| is_mark(c) || (c.is_alphanumeric() && !is_unspaced(first) && !is_unspaced(c));
        let rest = text[start + first.len_utf8()..].trim_start_matches(continues);
        let suffixed = rest
            .strip_prefix("++")
            .or_else(|| rest.strip_prefix('#').filter(|r| !r.starts_with(char::is_alphabetic)));
        end = text.len() - suffixed.filter(|_| first.is_ascii_alphabetic()).unwrap_or(rest).len();
        Some(start..end)
    })
}

/// A word without its case, width and accents.
pub(crate) fn fold(word: &str) -> String {
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    let bare = word.nfkd().filter(|c| !('\u{300}'..='\u{36F}').contains(c));
    let folded = bare.flat_map(char::to_lowercase).map(|c| if c == 'ς' { 'σ' } else { c });
    // Some characters, such as ⑴, decompose into punctuation.
    folded.filter(|c| !c.is_ascii() || c.is_ascii_alphanumeric() || matches!(c, '+' | '#')).collect()
}

/// The folded words of `text`.
pub(crate) fn words(text: &str) -> impl Iterator<Item = String> {
    word_spans(text).map(|span| fold(&text[span])).filter(|word| !word.is_empty())
}

/// `name` with a space at each hump of its camelCase: `HTTPServer` becomes `HTTP Server`.
pub(crate) fn split_humps(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut split = String::new();
    for (i, &c) in chars.iter().enumerate() {
        let before = i.checked_sub(1).map(|i| chars[i]);
        let starts_word = chars.get(i + 1..i + 3).is_some_and(|next| next.iter().all(|c| c.is_lowercase()));
        if c.is_uppercase()
            && before.is_some_and(|b| b.is_lowercase() || (b.is_alphanumeric() && starts_word))
        {
            split.push(' ');
        }
        split.push(c);
    }
    split
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> String {
        words(text).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn words_keep_language_names_and_lose_case_and_accents() {
        assert_eq!(split("C++, C# & F#: Café node.js a+b issue#x"), "c++|c#|f#|cafe|node|js|a|b|issue|x");
    }

    #[test]
    fn unspaced_scripts_split_by_character_and_others_stay_whole() {
        assert_eq!(split("Rust数据库 हिन्दी ＳＱＬ"), "rust|数|据|库|हिन्दी|sql");
    }

    #[test]
    fn humps_split_names_but_not_plural_acronyms() {
        assert_eq!(split_humps("myHTTPServer APIs"), "my HTTP Server APIs");
    }
}
