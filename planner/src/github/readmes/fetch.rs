//! The run that takes many READMEs through their hunts and errands.

use std::collections::VecDeque;

use super::errand::Errand;
use super::hunt::{Hunt, Turn};
use super::{Fetched, Readme, Wanted};
use crate::github::throttle::Throttle;
use crate::github::{Answer, Batching, Failure, Request, api, only};
use crate::{Next, Phase, Round, Run};

/// A batch stops growing once it is known to bring this many bytes of text.
const BATCH_BYTES: usize = 1_500_000;
/// So many failures in a row are an outage, on which no more of the quota is spent.
const OUTAGE: usize = 2 * Throttle::WINDOW;

/// The run that fetches READMEs. Results pile up until they are taken, so they can be saved as it goes.
/// It ends with a failure when nothing more can be fetched, or when nothing could be.
#[derive(Debug)]
pub struct ReadmeFetch {
    purpose: Purpose,
    hunts: VecDeque<Hunt>,
    /// Hunts that have begun. They go first, so that an interruption wastes little.
    begun: Vec<Hunt>,
    errands: VecDeque<Errand>,
    asked: Asked,
    fetched: Vec<Fetched>,
    batching: Batching,
    throttle: Throttle,
    has_succeeded: bool,
    /// The failures since the last success that could be an outage.
    doubts: Vec<Failure>,
    stopped: Option<Failure>,
    total: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    /// The results replace stored ones, so a 404 needs proof.
    Library,
    /// The results are shown once. The requests must not depend on timing, so that a replay repeats them.
    Search,
}

#[derive(Debug, Default)]
enum Asked {
    #[default]
    Nothing,
    Batch(Vec<Hunt>),
    Window(Vec<Errand>),
}

impl ReadmeFetch {
    /// `concurrency` caps the REST requests in flight. Without it, their number adapts.
    pub fn new(wanted: Vec<Wanted>, concurrency: Option<usize>) -> Self {
        let total = wanted.len();
        let (with_ids, without): (Vec<_>, Vec<_>) =
            wanted.into_iter().partition(|wanted| wanted.node_id.is_some());
        Self {
            purpose: Purpose::Library,
            hunts: with_ids.into_iter().map(Hunt::new).collect(),
            begun: Vec::new(),
            errands: without.into_iter().map(Errand::new).collect(),
            asked: Asked::Nothing,
            fetched: Vec::new(),
            batching: Batching::cautious(),
            throttle: Throttle::new(concurrency),
            has_succeeded: false,
            doubts: Vec::new(),
            stopped: None,
            total,
        }
    }

    /// Continues a search, which may know already that GraphQL is of no use.
    pub(crate) fn for_search(wanted: Vec<Wanted>, concurrency: usize, batching: Batching) -> Self {
        Self { purpose: Purpose::Search, batching, ..Self::new(wanted, Some(concurrency)) }
    }

    /// The results since the last call.
    pub fn take(&mut self) -> Vec<Fetched> {
        std::mem::take(&mut self.fetched)
    }

    /// Why READMEs are fetched one by one, once they are.
    pub fn fallback(&self) -> Option<&Failure> {
        self.batching.given_up()
    }

    fn absorb_batch(&mut self, hunts: Vec<Hunt>, answer: Answer) {
        let latency = answer.as_ref().map(|reply| reply.latency).unwrap_or_default();
        let Some(batch) = self.batching.note(api::read_objects(answer, hunts.len()), hunts.len()) else {
            return put_first(&mut self.hunts, hunts);
        };
        if self.purpose == Purpose::Library {
            self.batching.pace(hunts.len(), latency);
        }
        for (mut hunt, objects) in hunts.into_iter().zip(batch.results) {
            match objects.map_or(Turn::Stuck, |objects| hunt.learn(&objects)) {
                Turn::Continue => self.begun.push(hunt),
                Turn::Found(readme) => self.finish(hunt.wanted, readme),
                Turn::Stuck => self.errands.push_back(Errand::new(hunt.wanted)),
            }
        }
    }

    fn absorb_window(&mut self, errands: Vec<Errand>, answers: Vec<Answer>) {
        self.throttle.adjust(&answers);
        let mut unfinished = Vec::new();
        for (mut errand, answer) in errands.into_iter().zip(answers) {
            match errand.learn(answer) {
                Some(Readme::Failed(failure)) if failure.stops_everything() => self.stopped = Some(failure),
                Some(readme) => self.finish(errand.wanted, readme),
                None if errand.found_nothing() && self.purpose == Purpose::Search => {
                    self.finish(errand.wanted, Readme::Missing);
                }
                None => unfinished.push(errand),
            }
        }
        put_first(&mut self.errands, unfinished);
        if self.stopped.is_none() && self.doubts.len() >= OUTAGE {
            self.stopped = self.doubts.pop();
        }
    }

