//! Where replies come from, and what is remembered of them.

use std::sync::{Arc, Mutex};

use hyper::Request;
use planner::github::Holds;
use planner::recording::Replay;

use super::wire::{Tried, Wire};
use super::{Http, Recorder};

/// The way to a GitHub. Clones share their connections, and what they learn of rate limits.
#[derive(Clone)]
pub struct Transport(pub(super) Route);

#[derive(Clone)]
pub(super) enum Route {
    Live(Live),
    Replay(Arc<Mutex<Replay>>),
}

/// A route on which requests are really sent, and waits really pass.
#[derive(Clone)]
pub(super) struct Live {
    pub(super) wire: Wire,
    pub(super) holds: Arc<Mutex<Holds>>,
    pub(super) recorder: Option<Recorder>,
}

impl Transport {
    /// The real network. Nothing is loaded or opened until a request is due.
    pub fn network() -> Self {
        Self::live(Wire::Network(Box::new(Http::new())))
    }

    /// A function that stands for the network, as in the demo.
    #[doc(hidden)]
    pub fn memory(answer: impl Fn(Request<String>) -> Tried + Send + Sync + 'static) -> Self {
        Self::live(Wire::Memory(Arc::new(answer)))
    }

    fn live(wire: Wire) -> Self {
        Self(Route::Live(Live { wire, holds: Arc::default(), recorder: None }))
    }

    /// The same way, with every exchange noted by `recorder`. A replay has none to note.
    #[doc(hidden)]
    #[must_use]
    pub fn recorded_by(mut self, recorder: &Recorder) -> Self {
        if let Route::Live(live) = &mut self.0 {
            live.recorder = Some(recorder.clone());
        }
        self
    }
}
