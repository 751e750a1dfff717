//! What happens to the view, and what it asks to have done.

use std::time::Duration;

use planner::github::RepoName;
use planner::stars::library::{Marks, TagEdit};
use ratatui::layout::{Position, Size};

use super::input::Edit;
use super::listing::{Answer, Question, Ticket};
use super::state::Source;

/// Something that has happened.
#[derive(Clone, Debug)]
pub(super) enum Event {
    Action(Action),
    Resized(Size),
    Answered(Ticket, Result<Box<Answer>, Message>),
    /// The question with this ticket has reached a phase or a wait.
    Reported(Ticket, interpreter::Event),
    /// A README has been read, or the repository has none.
    Readme(Source, RepoName, Result<Option<String>, Message>),
    /// The note or tags of the star with this id have been saved.
    Marked(i64, Marks),
    Told(Message),
    Rang(Timer),
}

/// What the user asks for with a key or the mouse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Edit(Edit),
    Select(Step),
    /// Scrolls the preview.
    Scroll(Step),
    /// One notch of the wheel over this place. Up is negative.
    Wheel(Position, isize),
    Click(Position),
    Enter,
    Escape,
    Interrupt,
    Cancel,
    SwitchSource,
    Suggest,
    ShowSimilar,
    Open,
    EditTags,
    EditNote,
    ListKeys,
    Suspend,
    Repaint,
}

/// A distance down the screen. Up is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Lines(isize),
    Pages(isize),
}

impl Step {
    pub(super) fn lines(self, page: usize) -> isize {
        match self {
            Self::Lines(count) => count,
            Self::Pages(count) => count * page.max(1).cast_signed(),
        }
    }
}

/// Something that the view wants done. Its outcome, if it has one, comes back as an [`Event`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    /// `rows` says how many a question to the library should give.
    Ask {
        ticket: Ticket,
        question: Question,
        rows: usize,
    },
    /// Stops the question that GitHub is being asked.
    Cancel,
    /// Reads a star's README from the library.
    ReadReadme(RepoName),
    /// Fetches a README from GitHub, and stops any earlier fetch.
    FetchReadme(RepoName),
    SaveTags(RepoName, TagEdit),
    EditNote(RepoName),
    Open(String),
    /// Starts the timer, or starts it again.
    Start(Timer),
    Suspend,
    Repaint,
    End(Ending),
}

/// How the view ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// With the address of a repository.
    Chosen(String),
    Abandoned,
    /// By the signal with this number.
    #[cfg(unix)]
    Signalled(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Timer {
    /// Typing has paused for long enough to search by meaning.
    Pause,
    /// The selection has rested for long enough to spend a request on its README.
    Rest,
    /// A wait is one second shorter.
    Second,
}

impl Timer {
    pub(super) fn duration(self) -> Duration {
        Duration::from_millis(match self {
            Self::Pause => 200,
            Self::Rest => 350,
            Self::Second => 1000,
        })
    }
}

/// Words for the status line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Message {
    Note(String),
    Problem(String),
}
