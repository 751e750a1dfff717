//! Notes, tags and Lists.

use std::io::{self, Write};
use std::path::PathBuf;

use interpreter::stars::Location;
use interpreter::stars::library::{Annotated, Label, Vocabulary};
use planner::stars::library::{Entry, LabelKind, Note, NoteEdit, TagEdit};
use planner::stars::search::Warning;

use super::browse::warnings;
use crate::app::{Call, Context, Error, programs};

/// Gives the star `name` this note in place of the one that it has, or none.
pub(crate) struct Writing {
    pub(crate) name: String,
    pub(crate) note: Option<Note>,
}

pub(crate) enum Noted {
    /// The note was only asked for.
    Read(Entry),
    Saved(Annotated),
}

pub(crate) fn note(Writing { name, note }: Writing, call: &Call<'_>) -> Result<Noted, Error> {
    Ok(Noted::Saved(location(call)?.edit_note(&name, &NoteEdit::Set(note))?))
}

pub(crate) fn read_note(name: String, call: &Call<'_>) -> Result<Noted, Error> {
    Ok(Noted::Read(call.library()?.entry(&name)?))
}

#[derive(Debug)]
pub(crate) enum NoteError {
    Editor(programs::Error),
    /// The library would not take the text, which is now in this file.
    KeptInFile(Error, PathBuf),
    /// Neither would any file, so this is the only copy.
    NotKept(Error, String),
    Other(Error),
}

impl NoteError {
    /// Whether this is the only way back to something that the user typed.
    pub(crate) fn leads_to_unsaved_text(&self) -> bool {
        matches!(
            self,
            Self::Editor(programs::Error::DraftKept { .. }) | Self::KeptInFile(..) | Self::NotKept(..)
        )
    }
}

/// Opens the note of the star `name` in the user's editor, and saves what they leave.
pub(crate) fn edit_note(name: String, call: &Call<'_>) -> Result<Noted, NoteError> {
    let shown = call.library().and_then(|library| Ok(library.entry(&name)?)).map_err(NoteError::Other)?;
    let typed = programs::edit(shown.marks.note.as_deref().unwrap_or_default()).map_err(NoteError::Editor)?;
    revise_note(&shown, typed, call).map(Noted::Saved)
}

/// Saves what was `typed` over the note of `shown`. If that fails, the error has the text or says where it is.
fn revise_note(shown: &Entry, typed: String, call: &Call<'_>) -> Result<Annotated, NoteError> {
    let edit =
        NoteEdit::Revise { from: shown.marks.note.as_deref().and_then(Note::parse), to: Note::parse(&typed) };
    // An address is never taken as a part of a name, so it cannot mean another star if this one has gone.
    let address = format!("{}/{}", call.context.host.web_url(), shown.star.repo.full_name);
    let saved = location(call).and_then(|location| Ok(location.edit_note(&address, &edit)?));
    saved.map_err(|cause| match keep_in_a_file(&typed) {
        Ok(path) => NoteError::KeptInFile(cause, path),
        Err(_) => NoteError::NotKept(cause, typed),
    })
}

fn keep_in_a_file(text: &str) -> io::Result<PathBuf> {
    let mut file = tempfile::Builder::new().prefix("gitquarry-unsaved-").suffix(".md").tempfile()?;
    file.write_all(text.as_bytes())?;
    Ok(file.into_temp_path().keep()?)
}

/// Changes the tags of the star `name`. An empty edit only reads them.
pub(crate) struct Tagging {
    pub(crate) name: String,
    pub(crate) edit: TagEdit,
}

pub(crate) struct Tagged {
    pub(crate) star: Annotated,
    /// Tags that were to be removed, and that it did not have.
    pub(crate) absent: Vec<String>,
}

pub(crate) fn tag(Tagging { name, edit }: Tagging, call: &Call<'_>) -> Result<Tagged, Error> {
    let star = if edit == TagEdit::default() {
        let entry = call.library()?.entry(&name)?;
        Annotated { before: entry.marks.clone(), entry }
    } else {
        location(call)?.edit_tags(&name, &edit)?
    };
    let absent =
        edit.remove.iter().map(ToString::to_string).filter(|tag| !star.before.has_tag(tag)).collect();
    Ok(Tagged { star, absent })
}

pub(crate) struct Labels {
    pub(crate) kind: LabelKind,
    pub(crate) labels: Vec<Label>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn labels(kind: LabelKind, call: &Call<'_>) -> Result<Labels, Error> {
    let library = call.library()?;
    Ok(Labels { kind, labels: library.labels(kind)?, warnings: warnings(library, None)? })
}

/// Words for a shell to complete. It makes and upgrades nothing, and on any trouble there are none.
pub(crate) fn words(vocabulary: Vocabulary, context: &Context) -> Vec<String> {
    context.location().map(|location| location.words(vocabulary)).unwrap_or_default()
}

/// Where the library is, once any upgrade has been made or the demo has been filled.
pub(super) fn location(call: &Call<'_>) -> Result<Location, Error> {
    call.library()?;
    call.context.location()
}
