//! The user's terminal, or the pipes in its place. Results go to stdout; progress, warnings and errors go
//! to stderr.

use std::io::{self, BufWriter, IsTerminal, Write};

use interpreter::Event;

use super::draw::{Canvas, Meter, clean};
use super::{Code, Report};
use crate::app::environment::variable;
use crate::app::settings::{Color, ProgressMode, Settings};

/// What the user said about their terminal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Manners {
    pub(crate) color: Option<Color>,
    pub(crate) progress: Option<ProgressMode>,
    pub(crate) no_pager: bool,
}

pub(crate) struct Screen {
    color: bool,
    meter: Meter,
}

impl Screen {
    pub(crate) fn new(manners: Manners, settings: &Settings) -> Self {
        let is_smart = variable("TERM").is_none_or(|term| term != "dumb");
        let asked = manners.color.or(settings.color.filter(|_| variable("NO_COLOR").is_none()));
        let may_escape = match asked.unwrap_or(Color::Auto) {
            Color::Auto => is_smart && variable("NO_COLOR").is_none(),
            color => color == Color::Always,
        };
        let shows_progress = match manners.progress.or(settings.progress).unwrap_or(ProgressMode::Auto) {
            ProgressMode::Auto => io::stderr().is_terminal(),
            mode => mode == ProgressMode::On,
        };
        #[cfg(windows)]
        let may_escape =
            may_escape && (nu_ansi_term::enable_ansi_support().is_ok() || asked == Some(Color::Always));
        Self {
            color: may_escape && (asked == Some(Color::Always) || io::stdout().is_terminal()),
            meter: Meter::new(shows_progress, may_escape && is_smart && io::stderr().is_terminal()),
        }
    }

    /// Tells whoever is waiting how an operation is getting on.
    pub(crate) fn observe(&self, event: Event) {
        self.meter.report(event);
    }

    /// Takes the line of progress away.
    pub(crate) fn clear(&self) {
        self.meter.clear();
    }

    pub(crate) fn warn(&self, warning: &str) {
        self.clear();
        say(&format!("warning: {warning}"));
    }

    pub(crate) fn warn_all(&self, warnings: Vec<String>) {
        for warning in warnings {
            self.warn(&warning);
        }
    }

    /// Prints what `draw` puts on a canvas that fits stdout.
    pub(crate) fn draw(&self, draw: impl FnOnce(&mut Canvas)) -> Result<(), Report> {
        let mut canvas = Canvas::new(self.color);
        draw(&mut canvas);
        self.print(&canvas.finish())
    }

    pub(crate) fn print(&self, text: &str) -> Result<(), Report> {
        self.stream(|out| out.write_all(text.as_bytes()))
    }

    /// Lets `write` write to stdout. A reader that has seen enough, like `head`, is no error.
    pub(crate) fn stream(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Report> {
        self.clear();
        let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match write(&mut stdout).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Code::Output.report(format!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        }
    }
}

/// Writes a line to stderr. If even that fails, there is nobody left to tell.
pub(crate) fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{}\n", clean(line)).as_bytes());
}
