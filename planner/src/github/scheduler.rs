//! When each request of a round is sent, and sent again.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use jiff::Timestamp;

use super::reply::Strain;
use super::request::Budget;
use super::retry::{self, MAX_TRIES, MAX_WAIT, Verdict};
use super::standing::{Quota, Standing};
use super::{Answer, Failure, Fault, Host, MAX_REDIRECTS, Reply, Request};
use crate::Round;

const MINUTE: Duration = Duration::from_secs(60);
/// GitHub's secondary limit is 900 requests a minute to one endpoint.
const MOST_PER_MINUTE: usize = 850;
/// After this many requests in a row have used up their tries, others get one try each.
const STRUGGLING: u32 = 2;
/// After this many requests in a row have got no reply at all, no more are sent.
const UNREACHABLE: u32 = 4;

/// Carries rounds of requests through redirects, back-off and rate limits.
///
/// Call [`Self::begin`], then [`Self::poll`] until it is done, reporting each try to [`Self::handle`].
/// What it learns about the host and the token lasts from round to round.
#[derive(Debug)]
pub struct Scheduler {
    host: Host,
    slots: Vec<Slot>,
    concurrency: usize,
    holds: Holds,
    /// When each of the last [`MOST_PER_MINUTE`] tries was sent.
    recent: VecDeque<Timestamp>,
    streak: Streak,
    /// Why nothing more is sent.
    halted: Option<Failure>,
    /// Whether the host is still taken to know our version of the API.
    names_version: bool,
    standing: Standing,
    tally: Tally,
    /// How long one request may be kept waiting in all, if its caller is in a hurry.
    patience: Option<Duration>,
}

/// What a scheduler has sent so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Tally {
    /// Every try, redirects and retries included.
    pub requests: u32,
    /// The tries that were made because an earlier one failed.
    pub retries: u32,
    /// The tries that met a rate limit.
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

    fn until(&self, budget: Budget) -> Option<Timestamp> {
        self.0.get(&budget).copied()
    }
}

/// How many requests in a row have failed in a way that says the host is unwell.
#[derive(Debug, Default)]
struct Streak {
    exhausted: u32,
    silent: u32,
}

#[derive(Debug)]
struct Slot {
    request: Request,
    state: State,
    strain: Strain,
    redirects: u32,
    /// Why the token was refused, while the request is being tried without it.
    refusal: Option<Failure>,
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
    /// Send this, and report the result under its ticket.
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
    /// When to poll again.
    pub until: Timestamp,
    /// Whether a rate limit is the reason, rather than a failure.
    pub rate_limited: bool,
}

/// What is to become of a request whose turn it is.
enum Clearance {
    Go,
    Wait(Pause),
    Abandon(Failure),
}

impl Scheduler {
    /// A scheduler that knows nothing yet of `host`.
    pub fn new(host: Host) -> Self {
        Self {
            host,
            slots: Vec::new(),
            concurrency: 1,
            holds: Holds::default(),
            recent: VecDeque::new(),
            streak: Streak::default(),
            halted: None,
            names_version: true,
            standing: Standing::default(),
            tally: Tally::default(),
            patience: None,
        }
    }

    /// What has been sent, over all rounds.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// What is left of each quota that a reply has told of.
    #[doc(hidden)]
    pub fn quota(&self) -> Vec<Quota> {
        self.standing.quotas.values().copied().collect()
    }

    /// When the token stops working, if a reply has said.
    #[doc(hidden)]
    pub fn token_expiry(&self) -> Option<Timestamp> {
        self.standing.expiry
    }

    /// Fails at once, with the time to come back, rather than wait longer than `patience`.
    #[doc(hidden)]
    pub fn wait_at_most(&mut self, patience: Duration) {
        self.patience = Some(patience.min(MAX_WAIT));
    }

    /// Trades what this scheduler knows of rate limits for what others in the process know.
    pub fn share(&mut self, common: &mut Holds) {
        for (&budget, &until) in &self.holds.0 {
            common.extend(budget, until);
        }
        self.holds.clone_from(common);
    }

    /// Starts on `round`, in place of any that is unfinished.
    pub fn begin(&mut self, round: Round) {
        let slot = |request| Slot {
            request,
            state: State::Ready,
            strain: Strain::default(),
            redirects: 0,
            refusal: None,
        };
        self.slots = round.requests.into_iter().map(slot).collect();
        self.concurrency = round.concurrency.max(1);
    }

