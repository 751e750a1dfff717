//! Drives a run without sockets, on a pretend clock.

use hyper::Response;
use jiff::Timestamp;
use planner::github::{Action, Fault, Host, Scheduler, Token};
use planner::{Next, Run};

use super::{Request, now};

/// Runs `run` to its end. `answer` hears of each request as it is sent, and `arrival` seeds the order in
/// which the replies come back.
pub(crate) fn rehearse<R: Run>(
    mut run: R,
    arrival: u64,
    mut answer: impl FnMut(Timestamp, Request) -> Result<Response<Vec<u8>>, Fault>,
) -> R::Output {
    let (host, token) = (Host::parse("github.example").unwrap(), Token::parse("t").unwrap());
    let (mut scheduler, mut rng) = (Scheduler::new(host.clone()), fastrand::Rng::with_seed(arrival));
    let (mut clock, mut in_flight) = (now(), Vec::new());
    for _ in 0..100_000 {
        match scheduler.poll(clock) {
            Action::Done(answers) => match run.advance(answers) {
                Next::Done(output) => return output,
                Next::Send(round) => scheduler.begin(round),
            },
            Action::Send(ticket, request) => {
                in_flight.push((ticket, answer(clock, request.to_http(&host, &token).unwrap())));
            }
            Action::Wait(pause) if in_flight.is_empty() => clock = pause.unwrap().until,
            Action::Wait(_) => {
                let (ticket, result) = in_flight.swap_remove(rng.usize(..in_flight.len()));
                scheduler.handle(clock, ticket, result.map(Into::into), rng.f64());
            }
        }
    }
    panic!("the run never ended");
}
