//! One list of results: what was asked, what came back, and which row is selected.

use jiff::Timestamp;
use planner::Progress;
use planner::choose::Health;
use planner::github::{Repo, RepoName};
use planner::stars::KeywordQuery;
use planner::stars::library::Marks;

/// Tells the answer to one question from the late answers to earlier ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Ticket(pub(super) u64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Question {
    /// The stars that have these words, or the newest if there are none.
    Keywords(String),
    /// The stars that have these words or their meaning.
    Hybrid(String),
    Similar(RepoName),
    /// A native search on GitHub.
    Search(String),
    Suggest(String),
}

impl Question {
    /// What was typed to ask it.
    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Keywords(text) | Self::Hybrid(text) | Self::Search(text) | Self::Suggest(text) => {
                Some(text)
            }
            Self::Similar(_) => None,
        }
    }

    /// Whether its answer is only a better or a longer one to `earlier`.
    fn refines(&self, earlier: &Self) -> bool {
        matches!((self, earlier), (Self::Hybrid(text), Self::Keywords(before)) if text == before)
            || self == earlier
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Answer {
    pub(super) rows: Vec<Row>,
    /// Whether asking for more rows would give more.
    pub(super) has_more: bool,
    /// How many there are in all, where that is known.
    pub(super) total: Option<usize>,
    /// What was searched for, if it is not what was typed.
    pub(super) corrected: Option<String>,
    /// The words to mark.
    pub(super) words: KeywordQuery,
    pub(super) warning: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Row {
    pub(super) repo: Repo,
    /// Its page, safe to print and to hand to a browser.
    pub(super) address: String,
    pub(super) health: Health,
    /// Present if it is in the library.
    pub(super) star: Option<Starred>,
    /// Whether it is only the nearest thing that there is.
    pub(super) is_weak: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Starred {
    pub(super) id: i64,
    pub(super) at: Option<Timestamp>,
    pub(super) marks: Marks,
}

/// A question that has not been answered yet.
#[derive(Debug)]
pub(super) struct Pending {
    pub(super) ticket: Ticket,
    pub(super) question: Question,
    pub(super) progress: Option<Progress>,
    pub(super) wait: Option<Wait>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Wait {
    pub(super) seconds: u64,
    pub(super) rate_limited: bool,
}

#[derive(Debug, Default)]
pub(super) struct Listing {
    /// The question that `answer` is to.
    pub(super) question: Option<Question>,
    pub(super) answer: Answer,
    pub(super) pending: Option<Pending>,
    selected: usize,
    /// The first row on the screen.
    top: usize,
    /// Whether the user has shown an interest in the selected row, rather than just finding it first.
    is_chosen: bool,
}

impl Listing {
    pub(super) fn selected(&self) -> Option<&Row> {
        self.answer.rows.get(self.selected)
    }

    pub(super) fn position(&self) -> usize {
        self.selected
    }

    pub(super) fn top(&self) -> usize {
        self.top
    }

    /// The question that the list shows or is about to show.
    pub(super) fn latest_question(&self) -> Option<&Question> {
        self.pending.as_ref().map(|pending| &pending.question).or(self.question.as_ref())
    }

    /// Whether the rows are about to be replaced by quite different ones.
    pub(super) fn is_stale(&self) -> bool {
        self.pending.as_ref().is_some_and(|pending| !self.is_refined_by(&pending.question))
    }

    /// Shows `answer`. If it refines the last one, a row that the user chose stays where it is.
    pub(super) fn show(&mut self, question: Question, mut answer: Answer) {
        if self.is_chosen
            && self.is_refined_by(&question)
            && let Some(chosen) = self.selected().cloned()
        {
            let found = answer.rows.iter().position(|row| row.repo.full_name == chosen.repo.full_name);
            let chosen = found.map_or(chosen, |position| answer.rows.remove(position));
            self.selected = self.selected.min(answer.rows.len());
            answer.rows.insert(self.selected, chosen);
        } else {
            self.selected = 0;
            self.is_chosen = false;
        }
        self.question = Some(question);
        self.answer = answer;
    }

    /// Selects the row at `position`, or the last one.
    pub(super) fn select(&mut self, position: usize) {
        self.selected = position.min(self.answer.rows.len().saturating_sub(1));
        self.hold();
    }

    /// Keeps better results from taking the selected row away.
    pub(super) fn hold(&mut self) {
        self.is_chosen = true;
    }

    /// Scrolls as little as shows the selected row in a list `height` rows high, with no empty rows.
    pub(super) fn reveal(&mut self, height: usize) {
        let highest = (self.selected + 1).saturating_sub(height.max(1));
        let lowest = self.selected.min(self.answer.rows.len().saturating_sub(height));
        self.top = self.top.min(lowest).max(highest);
    }

    /// Whether the selection is within `height` rows of an end that is not the real one.
    pub(super) fn runs_short(&self, height: usize) -> bool {
        self.answer.has_more && self.pending.is_none() && self.selected + height >= self.answer.rows.len()
    }

    pub(super) fn set_marks(&mut self, id: i64, marks: &Marks) {
        for star in self.answer.rows.iter_mut().filter_map(|row| row.star.as_mut()) {
            if star.id == id {
                star.marks.clone_from(marks);
            }
        }
    }

    fn is_refined_by(&self, question: &Question) -> bool {
        self.question.as_ref().is_some_and(|earlier| question.refines(earlier))
    }
}
