//! Printing. Results go to stdout; progress, warnings and errors go to stderr.

mod item;
mod table;

use std::io::{self, IsTerminal, Write};

use crate::view::draw::Meter;
pub(crate) use crate::view::draw::{Canvas, Style, age, clean, counted, grouped, json_text};
use interpreter::Event;
pub(crate) use item::{COLUMNS, describe, item, row, summarise};
use jiff::Timestamp;
use serde_json::Value;
pub(crate) use table::Table;

pub(crate) use crate::args::Format;
use crate::args::{Args, Color, ProgressMode};
use crate::context::{Context, variable};
use crate::error::{Code, Result};

/// A result that can be printed in every format.
pub(crate) trait View {
    fn json(&self) -> Value;

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp);

    /// The JSON's plain fields as one row, unless the result is a list.
    fn table(&self) -> Table {
        Table::of_fields(&self.json())
    }

    fn warnings(&self) -> &[String] {
        &[]
    }
}

/// The user's terminal, or the pipes in its place.
pub(crate) struct Screen {
    format: Format,
    color: bool,
    meter: Meter,
    now: Timestamp,
}

impl Screen {
    pub(crate) fn new(args: &Args, context: &Context) -> Self {
        let is_smart = variable("TERM").is_none_or(|term| term != "dumb");
        let asked = args.color.or(context.settings.color.filter(|_| variable("NO_COLOR").is_none()));
        let may_escape = match asked.unwrap_or(Color::Auto) {
            Color::Auto => is_smart && variable("NO_COLOR").is_none(),
            color => color == Color::Always,
        };
        let shows_progress = match args.progress.or(context.settings.progress).unwrap_or(ProgressMode::Auto) {
            ProgressMode::Auto => io::stderr().is_terminal(),
            mode => mode == ProgressMode::On,
        };
        #[cfg(windows)]
        let may_escape =
            may_escape && (nu_ansi_term::enable_ansi_support().is_ok() || asked == Some(Color::Always));
        Self {
            format: args.format.or(context.settings.format).unwrap_or(Format::Pretty),
            color: may_escape && (asked == Some(Color::Always) || io::stdout().is_terminal()),
            meter: Meter::new(shows_progress, may_escape && is_smart && io::stderr().is_terminal()),
            now: context.now(),
        }
    }

    pub(crate) fn observer(&self) -> impl Fn(Event) + Sync {
        |event| self.meter.report(event)
    }

    pub(crate) fn warn(&self, warning: &str) {
        self.meter.clear();
        say(&format!("warning: {warning}"));
    }

    /// Prints text that is the same in every format.
    pub(crate) fn print(&self, text: &str) -> Result<()> {
        self.meter.clear();
        print(text)
    }

    pub(crate) fn show(&self, view: &impl View) -> Result<()> {
        self.print(&match self.format {
            Format::Json | Format::Compact => json_text(&view.json(), self.format),
            Format::Csv => view.table().render()?,
            Format::Pretty => {
                let mut canvas = Canvas::new(self.color);
                view.pretty(&mut canvas, self.now);
                canvas.finish()
            }
        })?;
        view.warnings().iter().for_each(|warning| self.warn(warning));
        Ok(())
    }
}

/// Writes to stdout. A reader that has seen enough, like `head`, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Code::Output.report(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to stderr. If even that fails, there is nobody left to tell.
pub(crate) fn say(line: &str) {
    let _ = io::stderr().write_all(format!("{}\n", clean(line)).as_bytes());
}
