//! The loop: take an event, carry out the effects that it has, and draw.

use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::thread;

use interpreter::Stop;
use ratatui::buffer::Buffer;

use super::draw::draw;
use super::errands::{self, Errands};
use super::event::{Effect, Ending, Event, Message};
use super::inbox::{Inbox, Letter};
use super::lane::Lane;
use super::listing::{Question, Ticket};
use super::state::{Library, Source, State};
use super::terminal::Terminal;
use crate::app::{Call, Context, programs};
use crate::view;

pub(super) struct Session<'a> {
    state: State,
    terminal: Terminal,
    inbox: Inbox,
    errands: Arc<Errands>,
    context: &'a Context,
    // Each kind of work has a thread, so that a slow one never holds up a quick one.
    keywords: Lane,
    meaning: Lane,
    github: Lane,
    readmes: Lane,
}

impl<'a> Session<'a> {
    pub(super) fn new(
        state: State,
        terminal: Terminal,
        inbox: Inbox,
        errands: Errands,
        context: &'a Arc<Context>,
    ) -> Self {
        let [keywords, meaning, github, readmes] =
            std::array::from_fn(|_| Lane::new(context, inbox.postbox()));
        Self {
            state,
            terminal,
            inbox,
            errands: Arc::new(errands),
            context,
            keywords,
            meaning,
            github,
            readmes,
        }
    }

    /// The terminal has been given back by the time this returns.
    pub(super) fn run(mut self, color: bool) -> io::Result<Ending> {
        self.terminal.take()?;
        self.inbox.forward_keys()?;
        let mut events = vec![Event::Resized(self.terminal.size())];
        let mut receipt = None;
        let mut needs_model = self.state.library == Library::ByMeaningToo;
        loop {
            events.extend(
                view::asides(self.context).into_iter().map(|aside| Event::Told(Message::Note(aside))),
            );
            for event in events {
                if let Break(ending) = self.handle(event)? {
                    return Ok(ending);
                }
            }
            if !self.state.may_lend_terminal() {
                drop(receipt.take());
            }
            let mut frame = Buffer::empty(self.state.layout.screen);
            let cursor = draw(&self.state, &mut frame, color);
            self.terminal.show(frame, cursor)?;

            // Not before the first results, with which it would compete for the CPU.
            if needs_model && self.state.stars.question.is_some() {
                needs_model = false;
                self.meaning.run(None, |call| {
                    errands::load_model(call);
                    None
                });
            }
            events = match self.inbox.next()? {
                Letter::Keys(keys, new_receipt) => {
                    receipt = Some(new_receipt);
                    keys
                }
                Letter::Event(event) => vec![event],
                #[cfg(unix)]
                Letter::Resized => vec![Event::Resized(self.terminal.size())],
                #[cfg(unix)]
                Letter::Signal(signal) => return Ok(Ending::Signalled(signal)),
                Letter::KeyboardLost(error) => return Err(error),
            };
        }
    }

    fn handle(&mut self, event: Event) -> io::Result<ControlFlow<Ending>> {
        if matches!(event, Event::Resized(_)) {
            self.terminal.forget();
        }
        for effect in self.state.update(event) {
            if let Break(ending) = self.carry_out(effect)? {
                return Ok(Break(ending));
            }
        }
        Ok(Continue(()))
    }

    fn carry_out(&mut self, effect: Effect) -> io::Result<ControlFlow<Ending>> {
        // Saving is done on this thread, so that no key can end the process before it is.
        let call = Call { context: self.context, observer: &|_| {}, stop: &Stop::default() };
        match effect {
            Effect::Ask { ticket, question, rows } => self.ask(ticket, question, rows),
            Effect::Cancel => self.github.cancel(),
            Effect::ReadReadme(name) => {
                self.readmes.run(None, |call| Some(errands::readme(Source::Stars, name, call)))
            }
            Effect::FetchReadme(name) => {
                self.readmes.run(None, |call| Some(errands::readme(Source::GitHub, name, call)))
            }
            Effect::SaveTags(star, edit) => return self.handle(errands::save_tags(&star, edit, &call)),
            Effect::EditNote(star) => {
                let outcome = self.lend(|| errands::edit_note(&star, &call))?;
                return self.handle(outcome);
            }
            Effect::Open(address) => self.open(address)?,
            Effect::Start(timer) => self.inbox.start(timer),
            #[cfg(unix)]
            Effect::Suspend => self.lend(crate::app::signals::stop_job)?,
            #[cfg(not(unix))]
            Effect::Suspend => {}
            Effect::Repaint => self.lend(|| {})?,
            Effect::End(ending) => return Ok(Break(ending)),
        }
        Ok(Continue(()))
    }

    fn ask(&mut self, ticket: Ticket, question: Question, rows: usize) {
        let lane = match question {
            Question::Keywords(_) => &mut self.keywords,
            Question::Hybrid(_) | Question::Similar(_) => &mut self.meaning,
            Question::Search(_) | Question::Suggest(_) => &mut self.github,
        };
        let errands = Arc::clone(&self.errands);
        lane.run(Some(ticket), move |call| {
            Some(Event::Answered(ticket, errands.answer(question, rows, call).map(Box::new)))
        });
    }

    fn open(&mut self, address: String) -> io::Result<()> {
        let postbox = self.inbox.postbox();
        let tell = move |message| postbox.send(Event::Told(message));
        let failure = |error| Message::Problem(format!("cannot start a browser: {error}"));
        if self.context.is_demo() {
            tell(Message::Note(format!("{address} is fictional, so no browser opens.")));
        } else if programs::browser_needs_terminal() {
            if let Err(error) = self.lend(|| programs::open_browser(&address))? {
                tell(failure(error));
            }
        } else {
            tell(Message::Note(format!("Opening {address}")));
            // The command may last as long as the browser does.
            thread::spawn(move || {
                programs::open_browser_unseen(&address).map_err(|error| tell(failure(error)))
            });
        }
        Ok(())
    }

    /// Gives the terminal to `work`, during which its size may change unseen.
    fn lend<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        let outcome = self.terminal.lend(work)?;
        let size = self.terminal.size();
        if size != self.state.layout.screen.as_size() {
            self.inbox.postbox().send(Event::Resized(size));
        }
        Ok(outcome)
    }
}
