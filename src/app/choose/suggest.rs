//! `suggest` and `alternatives`, which differ only in where the need comes from.

use interpreter::choose::{WithVectors, obtain_model, weigh};
use interpreter::github::Client;
use interpreter::model::Model;
use planner::Mistake;
use planner::choose::{self, FindOrigin, Health, Need, SuggestOptions, SuggestPlan, SuggestRun, Suggestions};
use planner::github::{Host, Repo, RepoName};
use planner::inside::ProbePlan;
use planner::search;

use super::{ChooseError, Download, Standing, Warning, standings};
use crate::app::environment::model_hub;
use crate::app::inside::{Probes, probe};
use crate::app::search::SearchError;
use crate::app::{Call, Error, Role};

#[derive(Clone, Debug)]
pub(crate) struct Suggest {
    pub(crate) wanted: Wanted,
    pub(crate) options: SuggestOptions,
    /// Whether to do without the model.
    pub(crate) literal: bool,
    pub(crate) explain: bool,
    pub(crate) probes: Option<ProbePlan>,
}

/// What repositories are wanted for.
#[derive(Clone, Debug)]
pub(crate) enum Wanted {
    /// A need, in the user's words.
    Need(String),
    /// Whatever this repository does.
    Like(RepoName),
}

/// A [`Wanted`] that has been checked.
enum Source {
    Need(Need),
    Repository(RepoName),
}

pub(crate) struct Planned {
    pub(crate) planned: choose::Planned,
    pub(crate) limit: usize,
    pub(crate) probes: Option<ProbePlan>,
    pub(crate) warnings: Vec<Warning>,
}

/// The searches that would be made, for no token, request or download.
pub(crate) fn plan(request: Suggest, call: &Call<'_>) -> Result<Planned, ChooseError> {
    let (plan, source) = check(&request, call)?;
    let mut warnings = Vec::new();
    let planned = match source {
        Source::Repository(_) => plan.planned(None),
        Source::Need(mut need) => {
            if !request.literal {
                call.wait(understand(&mut need, Download::NotHere, call, &mut warnings))??;
            }
            plan.planned(Some(&need))
        }
    };
    Ok(Planned { planned, limit: plan.limit(), probes: request.probes, warnings })
}

pub(crate) struct Suggested {
    pub(crate) host: Host,
    pub(crate) wanted: Wanted,
    pub(crate) plan: SuggestPlan,
    /// The health of the repository that alternatives were wanted for.
    pub(crate) origin_health: Option<Health>,
    pub(crate) found: Suggestions,
    /// One for each item.
    pub(crate) standings: Vec<Standing>,
    pub(crate) probes: Probes,
    pub(crate) explain: bool,
    pub(crate) requests: u32,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn suggest(request: Suggest, call: &Call<'_>) -> Result<Suggested, ChooseError> {
    let (plan, source) = check(&request, call)?;
    let mut suggested = call.github(async |client| find(&request, plan, source, client, call).await)??;

    let matched_nothing = suggested.found.trace.iter().all(|search| search.total_count == 0);
    if matched_nothing
        && suggested.requests > 0
        && call.context.may_have_internal()
        && !request.options.include_internal
    {
        suggested.warnings.push(Warning::Run(search::Warning::OnlyPublic.into()));
    }
    let shown: Vec<&Repo> = suggested.found.items.iter().map(|item| &item.repo).collect();
    suggested.standings = standings(&shown, call, &mut suggested.warnings)?;
    suggested.probes = probe(request.probes, shown, call)?;
    Ok(suggested)
}

fn check(request: &Suggest, call: &Call<'_>) -> Result<(SuggestPlan, Source), ChooseError> {
    let now = call.context.now();
    let within = |options: SuggestOptions| match &request.wanted {
        Wanted::Need(text) => {
            SuggestPlan::for_text(text, options, now).map(|(plan, need)| (plan, Source::Need(need)))
        }
        Wanted::Like(name) => {
            SuggestPlan::for_alternatives(options, now).map(|plan| (plan, Source::Repository(name.clone())))
        }
    };
    let as_typed = within(request.options.clone())?;
    match call.context.settings.limit.filter(|_| request.options.limit.is_none()) {
        None => Ok(as_typed),
        saved => within(SuggestOptions { limit: saved, ..request.options.clone() })
            .map_err(|error| ChooseError::Other(SearchError::SavedLimit(error))),
    }
}

/// Everything but what the library and the probes add.
async fn find(
    request: &Suggest,
    plan: SuggestPlan,
    source: Source,
    client: &mut Client,
    call: &Call<'_>,
) -> Result<Suggested, ChooseError> {
    let failed = |error| ChooseError::of_run(error, call);
    let (mut need, origin) = match source {
        Source::Need(need) => (need, None),
        Source::Repository(name) => {
            let run = FindOrigin::new(name, request.options.include_internal);
            let origin = client.run(run, call.observer).await.map_err(failed)?;
            (origin.need().ok_or(Mistake::NoWords)?, Some(origin))
        }
    };
    let wanted = origin
        .as_ref()
        .map_or_else(|| request.wanted.clone(), |origin| Wanted::Like(origin.repo.full_name.clone()));
    let origin_health =
        origin.as_ref().map(|origin| Health::of(&origin.repo, origin.notice.as_ref(), plan.now()));

    let mut warnings = Vec::new();
    let model = if request.literal {
        None
    } else {
        understand(&mut need, download(call), call, &mut warnings).await?
    };
    let run = SuggestRun::new(plan.clone(), need, origin);
    let found = match model {
        Some(model) => {
            client.run(WithVectors::new(run, model), call.observer).await.map_err(ChooseError::Model)?
        }
        None => client.run(run, call.observer).await,
    };
    let mut found = found.map_err(failed)?;
    warnings.extend(found.warnings.drain(..).map(Warning::Run));

    Ok(Suggested {
        host: call.context.host.clone(),
        wanted,
        plan,
        origin_health,
        found,
        standings: Vec::new(),
        probes: Probes::default(),
        explain: request.explain,
        requests: client.tally().requests,
        warnings,
    })
}

/// The model, once it has read `need`. If it cannot be had, that costs a warning, and no more.
async fn understand(
    need: &mut Need,
    download: Download,
    call: &Call<'_>,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Model>, Error> {
    let hub = match &download {
        Download::From(hub) => Some(hub.as_str()),
        Download::Forbidden | Download::NotHere => None,
    };
    let model = obtain_model(&call.context.model_folder()?, hub, call.observer).await;
    match model.and_then(|model| weigh(need, &model).map(|()| model)) {
        Ok(model) => Ok(Some(model)),
        Err(error) => {
            warnings.push(Warning::NoModel(error, download));
            Ok(None)
        }
    }
}

fn download(call: &Call<'_>) -> Download {
    let context = call.context;
    if context.role == Role::Server || context.is_demo() || context.tape.is_playing() {
        return Download::NotHere;
    }
    model_hub().map_or(Download::Forbidden, Download::From)
}
