//! Cutting text into words, and folding their spellings together.

mod folding;
mod han;

use std::ops::Range;

pub(crate) use folding::{fold, second_spelling};
use unicode_normalization::char::is_combining_mark;

/// English words that hold a sentence together but say nothing of its subject, in order.
#[rustfmt::skip]
const FILLER: &[&str] = &[
    "a", "about", "also", "am", "an", "and", "any", "anything", "are", "as", "at", "be", "been", "but", "by",
    "can", "could", "did", "do", "does", "for", "from", "had", "has", "have", "how", "i", "if", "in", "into",
    "is", "it", "its", "me", "my", "of", "on", "or", "our", "please", "should", "so", "some", "something",
    "stuff", "than", "that", "the", "their", "them", "then", "there", "these", "they", "thing", "this",
    "those", "to", "very", "was", "we", "were", "what", "when", "where", "which", "who", "why", "will", "with",
    "would", "you", "your",
];

/// Whether a folded word is too common to tell one text from another.
pub(crate) fn is_filler(word: &str) -> bool {
    FILLER.binary_search(&word).is_ok()
}

/// Whether `c` belongs to a script that puts no space between words, or joins particles to them.
pub(crate) fn is_unspaced(c: char) -> bool {
    matches!(c as u32,
        0x0E00..=0x0FFF // Thai, Lao, Tibetan
        | 0x1000..=0x109F | 0x1780..=0x17FF // Myanmar, Khmer
        | 0x3005..=0x3007 | 0x3040..=0x30FF | 0xFF66..=0xFF9F // kana
        | 0x3400..=0x9FFF | 0xF900..=0xFAFF | 0x20000..=0x3FFFF // Han
        | 0x1100..=0x11FF | 0xAC00..=0xD7AF // Hangul
    )
}

/// Whether `c` is a letter or a digit. Unicode counts some apostrophes as letters, and readers do not.
fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() && !matches!(c, 'ʻ' | 'ʼ')
}

/// Whether `c` is part of the character before it.
fn is_attached(c: char) -> bool {
    match c {
        '\0'..='\x7F' => false,
        // The vowel and the end of a decomposed Hangul syllable, and half-width voicing marks.
        '\u{1160}'..='\u{11FF}' | '\u{FF9E}' | '\u{FF9F}' => true,
        _ => is_combining_mark(c) || folding::is_invisible(c),
    }
}

/// Where the words of `text` are. `c++` and `c#` are words, and so is each character of an unspaced
/// script.
pub(crate) fn word_spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (offset, first) = text[end..].char_indices().find(|&(_, c)| is_word_character(c))?;
        let start = end + offset;
        let continues =
            |c: char| is_attached(c) || (is_word_character(c) && !is_unspaced(first) && !is_unspaced(c));
        let mut rest = text[start + first.len_utf8()..].trim_start_matches(continues);
        if matches!(first, 'a'..='z' | 'A'..='Z' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ') {
            rest = after_language_suffix(rest);
        }
        end = text.len() - rest.len();
        Some(start..end)
    })
}

/// `text` without the `++` or `#` that ends the name of a language.
fn after_language_suffix(text: &str) -> &str {
    if let Some(rest) = text.strip_prefix("++").or_else(|| text.strip_prefix("＋＋")) {
        return rest;
    }
    let starts_word = |c: char| c.is_alphabetic() && !is_unspaced(c);
    text.strip_prefix(['#', '＃', '♯']).filter(|rest| !rest.starts_with(starts_word)).unwrap_or(text)
}

/// The folded words of `text`.
pub(crate) fn words(text: &str) -> impl Iterator<Item = String> {
    word_spans(text).map(|span| fold(&text[span])).filter(|word| !word.is_empty())
}

