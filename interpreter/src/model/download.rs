//! Fetches the model's files. No GitHub token is anywhere near these requests.

use std::path::Path;

use hyper::header::LOCATION;
use hyper::{Request, Uri};
use planner::Phase;
use planner::github::Host;

use super::ModelError;
use super::network::{Pinned, REPOSITORY, REVISION, VOCABULARY, WEIGHTS, failed};
use crate::github::Http;
use crate::{Event, Observer, files};

const MAX_REDIRECTS: usize = 5;

/// Downloads each file that is missing from `folder`. One that is there with another hash is the user's
/// to delete.
pub(crate) async fn install(folder: &Path, hub: &str, observer: Observer<'_>) -> Result<(), ModelError> {
    for file in [WEIGHTS, VOCABULARY].iter().filter(|file| !file.place(folder).exists()) {
        let url = format!("{}/{REPOSITORY}/resolve/{REVISION}/{}", hub.trim_end_matches('/'), file.path);
        let bytes =
            fetch(&url, file, observer).await.map_err(|reason| ModelError::Download { url, reason })?;
        let path = file.place(folder);
        files::replace(&path, &bytes)
            .map_err(|error| failed(format!("cannot write {}: {error}", path.display())))?;
    }
    Ok(())
}

async fn fetch(url: &str, file: &Pinned, observer: Observer<'_>) -> Result<Vec<u8>, String> {
    let http = Http::new();
    let mut url: Uri = url.parse().map_err(|_| "that is not a URL")?;
    for _ in 0..=MAX_REDIRECTS {
        let (Some(scheme), Some(authority)) = (url.scheme_str(), url.authority()) else {
            return Err("that is not a URL".into());
        };
        if scheme != "https" && !Host::names_loopback(authority.host()) {
            return Err(format!("{authority} is not served over https"));
        }
        let request = Request::get(&url).body(String::new()).map_err(|error| error.to_string())?;
        let reply = http.open(request).await.map_err(|fault| fault.detail)?;
        match reply.headers().get(LOCATION).and_then(|location| location.to_str().ok()) {
            Some(location) if reply.status().is_redirection() => {
                let origin =
                    if location.starts_with('/') { format!("{scheme}://{authority}") } else { String::new() };
                url = format!("{origin}{location}")
                    .parse()
                    .map_err(|_| "it redirects to something that is not a URL")?;
            }
            _ if !reply.status().is_success() => {
                return Err(format!("the server answered {}", reply.status()));
            }
            _ => {
                let progress =
                    |bytes| observer(Event::Progress(Phase::Downloading.at(bytes, Some(file.bytes))));
                let bytes = Http::read(reply.into_body(), progress).await.map_err(|fault| fault.detail)?;
                return if matches!(file.matches(&bytes[..]), Ok(true)) {
                    Ok(bytes)
                } else {
                    Err("the file does not have the pinned SHA-256 hash".into())
                };
            }
        }
    }
    Err(format!("more than {MAX_REDIRECTS} redirects"))
}
