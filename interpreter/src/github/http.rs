//! One HTTP exchange, within limits of time and size.

use std::error::Error;
use std::io::{self, Read};
use std::time::Duration;

use flate2::read::MultiGzDecoder;
use http_body_util::BodyExt;
use hyper::body::{Bytes, Incoming};
use hyper::header::{ACCEPT_ENCODING, CONTENT_ENCODING, HeaderValue, USER_AGENT};
use hyper::{Request, Response};
use hyper_util::client::legacy::Client;
use hyper_util::rt::TokioExecutor;
use planner::github::{Fault, FaultKind};
use tokio::time::timeout;

use super::connector::Connector;

const REPLY_TIME: Duration = Duration::from_secs(30);
const BODY_BYTES: usize = 32 << 20;

/// A pool of connections.
#[derive(Clone)]
pub(crate) struct Http(Client<Connector, String>);

impl Http {
    pub(crate) fn new() -> Self {
        Self(Client::builder(TokioExecutor::new()).build(Connector::default()))
    }

    /// Sends `request`, and returns the whole reply, decompressed.
    pub(super) async fn exchange(&self, mut request: Request<String>) -> Result<Response<Vec<u8>>, Fault> {
        request.headers_mut().insert(ACCEPT_ENCODING, HeaderValue::from_static("gzip"));
        let whole = async {
            let (head, body) = self.open(request).await?.into_parts();
            let mut bytes = Self::read(body, |_| {}).await?;
            let gzipped = head
                .headers
                .get(CONTENT_ENCODING)
                .is_some_and(|coding| coding.as_bytes().eq_ignore_ascii_case(b"gzip"));
            if gzipped && !bytes.is_empty() {
                bytes = gunzip(&bytes)?;
            }
            Ok(Response::from_parts(head, bytes))
        };
        in_time(whole).await?
    }

    /// Sends `request`, and returns as soon as the head of the reply is there.
    pub(crate) async fn open(&self, mut request: Request<String>) -> Result<Response<Incoming>, Fault> {
        request
            .headers_mut()
            .insert(USER_AGENT, HeaderValue::from_static(concat!("gitquarry/", env!("CARGO_PKG_VERSION"))));
        let authority = request.uri().authority().map(ToString::to_string).unwrap_or_default();
        let result = in_time(self.0.request(request)).await?;
        result.map_err(
            |error| if error.is_connect() { connect_fault(&authority, &error) } else { dropped(&error) },
        )
    }

    /// Reads a body for as long as it keeps coming, reporting how many bytes have.
    pub(crate) async fn read(mut body: Incoming, mut progress: impl FnMut(usize)) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        while let Some(piece) = Self::piece(&mut body).await? {
            bytes.extend_from_slice(&piece);
            check_size(&bytes)?;
            progress(bytes.len());
        }
        Ok(bytes)
    }

    /// The next piece of a body, or `None` at its end. The limit of time starts anew for each.
    pub(super) async fn piece(body: &mut Incoming) -> Result<Option<Bytes>, Fault> {
        let frame = in_time(body.frame()).await?.transpose().map_err(|error| dropped(&error))?;
        Ok(frame.map(|frame| frame.into_data().unwrap_or_default()))
    }
}

async fn in_time<T>(future: impl Future<Output = T>) -> Result<T, Fault> {
    let late = |_| Fault {
        kind: FaultKind::Timeout,
        detail: format!("timed out: no whole reply within {} s", REPLY_TIME.as_secs()),
    };
    timeout(REPLY_TIME, future).await.map_err(late)
}

fn gunzip(compressed: &[u8]) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    MultiGzDecoder::new(compressed)
        .take(BODY_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| dropped(&error))?;
    check_size(&bytes).map(|()| bytes)
}

fn check_size(body: &[u8]) -> Result<(), Fault> {
    if body.len() > BODY_BYTES {
        return Err(Fault::unusable(format!(
            "the reply is larger than the limit of {} MiB",
            BODY_BYTES >> 20
        )));
    }
    Ok(())
}

/// `error` and its causes. An I/O error hides the error that it wraps from `source`.
fn causes<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| match error.downcast_ref::<io::Error>() {
        Some(io) => io.get_ref().map(|inner| inner as _),
        None => error.source(),
    })
}

fn root_cause(error: &(dyn Error + 'static)) -> String {
    causes(error).last().unwrap_or(error).to_string()
}

fn dropped(error: &(dyn Error + 'static)) -> Fault {
    Fault {
        kind: FaultKind::Dropped,
        detail: format!("the connection was lost before the reply was whole: {}", root_cause(error)),
    }
}

fn connect_fault(authority: &str, error: &(dyn Error + 'static)) -> Fault {
    let own = causes(error).find_map(|cause| cause.downcast_ref::<Fault>());
    let tls = causes(error).find_map(|cause| cause.downcast_ref::<rustls::Error>());
    let kind = match (own, tls) {
        (Some(fault), _) => fault.kind,
        (_, Some(rustls::Error::InvalidCertificate(_))) => FaultKind::Certificate,
        (_, Some(_)) => FaultKind::Handshake,
        _ => FaultKind::Connect,
    };
    Fault { kind, detail: format!("cannot connect to {authority}: {}", root_cause(error)) }
}
