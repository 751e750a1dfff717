//! The changes that a person makes to one star's note and tags.

use super::{Note, Tag};

/// A change to a star's note.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoteEdit {
    /// This takes the place of whatever is there. `None` removes it.
    Set(Option<Note>),
    /// A person was shown `from` in an editor, and left `to`.
    Revise {
        /// The note when the editor opened.
        from: Option<Note>,
        /// The text when it closed.
        to: Option<Note>,
    },
}

impl NoteEdit {
    /// The note that follows `present`. What was saved elsewhere while an editor was open is kept, since
    /// the person at the editor never saw it.
    pub fn apply(&self, mut present: Option<Note>) -> Option<Note> {
        match self {
            Self::Set(note) => note.clone(),
            Self::Revise { from, to } if *from == present => to.clone(),
            Self::Revise { from, to } => {
                if let Some(revised) = to.as_ref().filter(|_| to != from) {
                    Note::merge(&mut present, revised);
                }
                present
            }
        }
    }
}

/// A change to a star's tags. Those to remove go first, so a tag in both lists is spelled anew.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TagEdit {
    /// Tags that it should have.
    pub add: Vec<Tag>,
    /// Tags that it should not have.
    pub remove: Vec<Tag>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editor_overwrites_only_what_it_showed() {
        for (shown, typed, present, saved) in [
            ("old", "new", "old", "new"),
            ("old", "", "old", ""),
            ("old", "new", "meanwhile", "meanwhile\n\nnew"),
            ("old", "", "meanwhile", "meanwhile"),
            ("old", "old", "meanwhile", "meanwhile"),
            ("old", "new", "", "new"),
        ] {
            let edit = NoteEdit::Revise { from: Note::parse(shown), to: Note::parse(typed) };
            assert_eq!(edit.apply(Note::parse(present)), Note::parse(saved));
        }
    }
}
