//! When each request of a round is sent, and sent again.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use jiff::Timestamp;

use super::reply::Strain;
use super::request::Budget;
use super::retry::{self, MAX_REDIRECTS, MAX_TRIES, MAX_WAIT, Verdict};
use super::{Answer, Failure, Fault, Host, Reply, Request};
use crate::Round;

/// GitHub's secondary limit is 900 requests a minute to one endpoint.
const MOST_PER_MINUTE: usize = 850;
/// After this many requests in a row have used up their tries, others get one try each.
const STRUGGLING: u32 = 2;
/// After this many requests in a row have got no reply at all, no more are sent.
const UNREACHABLE: u32 = 4;

/// Carries rounds of requests through redirects, back-off and rate limits.
///
/// Call [`Self::begin`], then [`Self::poll`] until it is done, reporting each try to [`Self::handle`].
/// What it learns about limits lasts from round to round.
#[derive(Debug)]
pub struct Scheduler {
    host: Host,
    slots: Vec<Slot>,
    concurrency: usize,
    holds: Holds,
    last_minute: VecDeque<Timestamp>,
    exhausted_in_a_row: u32,
    silent_in_a_row: u32,
    /// Why nothing more is sent.
    halted: Option<Failure>,
    tally: Tally,
    /// The longest wait that is sat out.
    patience: Duration,
}

/// What a scheduler has sent so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// Every try, redirects and retries included.
    pub requests: u32,
    pub retries: u32,
    pub rate_limit_hits: u32,
}

/// Until when each of GitHub's quotas must be left alone.
#[derive(Clone, Debug, Default)]
pub struct Holds(BTreeMap<Budget, Timestamp>);

impl Holds {
    fn extend(&mut self, budget: Budget, until: Timestamp) {
        let held = self.0.entry(budget).or_insert(until);
        *held = until.max(*held);
    }
}

#[derive(Debug)]
struct Slot {
    request: Request,
    state: State,
    strain: Strain,
    redirects: u32,
}

#[derive(Debug)]
enum State {
    Ready,
    BackingOff(Timestamp),
    Sent(Timestamp),
    Answered(Answer),
}

/// Names a request of the current round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket(usize);

/// What the driver should do now.
#[derive(Debug)]
pub enum Action {
    Send(Ticket, Request),
    /// Wait for a reply, or until the pause ends if there is one.
    Wait(Option<Pause>),
    /// The round is over. These are its answers, in the order asked.
    Done(Vec<Answer>),
}

/// A time before which nothing can be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Pause {
    pub until: Timestamp,
    /// Whether a rate limit is the reason, rather than a failure.
    pub rate_limited: bool,
}

