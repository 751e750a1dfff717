//! What a person adds to a star: a note, tags, and places on Lists.

use std::fmt;

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

/// The note, tags and Lists of one star.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Marks {
    /// Never empty.
    pub note: Option<String>,
    /// By alphabet.
    pub tags: Vec<String>,
    /// The names of the GitHub Lists that it is on, by alphabet.
    pub lists: Vec<String>,
}

impl Marks {
    /// Whether it has this tag, in any letter case.
    pub fn has_tag(&self, tag: &str) -> bool {
        contains_label(&self.tags, tag)
    }

    /// Whether it is on the List of this name, in any letter case.
    pub(crate) fn is_on_list(&self, list: &str) -> bool {
        contains_label(&self.lists, list)
    }
}

/// The two ways in which stars are filed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    /// By the user, here.
    Tag,
    /// On GitHub.
    List,
}

fn contains_label(labels: &[String], wanted: &str) -> bool {
    labels.iter().any(|label| label_key(label) == label_key(wanted))
}

/// What the spellings of one tag, or of one List's name, have in common. Letter case and width, the way
/// that accents are composed and the amount of white space make no difference.
pub fn label_key(label: &str) -> String {
    let label = single_spaced(label);
    if label.is_ascii() {
        return label.to_ascii_lowercase();
    }
    // Folding a Turkish İ leaves a dot that an i has already.
    let folded = caseless::default_case_fold_str(&label.nfkd().collect::<String>()).replace("i\u{307}", "i");
    folded.nfc().collect()
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A tag that is fit to store: one short line, in any script.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag(String);

/// Why some text cannot be a [`Tag`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadTag {
    /// It has nothing but white space.
    #[error("a tag cannot be empty")]
    Empty,
    /// It is longer than [`Tag::LONGEST`].
    #[error("a tag has at most {} characters", Tag::LONGEST)]
    TooLong,
    /// It holds a character that a terminal would act on.
    #[error("a tag cannot hold control characters")]
    Control,
}

impl Tag {
    /// The most characters that a tag may have.
    pub const LONGEST: usize = 200;

    /// Checks `text`, and tidies its white space.
    pub fn parse(text: &str) -> Result<Self, BadTag> {
        let text: String = single_spaced(text).nfc().collect();
        if text.is_empty() {
            Err(BadTag::Empty)
        } else if text.chars().count() > Self::LONGEST {
            Err(BadTag::TooLong)
        } else if text.contains(char::is_control) {
            Err(BadTag::Control)
        } else {
            Ok(Self(text))
        }
    }

    /// The tag as it was spelled.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// See [`label_key`].
    pub fn key(&self) -> String {
        label_key(&self.0)
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// The text of a note: never blank, with `\n` between its lines and no blank lines around them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note(String);

impl Note {
    /// Tidies `text`. Blank text is no note.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let first_word = text.find(|c: char| !c.is_whitespace())?;
        let first_line = text[..first_word].rfind('\n').map_or(0, |end| end + 1);
        Some(Self(text[first_line..].trim_end().to_owned()))
    }

    /// The whole text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Adds `other` to the end of `kept`, unless its lines are there already. Nothing is ever taken away,
    /// so merging the same note again changes nothing. Returns whether `kept` changed.
    pub fn merge(kept: &mut Option<Self>, other: &Self) -> bool {
        match kept {
            Some(kept) if kept.has_lines(other) => return false,
            // The other is this note, continued elsewhere.
            Some(kept) if other.0.strip_prefix(&kept.0).is_some_and(|rest| rest.starts_with('\n')) => {
                kept.clone_from(other);
            }
            Some(kept) => kept.0.extend(["\n\n", &other.0]),
            None => *kept = Some(other.clone()),
        }
        true
    }

    fn has_lines(&self, other: &Self) -> bool {
        format!("\n{}\n", self.0).contains(&format!("\n{}\n", other.0))
    }
}

impl From<Note> for String {
    fn from(note: Note) -> Self {
        note.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_the_same_in_any_case_and_script() {
        for (a, b) in [
            ("To  Read", " to read"),
            ("Straße", "STRASSE"),
            ("ΟΔΌΣ", "οδός"),
            ("Cafe\u{301}", "CAFÉ"),
            ("İzle", "izle"),
            ("ＣＬＩ", "cli"),
        ] {
            assert_eq!(Tag::parse(a).unwrap().key(), Tag::parse(b).unwrap().key());
        }
        assert_ne!(label_key("résumé"), label_key("resume"));
    }

    #[test]
    fn a_tag_is_one_short_line() {
        assert_eq!(Tag::parse("a\n b").unwrap().as_str(), "a b");
        assert_eq!(Tag::parse(" \t"), Err(BadTag::Empty));
        assert_eq!(Tag::parse("a\x1b[2J"), Err(BadTag::Control));
        assert!(Tag::parse(&"字".repeat(Tag::LONGEST)).is_ok());
        assert_eq!(Tag::parse(&"字".repeat(Tag::LONGEST + 1)), Err(BadTag::TooLong));
    }

    #[test]
    fn a_note_keeps_its_indentation_but_not_the_blank_lines_around_it() {
        assert_eq!(Note::parse(" \r\n  code\r\n\r\nmore \n").unwrap().as_str(), "  code\n\nmore");
        assert_eq!(Note::parse(" \n"), None);
    }

    #[test]
    fn a_different_note_is_appended_once() {
        for (kept, other, merged) in [
            ("", "new", "new"),
            ("old", "new", "old\n\nnew"),
            ("try it later", "try it", "try it later\n\ntry it"),
            ("try", "try it", "try\n\ntry it"),
            ("one\ntwo", "two", "one\ntwo"),
            ("one", "one\ntwo", "one\ntwo"),
        ] {
            let mut note = Note::parse(kept);
            let other = Note::parse(other).unwrap();
            assert_eq!(Note::merge(&mut note, &other), kept != merged);
            assert!(!Note::merge(&mut note, &other));
            assert_eq!(note.unwrap().as_str(), merged);
        }
    }
}
