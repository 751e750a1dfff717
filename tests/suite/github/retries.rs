//! Any sequence of faults, on a pretend clock.

use std::collections::BTreeMap;

use hyper::Response;
use interpreter::demo::Simulation;
use jiff::{SignedDuration, Timestamp};
use planner::github::{Failure, Fault, FaultKind};
use planner::search::{Mode, Outcome, SearchOptions, SearchPlan, SearchRun};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{Request, now, rehearse, seeded};

#[derive(Clone, Copy, Debug)]
enum Trouble {
    Status(u16),
    Network(FaultKind),
    /// The quota of this kind of request is back in so many seconds.
    Primary(i64),
    /// Every request must wait, for so many seconds if the reply says.
    Secondary(Option<i64>),
}

impl Trouble {
    /// Whether `failure` is what this trouble amounts to when it lasts.
    fn explains(self, failure: &Failure) -> bool {
        match (self, failure) {
            (Self::Status(200), Failure::Malformed { .. })
            | (Self::Status(401), Failure::Unauthorized(_))
            | (Self::Status(404), Failure::NotFound)
            | (Self::Primary(_) | Self::Secondary(_), Failure::RateLimited { .. }) => true,
            (Self::Status(sent), Failure::Forbidden { status, .. } | Failure::Status { status, .. }) => {
                sent == *status
            }
            (Self::Network(kind), Failure::Network(fault)) => kind == fault.kind,
            _ => false,
        }
    }
}

fn any_troubles() -> impl Strategy<Value = Vec<Option<Trouble>>> {
    use FaultKind::*;
    let trouble = prop_oneof![
        select(&[200, 401, 403, 404, 500, 502, 503][..]).prop_map(Trouble::Status),
        select(&[Connect, Timeout, Dropped, Dropped, Certificate][..]).prop_map(Trouble::Network),
        (0..200i64).prop_map(Trouble::Primary),
        prop::option::of(0..200i64).prop_map(Trouble::Secondary),
    ];
    prop::collection::vec((prop::option::of(trouble), 1..8usize), 0..12).prop_map(|spells| {
        spells.into_iter().flat_map(|(trouble, times)| std::iter::repeat_n(trouble, times)).collect()
    })
}

