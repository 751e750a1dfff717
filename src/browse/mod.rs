//! The full-screen browser.
//!
//! The state, its `update` and `draw` are pure. The session around them turns keys, signals and
//! timers into events, and hands effects to the terminal, or to threads that call `app` and answer
//! with more events.

mod draw;
mod errands;
mod event;
mod inbox;
mod input;
mod keys;
mod lane;
mod layout;
mod listing;
mod preview;
mod session;
mod state;
mod terminal;
mod update;

use std::io;
use std::process::ExitCode;
use std::sync::Arc;

use errands::Errands;
use event::Ending;
use inbox::Inbox;
use session::Session;
use state::State;
use terminal::Terminal;

use crate::app::signals::INTERRUPTED;
use crate::app::{Call, Context};
use crate::form::browse::Browse;
use crate::view::screen::{Manners, Screen, understands_escapes};
use crate::view::{Caller, Code, Explain, Report};

/// Shows the browser until the user leaves it, and prints the address that they chose.
pub(crate) fn run(request: Browse, manners: Manners, context: &Arc<Context>) -> Result<ExitCode, Report> {
    if !understands_escapes() {
        return Err(no_terminal("this one cannot move its cursor"));
    }
    let terminal = Terminal::find().map_err(|_| no_terminal("there is none"))?;
    let inbox = Inbox::open().map_err(terminal_failed)?;
    let screen = Screen::new(Manners { no_pager: true, ..manners }, &context.settings);
    let errands = Errands::new(&request);

    // An upgrade may be due, and its progress and errors are best seen on the ordinary screen.
    let call = Call { context, observer: &|event| screen.observe(event), stop: inbox.ending() };
    let library = errands.open_library(&call);
    screen.clear();
    if inbox.ending().is_requested() {
        return Ok(INTERRUPTED.into());
    }
    let library = library.map_err(|error| error.explain(Caller::Terminal))?;

    let state = State::new(&request.query, library, context.now());
    let color = manners.allows_color(&context.settings);
    match Session::new(state, terminal, inbox, errands, context).run(color).map_err(terminal_failed)? {
        Ending::Chosen(address) => screen.print(&format!("{address}\n")).map(|()| ExitCode::SUCCESS),
        Ending::Abandoned => Ok(INTERRUPTED.into()),
        // As a shell reports it.
        #[cfg(unix)]
        Ending::Signalled(signal) => Ok(ExitCode::from(128 + signal)),
    }
}

fn no_terminal(reason: &str) -> Report {
    Code::Output
        .report(format!("browse needs a terminal, and {reason}"))
        .hint("in a script, use gitquarry stars search or gitquarry search")
}

fn terminal_failed(error: io::Error) -> Report {
    Code::Output.report(format!("cannot use the terminal: {error}"))
}
