//! Fetches the model's files. No GitHub token is anywhere near these requests.

use std::path::Path;

use hyper::header::LOCATION;
use hyper::{Request, Response, Uri};
use jiff::Timestamp;
use planner::Phase;
use planner::github::{Fault, Host, MAX_REDIRECTS, pause_before_retry, resolve_location};
use tokio::time::sleep;

use super::ModelError;
use super::network::{Pinned, REPOSITORY, REVISION, VOCABULARY, WEIGHTS, failed};
use crate::github::Http;
use crate::{Event, NOTICEABLE, Observer, files};

/// The size of the model's files together.
pub const DOWNLOAD_BYTES: usize = WEIGHTS.bytes + VOCABULARY.bytes;

/// The files that are not in `folder`.
pub(crate) fn missing(folder: &Path) -> Vec<Pinned> {
    [WEIGHTS, VOCABULARY].into_iter().filter(|file| !file.place(folder).exists()).collect()
}

/// Downloads each file that is missing from `folder`. One that is there with another hash is the user's
/// to delete.
pub(crate) async fn install(folder: &Path, hub: &str, observer: Observer<'_>) -> Result<(), ModelError> {
    let missing = missing(folder);
    let total = missing.iter().map(|file| file.bytes).sum();
    let mut done = 0;
    for file in missing {
        let url = format!("{}/{REPOSITORY}/resolve/{REVISION}/{}", hub.trim_end_matches('/'), file.path);
        let progress = |bytes: usize| {
            observer(Event::Progress(Phase::Downloading.at(done + bytes.min(file.bytes), Some(total))));
        };
        progress(0);
        let bytes = match fetch(&url, progress, observer).await {
            Ok(bytes) if matches!(file.matches(&bytes[..]), Ok(true)) => bytes,
            Ok(_) => {
                let reason = "the file does not have the pinned SHA-256 hash".to_owned();
                return Err(ModelError::Download { url, reason });
            }
            Err(reason) => return Err(ModelError::Download { url, reason }),
        };
        let path = file.place(folder);
        files::replace(&path, &bytes)
            .map_err(|error| failed(format!("cannot write {}: {error}", path.display())))?;
        done += file.bytes;
    }
    Ok(())
}

/// The body at `url`, with the retries of any other request, or why there is none.
async fn fetch(url: &str, progress: impl Fn(usize), observer: Observer<'_>) -> Result<Vec<u8>, String> {
    let http = Http::new();
    let mut failures = 0;
    loop {
        let (reason, last) = match try_once(&http, url, &progress).await {
            Ok(reply) if reply.status().is_success() => return Ok(reply.into_body()),
            Ok(reply) => (format!("the server answered {}", reply.status()), Ok(reply.into())),
            Err(fault) => (fault.detail.clone(), Err(fault)),
        };
        failures += 1;
        let time = pause_before_retry(last, failures, Timestamp::now(), fastrand::f64()).ok_or(reason)?;
        if time > NOTICEABLE {
            observer(Event::Waiting { time, rate_limited: false });
        }
        sleep(time).await;
    }
}

/// The reply that `url` leads to. Only a successful one has its body read.
async fn try_once(http: &Http, url: &str, progress: impl Fn(usize)) -> Result<Response<Vec<u8>>, Fault> {
    let mut url = secure(url.parse().ok())?;
    for _ in 0..=MAX_REDIRECTS {
        let request = Request::get(&url).body(String::new()).map_err(Fault::unusable)?;
        let (head, body) = http.open(request).await?.into_parts();
        match head.headers.get(LOCATION).and_then(|location| location.to_str().ok()) {
            Some(location) if head.status.is_redirection() => url = secure(resolve_location(&url, location))?,
            _ if head.status.is_success() => {
                return Ok(Response::from_parts(head, Http::read(body, progress).await?));
            }
            _ => return Ok(Response::from_parts(head, Vec::new())),
        }
    }
    Err(Fault::unusable(format!("more than {MAX_REDIRECTS} redirects")))
}

/// `url`, if it is one that nobody on the way can read or change.
fn secure(url: Option<Uri>) -> Result<Uri, Fault> {
    let url = url.ok_or_else(|| Fault::unusable("that is not a URL"))?;
    match (url.scheme_str(), url.authority()) {
        (Some("https"), Some(_)) => Ok(url),
        (Some(_), Some(authority)) if Host::names_loopback(authority.host()) => Ok(url),
        (Some(_), Some(authority)) => Err(Fault::unusable(format!("{authority} is not served over https"))),
        _ => Err(Fault::unusable("that is not a URL")),
    }
}