    fn finish(&mut self, mut wanted: Wanted, readme: Readme) {
        match &readme {
            Readme::Failed(failure) if failure.is_about_one_repository() => {}
            Readme::Failed(failure) => self.doubts.push(failure.clone()),
            Readme::Text(..) | Readme::Unchanged | Readme::Missing => {
                self.has_succeeded = true;
                self.doubts.clear();
            }
        }
        if readme == Readme::Missing {
            wanted.have = wanted.have.of_nothing();
        }
        self.fetched.push((wanted, readme));
    }

    fn ask_batch(&mut self) -> Option<Vec<Request>> {
        let Some(size) = self.batching.size() else {
            let hunts = self.begun.drain(..).chain(self.hunts.drain(..));
            self.errands.extend(hunts.map(|hunt| Errand::new(hunt.wanted)));
            return None;
        };
        // The repositories of a failed batch keep their place until its culprit is found. A search may
        // bring suspects from its own look-ups, which are never asked about here.
        if !self.batching.has_suspects() || self.hunts.is_empty() {
            put_first(&mut self.hunts, std::mem::take(&mut self.begun));
        }
        let mut batch = Vec::new();
        let mut bytes = 0_usize;
        while batch.len() < size
            && bytes < BATCH_BYTES
            && let Some(hunt) = self.hunts.pop_front()
        {
            bytes = bytes.saturating_add(hunt.expected_bytes());
            batch.push(hunt);
        }
        if batch.is_empty() {
            return None;
        }
        let request = api::objects(&batch.iter().map(Hunt::question).collect::<Vec<_>>());
        self.asked = Asked::Batch(batch);
        Some(vec![request])
    }

    fn ask_window(&mut self) -> Option<Vec<Request>> {
        if self.errands.is_empty() {
            return None;
        }
        let window: Vec<Errand> = self.errands.drain(..Throttle::WINDOW.min(self.errands.len())).collect();
        let requests = window.iter().map(Errand::request).collect();
        self.asked = Asked::Window(window);
        Some(requests)
    }

    fn conclude(&mut self) -> Result<(), Failure> {
        match self.doubts.pop() {
            Some(failure) if !self.has_succeeded && self.purpose == Purpose::Library => Err(failure),
            _ => Ok(()),
        }
    }
}

impl Run for ReadmeFetch {
    type Output = Result<(), Failure>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        match std::mem::take(&mut self.asked) {
            Asked::Nothing => {}
            Asked::Batch(hunts) => self.absorb_batch(hunts, only(answers)),
            Asked::Window(errands) => self.absorb_window(errands, answers),
        }
        if let Some(failure) = self.stopped.take() {
            return Next::Done(Err(failure));
        }
        let phase = match self.purpose {
            Purpose::Library => Phase::Readmes,
            Purpose::Search => Phase::Readme,
        };
        let left = self.hunts.len() + self.begun.len() + self.errands.len();
        let progress = phase.at(self.total - left, Some(self.total));
        match self.ask_batch().or_else(|| self.ask_window()) {
            Some(requests) => {
                Next::Send(Round { requests, concurrency: self.throttle.concurrency, progress })
            }
            None => Next::Done(self.conclude()),
        }
    }
}

fn put_first<T>(queue: &mut VecDeque<T>, items: Vec<T>) {
    for item in items.into_iter().rev() {
        queue.push_front(item);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::github::fixtures::{folder, reply};
    use crate::github::{ReadmeVersion, RepoName};

    #[test]
    fn a_time_out_before_the_fetch_began_costs_no_readme() {
        let mut batching = Batching::new();
        batching.note::<()>(Err(Failure::Overloaded(String::new())), 40);
        let name = RepoName::parse("a/b").unwrap();
        let wanted = Wanted { key: 1, name, node_id: Some("R".into()), have: ReadmeVersion::default() };
        let mut fetch = ReadmeFetch::for_search(vec![wanted], 1, batching);

        let wrong_guess = json!({"o0": null, "o1": null});
        let root = json!({"o0": {"oid": "root", "entries": folder(&["README.rst"])["entries"]}});
        let file = json!({"o0": {"oid": "1", "text": "Found"}});
        let mut next = fetch.advance(Vec::new());
        for objects in [wrong_guess, root, file] {
            assert!(matches!(next, Next::Send(_)), "it ended before {objects}");
            next = fetch.advance(vec![Ok(reply(200, &[], json!({"data": {"r0": objects}})))]);
        }
        assert!(matches!(next, Next::Done(Ok(()))));
        assert!(matches!(&fetch.take()[..], [(_, Readme::Text(text, _))] if text == "Found"));
    }
}
