//! The MCP and HTTP servers: read-only adapters over the functions that the command line calls.

mod arguments;
mod fit;
mod http;
mod mcp;
mod routes;
mod stdio;
mod tools;

use std::sync::Arc;

pub(crate) use http::api;
use interpreter::stars::Model;
pub(crate) use mcp::mcp;
use serde_json::Value;
use tokio::sync::Semaphore;

use crate::args::{Args, Command};
use crate::context::Context;
use crate::error::{Code, Result};
use crate::output::View;
use crate::search;
use crate::stars::{Library, fill_demo};

const GITHUB_CALLS: usize = 8;

/// What lasts from request to request: the connections, the model and the vectors.
struct Service {
    context: Context,
    library: Library,
    /// Each kind of work has places of its own, so that a slow GitHub cannot hold up the library.
    library_places: Arc<Semaphore>,
    github_places: Arc<Semaphore>,
}

impl Service {
    async fn new(args: &Args, mut context: Context) -> Result<Arc<Self>> {
        context.interactive = false;
        if context.demo {
            let has_model = Model::load(&context.model_folder()?).is_ok();
            fill_demo(args, &context, has_model, &|_| {}).await?;
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Ok(Arc::new(Self {
            library: Library::new(args, &context)?.for_a_server(),
            context,
            library_places: Arc::new(Semaphore::new(args.threads.unwrap_or(cores.max(4)))),
            github_places: Arc::new(Semaphore::new(GITHUB_CALLS)),
        }))
    }

    /// The JSON that `command` prints. The work is done on another thread, where it can hold up nobody.
    async fn call(self: Arc<Self>, command: Command, args: Args) -> Result<Value> {
        let runtime = tokio::runtime::Handle::current();
        let places = if matches!(command, Command::Search | Command::Inspect) {
            &self.github_places
        } else {
            &self.library_places
        };
        let place = Arc::clone(places).acquire_owned().await;
        let work = tokio::task::spawn_blocking(move || {
            let (Self { context, library, .. }, _place) = (&*self, place);
            Ok(match command {
                Command::Search => runtime.block_on(search::search(&args, context, &|_| {}))?.json(),
                Command::Inspect => runtime.block_on(search::inspect(&args, context, &|_| {}))?.json(),
                Command::StarsSearch => library.search(&args, context)?.json(),
                Command::StarsSimilar => library.similar(&args, context)?.json(),
                Command::StarsList => library.list(&args, context)?.json(),
                Command::StarsShow => library.show(&args)?.json(),
                _ => library.stats()?.json(),
            })
        });
        work.await
            .map_err(|error| Code::Output.report(format!("the request could not be finished: {error}")))?
    }
}
