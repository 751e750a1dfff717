//! All that the view knows. [`State::update`] changes it, and `draw` shows it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use jiff::Timestamp;
use planner::github::RepoName;
use ratatui::layout::Size;

use super::event::{Action, Effect, Message};
use super::input::Input;
use super::layout::Layout;
use super::listing::{Listing, Ticket};
use super::preview::Preview;

/// Where results come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    Stars,
    GitHub,
}

/// How the library can be searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Library {
    Missing,
    ByKeyword,
    ByMeaningToo,
}

/// What the keys go to.
#[derive(Debug)]
pub(super) enum Focus {
    Query,
    /// The list of keys, scrolled by this many lines.
    Keys(usize),
    Tags(TagPrompt),
}

/// A star's tags, being edited as one line with commas between them.
#[derive(Debug)]
pub(super) struct TagPrompt {
    pub(super) star: RepoName,
    pub(super) before: Vec<String>,
    pub(super) input: Input,
}

#[derive(Debug)]
pub(super) struct State {
    pub(super) now: Timestamp,
    pub(super) layout: Layout,
    pub(super) library: Library,
    pub(super) source: Source,
    pub(super) focus: Focus,
    /// Both sources share it.
    pub(super) query: Input,
    pub(super) stars: Listing,
    pub(super) github: Listing,
    pub(super) preview: Preview,
    /// Whose README the preview shows or awaits.
    pub(super) previewed: Option<(Source, RepoName)>,
    /// What GitHub has said about READMEs, so that going back to a row costs no request.
    pub(super) fetched: BTreeMap<String, Option<String>>,
    /// Stays until the next key.
    pub(super) message: Option<Message>,
    /// The library's warnings so far. Each would come again with every key.
    pub(super) warned: BTreeSet<String>,
    /// Keys that were typed ahead of the results that they are meant for.
    pub(super) typed_ahead: VecDeque<Action>,
    pub(super) last_ticket: Ticket,
    /// What the update that is under way has asked for so far.
    pub(super) effects: Vec<Effect>,
}

impl State {
    /// A view with no size. It asks its first question once it is told one.
    pub(super) fn new(query: &str, library: Library, now: Timestamp) -> Self {
        Self {
            now,
            layout: Layout::of(Size::ZERO),
            library,
            source: if library == Library::Missing { Source::GitHub } else { Source::Stars },
            focus: Focus::Query,
            query: Input::new(query),
            stars: Listing::default(),
            github: Listing::default(),
            preview: Preview::default(),
            previewed: None,
            fetched: BTreeMap::new(),
            message: None,
            warned: BTreeSet::new(),
            typed_ahead: VecDeque::new(),
            last_ticket: Ticket::default(),
            effects: Vec::new(),
        }
    }

    /// The list that is on the screen.
    pub(super) fn listing(&self) -> &Listing {
        match self.source {
            Source::Stars => &self.stars,
            Source::GitHub => &self.github,
        }
    }

    pub(super) fn listing_mut(&mut self) -> &mut Listing {
        self.listing_of(self.source)
    }

    pub(super) fn listing_of(&mut self, source: Source) -> &mut Listing {
        match source {
            Source::Stars => &mut self.stars,
            Source::GitHub => &mut self.github,
        }
    }

    /// The query, as it is searched for.
    pub(super) fn typed(&self) -> &str {
        self.query.text().trim()
    }

    /// Whether a key that was typed ahead is about to hand the terminal to another program.
    pub(super) fn may_lend_terminal(&self) -> bool {
        self.typed_ahead.iter().any(|action| matches!(action, Action::EditNote | Action::Open))
    }

    /// Whether Enter would search GitHub, rather than choose a row.
    pub(super) fn enter_searches(&self) -> bool {
        let asked = self.github.latest_question().and_then(|question| question.text());
        self.source == Source::GitHub && asked != Some(self.typed())
    }
}
