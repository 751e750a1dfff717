//! Answers a run's requests from a recording, on the recording's own clock.

use http::Response;
use jiff::Timestamp;

use super::{Asked, Exchange, Outcome, Recording, Timing};
use crate::github::{Action, Answer, Fault, Holds, Host, Pause, Request, Scheduler, Ticket, Token};
use crate::inside::Download;

/// A reply that a run needs and the recording lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Missing {
    /// The recorded run did not make this request, or not as often.
    #[error("the recording has no reply to {0}")]
    Reply(Asked),
    /// The recorded run met its limit before the end of this archive.
    #[error("the recording has only the start of the reply to {0}")]
    Rest(Asked),
}

/// A recording that is being played. Each of its exchanges answers one try.
#[derive(Debug)]
pub struct Replay {
    host: Host,
    /// In the order in which they ended.
    unused: Vec<Exchange>,
    clock: Timestamp,
    holds: Holds,
    first_missing: Option<Missing>,
}

/// A try whose result is known, but not due yet.
struct Flight {
    ticket: Ticket,
    timing: Timing,
    result: Result<Response<Vec<u8>>, Fault>,
}

impl Replay {
    /// Stands at the start of `recording`.
    pub fn new(Recording { time, host, exchanges }: Recording) -> Self {
        // The recording's own time may have been pinned to any moment.
        let clock = exchanges.iter().map(|exchange| exchange.timing.sent).min().unwrap_or(time);
        Self { host, unused: exchanges, clock, holds: Holds::default(), first_missing: None }
    }

    /// The first reply that was needed in vain.
    pub fn first_missing(&self) -> Option<&Missing> {
        self.first_missing.as_ref()
    }

    /// Carries the round that `scheduler` has begun to its end, at once. The body of a successful reply goes
    /// to `download`, if there is one.
    pub fn play(
        &mut self,
        scheduler: &mut Scheduler,
        token: &Token,
        mut download: Option<&mut Download>,
    ) -> Vec<Answer> {
        // The time that the recorded run spent between its rounds.
        if let Some(next) = self.unused.iter().map(|exchange| exchange.timing.sent).min() {
            self.clock = self.clock.max(next);
        }
        let mut flights: Vec<Flight> = Vec::new();
        loop {
            scheduler.share(&mut self.holds);
            match scheduler.poll(self.clock) {
                Action::Done(answers) => return answers,
                Action::Send(ticket, request) => {
                    let (timing, result) = self.answer(&request, token, download.as_deref_mut());
                    // Latest first, so that the next to end is the one that `pop` gives.
                    let place = flights.partition_point(|flight| flight.timing.ended > timing.ended);
                    flights.insert(place, Flight { ticket, timing, result });
                }
                Action::Wait(Some(pause)) if self.ends_first(pause, flights.last()) => {
                    self.clock = pause.until
                }
                Action::Wait(_) => {
                    let Some(Flight { ticket, timing, result }) = flights.pop() else { return Vec::new() };
                    self.clock = self.clock.max(timing.ended);
                    scheduler.handle(self.clock, ticket, result.map(Into::into), timing.jitter_fraction());
                }
            }
        }
    }

    /// Whether the recorded run woke from `pause` and sent something before the `next` result came.
    fn ends_first(&self, pause: Pause, next: Option<&Flight>) -> bool {
        next.is_none_or(|flight| {
            let between = pause.until..flight.timing.ended;
            self.unused.iter().any(|exchange| between.contains(&exchange.timing.sent))
        })
    }

    fn answer(
        &mut self,
        request: &Request,
        token: &Token,
        download: Option<&mut Download>,
    ) -> (Timing, Result<Response<Vec<u8>>, Fault>) {
        let at_once = Timing { sent: self.clock, ended: self.clock, jitter: 0 };
        let asked = match request.to_http(&self.host, token) {
            Ok(request) => Asked::of(&request),
            Err(error) => return (at_once, Err(Fault::unusable(&error))),
        };
        let place = self.unused.iter().position(|exchange| exchange.request == asked);
        let recorded = place.map(|place| self.unused.remove(place));
        let Some((exchange, mut result)) =
            recorded.and_then(|exchange| exchange.outcome.restore().map(|result| (exchange, result)))
        else {
            return (at_once, Err(self.lack(Missing::Reply(asked))));
        };
        if let (Ok(response), Some(download)) = (&mut result, download)
            && response.status().is_success()
        {
            download.restart();
            let wants_more = download.feed(&std::mem::take(response.body_mut())).is_continue();
            if wants_more && matches!(exchange.outcome, Outcome::Reply { partial: true, .. }) {
                result = Err(self.lack(Missing::Rest(asked)));
            }
        }
        (exchange.timing, result)
    }

    fn lack(&mut self, missing: Missing) -> Fault {
        let fault = Fault::unusable(&missing);
        self.first_missing.get_or_insert(missing);
        fault
    }
}
