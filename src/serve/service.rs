//! Carries out clients' requests, each on a thread where it can hold up nobody.

use std::sync::Arc;

use interpreter::Stop;
use interpreter::stars::Model;
use serde_json::Value;
use tokio::sync::Semaphore;

use super::tool::{Reach, Work};
use crate::app::{self, Call, Context};
use crate::view::screen::say;
use crate::view::{self, Caller, Code, Explain, Report};

const GITHUB_CALLS: usize = 8;

/// What lasts from request to request: the connections, the model and the vectors.
pub(super) struct Service {
    context: Arc<Context>,
    /// Each kind of work has places of its own, so that a slow GitHub cannot hold up the library.
    library_places: Arc<Semaphore>,
    github_places: Arc<Semaphore>,
}

impl Service {
    /// Lets `serve` answer clients until it ends. `threads` is how many may read the library at once.
    pub(super) fn run(
        context: &Arc<Context>,
        threads: Option<usize>,
        serve: impl AsyncFnOnce(Self) -> Result<(), Report>,
    ) -> Result<(), Report> {
        let runtime = prepare_library(context)
            .and_then(|()| context.runtime())
            .map_err(|error| error.explain(Caller::Terminal))?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        runtime.block_on(serve(Self {
            context: Arc::clone(context),
            library_places: Arc::new(Semaphore::new(threads.unwrap_or(cores.max(4)))),
            github_places: Arc::new(Semaphore::new(GITHUB_CALLS)),
        }))
    }

    /// The JSON that the command line would print. Dropping the future stops the work's requests.
    pub(super) async fn call(&self, reach: Reach, work: Work) -> Result<Value, Report> {
        let places = match reach {
            Reach::Library => &self.library_places,
            Reach::GitHub => &self.github_places,
        };
        let place = Arc::clone(places).acquire_owned().await;
        let context = Arc::clone(&self.context);
        let stop = Stop::default();
        let _when_abandoned = StopOnDrop(stop.clone());
        let thread = tokio::task::spawn_blocking(move || {
            let _place = place;
            let result = work(&Call { context: &context, observer: &|_| {}, stop: &stop });
            tell_asides(&context);
            result
        });
        thread
            .await
            .map_err(|error| Code::Output.report(format!("the request could not be finished: {error}")))?
    }
}

struct StopOnDrop(Stop);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.request();
    }
}

/// Fills the demo's library, or upgrades the user's, before any client comes.
fn prepare_library(context: &Context) -> Result<(), app::Error> {
    let call = Call { context, observer: &|_| {}, stop: &Stop::default() };
    if !context.is_demo() {
        // A library that cannot be used fails only the tools that need it.
        let _ = call.library();
    } else if Model::load(&context.model_folder()?).is_ok() {
        call.library_with_vectors()?;
    } else {
        call.library()?;
    }
    tell_asides(context);
    Ok(())
}

/// They are for whoever runs the server, and so go to its log.
fn tell_asides(context: &Context) {
    for aside in view::asides(context) {
        say(&aside);
    }
}
