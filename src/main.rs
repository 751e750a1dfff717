//! gitquarry finds repositories on GitHub, shows why each ranks where it does, and searches your stars.

mod args;
mod context;
mod error;
mod github;
mod manual;
mod output;
mod search;
mod servers;
mod settings;
mod stars;
mod view;

use std::process::ExitCode;

use args::{Args, Command, Invocation};
use context::Context;
use error::{Code, Report, Result};
use output::{Screen, print};

fn main() -> ExitCode {
    match args::parse(std::env::args_os().skip(1)).map_err(Report::from).and_then(run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(report) => {
            report.to_string().lines().for_each(output::say);
            ExitCode::FAILURE
        }
    }
}

fn run(invocation: Invocation) -> Result<()> {
    // Everything that comes before the settings are read works even when they are broken.
    let (command, args) = match invocation {
        Invocation::Help(topic) => return print(&manual::help(&topic)),
        Invocation::Completion(shell) => return print(&manual::completion(shell)),
        Invocation::Manual(kind) => return print(&manual::manual(kind)),
        Invocation::Run(Command::Version, _) => {
            return print(concat!("gitquarry ", env!("CARGO_PKG_VERSION"), "\n"));
        }
        Invocation::Run(Command::ConfigPath, _) => {
            return print(&format!("{}\n", settings::path()?.display()));
        }
        Invocation::Run(command, args) => (command, *args),
    };
    let context = Context::new(&args)?;
    let screen = Screen::new(&args, &context);

    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let runtime =
        runtime.map_err(|error| Code::Http.report(format!("cannot start the network runtime: {error}")))?;
    let result = runtime.block_on(dispatch(command, args, context, &screen));
    // A name look-up that hangs must not hold up the exit.
    runtime.shutdown_background();
    result
}

async fn dispatch(command: Command, args: Args, context: Context, screen: &Screen) -> Result<()> {
    match command {
        Command::Search if args.plan => screen.show(&search::plan(&args, &context)?),
        Command::Search => screen.show(&search::search(&args, &context, &screen.observer()).await?),
        Command::Inspect => screen.show(&search::inspect(&args, &context, &screen.observer()).await?),
        Command::AuthLogin => github::login(&args, &context, screen).await,
        Command::AuthStatus => github::status(&context, screen),
        Command::AuthLogout => github::logout(&context, screen),
        Command::ConfigShow => settings::show(&context.settings),
        Command::Mcp => servers::mcp(args, context).await,
        Command::Api => servers::api(args, context).await,
        _ => stars::run(command, &args, &context, screen).await,
    }
}
