//! gitquarry finds repositories on GitHub, shows why each ranks where it does, and searches your stars.
//!
//! This crate is the program. It is a library too only so that the fuzz targets can reach its parsers.
//!
//! `docs/architecture.md` draws the layers. Each module here may use only those after it in this order:
//! `cli`, `serve` and `browse`, which know nothing of each other; `form`; `view`; `app`.

mod app;
mod browse;
mod cli;
mod form;
#[doc(hidden)]
pub mod fuzzing;
mod serve;
mod view;

use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::Arc;

use app::settings::Settings;
use app::{Context, Role, Setup};
use cli::{Invocation, Session, Task};
use view::screen::{Screen, complain, say};
use view::{Caller, Explain, Printer, Report};

/// Does what the arguments of this process say.
#[doc(hidden)]
pub fn main() -> ExitCode {
    match cli::parse(std::env::args_os().skip(1)).and_then(run) {
        Ok(status) => status,
        Err(report) => {
            complain(&report);
            ExitCode::FAILURE
        }
    }
}

fn run(Invocation { task, setup, manners, printing }: Invocation) -> Result<ExitCode, Report> {
    // These few work even when the settings are broken.
    let print = |text: &str| Screen::new(manners, &Settings::default()).print(text);
    let done = |()| ExitCode::SUCCESS;
    match task {
        Task::Print(text) => print(&text).map(done),
        Task::PrintConfigPath => {
            let path = app::settings::path().map_err(|error| error.explain(Caller::Terminal))?;
            print(&format!("{}\n", path.display())).map(done)
        }
        Task::Run(job) => within(setup, Role::Command { attended: io::stderr().is_terminal() }, |context| {
            let screen = Screen::new(manners, &context.settings);
            Session::new(context, Printer::new(printing, &context.settings, screen)).carry_out(job)
        }),
        Task::Browse(request) => {
            within(setup, Role::Browser, |context| browse::run(*request, manners, context))
        }
        Task::Mcp => within(setup, Role::Server, serve::mcp).map(done),
        Task::Api(options) => within(setup, Role::Server, |context| serve::api(options, context)).map(done),
    }
}

fn within<T>(
    setup: Setup,
    role: Role,
    work: impl FnOnce(&Arc<Context>) -> Result<T, Report>,
) -> Result<T, Report> {
    if setup.demo {
        say("demo: every repository shown is fictional, and GitHub is not contacted");
    }
    let context = Arc::new(Context::new(setup, role).map_err(|error| error.explain(Caller::Terminal))?);
    let result = work(&context);
    for aside in view::asides(&context) {
        say(&aside);
    }
    context.tidy();
    result
}
