//! A line of text being edited, with the keys of a shell's prompt.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::view::draw::clean;

/// In bytes. It keeps a file that was pasted by mistake from becoming a query.
const LONGEST: usize = 1000;

/// A change to the text or to the cursor's place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(String),
    Move(Reach),
    Delete(Reach),
    /// Inserts the words that were last deleted.
    Yank,
}

/// A place, as seen from the cursor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Left,
    Right,
    WordLeft,
    WordRight,
    Start,
    End,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Input {
    text: String,
    /// In bytes, and always between two characters as a reader sees them.
    cursor: usize,
    deleted_words: String,
}

impl Input {
    pub(super) fn new(text: &str) -> Self {
        let mut input = Self::default();
        input.insert(text);
        input
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn apply(&mut self, edit: &Edit) {
        match *edit {
            Edit::Insert(ref text) => self.insert(text),
            Edit::Move(reach) => self.cursor = self.place(reach),
            Edit::Delete(reach) => self.delete(reach),
            Edit::Yank => self.insert(&self.deleted_words.clone()),
        }
        // An edit may have joined the characters on either side of the cursor into one.
        let boundary = self.text.grapheme_indices(true).map(|(at, _)| at).find(|&at| at >= self.cursor);
        self.cursor = boundary.unwrap_or(self.text.len());
    }

    /// The text from the first character that `room` columns can show, and the cursor's column in it.
    pub(super) fn window(&self, room: usize) -> (&str, usize) {
        let mut start = self.cursor;
        let mut column = 0;
        for (at, character) in self.text[..self.cursor].grapheme_indices(true).rev() {
            if column + character.width() >= room {
                break;
            }
            column += character.width();
            start = at;
        }
        (&self.text[start..], column)
    }

    fn insert(&mut self, text: &str) {
        let text = clean(&text.replace("\r\n", "\n"));
        let fitting = planner::text::prefix(&text, LONGEST - self.text.len());
        self.text.insert_str(self.cursor, fitting);
        self.cursor += fitting.len();
    }

    fn delete(&mut self, reach: Reach) {
        let place = self.place(reach);
        let start = place.min(self.cursor);
        let deleted: String = self.text.drain(start..place.max(self.cursor)).collect();
        self.cursor = start;
        if !deleted.is_empty() && !matches!(reach, Reach::Left | Reach::Right) {
            self.deleted_words = deleted;
        }
    }

    fn place(&self, reach: Reach) -> usize {
        let (before, after) = self.text.split_at(self.cursor);
        let is_word = |c: char| !c.is_whitespace();
        match reach {
            Reach::Left => self.cursor - before.graphemes(true).next_back().map_or(0, str::len),
            Reach::Right => self.cursor + after.graphemes(true).next().map_or(0, str::len),
            Reach::WordLeft => before.trim_end().trim_end_matches(is_word).len(),
            Reach::WordRight => self.text.len() - after.trim_start().trim_start_matches(is_word).len(),
            Reach::Start => 0,
            Reach::End => self.text.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Edit::{Delete, Insert, Move, Yank};
    use super::Reach::{End, Left, Right, Start, WordLeft, WordRight};
    use super::*;

    /// The text with a bar at the cursor, and the cursor's column.
    fn edited(text: &str, edits: &[Edit]) -> (String, usize) {
        let mut input = Input::new(text);
        for edit in edits {
            input.apply(edit);
        }
        let (before, after) = input.text.split_at(input.cursor);
        (format!("{before}|{after}"), input.window(80).1)
    }

    #[test]
    fn a_character_is_what_a_reader_sees_as_one() {
        let left = || Move(Left);
        assert_eq!(edited("aaa你好bbb", &[left(), left(), left(), Delete(Left)]), ("aaa你|bbb".into(), 5));
        assert_eq!(edited("a👨‍👩‍👧b", &[left()]), ("a👨‍👩‍👧|b".into(), 3));
        assert_eq!(edited("e\u{301}x", &[Move(Start), Delete(Right)]), ("|x".into(), 0));
        assert_eq!(edited("👨👩", &[left(), Insert("\u{200D}".into())]), ("👨‍👩|".into(), 2));
    }

    #[test]
    fn deleted_words_can_be_put_back() {
        assert_eq!(edited("one tag:two ", &[Delete(WordLeft), Move(Start), Yank]).0, "tag:two |one ");
        assert_eq!(edited("one two", &[Move(Start), Move(WordRight), Delete(End)]).0, "one|");
    }

    #[test]
    fn pasted_text_becomes_one_inert_line_of_bounded_length() {
        assert_eq!(edited("", &[Insert("foo\r\nq\n\x1b".into())]).0, "foo q |");
        assert_eq!(Input::new(&"好".repeat(LONGEST)).text().len(), 999);
    }

    #[test]
    fn a_long_line_scrolls_to_keep_the_cursor_in_view() {
        assert_eq!(Input::new("abc你好").window(6), ("c你好", 5));
        assert_eq!(Input::new("你").window(1), ("", 0));
    }
}
