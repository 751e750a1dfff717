//! Follows a request for an archive to where the archive is.
//!
//! That address may hold a token of its own. It never leaves this file: to the scheduler and to a recording,
//! the archive is simply the API's reply. So each new try also gets a fresh address.

use hyper::header::{LOCATION, RETRY_AFTER};
use hyper::{Request, Response, StatusCode, Uri};
use planner::github::{Fault, MAX_REDIRECTS};
use planner::inside::Redirect;

use super::wire::{Body, Wire};

/// Sends `request`, and returns the head of the archive or of what came in its place.
pub(super) async fn open(wire: &Wire, request: Request<String>) -> Result<Response<Body>, Fault> {
    let api = request.uri().clone();
    let response = wire.open(request).await?;
    let mut address = match redirect(&api, &response) {
        None | Some(Redirect::Renamed) => return Ok(response),
        Some(Redirect::Archive(address)) => address,
        Some(Redirect::Unusable) => return Err(Fault::unusable("the archive's address is not a secure URL")),
    };
    for _ in 1..=MAX_REDIRECTS {
        let mut request = Request::new(String::new());
        request.uri_mut().clone_from(&address);
        let response = wire.open(request).await.map_err(|fault| without_address(fault, &address))?;
        address = match redirect(&address, &response) {
            None => return as_reply(response),
            Some(Redirect::Archive(next)) => next,
            Some(Redirect::Renamed | Redirect::Unusable) => {
                return Err(Fault::unusable(
                    "the archive's server redirected to an address that cannot be used",
                ));
            }
        };
    }
    Err(Fault::unusable(format!("more than {MAX_REDIRECTS} redirects")))
}

fn redirect(from: &Uri, response: &Response<Body>) -> Option<Redirect> {
    let location = response.headers().get(LOCATION).and_then(|location| location.to_str().ok());
    let is_redirect = matches!(response.status().as_u16(), 301 | 302 | 303 | 307 | 308);
    is_redirect.then(|| Redirect::read(from, location.unwrap_or_default().trim()))
}

/// The answer of the archive's server, without the headers and error pages that might repeat its address.
fn as_reply(response: Response<Body>) -> Result<Response<Body>, Fault> {
    let (head, body) = response.into_parts();
    if head.status == StatusCode::UNAUTHORIZED {
        // From the API, this would mean that the user's token is bad.
        return Err(Fault::unusable("the archive's server refused the download (401)"));
    }
    let mut reply = Response::new(if head.status.is_success() { body } else { Body::Whole(Vec::new()) });
    *reply.status_mut() = head.status;
    reply.headers_mut().extend(head.headers.get(RETRY_AFTER).map(|wait| (RETRY_AFTER, wait.clone())));
    Ok(reply)
}

fn without_address(mut fault: Fault, address: &Uri) -> Fault {
    if let Some(authority) = address.authority() {
        fault.detail = fault.detail.replace(authority.as_str(), "the archive's server");
    }
    fault
}
