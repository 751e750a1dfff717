//! The person who waits for long work on a library.

use planner::Progress;

use super::error::{LibraryProblem, Result};
use crate::{Event, Observer, Stop};

/// Who hears how long work is going, and may end it.
pub struct Watch<'a> {
    observer: Observer<'a>,
    stop: Stop,
}

impl<'a> Watch<'a> {
    /// Progress goes to `observer`, and the work is undone if `stop` is requested.
    pub fn new(observer: Observer<'a>, stop: &Stop) -> Self {
        Self { observer, stop: stop.clone() }
    }

    /// Nobody is watching.
    pub fn none() -> Self {
        Self { observer: &|_| {}, stop: Stop::default() }
    }

    /// Says how far the work has come, and fails if it should go no further.
    pub(in crate::stars) fn report(&self, progress: Progress) -> Result<()> {
        (self.observer)(Event::Progress(progress));
        self.check()
    }

    /// Fails if the work should go no further.
    pub(in crate::stars) fn check(&self) -> Result<()> {
        if self.stop.is_requested() { Err(LibraryProblem::Stopped.into()) } else { Ok(()) }
    }

    pub(in crate::stars) fn observer(&self) -> Observer<'a> {
        self.observer
    }
}
