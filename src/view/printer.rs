//! Prints a result in the format that was asked for.

use jiff::Timestamp;

use super::json::{self, Layout};
use super::screen::Screen;
use super::{Audience, Caller, Message, Report, View};
use crate::app::settings::{Format, Settings};

/// How the user wants results written.
#[derive(Debug, Default)]
pub(crate) struct Printing {
    pub(crate) format: Option<Format>,
    /// Whether CSV starts with a byte-order mark.
    pub(crate) bom: bool,
}

/// Results go to stdout, and their warnings to stderr.
pub(crate) struct Printer {
    pub(crate) screen: Screen,
    pub(crate) format: Format,
    pub(crate) bom: bool,
}

impl Printer {
    pub(crate) fn new(printing: Printing, settings: &Settings, screen: Screen) -> Self {
        let format = printing.format.or(settings.format).unwrap_or(Format::Pretty);
        Self { screen, format, bom: printing.bom }
    }

    pub(crate) fn show(&self, view: &impl View, now: Timestamp) -> Result<(), Report> {
        let audience = Audience { caller: Caller::Terminal, now };
        match self.format {
            Format::Pretty => self.screen.draw(|canvas| view.pretty(canvas, now)),
            Format::Table => self.screen.draw(|canvas| view.lines(now).draw(canvas)),
            Format::Json => {
                self.screen.stream(|out| json::write(out, &view.json(audience), Layout::Indented))
            }
            Format::Compact => {
                self.screen.stream(|out| json::write(out, &view.json(audience), Layout::OneLine))
            }
            Format::Csv => self.screen.stream(|out| view.csv(audience).write(out, self.bom)),
        }?;
        self.screen.warn_all(view.warnings(audience.caller));
        Ok(())
    }

    pub(crate) fn tell(&self, message: &impl Message) -> Result<(), Report> {
        self.screen.print(&message.text())?;
        self.screen.warn_all(message.warnings());
        Ok(())
    }
}
