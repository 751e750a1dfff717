//! The uncased BERT tokenizer that the embedding model was trained with.

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// The model was trained on no more than this.
const MOST_TOKENS: usize = 256;
const LONGEST_WORD: usize = 100;
const UNKNOWN: i32 = 100;
const START: i32 = 101;
const END: i32 = 102;

/// A vocabulary, sorted for look-up.
#[derive(Debug)]
pub struct WordPiece(Vec<(Box<str>, i32)>);

impl WordPiece {
    /// Reads `vocab.txt`, in which a piece's line number is its id.
    pub fn new(vocabulary: &str) -> Self {
        let mut pieces: Vec<_> = vocabulary.lines().map(Box::from).zip(0..).collect();
        pieces.sort_unstable();
        Self(pieces)
    }

    /// The ids of `text` between the start and end markers, cut to what the model takes.
    pub fn encode(&self, text: &str) -> Vec<i32> {
        let spaced = normalise(crate::text::prefix(text, crate::stars::README_BYTES));
        let pieces =
            spaced.split_whitespace().flat_map(|word| self.split(word).unwrap_or_else(|| vec![UNKNOWN]));
        [START].into_iter().chain(pieces.take(MOST_TOKENS - 2)).chain([END]).collect()
    }

    /// Takes the longest known piece again and again.
    fn split(&self, word: &str) -> Option<Vec<i32>> {
        if word.chars().count() > LONGEST_WORD {
            return None;
        }
        let mut ids = Vec::new();
        let mut rest = word;
        while !rest.is_empty() {
            let marker = if ids.is_empty() { "" } else { "##" };
            let marked = [marker, rest].concat();
            let mut ends = rest.char_indices().rev().map(|(at, c)| at + c.len_utf8());
            let (id, end) = ends.find_map(|end| Some((self.id(&marked[..marker.len() + end])?, end)))?;
            ids.push(id);
            rest = &rest[end..];
        }
        Some(ids)
    }

    fn id(&self, piece: &str) -> Option<i32> {
        self.0.binary_search_by(|(known, _)| (**known).cmp(piece)).ok().map(|at| self.0[at].1)
    }
}

/// Lower case without accents or control characters, and with spaces around punctuation and Han.
fn normalise(text: &str) -> String {
    let is_noise = |c: char| {
        c == '\u{FFFD}'
            || !matches!(c, '\t' | '\n' | '\r') && c.general_category_group() == GeneralCategoryGroup::Other
    };
    let bare = text
        .chars()
        .filter(|&c| !is_noise(c))
        .nfd()
        .filter(|c| c.general_category() != GeneralCategory::NonspacingMark);
    let mut spaced = String::with_capacity(text.len());
    for c in bare.flat_map(char::to_lowercase) {
        let is_han = matches!(c as u32, 0x3400..=0x4DBF | 0x4E00..=0x9FFF | 0xF900..=0xFAFF
            | 0x20000..=0x2A6DF | 0x2A700..=0x2CEAF | 0x2F800..=0x2FA1F);
        if is_han
            || c.is_ascii_punctuation()
            || c.general_category_group() == GeneralCategoryGroup::Punctuation
        {
            spaced.extend([' ', c, ' ']);
        } else {
            spaced.push(c);
        }
    }
    spaced
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_piece_wins_and_unknown_words_stay_whole() {
        let tokenizer = WordPiece::new("un\nuna\n##ble\n##able\n!\n数");
        assert_eq!(tokenizer.encode("ÚNABLE! unx 数\u{200B}数"), [START, 1, 2, 4, UNKNOWN, 5, 5, END]);
        assert_eq!(tokenizer.encode(&"! ".repeat(100_000)).len(), MOST_TOKENS);
    }
}
