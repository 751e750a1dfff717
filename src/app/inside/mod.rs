//! `tree`, `code` and probes.

use interpreter::inside;
use planner::github::{Host, Repo};
use planner::inside::{
    self as plan, CodeQuery, Findings, Listing, Locate, PatternMode, Probe, ProbePlan, Revision, Selection,
    Tree, Warning,
};

use super::{Call, Error};

#[derive(Debug)]
pub(crate) enum InsideError {
    /// The repository is there, but its files cannot be read.
    Unread(plan::Error),
    Other(Error),
}

impl InsideError {
    fn of_run(error: plan::Error, call: &Call<'_>) -> Self {
        match error {
            plan::Error::Unseen(repository) => Self::Other(call.not_found(repository)),
            error => Self::Unread(error),
        }
    }
}

impl From<Error> for InsideError {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// The part of a list that a server's client wants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Page {
    pub(crate) offset: usize,
    pub(crate) limit: usize,
}

impl Page {
    /// How many rows come before the next page.
    pub(crate) fn end(self) -> usize {
        self.offset.saturating_add(self.limit)
    }
}

pub(crate) struct ListFiles {
    pub(crate) target: Locate,
    pub(crate) selection: Selection,
    /// `None` for all of them.
    pub(crate) page: Option<Page>,
}

pub(crate) struct Files {
    pub(crate) host: Host,
    pub(crate) revision: Revision,
    pub(crate) tree: Tree,
    pub(crate) page: Option<Page>,
}

pub(crate) fn tree(request: ListFiles, call: &Call<'_>) -> Result<Files, InsideError> {
    let ListFiles { target, selection, page } = request;
    let listed = call.github(async |client| {
        let revision = client.run(target, call.observer).await?;
        let tree = client.run(Listing::new(revision.clone(), selection), call.observer).await?;
        Ok((revision, tree))
    })?;
    let (revision, tree) = listed.map_err(|error| InsideError::of_run(error, call))?;
    Ok(Files { host: call.context.host.clone(), revision, tree, page })
}

pub(crate) struct SearchCode {
    pub(crate) target: Locate,
    pub(crate) query: CodeQuery,
    /// The query's pattern as it was given, and how it is read.
    pub(crate) pattern: (String, PatternMode),
    /// `None` for every match up to the query's limit.
    pub(crate) page: Option<Page>,
}

pub(crate) struct Code {
    pub(crate) host: Host,
    pub(crate) revision: Revision,
    pub(crate) pattern: (String, PatternMode),
    pub(crate) findings: Findings,
    pub(crate) page: Option<Page>,
}

pub(crate) fn code(request: SearchCode, call: &Call<'_>) -> Result<Code, InsideError> {
    let SearchCode { target, query, pattern, page } = request;
    let searched = call.github(async |client| {
        let revision = client.run(target, call.observer).await?;
        let findings = inside::search_code(client, &revision, &query, call.observer).await?;
        Ok((revision, findings))
    })?;
    let (revision, findings) = searched.map_err(|error| InsideError::of_run(error, call))?;
    Ok(Code { host: call.context.host.clone(), revision, pattern, findings, page })
}

/// What was found inside the rows of a result. The default is that nothing was asked.
#[derive(Default)]
pub(crate) struct Probes {
    pub(crate) plan: Option<ProbePlan>,
    /// One for each row, unless it could not be probed.
    pub(crate) rows: Vec<Option<Probe>>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) requests: u32,
}

/// Looks inside each of the `shown` repositories. Without a plan, that costs nothing.
pub(crate) fn probe<'a>(
    plan: Option<ProbePlan>,
    shown: impl IntoIterator<Item = &'a Repo>,
    call: &Call<'_>,
) -> Result<Probes, Error> {
    let Some(plan) = plan else { return Ok(Probes::default()) };
    let repos: Vec<&Repo> = shown.into_iter().collect();
    call.github(async |client| {
        let (rows, warnings) = inside::probe(client, &plan, &repos, call.observer).await;
        Probes { plan: Some(plan), rows, warnings, requests: client.tally().requests }
    })
}
