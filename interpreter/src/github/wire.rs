//! What carries a request: the network, or a function in its place.

use std::sync::Arc;

use hyper::body::{Bytes, Incoming};
use hyper::{Request, Response};
use planner::github::Fault;

use super::Http;

/// The result of one try.
pub(super) type Tried = Result<Response<Vec<u8>>, Fault>;

#[derive(Clone)]
pub(super) enum Wire {
    Network(Box<Http>),
    Memory(Arc<dyn Fn(Request<String>) -> Tried + Send + Sync>),
}

/// A body that may still be on its way.
pub(super) enum Body {
    Arriving(Incoming),
    Whole(Vec<u8>),
}

impl Wire {
    /// Sends `request`, and returns the whole reply.
    pub(super) async fn exchange(&self, request: Request<String>) -> Tried {
        match self {
            Self::Network(http) => http.exchange(request).await,
            Self::Memory(answer) => answer(request),
        }
    }

    /// Sends `request`, and returns as soon as the head of the reply is there.
    pub(super) async fn open(&self, request: Request<String>) -> Result<Response<Body>, Fault> {
        Ok(match self {
            Self::Network(http) => http.open(request).await?.map(Body::Arriving),
            Self::Memory(answer) => answer(request)?.map(Body::Whole),
        })
    }
}

impl Body {
    /// The next piece, or `None` at the end.
    pub(super) async fn piece(&mut self) -> Result<Option<Bytes>, Fault> {
        match self {
            Self::Arriving(body) => Http::piece(body).await,
            Self::Whole(bytes) if bytes.is_empty() => Ok(None),
            Self::Whole(bytes) => Ok(Some(std::mem::take(bytes).into())),
        }
    }

    /// All of it, within the limit for a reply.
    pub(super) async fn whole(self) -> Result<Vec<u8>, Fault> {
        match self {
            Self::Arriving(body) => Http::read(body, |_| {}).await,
            Self::Whole(bytes) => Ok(bytes),
        }
    }
}
