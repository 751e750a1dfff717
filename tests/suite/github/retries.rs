//! Any sequence of faults, on a pretend clock.

use std::collections::BTreeMap;

use hyper::Response;
use interpreter::demo::Simulation;
use jiff::{SignedDuration, Timestamp};
use planner::github::{Fault, FaultKind};
use planner::search::{Mode, SearchOptions, SearchPlan, SearchRun};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{now, rehearse, seeded};

#[derive(Clone, Copy, Debug)]
enum Trouble {
    Status(u16),
    Network(FaultKind),
    /// The quota of this kind of request is back in so many seconds.
    Primary(i64),
    /// Every request must wait, for so many seconds if the reply says.
    Secondary(Option<i64>),
}

fn troubles() -> impl Strategy<Value = Vec<(Option<Trouble>, usize)>> {
    use FaultKind::*;
    let trouble = prop_oneof![
        select(&[200, 401, 403, 404, 500, 502, 503][..]).prop_map(Trouble::Status),
        select(&[Connect, Timeout, Dropped, Dropped, Certificate][..]).prop_map(Trouble::Network),
        (0..200i64).prop_map(Trouble::Primary),
        prop::option::of(0..200i64).prop_map(Trouble::Secondary),
    ];
    prop::collection::vec((prop::option::of(trouble), 1..8usize), 0..12)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_run_ends_and_keeps_to_its_waits_and_its_tries(
        troubles in troubles(), concurrency in 1..4usize, arrival: u64,
    ) {
        search_through(troubles, concurrency, arrival);
    }
}

fn search_through(troubles: Vec<(Option<Trouble>, usize)>, concurrency: usize, arrival: u64) {
    let options = with!(
        SearchOptions::default(),
        query = "a".into(),
        mode = Some(Mode::Discover),
        explain = true,
        limit = Some(4),
        concurrency = Some(concurrency)
    );
    let simulation = Simulation::new(1, 20, 0, now());
    let mut troubles = troubles.into_iter().flat_map(|(trouble, times)| std::iter::repeat_n(trouble, times));
    // Each is a kind of request, or none for all; when it was imposed; and when it ends.
    let mut waits: Vec<(Option<usize>, Timestamp, Timestamp)> = Vec::new();
    let (mut tries, mut last) = (BTreeMap::new(), now());
    let run = SearchRun::new(SearchPlan::new(options, now()).unwrap());
    let _ = rehearse(run, arrival, |clock, request| {
        let kind = ["/search/", "/graphql", ""].iter().position(|part| request.uri().path().contains(part));
        for &(held, since, until) in waits.iter().filter(|(held, ..)| held.is_none() || *held == kind) {
            // A request may leave while the reply that imposes a wait is still on its way.
            assert!(
                clock >= until || clock == since && concurrency > 1,
                "{held:?} was held until {until}, at {clock}"
            );
        }
        assert!(clock.duration_since(std::mem::replace(&mut last, clock)).as_secs() <= 150);
        let count = tries.entry((request.uri().to_string(), request.body().clone())).or_insert(0);
        *count += 1;
        assert!(*count <= 5, "{request:?}");

        let mut hold = |kind, seconds| waits.push((kind, clock, clock + SignedDuration::from_secs(seconds)));
        let refusal = Response::builder().status(403);
        let (response, message) = match troubles.next().flatten() {
            None => return Ok(simulation.answer(&request)),
            Some(Trouble::Network(kind)) => return Err(Fault { kind, detail: String::new() }),
            Some(Trouble::Status(status)) => (refusal.status(status), "no"),
            Some(Trouble::Primary(seconds)) => {
                hold(kind, seconds);
                let spent = refusal
                    .header("x-ratelimit-remaining", 0)
                    .header("date", "Thu, 01 Jan 1970 00:00:00 GMT");
                (spent.header("x-ratelimit-reset", seconds), "API rate limit exceeded")
            }
            Some(Trouble::Secondary(seconds)) => {
                hold(None, seconds.unwrap_or(60));
                (
                    seconds
                        .into_iter()
                        .fold(refusal, |refusal, seconds| refusal.header("retry-after", seconds)),
                    "a secondary rate limit",
                )
            }
        };
        Ok(response.body(serde_json::json!({"message": message}).to_string().into()).unwrap())
    });
}
