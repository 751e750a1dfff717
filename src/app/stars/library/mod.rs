//! Browsing the library, adding your own words to it, and keeping it safe.

mod browse;
mod keep;
mod marks;

pub(super) use browse::unknown_labels;
pub(crate) use browse::{
    Changed, Counted, Exported, List, Listed, Reviewed, Shown, diff, export, list, review, show, stats,
};
pub(crate) use keep::{BackedUp, Import, ImportError, Imported, back_up, import};
pub(crate) use marks::{
    Labels, NoteError, Noted, Tagged, Tagging, Writing, edit_note, labels, note, read_note, tag, words,
};
