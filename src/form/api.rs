//! The options of the HTTP server itself.

use std::net::{Ipv4Addr, SocketAddr};

use planner::{Mistake, Named};

use super::Kind::{Count, List, Text};
use super::{Field, Form, Given, Result};

const MOST_THREADS: usize = 256;

#[derive(Debug)]
pub(crate) struct Api {
    pub(crate) address: SocketAddr,
    pub(crate) key: Option<String>,
    pub(crate) threads: Option<usize>,
    /// Of the web pages that may call it.
    pub(crate) origins: Vec<String>,
}

pub(crate) const FIELDS: &[Field] = &[BIND, KEY, THREADS, CORS];

pub(crate) fn read(form: &Form) -> Result<Api> {
    let threads = form.get(&THREADS, Given::count)?;
    if let Some(threads) = threads.filter(|threads| !(1..=MOST_THREADS).contains(threads)) {
        let bounds = format!("from 1 to {MOST_THREADS}");
        return Err(form.refuse(Mistake::OutOfRange(Named::with(THREADS.name, threads), bounds)));
    }
    Ok(Api {
        address: form.get(&BIND, address)?.unwrap_or(SocketAddr::from((Ipv4Addr::LOCALHOST, 7879))),
        // No error may quote the key.
        key: form.get(&KEY, |given| Ok(given.value.to_string_lossy().into()))?,
        threads,
        origins: form.all(&CORS, origin)?,
    })
}

const BIND: Field = Field::new(
    "bind",
    Text("ADDRESS"),
    "Where to listen (default: 127.0.0.1:7879); beyond loopback needs a key",
);
const KEY: Field = Field::new(
    "api-key",
    Text("KEY"),
    "The bearer key that clients must send; GITQUARRY_API_KEY keeps it out of ps",
);
const THREADS: Field =
    Field::new("threads", Count, "Requests worked on at once (default: one for each core, at least 4)");
const CORS: Field = Field::new(
    "cors",
    List("ORIGIN"),
    "Let web pages of this origin, or * for all, call the API; repeatable",
);

fn address(given: &Given) -> Result<SocketAddr> {
    given.read("an address and port such as 127.0.0.1:7879", |text| {
        text.replacen("localhost:", "127.0.0.1:", 1).parse().ok()
    })
}

fn origin(given: &Given) -> Result<String> {
    given.read("* or an origin such as https://example.com", |text| {
        let origin = text.trim_end_matches('/').to_ascii_lowercase();
        let is_origin =
            origin.split_once("://").is_some_and(|(_, host)| !host.is_empty() && !host.contains('/'));
        ((is_origin || text == "*") && origin.bytes().all(|b| b.is_ascii_graphic())).then_some(origin)
    })
}