    /// Says what to do at `now`.
    pub fn poll(&mut self, now: Timestamp) -> Action {
        let in_flight = self.count(|state| matches!(state, State::Sent(_)));
        if in_flight >= self.concurrency {
            return Action::Wait(None);
        }
        // A request that is backing off keeps its place, so a failing server sees no more load.
        let mut places_taken = in_flight + self.count(|state| matches!(state, State::BackingOff(_)));
        let mut pauses = Vec::new();
        for index in 0..self.slots.len() {
            let backoff = match self.slots[index].state {
                State::Ready if places_taken < self.concurrency => None,
                State::BackingOff(until) => Some(until),
                _ => continue,
            };
            match self.clearance(&self.slots[index], backoff, now) {
                Clearance::Go => return self.send(index, now),
                Clearance::Wait(pause) => pauses.push(pause),
                Clearance::Abandon(failure) => {
                    places_taken -= usize::from(backoff.is_some());
                    self.slots[index].state = State::Answered(Err(failure));
                }
            }
        }
        if places_taken > 0 || !pauses.is_empty() {
            return Action::Wait(pauses.into_iter().min());
        }
        if self.count(|state| matches!(state, State::Ready)) > 0 {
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
        let Some(slot) = self.slots.get(index) else { return };
        let State::Sent(sent_at) = slot.state else { return };
        let budget = if slot.refusal.is_some() { Budget::Anonymous } else { slot.request.budget };
        let mut spent_for = None;
        let result = result.map(|mut reply| {
            self.standing.note(budget, &reply);
            spent_for = retry::exhausted_for(&reply, now);
            reply.latency = now.duration_since(sent_at).try_into().unwrap_or_default();
            reply.strain = slot.strain;
            reply
        });
        let verdict = retry::judge(&self.host, &slot.request, result, slot.strain, now, jitter);
        // A reply that refuses says for itself how long to wait.
        if let Some(wait) = spent_for.filter(|_| !matches!(verdict, Verdict::Limited { .. })) {
            self.holds.extend(budget, later(now, wait));
        }
        self.slots[index].state = match slot.refusal.clone() {
            Some(refusal) => self.obey_without_token(index, verdict, refusal, now),
            None => self.obey(index, verdict, now),
        };
    }

    fn longest_wait(&self) -> Duration {
        self.patience.unwrap_or(MAX_WAIT)
    }

    fn count(&self, is_meant: impl Fn(&State) -> bool) -> usize {
        self.slots.iter().filter(|slot| is_meant(&slot.state)).count()
    }

    fn clearance(&self, slot: &Slot, backoff: Option<Timestamp>, now: Timestamp) -> Clearance {
        if let Some(failure) = &self.halted {
            return Clearance::Abandon(failure.clone());
        }
        if let Some(refusal) = &slot.refusal
            && self.holds.until(Budget::Anonymous) > Some(now)
        {
            return Clearance::Abandon(refusal.clone());
        }
        let hold = self.holds.until(slot.request.budget).max(self.paced_until());
        if let Some(until) = hold.filter(|&until| until > later(now, self.longest_wait())) {
            return Clearance::Abandon(Failure::RateLimited { until });
        }
        match hold.max(backoff) {
            Some(until) if until > now => Clearance::Wait(Pause { until, rate_limited: hold == Some(until) }),
            _ => Clearance::Go,
        }
    }

    /// When another try would keep within [`MOST_PER_MINUTE`].
    fn paced_until(&self) -> Option<Timestamp> {
        let oldest = self.recent.front().filter(|_| self.recent.len() >= MOST_PER_MINUTE)?;
        Some(later(*oldest, MINUTE))
    }

    fn send(&mut self, index: usize, now: Timestamp) -> Action {
        self.tally.requests += 1;
        self.recent.push_back(now);
        if self.recent.len() > MOST_PER_MINUTE {
            self.recent.pop_front();
        }
        let slot = &mut self.slots[index];
        slot.state = State::Sent(now);
        slot.request.names_version = self.names_version;
        slot.request.carries_token = slot.refusal.is_none();
        Action::Send(Ticket(index), slot.request.clone())
    }

    /// The next state of the slot at `index`, whose try got `verdict`.
    fn obey(&mut self, index: usize, verdict: Verdict, now: Timestamp) -> State {
        let longest_wait = self.longest_wait();
        let slot = &mut self.slots[index];
        let tried = slot.strain.errors + slot.strain.limits + 1;
        match verdict {
            Verdict::Accept(reply) => self.settle(Ok(reply)),
            Verdict::Follow(path) if slot.redirects < MAX_REDIRECTS => {
                slot.redirects += 1;
                slot.request = slot.request.clone().at(path);
                State::BackingOff(now)
            }
            Verdict::Follow(_) => {
                self.settle(Err(Failure::Redirect(format!("more than {MAX_REDIRECTS} redirects"))))
            }
            Verdict::Limited { wait, every_budget } => {
                slot.strain.limits += 1;
                let budget = slot.request.budget;
                let until = later(now, wait);
                let in_all = wait.saturating_mul(slot.strain.limits);
                let is_too_long = self.patience.is_some_and(|patience| in_all > patience);
                self.heed_limit(budget, every_budget, until);
                if tried < MAX_TRIES && !is_too_long {
                    self.retry_at(now)
                } else {
                    State::Answered(Err(Failure::RateLimited { until }))
                }
            }
            Verdict::Retry { tries, after, .. }
                if tried < tries && after <= longest_wait && self.streak.exhausted < STRUGGLING =>
            {
                slot.strain.errors += 1;
                self.retry_at(later(now, after))
            }
            // GraphQL being down says nothing about REST.
            Verdict::Retry { failure, .. } if slot.request.has_fallback => State::Answered(Err(failure)),
            Verdict::Retry { failure, .. } => self.exhaust(failure),
            Verdict::DropVersion(_) if tried < MAX_TRIES => {
                slot.strain.errors += 1;
                self.names_version = false;
                self.retry_at(now)
            }
            Verdict::DropToken(refusal) if tried < MAX_TRIES => {
                slot.refusal = Some(refusal);
                State::BackingOff(now)
            }
            Verdict::DropVersion(failure) | Verdict::DropToken(failure) | Verdict::Fail(failure) => {
                self.settle(Err(failure))
            }
        }
    }

    /// The same for the one try that is made without the token. Its troubles are not the token's.
    fn obey_without_token(
        &mut self,
        index: usize,
        verdict: Verdict,
        refusal: Failure,
        now: Timestamp,
    ) -> State {
        match verdict {
            Verdict::Accept(_) | Verdict::Follow(_) => self.obey(index, verdict, now),
            // A repository may lack a README or a release. If it is itself not found, it is not public.
            Verdict::Fail(Failure::NotFound) if self.slots[index].request.is_under_a_repository() => {
                self.settle(Err(Failure::NotFound))
            }
            Verdict::Limited { wait, .. } => {
                self.holds.extend(Budget::Anonymous, later(now, wait.max(MINUTE)));
                self.settle(Err(refusal))
            }
            Verdict::Retry { .. } | Verdict::DropVersion(_) | Verdict::DropToken(_) | Verdict::Fail(_) => {
                self.settle(Err(refusal))
            }
        }
    }

    fn heed_limit(&mut self, budget: Budget, every_budget: bool, until: Timestamp) {
        self.tally.rate_limit_hits += 1;
        self.holds.extend(budget, until);
        if every_budget {
            for budget in Budget::OF_A_TOKEN {
                self.holds.extend(budget, until);
            }
            // Sending the rest of the round together again would earn the same answer.
            self.concurrency = 1;
        }
    }

    fn retry_at(&mut self, time: Timestamp) -> State {
        self.tally.retries += 1;
        State::BackingOff(time)
    }

    /// Ends a request with an answer that shows the host to be well.
    fn settle(&mut self, answer: Answer) -> State {
        self.streak = Streak::default();
        State::Answered(answer)
    }

    /// Ends a request that has used up its tries.
    fn exhaust(&mut self, failure: Failure) -> State {
        self.streak.exhausted += 1;
        self.streak.silent = if matches!(failure, Failure::Network(_)) { self.streak.silent + 1 } else { 0 };
        if self.streak.silent >= UNREACHABLE {
            self.halted = Some(Failure::Unreachable(failure.to_string()));
        }
        State::Answered(Err(failure))
    }
}

fn later(time: Timestamp, wait: Duration) -> Timestamp {
    time.checked_add(wait).unwrap_or(Timestamp::MAX)
}

#[cfg(test)]
mod tests;
