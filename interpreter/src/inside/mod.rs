//! Looks inside repositories: it joins the planner's runs, and streams an archive through its search.

use planner::Phase;
use planner::github::Repo;
use planner::inside::{
    CodeQuery, CodeSearch, Error, Findings, Limits, Probe, ProbePlan, Revision, Tree, Warning,
};

use crate::github::Client;
use crate::{Event, Observer};

/// Searches the code of `revision`.
pub async fn search_code(
    client: &mut Client,
    revision: &Revision,
    query: &CodeQuery,
    observer: Observer<'_>,
) -> Result<Findings, Error> {
    let tree = client.run(query.survey(revision), observer).await?;
    search_surveyed(client, revision, query, &tree, observer).await
}

async fn search_surveyed(
    client: &mut Client,
    revision: &Revision,
    query: &CodeQuery,
    tree: &Tree,
    observer: Observer<'_>,
) -> Result<Findings, Error> {
    let mut search = CodeSearch::new(revision.clone(), query.clone(), tree);
    if let Some(mut download) = search.download(Limits::default()) {
        let transfer = client.download(&mut download, observer).await;
        search.absorb(download, transfer)?;
    }
    client.run(search, observer).await
}

/// Probes each of `repos` in turn. One that fails has no probe, and a warning instead.
pub async fn probe(
    client: &mut Client,
    plan: &ProbePlan,
    repos: &[&Repo],
    observer: Observer<'_>,
) -> (Vec<Option<Probe>>, Vec<Warning>) {
    let mut probes = vec![None; repos.len()];
    let mut warnings = Vec::new();
    for (index, repo) in repos.iter().enumerate() {
        // People wait for rows here, and the steps within each would only flicker.
        let by_row = |event| match event {
            Event::Progress(_) => observer(Event::Progress(Phase::Probing.at(index, Some(repos.len())))),
            other => observer(other),
        };
        match probe_one(client, plan, Revision::of(repo), &by_row).await {
            Ok(probe) => probes[index] = Some(probe),
            Err(error) => {
                let left = repos.len() - index - 1;
                let gives_up = error.stops_everything() && left > 0;
                warnings.push(Warning::NotProbed { repository: repo.full_name.clone(), error });
                if gives_up {
                    warnings.push(Warning::ProbingStopped { left });
                    break;
                }
            }
        }
    }
    (probes, warnings)
}

async fn probe_one(
    client: &mut Client,
    plan: &ProbePlan,
    revision: Revision,
    observer: Observer<'_>,
) -> Result<Probe, Error> {
    let tree = client.run(plan.survey(&revision), observer).await?;
    let findings = match &plan.code {
        Some(query) => search_surveyed(client, &revision, query, &tree, observer).await?,
        None => Findings::default(),
    };
    Ok(plan.conclude(revision, tree, findings))
}
