//! What becomes of answers, READMEs, reports and timers, any of which may come too late.

use planner::github::RepoName;

use crate::browse::event::{Effect, Message, Timer};
use crate::browse::listing::{Answer, Question, Ticket, Wait};
use crate::browse::preview::Readme;
use crate::browse::state::{Library, Source, State};

/// How many fetched READMEs are kept.
const MOST_FETCHED: usize = 100;

impl State {
    pub(super) fn answered(&mut self, ticket: Ticket, answer: Result<Answer, Message>) {
        let is_from_github = self.github.pending.as_ref().is_some_and(|pending| pending.ticket == ticket);
        let source = if is_from_github { Source::GitHub } else { Source::Stars };
        let listing = self.listing_of(source);
        let is_new = listing.is_stale();
        let Some(pending) = listing.pending.take_if(|pending| pending.ticket == ticket) else { return };
        match answer {
            Ok(mut answer) => {
                let warning = answer.warning.take();
                listing.show(pending.question, answer);
                self.shown(source, is_new, warning);
            }
            Err(problem) => self.failed(pending.question, problem),
        }
    }

    /// Follows up on the answer that `source` has just given.
    fn shown(&mut self, source: Source, is_new: bool, warning: Option<String>) {
        if let Some(warning) = warning
            && (source == Source::GitHub || self.warned.insert(warning.clone()))
        {
            self.message = Some(Message::Problem(warning));
        }
        let listing = self.listing_of(source);
        let first = listing.selected().map(|row| (source, row.repo.full_name.clone()));
        let lacks_meaning = matches!(listing.question, Some(Question::Keywords(_)))
            && !listing.answer.words.meaning.is_empty();
        if lacks_meaning && self.library == Library::ByMeaningToo {
            self.effects.push(Effect::Start(Timer::Pause));
        }
        // The same repository may be first again, with its match in another place.
        if is_new && first == self.previewed {
            self.request_readme();
        }
    }

    fn failed(&mut self, question: Question, problem: Message) {
        self.message = Some(problem);
        if self.stars.question.as_ref() == Some(&question) {
            // Only more rows were wanted, and they would be asked for again at once.
            self.stars.answer.has_more = false;
            return;
        }
        match question {
            // The rows of another query must not pass for this one's.
            Question::Keywords(_) => self.stars.show(question, Answer::default()),
            Question::Hybrid(_) => self.library = Library::ByKeyword,
            Question::Similar(_) | Question::Search(_) | Question::Suggest(_) => {}
        }
    }

    pub(super) fn reported(&mut self, ticket: Ticket, report: interpreter::Event) {
        let mut awaited = self.github.pending.iter_mut().chain(&mut self.stars.pending);
        let Some(pending) = awaited.find(|pending| pending.ticket == ticket) else { return };
        match report {
            interpreter::Event::Progress(progress) => pending.progress = Some(progress),
            interpreter::Event::Waiting { time, rate_limited } => {
                pending.wait = Some(Wait { seconds: time.as_secs().max(1), rate_limited });
                self.effects.push(Effect::Start(Timer::Second));
            }
            _ => {}
        }
    }

    pub(super) fn readme_arrived(
        &mut self,
        source: Source,
        name: RepoName,
        readme: Result<Option<String>, Message>,
    ) {
        if let (Source::GitHub, Ok(readme)) = (source, &readme) {
            if self.fetched.len() >= MOST_FETCHED {
                self.fetched.clear();
            }
            self.fetched.insert(name.to_string(), readme.clone());
        }
        if self.previewed == Some((source, name)) {
            self.show_readme(readme);
        }
    }

    pub(super) fn show_readme(&mut self, readme: Result<Option<String>, Message>) {
        let readme = match (readme, self.source) {
            (Ok(Some(text)), _) => Readme::Text(text),
            (Ok(None), Source::GitHub) => Readme::Missing("It has no README."),
            (Ok(None), Source::Stars) => {
                Readme::Missing("The library has no README for it; gitquarry stars readmes fetches them.")
            }
            (Err(problem), _) => {
                self.message = Some(problem);
                Readme::Missing("Its README could not be read.")
            }
        };
        let words = self.listing().answer.words.clone();
        self.preview.show(readme, &words);
    }

    pub(super) fn rang(&mut self, timer: Timer) {
        match timer {
            Timer::Pause => {
                if let Some(Question::Keywords(text)) = &self.stars.question
                    && self.stars.pending.is_none()
                {
                    self.ask(Question::Hybrid(text.clone()), self.stars.answer.rows.len());
                }
            }
            Timer::Rest => {
                if let Some((Source::GitHub, name)) = &self.previewed
                    && self.preview.is_awaited()
                {
                    self.effects.push(Effect::FetchReadme(name.clone()));
                }
            }
            Timer::Second => {
                let Some(pending) = &mut self.github.pending else { return };
                pending.wait.take_if(|wait| wait.seconds <= 1);
                if let Some(wait) = &mut pending.wait {
                    wait.seconds -= 1;
                    self.effects.push(Effect::Start(Timer::Second));
                }
            }
        }
    }
}
