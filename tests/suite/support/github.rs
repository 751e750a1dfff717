//! The simulation on a loopback socket, where a test can watch it and make it misbehave.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread;

use hyper::Response;
use interpreter::demo::Simulation;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use super::now;

pub(crate) type Request = hyper::Request<String>;
type Rule = Box<dyn FnMut(&Request, &mut Simulation) -> Option<Act> + Send>;

#[derive(Clone)]
pub(crate) enum Act {
    Reply(Response<Vec<u8>>),
    HangUp,
    /// Sends half of the body.
    Cut,
    /// Says nothing until the client leaves.
    Stall,
}

pub(crate) fn reply(status: u16, headers: &[(&str, &str)], body: impl ToString) -> Act {
    let response =
        headers.iter().fold(Response::builder(), |response, (name, value)| response.header(*name, *value));
    Act::Reply(response.status(status).body(body.to_string().into_bytes()).unwrap())
}

/// A parameter of the request's URL, decoded once.
pub(crate) fn parameter(request: &Request, name: &str) -> Option<String> {
    let mut pairs = form_urlencoded::parse(request.uri().query()?.as_bytes());
    pairs.find(|(key, _)| key == name).map(|(_, value)| value.into())
}

pub(crate) struct GitHub {
    pub(crate) url: String,
    state: Arc<Mutex<State>>,
}

pub(crate) struct State {
    pub(crate) simulation: Simulation,
    pub(crate) connections: usize,
    pub(crate) rules: Vec<Rule>,
    /// Stalled requests whose client has left.
    abandoned: usize,
    log: Vec<Request>,
}

impl GitHub {
    pub(crate) fn new(repos: usize, stars: usize) -> Self {
        Self::start(Simulation::new(7, repos, stars, now()), None)
    }

    pub(crate) fn start(simulation: Simulation, tls: Option<Arc<ServerConfig>>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url =
            format!("http{}://{}", if tls.is_some() { "s" } else { "" }, listener.local_addr().unwrap());
        let state = Arc::new(Mutex::new(State {
            simulation,
            connections: 0,
            rules: Vec::new(),
            abandoned: 0,
            log: Vec::new(),
        }));
        let shared = Arc::clone(&state);
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                shared.lock().unwrap().connections += 1;
                let (state, tls) = (Arc::clone(&shared), tls.clone());
                thread::spawn(move || match tls {
                    Some(tls) => serve(StreamOwned::new(ServerConnection::new(tls).unwrap(), stream), &state),
                    None => serve(stream, &state),
                });
            }
        });
        Self { url, state }
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// The name of the simulation's repository at `index`.
    pub(crate) fn name(&self, index: usize) -> String {
        self.state().simulation.repos[index].full_name()
    }

    /// Lets `rule` see each request first. The simulation answers those that no rule does.
    pub(crate) fn rule(&self, rule: impl FnMut(&Request, &mut Simulation) -> Option<Act> + Send + 'static) {
        self.state().rules.push(Box::new(rule));
    }

    /// Meets the next requests whose URL holds `part` with `acts`, in turn.
    pub(crate) fn script(&self, part: &str, acts: impl IntoIterator<Item = Act, IntoIter: Send + 'static>) {
        let (part, mut acts) = (part.to_owned(), acts.into_iter());
        self.rule(move |request, _| request.uri().to_string().contains(&part).then(|| acts.next())?);
    }

    pub(crate) fn always(&self, part: &str, act: Act) {
        self.script(part, std::iter::repeat(act));
    }

    /// The requests since the last call.
    pub(crate) fn requests(&self) -> Vec<Request> {
        std::mem::take(&mut self.state().log)
    }

    /// The path and query of each request since the last call.
    pub(crate) fn urls(&self) -> Vec<String> {
        self.requests().iter().map(|request| request.uri().to_string().replace("/api/v3", "")).collect()
    }

    /// Blocks until `count` requests have come since the last look at them.
    pub(crate) fn await_requests(&self, count: usize) {
        assert!(self.comes_to(|state| state.log.len() >= count), "fewer than {count} requests came");
    }

    /// Blocks until a client has left a request that was stalled. It waits less long than a client would.
    pub(crate) fn await_hang_up(&self) {
        assert!(self.comes_to(|state| state.abandoned > 0), "the client is still waiting");
    }

    fn comes_to(&self, holds: impl Fn(&State) -> bool) -> bool {
        (0..20_000).any(|_| {
            thread::sleep(std::time::Duration::from_millis(1));
            holds(&self.state())
        })
    }
}

fn serve(stream: impl Read + Write, state: &Mutex<State>) -> io::Result<()> {
    let mut stream = BufReader::new(stream);
    while let Some(request) = read_request(&mut stream)? {
        let (act, usual) = {
            let State { simulation, rules, log, .. } = &mut *state.lock().unwrap();
            log.push(request.clone());
            (rules.iter_mut().find_map(|rule| rule(&request, simulation)), simulation.answer(&request))
        };
        let response = match &act {
            Some(Act::HangUp) => break,
            Some(Act::Stall) => {
                let _ = stream.read_to_end(&mut Vec::new());
                state.lock().unwrap().abandoned += 1;
                break;
            }
            Some(Act::Reply(response)) => response,
            Some(Act::Cut) | None => &usual,
        };
        let mut bytes =
            format!("HTTP/1.1 {}\r\ncontent-length: {}\r\n", response.status(), response.body().len())
                .into_bytes();
        for (name, value) in response.headers() {
            write!(bytes, "{name}: {}\r\n", value.to_str().unwrap())?;
        }
        bytes.extend(b"\r\n".iter().chain(response.body().iter().filter(|_| request.method() != "HEAD")));
        if matches!(act, Some(Act::Cut)) {
            return stream.get_mut().write_all(&bytes[..bytes.len() - response.body().len() / 2]);
        }
        stream.get_mut().write_all(&bytes)?;
        stream.get_mut().flush()?;
    }
    Ok(())
}

fn read_request(stream: &mut impl BufRead) -> io::Result<Option<Request>> {
    let head: Vec<String> =
        stream.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let Some((method, rest)) = head.first().and_then(|line| line.split_once(' ')) else { return Ok(None) };
    let request = hyper::Request::builder().method(method).uri(rest.trim_end_matches(" HTTP/1.1"));
    let headers = head.iter().filter_map(|line| line.split_once(": "));
    let request = headers.fold(request, |request, (name, value)| request.header(name, value));
    let length =
        request.headers_ref().and_then(|headers| headers.get("content-length")?.to_str().ok()?.parse().ok());
    Ok(request.body(io::read_to_string(stream.take(length.unwrap_or(0)))?).ok())
}
