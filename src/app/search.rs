//! `search` and `inspect`.

use planner::UsageError;
use planner::choose::Health;
use planner::github::{Failure, Host, RepoName, Unseen};
use planner::inside::ProbePlan;
use planner::search::{Found, Outcome, ReadReadme, SearchOptions, SearchPlan, SearchRun, Warning};

use super::inside::{Probes, probe};
use super::{Call, Error};

#[derive(Debug)]
pub(crate) enum SearchError {
    /// The options would do, but for the limit that is saved in the settings.
    SavedLimit(UsageError),
    /// GitHub cannot make sense of the query that was sent.
    Rejected {
        reason: String,
        query: String,
    },
    Other(Error),
}

impl<E: Into<Error>> From<E> for SearchError {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

pub(crate) struct Search {
    pub(crate) options: SearchOptions,
    /// What to look for inside each row that is shown.
    pub(crate) probes: Option<ProbePlan>,
}

impl From<SearchOptions> for Search {
    fn from(options: SearchOptions) -> Self {
        Self { options, probes: None }
    }
}

pub(crate) struct Planned {
    pub(crate) plan: SearchPlan,
    pub(crate) probes: Option<ProbePlan>,
}

/// The steps of a search, for no token and no request.
pub(crate) fn plan(Search { options, probes }: Search, call: &Call<'_>) -> Result<Planned, SearchError> {
    let now = call.context.now();
    let plan = SearchPlan::new(options.clone(), now)?;
    let Some(saved) = call.context.settings.limit.filter(|_| options.limit.is_none()) else {
        return Ok(Planned { plan, probes });
    };
    let mut options = options;
    options.limit = Some(saved);
    Ok(Planned { plan: SearchPlan::new(options, now).map_err(SearchError::SavedLimit)?, probes })
}

pub(crate) struct Searched {
    pub(crate) host: Host,
    pub(crate) plan: SearchPlan,
    pub(crate) outcome: Outcome,
    /// One for each item.
    pub(crate) healths: Vec<Health>,
    pub(crate) probes: Probes,
    pub(crate) requests: u32,
}

pub(crate) fn search(request: Search, call: &Call<'_>) -> Result<Searched, SearchError> {
    let may_miss_internal = call.context.may_have_internal() && !request.options.include_internal;
    let Planned { plan, probes } = plan(request, call)?;
    let (outcome, tally) = call.github(async |client| {
        let outcome = client.run(SearchRun::new(plan.clone()), call.observer).await;
        (outcome, client.tally())
    })?;
    let mut outcome = outcome.map_err(|failure| match failure {
        Failure::Invalid(reason) => SearchError::Rejected { reason, query: plan.compiled_query() },
        failure => failure.into(),
    })?;
    if may_miss_internal && outcome.total_count == 0 && tally.requests > 0 {
        outcome.cautions.push(Warning::OnlyPublic);
    }
    let probes = probe(probes, outcome.items.iter().map(|found| &found.repo), call)?;
    let requests = tally.requests + probes.requests;
    let healths = outcome.items.iter().map(|found| health(found, call)).collect();
    Ok(Searched { host: call.context.host.clone(), plan, outcome, healths, probes, requests })
}

#[derive(Clone, Debug)]
pub(crate) struct Inspect {
    pub(crate) name: RepoName,
    pub(crate) readme: bool,
    pub(crate) include_internal: bool,
}

pub(crate) struct Inspected {
    pub(crate) host: Host,
    pub(crate) found: Found,
    pub(crate) health: Health,
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn inspect(request: Inspect, call: &Call<'_>) -> Result<Inspected, Error> {
    let host = call.context.host.clone();
    let run = planner::search::Inspect::new(request.name.clone(), request.readme)
        .including_internal(request.include_internal);
    match call.github(async |client| client.run(run, call.observer).await)? {
        Ok((found, warnings)) => Ok(Inspected { host, health: health(&found, call), found, warnings }),
        Err(Failure::NotFound) => {
            let may_be_internal = call.context.may_have_internal() && !request.include_internal;
            Err(call.not_found(Unseen { name: request.name, may_be_internal }))
        }
        Err(failure) => Err(failure.into()),
    }
}

fn health(found: &Found, call: &Call<'_>) -> Health {
    Health::read(&found.repo, found.readme.as_deref(), call.context.now())
}

/// The README of a repository that a search has shown, by one request.
pub(crate) fn readme(name: RepoName, call: &Call<'_>) -> Result<Option<String>, Error> {
    Ok(call.github(async |client| client.run(ReadReadme(name), call.observer).await)??)
}
