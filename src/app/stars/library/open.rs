//! `stars open`.

use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::process::Command;

use planner::github::{Host, Repo, RepoName};
use planner::stars::matching_names;

use super::{List, list};
use crate::app::environment::variable;
use crate::app::{Call, Error};

pub(crate) struct Opened {
    pub(crate) url: String,
    /// Why no browser started.
    pub(crate) trouble: Option<io::Error>,
}

#[derive(Debug)]
pub(crate) enum OpenError {
    Unknown(String),
    Ambiguous(String, Vec<RepoName>),
    Other(Error),
}

pub(crate) fn open(name: String, call: &Call<'_>) -> Result<Opened, OpenError> {
    let listed = list(List::default(), call).map_err(OpenError::Other)?;
    let url = match &matching_names(&listed.stars, &name)[..] {
        [star] => web_url(&star.repo, &listed.host),
        [] => return Err(OpenError::Unknown(name)),
        several => {
            return Err(OpenError::Ambiguous(
                name,
                several.iter().map(|star| star.repo.full_name.clone()).collect(),
            ));
        }
    };
    let started = match variable("BROWSER") {
        _ if call.context.is_demo() => Ok(()),
        Some(browser) => start(&browser, &url),
        None => open::that(&url),
    };
    Ok(Opened { url, trouble: started.err() })
}

/// `browser` is a program, perhaps with arguments. No shell sees it.
fn start(browser: &OsStr, url: &str) -> io::Result<()> {
    let text = browser.to_string_lossy();
    let words: Vec<&str> =
        if Path::new(browser).exists() { vec![&text] } else { text.split_whitespace().collect() };
    let [program, arguments @ ..] = &words[..] else { return Ok(()) };
    let status = Command::new(program).args(arguments).arg(url).status()?;
    if status.success() { Ok(()) } else { Err(io::Error::other(format!("{program} ended with {status}"))) }
}

/// The repository's page, as an address that is safe to hand to a program or to put in markup.
pub(crate) fn web_url(repo: &Repo, host: &Host) -> String {
    let is_plain = |rest: &str| rest.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._:/".contains(&b));
    let is_safe =
        ["https://", "http://"].iter().any(|scheme| repo.html_url.strip_prefix(scheme).is_some_and(is_plain));
    if is_safe { repo.html_url.clone() } else { format!("{}/{}", host.web_url(), repo.full_name) }
}
