//! Sends what the scheduler says, waits as long as it says, and reports back.

use std::convert::Infallible;
use std::ops::ControlFlow;
use std::sync::Mutex;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use hyper::{Request, Response};
use jiff::Timestamp;
use planner::github::{Action, Answer, Failure, Fault, Host, Scheduler, Tally, Token};
use planner::inside::Download;
use planner::recording::{Asked, Exchange, MOST_BYTES, Outcome, Timing};
use planner::{Next, Round, Run};
use tokio::time::{Instant, sleep};

use super::transport::{Live, Route};
use super::wire::Tried;
use super::{Transport, archive, locked};
use crate::{Event, NOTICEABLE, Observer};

/// One user's conversation with one host.
///
/// Nothing is spawned: dropping the future of a run closes the connections that it was waiting on, and
/// nothing more is sent.
pub struct Client {
    host: Host,
    token: Token,
    transport: Transport,
    scheduler: Scheduler,
    clock: Clock,
}

/// The time of day, counted on from a steady clock so that setting it cannot stretch a wait.
#[derive(Clone, Copy)]
struct Clock {
    epoch: Timestamp,
    start: Instant,
}

impl Clock {
    fn now(self) -> Timestamp {
        self.epoch.checked_add(self.start.elapsed()).unwrap_or(Timestamp::MAX)
    }
}

/// A try that has ended.
struct Landed {
    /// What was sent, if it is to be recorded.
    asked: Option<Asked>,
    result: Tried,
    /// Whether the rest of the body was not wanted.
    partial: bool,
}

impl Client {
    /// A client that sends `token` to `host`, and to nobody else.
    pub fn new(host: Host, token: Token, transport: Transport) -> Self {
        let clock = Clock { epoch: Timestamp::now(), start: Instant::now() };
        Self { scheduler: Scheduler::new(host.clone()), host, token, transport, clock }
    }

    /// What has been sent so far.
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
                Next::Send(round) => answers = self.send(round, None, observer).await,
            }
        }
    }

    /// Feeds `download` its archive for as long as it wants more, with the retries of any other request.
    pub(crate) async fn download(
        &mut self,
        download: &mut Download,
        observer: Observer<'_>,
    ) -> Result<(), Failure> {
        let answers = self.send(download.round(), Some(download), observer).await;
        answers.into_iter().try_for_each(|answer| answer.map(drop))
    }

    async fn send(
        &mut self,
        round: Round,
        download: Option<&mut Download>,
        observer: Observer<'_>,
    ) -> Vec<Answer> {
        observer(Event::Progress(round.progress));
        self.scheduler.begin(round);
        match self.transport.0.clone() {
            Route::Live(live) => self.send_live(&live, download.map(Mutex::new).as_ref(), observer).await,
            Route::Replay(replay) => locked(&replay).play(&mut self.scheduler, &self.token, download),
        }
    }

    async fn send_live(
        &mut self,
        live: &Live,
        download: Option<&Mutex<&mut Download>>,
        observer: Observer<'_>,
    ) -> Vec<Answer> {
        let mut in_flight = FuturesUnordered::new();
        loop {
            self.scheduler.share(&mut locked(&live.holds));
            let now = self.clock.now();
            let pause = match self.scheduler.poll(now) {
                Action::Done(answers) => return answers,
                Action::Wait(pause) => pause,
                Action::Send(ticket, request) => {
                    let request = request.to_http(&self.host, &self.token);
                    in_flight.push(async move {
                        (ticket, now, try_once(live, request, download, observer).await)
                    });
                    continue;
                }
            };
            let time =
                pause.and_then(|pause| pause.until.duration_since(now).try_into().ok()).unwrap_or_default();
            if let Some(pause) = pause.filter(|_| time > NOTICEABLE && in_flight.is_empty()) {
                observer(Event::Waiting { time, rate_limited: pause.rate_limited });
            }
            tokio::select! {
                Some((ticket, sent, landed)) = in_flight.next() => {
                    let timing = Timing { sent, ended: self.clock.now(), jitter: fastrand::u16(..1000) };
                    self.record(live, timing, &landed);
                    self.scheduler.handle(timing.ended, ticket, landed.result.map(Into::into), timing.jitter_fraction());
                }
                () = sleep(time), if pause.is_some() => {}
                else => {}
            }
        }
    }

    fn record(&self, live: &Live, timing: Timing, Landed { asked, result, partial }: &Landed) {
        if let (Some(recorder), Some(asked)) = (&live.recorder, asked) {
            let bytes = result.as_ref().map_or(0, |response| response.body().len());
            let outcome = || Outcome::of(result.as_ref(), *partial);
            recorder.note(bytes, || Exchange::new(asked.clone(), timing, outcome(), &self.token));
        }
    }
}

async fn try_once(
    live: &Live,
    request: Result<Request<String>, hyper::http::Error>,
    download: Option<&Mutex<&mut Download>>,
    observer: Observer<'_>,
) -> Landed {
    let request = match request {
        Ok(request) => request,
        Err(error) => {
            let fault = Fault::unusable(format!("the request is not valid: {error}"));
            return Landed { asked: None, result: Err(fault), partial: false };
        }
    };
    let asked = live.recorder.is_some().then(|| Asked::of(&request));
    let (result, partial) = match download {
        None => (live.wire.exchange(request).await, false),
        Some(download) => match stream(live, request, download, observer).await {
            Ok((response, flow)) => (Ok(response), flow.is_break()),
            Err(fault) => (Err(fault), false),
        },
    };
    Landed { asked, result, partial }
}

/// Feeds an archive to `download`, and says whether that broke off. The response that is returned has the
/// archive as its body only if it is to be recorded.
async fn stream(
    live: &Live,
    request: Request<String>,
    download: &Mutex<&mut Download>,
    observer: Observer<'_>,
) -> Result<(Response<Vec<u8>>, ControlFlow<()>), Fault> {
    let (head, mut body) = archive::open(&live.wire, request).await?.into_parts();
    let mut flow = ControlFlow::Continue(());
    if !head.status.is_success() {
        return Ok((Response::from_parts(head, body.whole().await?), flow));
    }
    locked(download).restart();
    let mut copy = Vec::new();
    while flow.is_continue()
        && let Some(piece) = body.piece().await?
    {
        if live.recorder.is_some() && copy.len() <= MOST_BYTES {
            copy.extend_from_slice(&piece);
        }
        let mut download = locked(download);
        flow = download.feed(&piece);
        observer(Event::Progress(download.progress()));
    }
    Ok((Response::from_parts(head, copy), flow))
}