impl Scheduler {
    pub fn new(host: Host) -> Self {
        Self {
            host,
            slots: Vec::new(),
            concurrency: 1,
            holds: Holds::default(),
            last_minute: VecDeque::new(),
            exhausted_in_a_row: 0,
            silent_in_a_row: 0,
            halted: None,
            tally: Tally::default(),
            patience: MAX_WAIT,
        }
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// Fails at once, with the time to come back, rather than wait longer than `patience`.
    #[doc(hidden)]
    pub fn wait_at_most(&mut self, patience: Duration) {
        self.patience = patience.min(MAX_WAIT);
    }

    /// Trades what this scheduler knows of rate limits for what others in the process know.
    pub fn share(&mut self, common: &mut Holds) {
        self.holds.0.iter().for_each(|(&budget, &until)| common.extend(budget, until));
        self.holds.clone_from(common);
    }

    pub fn begin(&mut self, round: Round) {
        let slot = |request| Slot { request, state: State::Ready, strain: Strain::default(), redirects: 0 };
        self.slots = round.requests.into_iter().map(slot).collect();
        self.concurrency = round.concurrency.max(1);
    }

    pub fn poll(&mut self, now: Timestamp) -> Action {
        let mut pause: Option<Pause> = None;
        // A request that is backing off keeps its place, so a failing server sees no more load.
        let mut busy = self
            .slots
            .iter()
            .filter(|slot| matches!(slot.state, State::Sent(_) | State::BackingOff(_)))
            .count();
        let paced = self.last_minute.front().filter(|_| self.last_minute.len() >= MOST_PER_MINUTE);
        let paced = paced.map(|&oldest| later(oldest, Duration::from_secs(60)));
        for (index, slot) in self.slots.iter_mut().enumerate() {
            let backoff = match slot.state {
                State::Ready if busy < self.concurrency => None,
                State::BackingOff(until) => Some(until),
                _ => continue,
            };
            let hold = self.holds.0.get(&slot.request.budget).copied().max(paced);
            let too_long = hold.filter(|&until| until > later(now, self.patience));
            if let Some(failure) =
                self.halted.clone().or(too_long.map(|until| Failure::RateLimited { until }))
            {
                busy -= usize::from(backoff.is_some());
                slot.state = State::Answered(Err(failure));
            } else if let Some(until) = hold.max(backoff).filter(|&until| until > now) {
                pause = pause.into_iter().chain([Pause { until, rate_limited: hold == Some(until) }]).min();
            } else {
                slot.state = State::Sent(now);
                self.tally.requests += 1;
                self.last_minute.push_back(now);
                if self.last_minute.len() > MOST_PER_MINUTE {
                    self.last_minute.pop_front();
                }
                return Action::Send(Ticket(index), slot.request.clone());
            }
        }
        if pause.is_some() || busy > 0 {
            return Action::Wait(pause);
        }
        if self.slots.iter().any(|slot| matches!(slot.state, State::Ready)) {
            // A place came free above, after these were passed over.
            return self.poll(now);
        }
        let answers = self.slots.drain(..).filter_map(|slot| match slot.state {
            State::Answered(answer) => Some(answer),
            _ => None,
        });
        Action::Done(answers.collect())
    }

    /// Takes the result of a try. `jitter` is a random number in `0..1`.
    pub fn handle(
        &mut self,
        now: Timestamp,
        Ticket(index): Ticket,
        result: Result<Reply, Fault>,
        jitter: f64,
    ) {
        let Some(slot) = self.slots.get_mut(index) else { return };
        let State::Sent(sent_at) = slot.state else { return };
        let budget = slot.request.budget;
        let mut hold = |budget, wait| self.holds.extend(budget, later(now, wait));
        let spent = result.as_ref().ok().and_then(|reply| retry::exhausted_for(reply, now));
        let verdict = retry::judge(&self.host, &slot.request, result, slot.strain, now, jitter);
        let tried = slot.strain.errors + slot.strain.limits + 1;
        if let Some(wait) = spent.filter(|_| !matches!(verdict, Verdict::Limited { .. })) {
            hold(budget, wait);
        }
        slot.state = match verdict {
            Verdict::Accept(mut reply) => {
                (self.exhausted_in_a_row, self.silent_in_a_row) = (0, 0);
                reply.latency = now.duration_since(sent_at).try_into().unwrap_or_default();
                reply.strain = slot.strain;
                State::Answered(Ok(reply))
            }
            Verdict::Follow(path) if slot.redirects < MAX_REDIRECTS => {
                slot.redirects += 1;
                slot.request = slot.request.clone().at(path);
                State::BackingOff(now)
            }
            Verdict::Follow(_) => {
                State::Answered(Err(Failure::Redirect(format!("more than {MAX_REDIRECTS} redirects"))))
            }
            Verdict::Limited { wait, every_budget } => {
                for held in [Budget::Core, Budget::Search, Budget::Graphql] {
                    if every_budget || held == budget {
                        hold(held, wait);
                    }
                }
                slot.strain.limits += 1;
                self.tally.rate_limit_hits += 1;
                if tried < MAX_TRIES {
                    self.tally.retries += 1;
                    State::BackingOff(now)
                } else {
                    State::Answered(Err(Failure::RateLimited { until: later(now, wait) }))
                }
            }
            Verdict::Retry { tries, after, .. }
                if tried < tries && after <= self.patience && self.exhausted_in_a_row < STRUGGLING =>
            {
                slot.strain.errors += 1;
                self.tally.retries += 1;
                State::BackingOff(later(now, after))
            }
            Verdict::Retry { failure, .. } => {
                // GraphQL being down says nothing about REST.
                if !slot.request.has_fallback {
                    self.exhausted_in_a_row += 1;
                    self.silent_in_a_row =
                        if matches!(failure, Failure::Network(_)) { self.silent_in_a_row + 1 } else { 0 };
                }
                if self.silent_in_a_row >= UNREACHABLE {
                    self.halted = Some(Failure::Unreachable(failure.to_string()));
                }
                State::Answered(Err(failure))
            }
            Verdict::Fail(failure) => {
                (self.exhausted_in_a_row, self.silent_in_a_row) = (0, 0);
                State::Answered(Err(failure))
            }
        };
    }
}

fn later(time: Timestamp, wait: Duration) -> Timestamp {
    time.checked_add(wait).unwrap_or(Timestamp::MAX)
}
