//! Fetches the model's files. No GitHub token is anywhere near these requests.

use std::path::Path;
use std::time::Duration;

use hyper::header::LOCATION;
use hyper::{Request, Response, Uri};
use jiff::Timestamp;
use planner::Phase;
use planner::github::{Fault, FaultKind, Host, pause_before_retry};
use tokio::time::sleep;

use super::ModelError;
use super::network::{Pinned, REPOSITORY, REVISION, VOCABULARY, WEIGHTS, failed};
use crate::github::Http;
use crate::{Event, Observer, files};

/// The size of the model's files together.
pub const DOWNLOAD_BYTES: usize = WEIGHTS.bytes + VOCABULARY.bytes;
const MAX_REDIRECTS: usize = 5;
/// A shorter wait passes without a word.
const NOTICEABLE: Duration = Duration::from_secs(2);

/// Downloads each file that is missing from `folder`. One that is there with another hash is the user's
/// to delete.
pub(crate) async fn install(folder: &Path, hub: &str, observer: Observer<'_>) -> Result<(), ModelError> {
    let missing: Vec<Pinned> =
        [WEIGHTS, VOCABULARY].into_iter().filter(|file| !file.place(folder).exists()).collect();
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
    let mut url = secure(url)?;
    for _ in 0..=MAX_REDIRECTS {
        let request = Request::get(&url).body(String::new()).map_err(hopeless)?;
        let (head, body) = http.open(request).await?.into_parts();
        match head.headers.get(LOCATION).and_then(|location| location.to_str().ok()) {
            Some(location) if head.status.is_redirection() => url = secure(&resolve(&url, location))?,
            _ if head.status.is_success() => {
                return Ok(Response::from_parts(head, Http::read(body, progress).await?));
            }
            _ => return Ok(Response::from_parts(head, Vec::new())),
        }
    }
    Err(hopeless(format!("more than {MAX_REDIRECTS} redirects")))
}

/// Where a redirect from `url` to `location` leads.
fn resolve(url: &Uri, location: &str) -> String {
    match (url.scheme(), url.authority()) {
        (Some(scheme), _) if location.starts_with("//") => format!("{scheme}:{location}"),
        (Some(scheme), Some(authority)) if location.starts_with('/') => {
            format!("{scheme}://{authority}{location}")
        }
        _ => location.to_owned(),
    }
}

/// `url`, if it is one that nobody on the way can read or change.
fn secure(url: &str) -> Result<Uri, Fault> {
    let url: Uri = url.parse().map_err(|_| hopeless("that is not a URL"))?;
    match (url.scheme_str(), url.authority()) {
        (Some("https"), Some(_)) => Ok(url),
        (Some(_), Some(authority)) if Host::names_loopback(authority.host()) => Ok(url),
        (Some(_), Some(authority)) => Err(hopeless(format!("{authority} is not served over https"))),
        _ => Err(hopeless("that is not a URL")),
    }
}

fn hopeless(reason: impl ToString) -> Fault {
    Fault { kind: FaultKind::Unusable, detail: reason.to_string() }
}
