//! The user's terminal, or the pipes in its place. Results go to stdout; progress, warnings and errors go
//! to stderr.

mod abilities;

use std::io::{self, BufWriter, IsTerminal, Write};

pub(crate) use abilities::{surface, understands_escapes};
use interpreter::Event;

use super::draw::{Canvas, Escapes, Meter, clean, width};
use super::{Code, Report};
use crate::app::programs::Pager;
use crate::app::settings::{Color, ProgressMode, Settings};

/// What the user said about their terminal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Manners {
    pub(crate) color: Option<Color>,
    pub(crate) progress: Option<ProgressMode>,
    pub(crate) no_pager: bool,
}

/// Stdout and stderr, used as the user's manners and settings ask.
pub(crate) struct Screen {
    escapes: Escapes,
    /// Present only if stdout is a terminal.
    pager: Option<Pager>,
    meter: Meter,
}

impl Screen {
    pub(crate) fn new(manners: Manners, settings: &Settings) -> Self {
        let is_watched = io::stderr().is_terminal();
        let shows_progress = match manners.progress.or(settings.progress).unwrap_or(ProgressMode::Auto) {
            ProgressMode::Auto => is_watched,
            ProgressMode::On => true,
            ProgressMode::Off => false,
        };
        let is_live = is_watched && understands_escapes() && manners.allows_color(settings);
        let may_page = !manners.no_pager && io::stdout().is_terminal();
        Self {
            escapes: manners.escapes(settings),
            // A dumb terminal cannot run less, but may have a pager of its own.
            pager: Pager::wanted().filter(|pager| may_page && (pager.is_chosen() || understands_escapes())),
            meter: Meter::new(shows_progress, is_live),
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
        let mut canvas = Canvas::on(surface());
        draw(&mut canvas);
        let lines = canvas.into_lines();
        self.page(&self.escapes.paint(&lines), |_| lines.len())
    }

    /// Prints plain text.
    pub(crate) fn print(&self, text: &str) -> Result<(), Report> {
        self.page(text, |columns| text.lines().map(|line| width(line).div_ceil(columns).max(1)).sum())
    }

    /// Lets `write` write to stdout. Only for a pager is the output gathered first.
    pub(crate) fn stream(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Report> {
        if self.pager.is_none() {
            return self.write(write);
        }
        let mut bytes = Vec::new();
        write(&mut bytes).map_err(unwritten)?;
        self.print(&String::from_utf8_lossy(&bytes))
    }

    /// Prints `text`, through the pager if the `rows` that it takes at the terminal's width are too many.
    fn page(&self, text: &str, rows: impl FnOnce(usize) -> usize) -> Result<(), Report> {
        let mut failure = None;
        if let Some(pager) = &self.pager
            && abilities::size().is_some_and(|(columns, height)| rows(columns) > height)
        {
            self.clear();
            match pager.show(text) {
                Ok(()) => return Ok(()),
                // Not having less is nobody's mistake.
                Err(error) => failure = Some(error).filter(|_| pager.is_chosen()),
            }
        }
        self.write(|out| out.write_all(text.as_bytes()))?;
        if let Some(failure) = failure {
            self.warn(&format!("the pager failed: {failure}"));
        }
        Ok(())
    }

    /// A reader that has seen enough, like `head`, is no error.
    fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Report> {
        self.clear();
        let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        match write(&mut stdout).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(unwritten(error)),
            _ => Ok(()),
        }
    }
}

fn unwritten(error: io::Error) -> Report {
    Code::Output.report(format!("cannot write the output: {error}"))
}

/// Writes an error and its hint to stderr.
pub(crate) fn complain(report: &Report) {
    for line in report.to_string().lines() {
        say(line);
    }
}

/// Writes a line to stderr. If even that fails, there is nobody left to tell.
pub(crate) fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{}\n", clean(line)).as_bytes());
}
