//! How the state follows events. Nothing here reads a clock, a file or the terminal.

mod actions;
mod answers;
#[cfg(test)]
mod tests;

use super::event::{Action, Effect, Event, Timer};
use super::layout::Layout;
use super::listing::{Pending, Question, Ticket};
use super::preview::Readme;
use super::state::{Library, Source, State};

/// The fewest rows to ask the library for.
const LEAST_ROWS: usize = 30;

impl State {
    /// Takes in `event`, and says what should be done about it.
    pub(super) fn update(&mut self, event: Event) -> Vec<Effect> {
        match event {
            Event::Action(Action::Interrupt) => self.act(Action::Interrupt),
            Event::Action(action) => self.typed_ahead.push_back(action),
            Event::Resized(size) => self.layout = Layout::of(size),
            Event::Answered(ticket, answer) => self.answered(ticket, answer.map(|answer| *answer)),
            Event::Reported(ticket, report) => self.reported(ticket, report),
            Event::Readme(source, name, readme) => self.readme_arrived(source, name, readme),
            Event::Marked(id, marks) => {
                self.stars.set_marks(id, &marks);
                self.github.set_marks(id, &marks);
            }
            Event::Told(message) => self.message = Some(message),
            Event::Rang(timer) => self.rang(timer),
        }
        self.settle();
        while let Some(action) = self.next_action() {
            self.act(action);
            self.settle();
        }
        std::mem::take(&mut self.effects)
    }

    /// Brings the list and the preview into line with whatever has just changed.
    fn settle(&mut self) {
        if self.source == Source::Stars {
            self.fill_stars();
        }
        let height = self.layout.list.height.into();
        self.listing_mut().reveal(height);

        let selected = self.listing().selected().cloned();
        let wanted = selected.as_ref().filter(|_| !self.layout.preview.is_empty());
        let wanted = wanted.map(|row| (self.source, row.repo.full_name.clone()));
        let has_moved = wanted != self.previewed;
        if has_moved {
            self.previewed = wanted;
            self.preview.show(Readme::Awaited, &Default::default());
        }
        self.preview.lay_out(selected.as_ref(), self.layout.preview.as_size(), self.now);
        if has_moved {
            self.request_readme();
        }
    }

    /// Asks the library when the query has changed, or when the selection nears the last row.
    fn fill_stars(&mut self) {
        let height = usize::from(self.layout.list.height);
        let is_current = |question: &Question| question.text().is_none_or(|text| text == self.typed());
        match self.stars.latest_question() {
            _ if self.library == Library::Missing => {}
            Some(question) if is_current(question) => {
                if self.stars.runs_short(height) {
                    self.ask(question.clone(), 4 * self.stars.answer.rows.len());
                }
            }
            _ => self.ask_by_keyword(),
        }
    }

    fn ask_by_keyword(&mut self) {
        self.ask(Question::Keywords(self.typed().to_owned()), 0);
    }

    /// Asks for at least `rows`, and at least two screenfuls. Any earlier question to that source is void.
    fn ask(&mut self, question: Question, rows: usize) {
        let ticket = Ticket(self.last_ticket.0 + 1);
        self.last_ticket = ticket;
        let listing = match question {
            Question::Keywords(_) | Question::Hybrid(_) | Question::Similar(_) => &mut self.stars,
            Question::Search(_) | Question::Suggest(_) => &mut self.github,
        };
        listing.pending = Some(Pending { ticket, question: question.clone(), progress: None, wait: None });
        let rows = rows.max(LEAST_ROWS).max(2 * usize::from(self.layout.list.height));
        self.effects.push(Effect::Ask { ticket, question, rows });
    }

    fn request_readme(&mut self) {
        match self.previewed.clone() {
            None => {}
            Some((Source::Stars, name)) => self.effects.push(Effect::ReadReadme(name)),
            Some((Source::GitHub, name)) => match self.fetched.get(name.as_str()) {
                Some(readme) => self.show_readme(Ok(readme.clone())),
                None => self.effects.push(Effect::Start(Timer::Rest)),
            },
        }
    }
}
