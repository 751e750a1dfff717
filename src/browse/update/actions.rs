//! What each key does.

use planner::github::RepoName;
use planner::stars::library::{BadTag, Tag, TagEdit};
use ratatui::layout::Position;

use crate::browse::event::{Action, Effect, Ending, Message, Step};
use crate::browse::input::{Edit, Input};
use crate::browse::keys::KEYS;
use crate::browse::listing::{Question, Starred};
use crate::browse::state::{Focus, Source, State, TagPrompt};

/// How many lines one notch of the wheel scrolls the preview.
const WHEEL_LINES: isize = 3;

impl State {
    /// The next key, unless it is meant for results that are a moment away.
    pub(super) fn next_action(&mut self) -> Option<Action> {
        let is_by_keyword = matches!(self.stars.latest_question(), Some(Question::Keywords(_)));
        let rows_are_stale = self.source == Source::Stars && is_by_keyword && self.stars.is_stale();
        self.typed_ahead.pop_front_if(|action| {
            !rows_are_stale || matches!(action, Action::Edit(_) | Action::Escape | Action::SwitchSource)
        })
    }

    pub(super) fn act(&mut self, action: Action) {
        self.message = None;
        match (action, std::mem::replace(&mut self.focus, Focus::Query)) {
            (Action::Interrupt, _) => self.end(Ending::Abandoned),
            (action @ (Action::Suspend | Action::Repaint), focus) => {
                self.focus = focus;
                self.act_on_query(action);
            }
            (action, Focus::Query) => self.act_on_query(action),
            (action, Focus::Keys(scroll)) => self.act_on_keys(action, scroll),
            (action, Focus::Tags(prompt)) => self.act_on_tags(action, prompt),
        }
    }

    fn act_on_query(&mut self, action: Action) {
        match action {
            Action::Edit(edit) => self.edit_query(&edit),
            Action::Select(step) => self.select(step),
            Action::Scroll(step) => self.scroll(step),
            Action::Wheel(at, notches) if self.layout.preview.contains(at) => {
                self.scroll(Step::Lines(notches * WHEEL_LINES));
            }
            Action::Wheel(_, notches) => self.select(Step::Lines(notches)),
            Action::Click(at) => self.click(at),
            Action::Enter => self.enter(),
            Action::Escape | Action::Interrupt => self.end(Ending::Abandoned),
            Action::Cancel => self.cancel(),
            Action::SwitchSource => {
                self.source = if self.source == Source::Stars { Source::GitHub } else { Source::Stars };
            }
            Action::Suggest => self.suggest(),
            Action::ShowSimilar => {
                if let Some((name, _)) = self.selected_star("similar stars") {
                    self.source = Source::Stars;
                    self.ask(Question::Similar(name), 0);
                }
            }
            Action::Open => {
                self.listing_mut().hold();
                let address = self.listing().selected().map(|row| row.address.clone());
                self.effects.extend(address.map(Effect::Open));
            }
            Action::EditTags => {
                if let Some((star, Starred { marks, .. })) = self.selected_star("tags") {
                    self.focus = Focus::Tags(TagPrompt::new(star, marks.tags));
                }
            }
            Action::EditNote => {
                if let Some((name, _)) = self.selected_star("a note") {
                    self.effects.push(Effect::EditNote(name));
                }
            }
            Action::ListKeys => self.focus = Focus::Keys(0),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Repaint => self.effects.push(Effect::Repaint),
        }
    }

    /// The list of keys scrolls, and any other key closes it.
    fn act_on_keys(&mut self, action: Action, scroll: usize) {
        let height = usize::from(self.layout.body.height);
        let lines = match action {
            Action::Select(step) | Action::Scroll(step) => step.lines(height),
            Action::Wheel(_, notches) => notches,
            Action::Escape | Action::Enter | Action::ListKeys | Action::Click(_) => return,
            action => return self.act_on_query(action),
        };
        self.focus = Focus::Keys(scroll.saturating_add_signed(lines).min(KEYS.len() - 1));
    }

    fn act_on_tags(&mut self, action: Action, mut prompt: TagPrompt) {
        match action {
            Action::Escape | Action::Cancel => return,
            Action::Enter => match prompt.changes() {
                Ok(edit) => return self.effects.push(Effect::SaveTags(prompt.star, edit)),
                Err(mistake) => self.message = Some(Message::Problem(mistake.to_string())),
            },
            Action::Edit(edit) => prompt.input.apply(&edit),
            _ => {}
        }
        self.focus = Focus::Tags(prompt);
    }

