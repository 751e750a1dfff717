//! The files of the simulation's repositories.

use hyper::{Request, Response};

use super::{Fiction, Simulation};

/// The reply to a request for `rest`, under the repository's own path, if that names its files.
pub(super) fn answer(_: &Fiction, _: &[&str], _: &Request<String>) -> Option<Response<Vec<u8>>> {
    None
}

/// The reply to a request for an archive, which lives outside the API.
pub(super) fn archive(_: &Simulation, _: &Request<String>) -> Option<Response<Vec<u8>>> {
    None
}
