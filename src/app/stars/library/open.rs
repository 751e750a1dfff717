//! `stars open`.

use planner::github::{Host, Repo};

use crate::app::{Call, Error, programs};

pub(crate) struct Opened {
    pub(crate) url: String,
    /// Why no browser started.
    pub(crate) trouble: Option<programs::Error>,
}

pub(crate) fn open(name: String, call: &Call<'_>) -> Result<Opened, Error> {
    let entry = call.library()?.entry(&name)?;
    let url = web_url(&entry.star.repo, &call.context.host);
    let trouble = if call.context.is_demo() { None } else { programs::open_browser(&url).err() };
    Ok(Opened { url, trouble })
}

/// The repository's page, as an address that is safe to hand to a program or to put in markup.
pub(crate) fn web_url(repo: &Repo, host: &Host) -> String {
    let is_plain = |rest: &str| rest.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._:/".contains(&b));
    let is_safe =
        ["https://", "http://"].iter().any(|scheme| repo.html_url.strip_prefix(scheme).is_some_and(is_plain));
    if is_safe { repo.html_url.clone() } else { format!("{}/{}", host.web_url(), repo.full_name) }
}