/// The folded words of `text` that have a mark inside, as they are typed without it: `O'Reilly` gives
/// `oreilly`, and `col·lecció` gives `colleccio`.
pub(crate) fn rejoined_words(text: &str) -> impl Iterator<Item = String> {
    const MARKS: [char; 7] = ['\'', '’', 'ʼ', 'ʻ', '·', '׳', '״'];
    /// With these, English makes two words of one, and `we'll` is not `well`.
    const ENDINGS: [&str; 6] = ["d", "ll", "m", "re", "s", "ve"];
    let marked = text.split_whitespace().filter(|token| token.contains(MARKS));
    marked.flat_map(|token| {
        let spans: Vec<Range<usize>> = word_spans(token).collect();
        let rejoin = |[head, tail]: &[Range<usize>; 2]| {
            let is_marked = token[head.end..tail.start].strip_prefix(MARKS) == Some("");
            let [head, tail] = [head, tail].map(|span| fold(&token[span.clone()]));
            let is_one_word = is_marked && !ENDINGS.contains(&&*tail) && !head.starts_with(is_unspaced);
            is_one_word.then(|| head + &tail)
        };
        spans.array_windows().filter_map(rejoin).collect::<Vec<_>>()
    })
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

/// The folded parts of one word in camelCase. Any other word has none.
pub(crate) fn humps(word: &str) -> Vec<String> {
    if !word.chars().skip(1).any(char::is_uppercase) {
        return Vec::new();
    }
    let parts: Vec<String> = words(&split_humps(word)).collect();
    if parts.len() > 1 { parts } else { Vec::new() }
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
        assert_eq!(split("Rust数据库 हिन्दी ＳＱＬ C#库"), "rust|数|据|库|हिन्दी|sql|c#|库");
    }

    #[test]
    fn spellings_that_a_reader_takes_for_one_word_are_one() {
        for (one, other) in [
            ("Łódź København Fußball", "lodz kobenhavn FUSSBALL"),
            ("Đà Nẵng Œuvre Þór Æsir Ħamrun", "da nang oeuvre thor aesir hamrun"),
            ("İstanbul ISPARTA", "istanbul ısparta"),
            ("Cafe\u{301} ﬁle hy\u{AD}phen 𝐁𝐨𝐥𝐝", "café file hyphen bold"),
            ("ΟΔΌΣ ᾠδή Ёлка", "οδος ωδη елка"),
            ("Hawaiʻi мʼята", "hawai'i м’ята"),
            ("مُحَمَّد كتـــاب أحمد مكتبة ٢٠", "محمد کتاب احمد مكتبه 20"),
            ("می\u{200C}خواهم", "ميخواهم"),
            ("שָׁלוֹם", "שלום"),
            ("ज़रूर हँसी", "जरूर हंसी"),
            ("ﾃﾞｰﾀ ネコ", "データ ねこ"),
            ("한글", "\u{1112}\u{1161}\u{11AB}\u{1100}\u{1173}\u{11AF}"),
            ("數據庫 機器學習", "数据库 机器学习"),
            ("Ｃ＋＋ C♯", "c++ c#"),
            ("Երևան", "ԵՐԵՎԱՆ"),
            ("१९ ১৯ ௧௯ ൧൯", "19 19 19 19"),
            ("അവൻ", "അവന്\u{200D}"),
        ] {
            assert_eq!(split(one), split(other));
        }
    }

    #[test]
    fn marks_that_make_another_word_are_kept() {
        for (one, other) in [("かき", "かぎ"), ("कल", "काल"), ("ข้าว", "ข่าว")]
        {
            assert_ne!(split(one), split(other));
        }
    }

    #[test]
    fn a_mark_inside_a_word_can_be_left_out() {
        let text = "O'Reilly’s col·lecció, don’t צה״ל; we'll 'quote' a'·b 甲·乙";
        assert_eq!(rejoined_words(text).collect::<Vec<_>>(), ["oreilly", "colleccio", "dont", "צהל"]);
    }

    #[test]
    fn some_words_have_a_second_spelling() {
        assert_eq!(second_spelling("Đorđe").unwrap(), "djordje");
        assert_eq!(second_spelling("المكتبة").unwrap(), fold("مكتبة"));
        assert_eq!([second_spelling("الى"), second_spelling("café")], [None, None]);
    }

    #[test]
    fn humps_split_names_but_not_plural_acronyms() {
        assert_eq!(split_humps("myHTTPServer APIs"), "my HTTP Server APIs");
        assert_eq!(humps("QuokkaScript"), ["quokka", "script"]);
        assert!(humps("APIs").is_empty());
    }

    #[test]
    fn every_filler_word_can_be_looked_up() {
        assert!(FILLER.iter().all(|word| is_filler(word)));
    }
}
