//! A replay equals the recorded run, whatever went wrong in it.

use std::sync::Mutex;

use hyper::Response;
use interpreter::demo::Simulation;
use interpreter::github::{Client, Player, Recorder, Transport};
use planner::github::{Fault, FaultKind, Host, Token};
use planner::search::{Depth, Mode, SearchOptions, SearchPlan, SearchRun};
use proptest::prelude::*;
use tokio::time::Instant;

use crate::support::{now, seeded};

/// One of the ways in which a try can go wrong, or `None` for a number past them.
fn mishap(number: u8) -> Option<Result<Response<Vec<u8>>, Fault>> {
    let reply = |status, header: (&str, &str), body: &str| {
        Ok(Response::builder().status(status).header(header.0, header.1).body(body.into()).unwrap())
    };
    let fault = |kind| Err(Fault { kind, detail: "no reply".into() });
    Some(match number {
        0 => fault(FaultKind::Dropped),
        1 => fault(FaultKind::Connect),
        2 => fault(FaultKind::Timeout),
        3 => reply(502, ("server", "proxy"), "<html>"),
        4 => reply(403, ("server", "github"), r#"{"message": "You have exceeded a secondary rate limit"}"#),
        5 => reply(429, ("retry-after", "7"), ""),
        6 => reply(429, ("retry-after", "3600"), ""),
        7 => reply(200, ("server", "portal"), "Sign in"),
        _ => return None,
    })
}

/// All that a deep search comes to over `transport`, and how long it waited.
fn discover(host: &Host, transport: Transport, concurrency: usize) -> (String, std::time::Duration) {
    let options = with!(
        SearchOptions::default(),
        query = "terminal".into(),
        mode = Some(Mode::Discover),
        depth = Some(Depth::Deep),
        readme = true,
        concurrency = Some(concurrency)
    );
    let run = SearchRun::new(SearchPlan::new(options, now()).unwrap());
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    runtime.block_on(async {
        let start = Instant::now();
        let mut client = Client::new(host.clone(), Token::parse("t").unwrap(), transport);
        let outcome = client.run(run, &|_| {}).await;
        (format!("{outcome:?} {:?}", client.tally()), start.elapsed())
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn replay_equals_the_recorded_run_and_never_waits(
        mishaps in prop::collection::vec(0..20_u8, 1..40),
        concurrency in 1..5_usize,
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.jsonl");
        let host = Host::parse("github.example").unwrap();
        let simulation = Simulation::new(3, 150, 0, now());
        let mishaps = Mutex::new(mishaps.into_iter().cycle());
        let live = Transport::memory(move |request| {
            mishaps.lock().unwrap().next().and_then(mishap).unwrap_or_else(|| Ok(simulation.answer(&request)))
        });
        let recorder = Recorder::new(&path, host.clone(), now()).unwrap();
        let (recorded, _) = discover(&host, live.recorded_by(&recorder), concurrency);
        recorder.save().unwrap();

        let player = Player::open(&path).unwrap();
        let (replayed, waited) = discover(&player.host, player.transport(), concurrency);

        prop_assert_eq!(replayed, recorded);
        prop_assert_eq!((player.first_missing(), waited.as_nanos()), (None, 0));
    }
}
