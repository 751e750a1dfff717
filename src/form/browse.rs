//! The options of `browse`.

use super::search::INCLUDE_INTERNAL;
use super::{Form, Result, stars};
use crate::app::stars::search::Selection;

/// What the browser starts with.
pub(crate) struct Browse {
    pub(crate) query: String,
    /// Only its filters count: the view decides how many rows it needs.
    pub(crate) selection: Selection,
    pub(crate) include_internal: bool,
}

pub(crate) fn browse(form: &Form) -> Result<Browse> {
    Ok(Browse {
        query: form.query(),
        selection: stars::search::selection(form)?,
        include_internal: form.has(&INCLUDE_INTERNAL),
    })
}
