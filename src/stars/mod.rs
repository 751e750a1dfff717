//! The `stars` commands. The reading ones are methods of [`Library`], which the servers call too.

mod export;
mod library;
mod open;
mod sync;
mod views;

pub(crate) use library::Library;
pub(crate) use sync::fill_demo;

use crate::args::{Args, Command};
use crate::context::Context;
use crate::error::Result;
use crate::output::Screen;

pub(crate) async fn run(command: Command, args: &Args, context: &Context, screen: &Screen) -> Result<()> {
    if context.demo && command != Command::StarsSync {
        let by_meaning = command == Command::StarsSimilar
            || args.find.passages
            || args.find.mode.is_some_and(|mode| mode != planner::stars::FindMode::Keyword);
        fill_demo(args, context, by_meaning, &screen.observer()).await?;
    }
    let library = Library::new(args, context)?;
    match command {
        Command::StarsSearch => screen.show(&library.search(args, context)?),
        Command::StarsSimilar => screen.show(&library.similar(args, context)?),
        Command::StarsList => screen.show(&library.list(args, context)?),
        Command::StarsShow => screen.show(&library.show(args)?),
        Command::StarsStats => screen.show(&library.stats()?),
        Command::StarsDiff => screen.show(&library.diff(args, context)?),
        Command::StarsExport => {
            let listed = library.list(args, context)?;
            listed.warnings.iter().for_each(|warning| screen.warn(warning));
            screen.print(&export::export(&listed.stars, args, &context.host)?)
        }
        Command::StarsOpen => {
            open::open(&library.list(args, context)?.stars, args.operand(), context, screen)
        }
        _ => sync::update(command, args, context, screen).await,
    }
}
