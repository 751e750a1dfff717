//! `search` and `inspect`.

use planner::UsageError;
use planner::github::{Failure, Host, RepoName};
use planner::search::{Found, Outcome, SearchOptions, SearchPlan, SearchRun};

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
    NotFound(RepoName, Host),
    Other(Error),
}

impl<E: Into<Error>> From<E> for SearchError {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

pub(crate) struct Planned {
    pub(crate) plan: SearchPlan,
}

/// The steps of a search, for no token and no request.
pub(crate) fn plan(options: SearchOptions, call: &Call<'_>) -> Result<Planned, SearchError> {
    let now = call.context.now();
    let plan = SearchPlan::new(options.clone(), now)?;
    let Some(saved) = call.context.settings.limit.filter(|_| options.limit.is_none()) else {
        return Ok(Planned { plan });
    };
    let mut options = options;
    options.limit = Some(saved);
    Ok(Planned { plan: SearchPlan::new(options, now).map_err(SearchError::SavedLimit)? })
}

pub(crate) struct Searched {
    pub(crate) host: Host,
    pub(crate) plan: SearchPlan,
    pub(crate) outcome: Outcome,
    pub(crate) requests: u32,
}

pub(crate) fn search(options: SearchOptions, call: &Call<'_>) -> Result<Searched, SearchError> {
    let Planned { plan } = plan(options, call)?;
    let (outcome, tally) = call.github(async |client| {
        let outcome = client.run(SearchRun::new(plan.clone()), call.observer).await;
        (outcome, client.tally())
    })?;
    match outcome {
        Ok(outcome) => {
            Ok(Searched { host: call.context.host.clone(), plan, outcome, requests: tally.requests })
        }
        Err(Failure::Invalid(reason)) => Err(SearchError::Rejected { reason, query: plan.compiled_query() }),
        Err(failure) => Err(failure.into()),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Inspect {
    pub(crate) name: RepoName,
    pub(crate) readme: bool,
}

pub(crate) struct Inspected {
    pub(crate) host: Host,
    pub(crate) found: Found,
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn inspect(request: Inspect, call: &Call<'_>) -> Result<Inspected, SearchError> {
    let host = call.context.host.clone();
    let run = planner::search::Inspect::new(request.name.clone(), request.readme);
    match call.github(async |client| client.run(run, call.observer).await)? {
        Ok((found, warnings)) => Ok(Inspected { host, found, warnings }),
        Err(Failure::NotFound) => Err(SearchError::NotFound(request.name, host)),
        Err(failure) => Err(failure.into()),
    }
}
