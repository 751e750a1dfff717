//! Saving one star's note or tags. Each is one short transaction, which does not wait for a sync to end.

use planner::stars::library::{Entry, Marks, NoteEdit, TagEdit};
use rusqlite::Connection;

use super::error::{Error, Result};
use super::{Location, Watch, Writer, format, marks, refresh, rows};

/// A star after a change to its note or tags.
#[derive(Clone, Debug)]
pub struct Annotated {
    /// As it is now.
    pub entry: Entry,
    /// Its marks before the change.
    pub before: Marks,
}

impl Location {
    /// Changes the note of the star that `typed` means.
    #[doc(hidden)]
    pub fn edit_note(&self, typed: &str, edit: &NoteEdit) -> Result<Annotated, Error> {
        self.annotate(typed, |db, id| marks::set_note(db, id, edit.apply(marks::note(db, id)?).as_ref()))
    }

    /// Changes the tags of the star that `typed` means.
    #[doc(hidden)]
    pub fn edit_tags(&self, typed: &str, edit: &TagEdit) -> Result<Annotated, Error> {
        self.annotate(typed, |db, id| {
            for tag in &edit.remove {
                marks::remove_tag(db, id, tag)?;
            }
            marks::merge(db, id, None, &edit.add).map(drop)
        })
    }

    fn annotate(
        &self,
        typed: &str,
        change: impl FnOnce(&Connection, i64) -> Result<()>,
    ) -> Result<Annotated, Error> {
        let writer = Writer::briefly(self, &Watch::none()).map_err(|trouble| trouble.at(self.path()))?;
        let db = &writer.db;
        let saved = writer.transaction(|| {
            let Entry { star, marks: before, .. } = rows::resolve(db, typed)?;
            change(db, star.id)?;
            let entry = rows::entry(db, star.id)?;
            if entry.marks != before {
                refresh(db, star.id)?;
            }
            Ok(Annotated { entry, before })
        });
        saved.map_err(|trouble| format::diagnose(db, trouble).at(self.path()))
    }
}
