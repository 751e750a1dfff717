//! `compare`.

use interpreter::Observer;
use interpreter::github::Client;
use planner::choose::{self, CompareRun, Comparison, TreeSummary};
use planner::github::{Host, Repo, RepoName};
use planner::inside::{self, Listing, Revision, Selection};

use super::{ChooseError, Standing, Warning, standings};
use crate::app::Call;

#[derive(Clone, Debug)]
pub(crate) struct Compare {
    pub(crate) names: Vec<RepoName>,
    /// Whether the READMEs are shown. They are read in any case, for what they say of a project's health.
    pub(crate) readme: bool,
    pub(crate) tree_summary: bool,
    pub(crate) include_internal: bool,
}

pub(crate) struct Compared {
    pub(crate) host: Host,
    pub(crate) columns: Vec<Column>,
    pub(crate) has_tree_summaries: bool,
    pub(crate) warnings: Vec<Warning>,
}

/// One of the repositories.
pub(crate) struct Column {
    pub(crate) facts: choose::Compared,
    pub(crate) standing: Standing,
    pub(crate) tree: Option<TreeSummary>,
}

pub(crate) fn compare(request: Compare, call: &Call<'_>) -> Result<Compared, ChooseError> {
    let run = CompareRun::new(request.names, request.include_internal, call.context.now())?;
    let mut warnings = Vec::new();
    let fetched = call.github(async |client| {
        let Comparison { items, warnings: unknown } = client.run(run, call.observer).await?;
        warnings.extend(unknown.into_iter().map(Warning::Run));
        let mut trees = vec![None; items.len()];
        if request.tree_summary {
            for (item, tree) in items.iter().zip(&mut trees) {
                match summarise_tree(&item.found.repo, client, call.observer).await {
                    Ok(summary) => *tree = Some(summary),
                    Err(error) => warnings.push(Warning::NoTree(item.found.repo.full_name.clone(), error)),
                }
            }
        }
        Ok((items, trees))
    })?;
    let (items, trees) = fetched.map_err(|error| ChooseError::of_run(error, call))?;

    let repos: Vec<&Repo> = items.iter().map(|item| &item.found.repo).collect();
    let standings = standings(&repos, call, &mut warnings)?;
    let mut columns = Vec::new();
    for ((mut facts, standing), tree) in items.into_iter().zip(standings).zip(trees) {
        if !request.readme {
            facts.found.readme = None;
        }
        columns.push(Column { facts, standing, tree });
    }
    Ok(Compared {
        host: call.context.host.clone(),
        columns,
        has_tree_summaries: request.tree_summary,
        warnings,
    })
}

async fn summarise_tree(
    repo: &Repo,
    client: &mut Client,
    observer: Observer<'_>,
) -> Result<TreeSummary, inside::Error> {
    let revision = Revision::of(repo);
    match client.run(Listing::new(revision.clone(), Selection::default()), observer).await {
        Ok(tree) => Ok(TreeSummary::new(revision.reference, Some(&tree))),
        Err(inside::Error::Empty(_)) => Ok(TreeSummary::new(revision.reference, None)),
        Err(error) => Err(error),
    }
}
