//! A GitHub in memory, for `--demo` and for tests. Every repository in it is made up.

mod catalogue;
mod files;
mod graphql;
mod history;
mod meter;
mod rest;
mod search;

use hyper::{Request, Response};
use jiff::Timestamp;

#[doc(hidden)]
pub use catalogue::Fiction;

use crate::github::Transport;

/// The host that the demo claims to be. The `.invalid` domain can never exist.
pub const HOST: &str = "demo.invalid";

/// The demo's GitHub, with dates that end at `now`.
pub fn transport(now: Timestamp) -> Transport {
    let simulation = Simulation::demo(now);
    let meter = meter::Meter::new(now);
    Transport::memory(move |request| {
        let mut reply = simulation.answer(&request);
        meter.charge(&request, &mut reply);
        Ok(reply)
    })
}

/// The repositories and one account's stars. It is public for the project's own tests, and may change.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Simulation {
    /// A repository's id is its index plus one.
    pub repos: Vec<Fiction>,
    /// Indexes into `repos`, newest first.
    pub stars: Vec<(usize, Timestamp)>,
    /// The account's Lists: each a name, and indexes into `repos`.
    pub lists: Vec<(String, Vec<usize>)>,
    now: Timestamp,
}

impl Simulation {
    /// The same arguments always give the same GitHub.
    pub fn new(seed: u64, repos: usize, stars: usize, now: Timestamp) -> Self {
        let repos = catalogue::generate(seed, repos, now);
        let stars = (0..stars.min(repos.len()))
            .map(|index| (index, catalogue::hours_before(now, 7 + 53 * index as i64)))
            .collect();
        Self { repos, stars, lists: Vec::new(), now }
    }

    /// The one behind `--demo`, which also has Lists and deprecated projects.
    pub fn demo(now: Timestamp) -> Self {
        let mut simulation = Self::new(1, 4000, 200, now);
        simulation.deprecate_some();
        simulation.make_lists();
        simulation
    }

    /// Answers as an Enterprise host would.
    pub fn answer(&self, request: &Request<String>) -> Response<Vec<u8>> {
        if let Some(archive) = files::archive(self, request) {
            return archive;
        }
        match request.uri().path().strip_prefix("/api/v3") {
            Some(path) => rest::answer(self, path, request),
            None => graphql::answer(self, request.body()),
        }
    }
}