/// Up to four troubles that pass, which five tries must outlast wherever they fall.
fn brief_troubles() -> impl Strategy<Value = Vec<Option<Trouble>>> {
    let trouble = prop_oneof![
        select(&[500, 502, 503][..]).prop_map(Trouble::Status),
        Just(Trouble::Network(FaultKind::Dropped)),
        (0..140i64).prop_map(Trouble::Primary),
        (0..140i64).prop_map(|seconds| Trouble::Secondary(Some(seconds))),
    ];
    prop::collection::vec((0..4usize, trouble), 0..=4).prop_map(|troubles| {
        troubles
            .into_iter()
            .flat_map(|(calm, trouble)| std::iter::repeat_n(None, calm).chain([Some(trouble)]))
            .collect()
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_run_keeps_to_its_waits_and_its_tries_and_owns_up_to_what_it_lacks(
        troubles in any_troubles(), concurrency in 1..4usize, arrival: u64,
    ) {
        let calm = search_through(&[], concurrency, arrival).unwrap();
        match search_through(&troubles, concurrency, arrival) {
            Ok(outcome) => prop_assert!(rows(&outcome) == rows(&calm) || !outcome.warnings.is_empty()),
            // Only the first search can fail a run, and so by the last trouble that it met.
            Err(failure) => {
                let mut met = troubles.iter().map_while(|trouble| *trouble).take(5);
                prop_assert!(met.any(|trouble| trouble.explains(&failure)), "{failure:?}");
            }
        }
    }

    #[test]
    fn brief_troubles_change_nothing_in_the_result(
        troubles in brief_troubles(), concurrency in 1..4usize, arrival: u64,
    ) {
        let calm = search_through(&[], concurrency, arrival).unwrap();
        prop_assert_eq!(rows(&search_through(&troubles, concurrency, arrival).unwrap()), rows(&calm));
    }
}

/// What a user would see of each row.
fn rows(outcome: &Outcome) -> Vec<String> {
    assert_eq!(outcome.items.len(), 4);
    let rows = outcome.items.iter().map(|found| {
        let score = found.explain.as_ref().map(|explain| explain.blended);
        format!("{} {score:?} {:?} {:?}", found.repo.full_name, found.latest_release, found.contributor_count)
    });
    rows.collect()
}

/// A discover search, whose tries meet `troubles` in turn.
fn search_through(
    troubles: &[Option<Trouble>],
    concurrency: usize,
    arrival: u64,
) -> Result<Outcome, Failure> {
    let options = with!(
        SearchOptions::default(),
        query = "a".into(),
        mode = Some(Mode::Discover),
        explain = true,
        limit = Some(4),
        concurrency = Some(concurrency)
    );
    let simulation = Simulation::new(1, 20, 0, now());
    let mut troubles = troubles.iter();
    let mut referee = Referee { concurrency, waits: Vec::new(), tries: BTreeMap::new(), last: now() };
    rehearse(SearchRun::new(SearchPlan::new(options, now()).unwrap()), arrival, |clock, request| {
        referee.check(clock, &request);
        match troubles.next() {
            Some(&Some(trouble)) => referee.inflict(trouble, clock, &request),
            _ => Ok(simulation.answer(&request)),
        }
    })
}

/// Imposes waits, and holds the client to them.
struct Referee {
    concurrency: usize,
    waits: Vec<Wait>,
    /// By URL and body.
    tries: BTreeMap<(String, String), u32>,
    last: Timestamp,
}

struct Wait {
    /// `None` is all of them.
    quota: Option<&'static str>,
    since: Timestamp,
    until: Timestamp,
}

fn quota_of(request: &Request) -> &'static str {
    ["search", "graphql"]
        .into_iter()
        .find(|name| request.uri().path().contains(&format!("/{name}")))
        .unwrap_or("core")
}

impl Referee {
    fn check(&mut self, clock: Timestamp, request: &Request) {
        for wait in self.waits.iter().filter(|wait| wait.quota.is_none_or(|quota| quota == quota_of(request)))
        {
            // A request may leave while the reply that imposes a wait is still on its way.
            let has_crossed = clock == wait.since && self.concurrency > 1;
            assert!(
                clock >= wait.until || has_crossed,
                "{:?} was held until {}, at {clock}",
                wait.quota,
                wait.until
            );
        }
        assert!(clock.duration_since(self.last).as_secs() <= 150);
        self.last = clock;
        let tries = self.tries.entry((request.uri().to_string(), request.body().clone())).or_insert(0);
        *tries += 1;
        assert!(*tries <= 5, "{request:?}");
    }

    fn inflict(
        &mut self,
        trouble: Trouble,
        clock: Timestamp,
        request: &Request,
    ) -> Result<Response<Vec<u8>>, Fault> {
        let mut hold = |quota, seconds| {
            self.waits.push(Wait { quota, since: clock, until: clock + SignedDuration::from_secs(seconds) });
        };
        let refusal = Response::builder().status(403);
        let (response, message) = match trouble {
            Trouble::Network(kind) => return Err(Fault { kind, detail: String::new() }),
            Trouble::Status(status) => (refusal.status(status), "no"),
            Trouble::Primary(seconds) => {
                hold(Some(quota_of(request)), seconds);
                let spent = refusal.header("x-ratelimit-remaining", 0).header("x-ratelimit-reset", seconds);
                (spent.header("date", "Thu, 01 Jan 1970 00:00:00 GMT"), "API rate limit exceeded")
            }
            Trouble::Secondary(Some(seconds)) => {
                hold(None, seconds);
                (refusal.header("retry-after", seconds), "a secondary rate limit")
            }
            Trouble::Secondary(None) => {
                hold(None, 60);
                (refusal, "a secondary rate limit")
            }
        };
        Ok(response.body(serde_json::json!({"message": message}).to_string().into()).unwrap())
    }
}
