//! Prints a result in the format that was asked for.

use jiff::Timestamp;
use serde_json::Value;

use super::gh::{self, GhField};
use super::jq::Filter;
use super::json::{self, Layout};
use super::screen::Screen;
use super::{Audience, Caller, Message, Report, View};
use crate::app::settings::{Format, Settings};

/// How the user wants results written.
#[derive(Default)]
pub(crate) struct Printing {
    pub(crate) format: Option<Format>,
    /// Whether an explanation was asked for, which a table has no room for.
    pub(crate) explains: bool,
    /// Whether CSV starts with a byte-order mark.
    pub(crate) bom: bool,
    /// If there are any, the JSON is a list of these, as gh would print it.
    pub(crate) gh_fields: Vec<GhField>,
    pub(crate) filter: Option<Filter>,
}

/// Results go to stdout, and their warnings to stderr.
pub(crate) struct Printer {
    pub(crate) screen: Screen,
    pub(crate) format: Format,
    bom: bool,
    gh_fields: Vec<GhField>,
    filter: Option<Filter>,
}

impl Printer {
    pub(crate) fn new(printing: Printing, settings: &Settings, screen: Screen) -> Self {
        let Printing { format, explains, bom, gh_fields, filter } = printing;
        let saved = settings.format.filter(|&format| !(explains && format == Format::Table));
        let usual = if filter.is_some() || !gh_fields.is_empty() { Some(Format::Json) } else { saved };
        Self { screen, format: format.or(usual).unwrap_or(Format::Pretty), bom, gh_fields, filter }
    }

    /// Whether every field of an item is printed, so that one that was not fetched would be missed.
    pub(crate) fn prints_every_field(&self) -> bool {
        matches!(self.format, Format::Json | Format::Compact | Format::Csv) && self.gh_fields.is_empty()
    }

    pub(crate) fn show(&self, view: &impl View, now: Timestamp) -> Result<(), Report> {
        let audience = Audience { caller: Caller::Terminal, now };
        match self.format {
            Format::Pretty => self.screen.draw(|canvas| view.pretty(canvas, now)),
            Format::Table => self.screen.draw(|canvas| view.lines(now).draw(canvas)),
            Format::Csv => self.screen.stream(|out| view.csv(audience).write(out, self.bom)),
            Format::Json | Format::Compact if self.gh_fields.is_empty() => self.json(&view.json(audience)),
            Format::Json | Format::Compact => self.json(&gh::list(&view.repositories(), &self.gh_fields)),
        }?;
        self.screen.warn_all(view.warnings(audience.caller));
        Ok(())
    }

    /// Prints `value`, or what the user's filter makes of it.
    pub(crate) fn json(&self, value: &Value) -> Result<(), Report> {
        self.laid_out(value, if self.format == Format::Compact { Layout::OneLine } else { Layout::Indented })
    }

    /// As [`Self::json`], for a command that has no formats.
    pub(crate) fn indented(&self, value: &Value) -> Result<(), Report> {
        self.laid_out(value, Layout::Indented)
    }

    fn laid_out(&self, value: &Value, layout: Layout) -> Result<(), Report> {
        if let Some(filter) = &self.filter {
            // All of it is made first, so that a filter that fails half way prints nothing.
            let lines = filter.apply(value)?;
            return self.screen.stream(|out| out.write_all(lines.as_bytes()));
        }
        self.screen.stream(|out| json::write(out, value, layout))
    }

    /// Whether [`Self::json`] will filter, and so needs the whole value at once.
    pub(crate) fn filters(&self) -> bool {
        self.filter.is_some()
    }

    pub(crate) fn tell(&self, message: &impl Message) -> Result<(), Report> {
        self.screen.print(&message.text())?;
        self.screen.warn_all(message.warnings());
        Ok(())
    }
}
