//! Styled lines that fit the terminal.

use nu_ansi_term::Color;
use planner::stars::Snippet;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::clean;
use crate::app::environment::variable;

const ELECTRIC_BLUE: Color = Color::Fixed(27);
/// Stands for a space at which a line should not break.
const GLUE: &str = "\u{A0}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Title,
    Accent,
    Dim,
    Match,
}

pub(crate) struct Span(Style, String);

impl Style {
    pub(crate) fn on(self, text: impl AsRef<str>) -> Span {
        Span(self, clean(text.as_ref()))
    }

    /// Short phrases in a row, each kept on one line if it can be.
    pub(crate) fn list(self, phrases: impl IntoIterator<Item = String>) -> Span {
        self.on(phrases
            .into_iter()
            .map(|phrase| phrase.replace(' ', GLUE))
            .collect::<Vec<_>>()
            .join("\u{A0}· "))
    }
}

pub(crate) struct Canvas {
    text: String,
    width: usize,
    color: bool,
}

/// One character as a reader sees it.
type Cell<'a> = (Style, &'a str);

impl Canvas {
    pub(crate) fn new(color: bool) -> Self {
        let given = variable("COLUMNS").and_then(|columns| columns.to_str()?.parse().ok());
        let measured = || terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| width.0);
        Self {
            text: String::new(),
            width: usize::from(given.or_else(measured).unwrap_or(100)).max(20),
            color,
        }
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }

    pub(crate) fn gap(&mut self) {
        self.text.push('\n');
    }

    pub(crate) fn text(&mut self, indent: usize, style: Style, text: impl AsRef<str>) {
        self.line(indent, [style.on(text)]);
    }

    /// Wraps `body` at `indent`. An empty body prints nothing.
    pub(crate) fn line(&mut self, indent: usize, body: impl IntoIterator<Item = Span>) {
        self.hang(indent, [], body);
    }

    /// A label in a column `room` wide, then `body`. A label that is too wide gets a line of its own.
    pub(crate) fn field(
        &mut self,
        indent: usize,
        room: usize,
        label: &str,
        body: impl IntoIterator<Item = Span>,
    ) {
        let label_width = width(label);
        if label_width + 2 > room {
            self.text(indent, Style::Dim, label);
            self.line(indent + room, body);
        } else {
            self.hang(indent, [Style::Dim.on(label), Style::Plain.on(" ".repeat(room - label_width))], body);
        }
    }

    /// Prints `lead`, and wraps `body` in the space to its right, or below it if that is too narrow.
    pub(crate) fn hang(
        &mut self,
        indent: usize,
        lead: impl IntoIterator<Item = Span>,
        body: impl IntoIterator<Item = Span>,
    ) {
        let (lead, body): (Vec<_>, Vec<_>) = (lead.into_iter().collect(), body.into_iter().collect());
        let indent = indent.min(self.width / 2);
        let margin = indent + lead.iter().map(|span| width(&span.1)).sum::<usize>();
        if !lead.is_empty() && margin + 16 > self.width {
            self.line(indent, lead);
            return self.line(indent + 2, body);
        }
        let (mut lead, body) = (cells(&lead), cells(&body));
        let mut rest = trim(&body);
        let mut padding = indent;
        while !(rest.is_empty() && lead.is_empty()) {
            let (line, after) = rest.split_at(first_break(rest, self.width - margin));
            lead.extend(line);
            self.paint(padding, &lead);
            (lead, rest, padding) = (Vec::new(), trim(after), margin);
        }
    }

    /// A labelled figure, with a bar that is `share` full and some notes.
    pub(crate) fn score(
        &mut self,
        indent: usize,
        label: &str,
        share: f64,
        figure: f64,
        notes: impl IntoIterator<Item = String>,
    ) {
        let filled = (share.clamp(0.0, 1.0) * 10.0).round() as usize;
        let (full, empty) = (Style::Accent.on("█".repeat(filled)), Style::Dim.on("░".repeat(10 - filled)));
        let lead =
            [Style::Plain.on(format!("{label:9}")), full, empty, Style::Plain.on(format!(" {figure:.2}  "))];
        self.hang(indent, lead, [Style::Dim.list(notes)]);
    }

    /// An excerpt, with its matches marked.
    pub(crate) fn quote(&mut self, indent: usize, Snippet { text, highlights, .. }: &Snippet) {
        let mut end = 0;
        let mut spans = Vec::new();
        for found in highlights {
            spans.extend([Style::Plain.on(&text[end..found.start]), Style::Match.on(&text[found.clone()])]);
            end = found.end;
        }
        self.hang(indent, [Style::Accent.on("› ")], spans.into_iter().chain([Style::Plain.on(&text[end..])]));
    }

    /// Someone's text, with its own line breaks and indentation.
    pub(crate) fn document(&mut self, text: &str) {
        for line in text.lines().map(|line| clean(&line.replace('\t', "    "))) {
            match line.trim_start_matches(' ') {
                "" => self.gap(),
                body => self.text(line.len() - body.len(), Style::Plain, body),
            }
        }
    }

    fn paint(&mut self, padding: usize, cells: &[Cell<'_>]) {
        let end = cells.iter().rposition(|cell| cell.1 != " ").map_or(0, |last| last + 1);
        self.text += &" ".repeat(padding);
        for run in cells[..end].chunk_by(|a, b| a.0 == b.0) {
            let text = run.iter().map(|cell| cell.1).collect::<String>().replace(GLUE, " ");
            let plain = nu_ansi_term::Style::new();
            let ink = match run[0].0 {
                Style::Title if self.color => ELECTRIC_BLUE.bold(),
                Style::Accent if self.color => ELECTRIC_BLUE.normal(),
                Style::Dim if self.color => plain.dimmed(),
                Style::Match if self.color => plain.bold().underline(),
                _ => plain,
            };
            self.text += &ink.paint(text).to_string();
        }
        self.gap();
    }
}

fn cells(spans: &[Span]) -> Vec<Cell<'_>> {
    spans
        .iter()
        .flat_map(|Span(style, text)| text.graphemes(true).map(|grapheme| (*style, grapheme)))
        .collect()
}

fn trim<'a, 'b>(cells: &'a [Cell<'b>]) -> &'a [Cell<'b>] {
    &cells[cells.iter().take_while(|cell| cell.1 == " ").count()..]
}

/// How many cells go on a line of `room` columns. It breaks after a space or a wide character if it can.
fn first_break(cells: &[Cell<'_>], room: usize) -> usize {
    let mut used = 0;
    let fits = |cell: &&Cell<'_>| {
        used += width(cell.1);
        used <= room
    };
    let fitting = cells.iter().take_while(fits).count();
    if cells.get(fitting).is_none_or(|next| next.1 == " ") {
        return fitting;
    }
    cells[..fitting]
        .iter()
        .rposition(|cell| cell.1 == " " || width(cell.1) > 1)
        .map_or(fitting.max(1), |last| last + 1)
}

/// Terminals disagree about joined emoji, so this is the wider of their two opinions.
fn width(text: &str) -> usize {
    text.width().max(text.chars().filter_map(UnicodeWidthChar::width).sum())
}
