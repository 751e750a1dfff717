//! Pages of the host's website, and opening them in the user's browser.

use planner::github::{Host, Repo, RepoName};
use planner::search::{SearchOptions, Warning};

use super::search::{Planned, SearchError, plan};
use super::{Call, Error, programs};

/// A page that a browser was asked to show.
pub(crate) struct Visited {
    pub(crate) url: String,
    /// Why no browser started.
    pub(crate) trouble: Option<programs::Error>,
    /// What is doubtful about the search that the page shows.
    pub(crate) cautions: Vec<Warning>,
}

/// Leaves the search to the website, which needs no token.
pub(crate) fn open_search(options: SearchOptions, call: &Call<'_>) -> Result<Visited, SearchError> {
    let Planned { plan, .. } = plan(options.into(), call)?;
    Ok(Visited { cautions: plan.cautions(), ..visit(plan.web_url(&call.context.host), call) })
}

/// Opens the page of `name`, without asking whether there is one.
pub(crate) fn open_repository(name: RepoName, call: &Call<'_>) -> Result<Visited, Error> {
    Ok(visit(format!("{}/{name}", call.context.host.web_url()), call))
}

/// Opens the page of the star that `name` means.
pub(crate) fn open_star(name: String, call: &Call<'_>) -> Result<Visited, Error> {
    let entry = call.library()?.entry(&name)?;
    Ok(visit(web_url(&entry.star.repo, &call.context.host), call))
}

/// The repository's page, as an address that is safe to hand to a program or to put in markup.
pub(crate) fn web_url(repo: &Repo, host: &Host) -> String {
    let is_plain = |rest: &str| rest.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._:/".contains(&b));
    let is_safe =
        ["https://", "http://"].iter().any(|scheme| repo.html_url.strip_prefix(scheme).is_some_and(is_plain));
    if is_safe { repo.html_url.clone() } else { format!("{}/{}", host.web_url(), repo.full_name) }
}

/// The demo's pages do not exist, so it starts no browser.
fn visit(url: String, call: &Call<'_>) -> Visited {
    let trouble = if call.context.is_demo() { None } else { programs::open_browser(&url).err() };
    Visited { url, trouble, cautions: Vec::new() }
}
