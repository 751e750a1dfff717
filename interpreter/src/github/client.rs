//! Sends what the scheduler says, waits as long as it says, and reports back.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use hyper::{Request, Response};
use jiff::Timestamp;
use planner::github::{Action, Answer, Fault, FaultKind, Holds, Host, Scheduler, Tally, Token};
use planner::{Next, Round, Run};
use tokio::time::{Instant, sleep};

use super::Http;
use crate::{Event, Observer};

/// A shorter wait passes without a word.
const NOTICEABLE: Duration = Duration::from_secs(2);

type Exchange = Result<Response<Vec<u8>>, Fault>;

/// The way to a GitHub. Clones share their connections, and what they learn of rate limits.
#[derive(Clone)]
pub struct Transport {
    route: Route,
    holds: Arc<Mutex<Holds>>,
}

#[derive(Clone)]
enum Route {
    Network(Box<Http>),
    Memory(Arc<dyn Fn(Request<String>) -> Exchange + Send + Sync>),
}

impl Transport {
    /// The real network. Nothing is loaded or opened until a request is due.
    pub fn network() -> Self {
        Self { route: Route::Network(Box::new(Http::new())), holds: Arc::default() }
    }

    /// A function that stands for the network, as in the demo.
    #[doc(hidden)]
    pub fn memory(answer: impl Fn(Request<String>) -> Exchange + Send + Sync + 'static) -> Self {
        Self { route: Route::Memory(Arc::new(answer)), holds: Arc::default() }
    }

    async fn exchange(&self, request: Result<Request<String>, hyper::http::Error>) -> Exchange {
        let request = request.map_err(|error| Fault {
            kind: FaultKind::Unusable,
            detail: format!("the request is not valid: {error}"),
        })?;
        match &self.route {
            Route::Network(http) => http.exchange(request).await,
            Route::Memory(answer) => answer(request),
        }
    }
}

/// One user's conversation with one host.
pub struct Client {
    host: Host,
    token: Token,
    transport: Transport,
    scheduler: Scheduler,
    started: (Timestamp, Instant),
}

impl Client {
    pub fn new(host: Host, token: Token, transport: Transport) -> Self {
        Self {
            scheduler: Scheduler::new(host.clone()),
            host,
            token,
            transport,
            started: (Timestamp::now(), Instant::now()),
        }
    }

    pub fn tally(&self) -> Tally {
        self.scheduler.tally()
    }

    /// What has been learnt about the token and its limits, and how patiently they are met.
    #[doc(hidden)]
    pub fn scheduler(&mut self) -> &mut Scheduler {
        &mut self.scheduler
    }

    /// Drives `run` to its end.
    pub async fn run<R: Run>(&mut self, run: R, observer: Observer<'_>) -> R::Output {
        let Ok(output) = self.run_saving(run, observer, |_| Ok::<_, Infallible>(())).await;
        output
    }

    /// Drives `run`, letting `save` take what it has gathered after every round.
    pub(crate) async fn run_saving<R: Run, E>(
        &mut self,
        mut run: R,
        observer: Observer<'_>,
        mut save: impl FnMut(&mut R) -> Result<(), E>,
    ) -> Result<R::Output, E> {
        let mut answers = Vec::new();
        loop {
            let next = run.advance(answers);
            save(&mut run)?;
            match next {
                Next::Done(output) => return Ok(output),
                Next::Send(round) => answers = self.send(round, observer).await,
            }
        }
    }

    async fn send(&mut self, round: Round, observer: Observer<'_>) -> Vec<Answer> {
        observer(Event::Progress(round.progress));
        self.scheduler.begin(round);
        // Counting from a steady clock, so that setting the time of day cannot stretch a wait.
        let (epoch, start) = self.started;
        let now = || epoch.checked_add(start.elapsed()).unwrap_or(Timestamp::MAX);
        let transport = &self.transport;
        let mut in_flight = FuturesUnordered::new();
        loop {
            self.scheduler.share(&mut transport.holds.lock().unwrap_or_else(PoisonError::into_inner));
            let pause = match self.scheduler.poll(now()) {
                Action::Done(answers) => return answers,
                Action::Wait(pause) => pause,
                Action::Send(ticket, request) => {
                    let request = request.to_http(&self.host, &self.token);
                    in_flight.push(async move { (ticket, transport.exchange(request).await) });
                    continue;
                }
            };
            let time = pause
                .and_then(|pause| Duration::try_from(pause.until.duration_since(now())).ok())
                .unwrap_or_default();
            if let Some(pause) = pause.filter(|_| time > NOTICEABLE && in_flight.is_empty()) {
                observer(Event::Waiting { time, rate_limited: pause.rate_limited });
            }
            tokio::select! {
                Some((ticket, result)) = in_flight.next() => {
                    self.scheduler.handle(now(), ticket, result.map(Into::into), fastrand::f64());
                }
                () = sleep(time), if pause.is_some() => {}
                else => {}
            }
        }
    }
}
