//! Reading the record of a repository that was asked for by name, unless it may not be shown.

use super::{Answer, Failure, Repo, RepoName, api};

/// A repository that does not exist, is private, or is internal where those were not asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("repository {name} {}", if *.may_be_internal { "is not public" } else { "was not found" })]
pub struct Unseen {
    /// As it was asked for.
    pub name: RepoName,
    /// Whether asking for internal repositories too could help.
    pub may_be_internal: bool,
}

/// The record in `answer` of the repository that was asked for as `name`.
pub(crate) fn read_visible<E: From<Unseen> + From<Failure>>(
    name: &RepoName,
    answer: Answer,
    include_internal: bool,
) -> Result<Repo, E> {
    let may_be_internal = match api::read_any_repository(answer) {
        Ok(repo) if repo.is_visible(include_internal) => return Ok(repo),
        Ok(repo) => repo.is_internal(),
        Err(Failure::NotFound) => false,
        Err(failure) => return Err(failure.into()),
    };
    Err(Unseen { name: name.clone(), may_be_internal }.into())
}
