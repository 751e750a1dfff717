//! `search` and `inspect`. The command line and the MCP server both call these functions.

mod views;

use interpreter::Observer;
use planner::github::{Failure, RepoName};
use planner::search::{Inspect, SearchPlan, SearchRun};
pub(crate) use views::{Inspected, Planned, Searched};

use crate::args::Args;
use crate::context::Context;
use crate::error::{Code, Report, Result};

pub(crate) fn plan(args: &Args, context: &Context) -> Result<Planned> {
    let mut options = args.search.clone();
    options.limit = context.limit(args);
    let plan = SearchPlan::new(options, context.now()).map_err(|error| {
        // Without the saved limit the plan may be sound, and then the user must hear where it came from.
        match SearchPlan::new(args.search.clone(), context.now()) {
            Ok(_) => error.hint("that limit is saved in config.toml; pass a smaller --limit"),
            Err(_) => error,
        }
    })?;
    Ok(Planned { warnings: plan.warnings(), plan })
}

pub(crate) async fn search(args: &Args, context: &Context, observer: Observer<'_>) -> Result<Searched> {
    let Planned { plan, .. } = plan(args, context)?;
    let mut client = context.client(observer)?;
    let outcome =
        client.run(SearchRun::new(plan.clone()), observer).await.map_err(|failure| match failure {
            Failure::Invalid(reason) => Code::GithubApi
                .report(format!("GitHub rejected the query (422): {reason}"))
                .hint(format!("the query sent was: {}", plan.compiled_query())),
            other => Report::from(other),
        })?;
    Ok(Searched { host: context.host.clone(), plan, outcome, requests: client.tally().requests })
}

pub(crate) async fn inspect(args: &Args, context: &Context, observer: Observer<'_>) -> Result<Inspected> {
    let name = RepoName::parse(args.operand())?;
    let run = Inspect::new(name.clone(), args.search.readme);
    let (found, warnings) =
        context.client(observer)?.run(run, observer).await.map_err(|failure| match failure {
            Failure::NotFound => Code::NotFound
                .report(format!("repository {name} was not found on {}", context.host))
                .hint("check the spelling; only public repositories can be inspected"),
            other => Report::from(other),
        })?;
    Ok(Inspected { host: context.host.clone(), found, warnings })
}
