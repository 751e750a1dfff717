//! One form for all the spellings that a reader takes for the same word.

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;

use super::han;

/// A word without its case, its width, and the accents and letter forms that people leave out or swap.
pub(crate) fn fold(word: &str) -> String {
    if word.is_ascii() {
        return word.to_ascii_lowercase();
    }
    // Accents go first, since one of Greek's would fold to a letter. Folding can then bring out others.
    let bare = word.nfkd().filter(|&c| !is_optional(c));
    let mut folded = String::with_capacity(word.len());
    for c in bare.default_case_fold().nfkd().filter(|&c| !is_optional(c)) {
        match c {
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'þ' => folded.push_str("th"),
            // Armenian's և decomposes with this letter, and is written with the other in capitals.
            'ւ' if folded.ends_with('ե') => folded.push('վ'),
            // Malayalam and Bengali write a last consonant as one character, or as two.
            'ൺ' => folded.push_str("ണ്"),
            'ൻ' => folded.push_str("ന്"),
            'ർ' => folded.push_str("ര്"),
            'ൽ' => folded.push_str("ല്"),
            'ൾ' => folded.push_str("ള്"),
            'ৎ' => folded.push_str("ত্"),
            'a'..='z' | '0'..='9' | '+' | '#' => folded.push(c),
            // Some characters, such as ⑴, decompose into punctuation.
            '\0'..='\x7F' => {}
            _ => folded.push(plain_form(c)),
        }
    }
    folded
}

/// Another folded form by which `word` is looked for, if it has one.
pub(crate) fn second_spelling(word: &str) -> Option<String> {
    if word.is_ascii() {
        return None;
    }
    spelled_out(word).or_else(|| without_article(word))
}

/// The folded word as its own readers write it without their keyboard: `München` gives `muenchen`.
fn spelled_out(word: &str) -> Option<String> {
    const PAIRS: [(char, &str); 6] =
        [('ä', "ae"), ('ö', "oe"), ('ü', "ue"), ('å', "aa"), ('ø', "oe"), ('đ', "dj")];
    let mut spelled = word.nfc().collect::<String>().to_lowercase();
    if !spelled.contains(PAIRS.map(|(letter, _)| letter)) {
        return None;
    }
    for (letter, pair) in PAIRS {
        spelled = spelled.replace(letter, pair);
    }
    Some(fold(&spelled))
}

/// The folded word without the "the", "and the", "with the" or "for the" that Arabic joins to it.
fn without_article(word: &str) -> Option<String> {
    const ARTICLES: [&str; 4] = ["ال", "وال", "بال", "لل"];
    /// What is left of a shorter word is no word.
    const SHORTEST_NOUN: usize = 3;
    let noun = ARTICLES.iter().find_map(|article| word.strip_prefix(article))?;
    Some(fold(noun)).filter(|noun| noun.chars().count() >= SHORTEST_NOUN)
}

/// Whether `c` only steers how a word is broken, joined or laid out.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200C}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
}

/// Whether a word is the same word without `c`. The vowel signs of Indic scripts, Thai's tones and
/// kana's voicing marks are not optional.
fn is_optional(c: char) -> bool {
    is_invisible(c)
        || matches!(c as u32,
            0x0300..=0x036F | 0x1AB0..=0x1AFF | 0x1DC0..=0x1DFF | 0x20D0..=0x20FF // accents
            | 0x00B7 // what is left of Catalan's ŀ
            | 0x0591..=0x05C7 // Hebrew points
            | 0x0610..=0x061A | 0x064B..=0x065F | 0x0670 | 0x06D6..=0x06ED // Arabic vowels
            | 0x0640 // Arabic's stretching stroke
            | 0x093C | 0x09BC | 0x0A3C | 0x0ABC | 0x0B3C // the nukta of Indic scripts
            | 0xFE00..=0xFE0F | 0xE0100..=0xE01EF // variation selectors
        )
}

/// The usual form of a character that Unicode does not decompose.
fn plain_form(c: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32).unwrap_or(c);
    match c {
        'ł' => 'l',
        'ø' => 'o',
        'đ' | 'ð' | 'ɗ' | 'ɖ' => 'd',
        'ħ' => 'h',
        'ı' => 'i',
        'ŧ' => 't',
        'ŋ' => 'n',
        'ə' | 'ɛ' => 'e',
        'ɔ' => 'o',
        'ɓ' => 'b',
        'ƙ' => 'k',
        '♯' => '#',
        'ґ' => 'г',
        // Arabic and Persian keyboards give different code points for the same letters.
        'ى' | 'ی' => 'ي',
        'ک' => 'ك',
        'ة' | 'ہ' | 'ە' => 'ه',
        'ٱ' => 'ا',
        // Each of Hebrew's final forms comes just before its usual one.
        'ך' | 'ם' | 'ן' | 'ף' | 'ץ' => shifted('ך', 'כ'),
        // Hindi writes a nasal vowel with either sign.
        '\u{901}' => '\u{902}',
        '٠'..='٩' => shifted('٠', '0'),
        '۰'..='۹' => shifted('۰', '0'),
        // From Devanagari to Sinhala, each script has its digits at the same place in its block of 128.
        '०'..='෯' if matches!(c as u32 % 128, 0x66..=0x6F) => {
            char::from(b'0' + (c as u32 % 128 - 0x66) as u8)
        }
        'ァ'..='ヶ' => shifted('ァ', 'ぁ'),
        '\u{4E00}'..='\u{9FFF}' => han::simplified(c),
        _ => c,
    }
}