    fn edit_query(&mut self, edit: &Edit) {
        let before = self.typed().to_owned();
        self.query.apply(edit);
        if self.typed() != before {
            self.cancel_request();
            self.leave_similar();
        }
    }

    fn select(&mut self, step: Step) {
        let lines = step.lines(self.layout.list.height.into());
        let listing = self.listing_mut();
        listing.select(listing.position().saturating_add_signed(lines));
    }

    fn scroll(&mut self, step: Step) {
        self.listing_mut().hold();
        self.preview.scroll_by(step.lines(self.preview.page().saturating_sub(1)));
    }

    fn click(&mut self, at: Position) {
        let list = self.layout.list;
        if list.contains(at) {
            let listing = self.listing_mut();
            listing.select(listing.top() + usize::from(at.y - list.y));
        }
    }

    fn enter(&mut self) {
        if self.enter_searches() {
            self.ask(Question::Search(self.typed().to_owned()), 0);
        } else if !self.listing().is_stale()
            && let Some(row) = self.listing().selected()
        {
            self.end(Ending::Chosen(row.address.clone()));
        }
    }

    fn suggest(&mut self) {
        if self.typed().is_empty() {
            self.message =
                Some(Message::Note("Type what you need in plain words, then press Ctrl-G.".into()));
            return;
        }
        self.source = Source::GitHub;
        let question = Question::Suggest(self.typed().to_owned());
        if self.github.latest_question() != Some(&question) {
            self.ask(question, 0);
        }
    }

    fn cancel(&mut self) {
        if self.cancel_request() {
            self.message = Some(Message::Note("Cancelled.".into()));
        } else {
            self.leave_similar();
        }
    }

    /// Returns whether there was one.
    fn cancel_request(&mut self) -> bool {
        let was_pending = self.github.pending.take().is_some();
        if was_pending {
            self.effects.push(Effect::Cancel);
        }
        was_pending
    }

    fn leave_similar(&mut self) {
        if matches!(self.stars.latest_question(), Some(Question::Similar(_))) {
            self.ask_by_keyword();
        }
    }

    /// The selected row, if it is a star. If it is not, the user is told that only stars have `what`.
    fn selected_star(&mut self, what: &str) -> Option<(RepoName, Starred)> {
        self.listing_mut().hold();
        let row = self.listing().selected()?;
        let name = row.repo.full_name.clone();
        let Some(star) = row.star.clone() else {
            self.message =
                Some(Message::Note(format!("{name} is not in your library, so it cannot have {what}.")));
            return None;
        };
        Some((name, star))
    }

    fn end(&mut self, ending: Ending) {
        self.typed_ahead.clear();
        self.effects.push(Effect::End(ending));
    }
}

impl TagPrompt {
    fn new(star: RepoName, tags: Vec<String>) -> Self {
        let mut line = String::new();
        let mut before = Vec::new();
        // A tag that the line cannot hold as it is stays out of the edit, and so is never removed by it.
        for tag in tags {
            let longer = format!("{line}{tag}, ");
            if Input::new(&longer).text() == longer {
                line = longer;
                before.push(tag);
            }
        }
        Self { star, before, input: Input::new(&line) }
    }

    /// What the line comes to, beside the tags that the star had.
    fn changes(&self) -> Result<TagEdit, BadTag> {
        fn parts(line: &str) -> impl Iterator<Item = &str> {
            line.split(',').map(str::trim).filter(|part| !part.is_empty())
        }
        let typed: Vec<&str> = parts(self.input.text()).collect();
        // A tag may have a comma of its own, from an import. It stays for as long as all of its parts do.
        let (kept, removed): (Vec<&str>, Vec<&str>) = self
            .before
            .iter()
            .map(String::as_str)
            .partition(|tag| parts(tag).all(|part| typed.contains(&part)));
        let is_new = |part: &&str| !kept.iter().flat_map(|tag| parts(tag)).any(|old| old == *part);
        Ok(TagEdit {
            add: typed.iter().copied().filter(is_new).map(Tag::parse).collect::<Result<_, _>>()?,
            remove: removed.into_iter().map(Tag::parse).collect::<Result<_, _>>()?,
        })
    }
}
