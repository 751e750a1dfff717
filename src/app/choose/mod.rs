//! `suggest`, `alternatives` and `compare`.

mod compare;
mod suggest;

pub(crate) use compare::{Column, Compare, Compared, compare};
use interpreter::model::ModelError;
use interpreter::stars;
use planner::choose;
use planner::github::{Failure, Repo};
use planner::stars::library::Marks;
pub(crate) use suggest::{Planned, Suggest, Suggested, Wanted, plan, suggest};

use super::search::SearchError;
use super::{Call, Error};

#[derive(Debug)]
pub(crate) enum ChooseError {
    /// The model failed after the searches had begun.
    Model(ModelError),
    /// Whatever may also stop a search or an inspection.
    Other(SearchError),
}

impl<E: Into<Error>> From<E> for ChooseError {
    fn from(error: E) -> Self {
        Self::Other(SearchError::Other(error.into()))
    }
}

impl ChooseError {
    fn of_run(error: choose::Error, call: &Call<'_>) -> Self {
        Self::Other(match error {
            choose::Error::Unseen(repository) => call.not_found(repository).into(),
            choose::Error::Search { query, failure: Failure::Invalid(reason) } => {
                SearchError::Rejected { reason, query }
            }
            choose::Error::Search { failure, .. } | choose::Error::GitHub(failure) => failure.into(),
        })
    }
}

/// What went wrong without stopping the operation.
#[derive(Debug)]
pub(crate) enum Warning {
    Run(choose::Warning),
    /// The ranking is by words alone.
    NoModel(ModelError, Download),
    /// Which rows are starred is unknown.
    Library(stars::Error),
    /// One repository's tree could not be summarised.
    NoTree(planner::github::RepoName, planner::inside::Error),
}

/// Whether the model may be downloaded, and if not, why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Download {
    /// It may, from this hub.
    From(String),
    /// The user has said to stay offline.
    Forbidden,
    /// A server, a demo, a replay and a plan never download.
    NotHere,
}

/// What the user's library says of one repository.
#[derive(Clone, Debug)]
pub(crate) enum Standing {
    /// There is no library to ask.
    Unknown,
    NotStarred,
    Starred(Marks),
}

/// The standing of each of `repos`. A library that cannot be read costs a warning, and no more.
fn standings(repos: &[&Repo], call: &Call<'_>, warnings: &mut Vec<Warning>) -> Result<Vec<Standing>, Error> {
    let ids: Vec<i64> = repos.iter().filter_map(|repo| repo.id).collect();
    let unknown = vec![Standing::Unknown; repos.len()];
    let entries = match call.library().and_then(|library| Ok(library.entries_by_id(&ids)?)) {
        Ok(entries) => entries,
        Err(error) if error.is_lack_of_library() => return Ok(unknown),
        Err(Error::Library(error)) => {
            warnings.push(Warning::Library(error));
            return Ok(unknown);
        }
        Err(error) => return Err(error),
    };
    let standing = |repo: &&Repo| match repo.id.and_then(|id| entries.get(&id)) {
        Some(entry) => Standing::Starred(entry.marks.clone()),
        None => Standing::NotStarred,
    };
    Ok(repos.iter().map(standing).collect())
}
