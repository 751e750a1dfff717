//! Styled lines that fit the terminal.

use planner::stars::Snippet;

use super::emoji::{codes, with_emoji};
use super::fit::{cut, line_width, trimmed, width, wrap};
use super::readme;
use super::span::{Escapes, Line, Span, Style, spaces};

/// Below this, nothing can be laid out, and the terminal may as well wrap the lines itself.
const NARROWEST: usize = 20;
/// The least room that is worth using beside a lead.
const NARROWEST_BODY: usize = 16;
const BAR_WIDTH: usize = 10;

/// Where a canvas will be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    /// A person reads it, so READMEs are rendered and emoji codes drawn.
    Terminal { columns: usize },
    /// A program reads it, so text stays as written, and whole unless `columns` were asked for.
    Pipe { columns: Option<usize> },
}

/// Collects the lines of a result.
pub(crate) struct Canvas {
    lines: Vec<Line>,
    width: usize,
    is_terminal: bool,
}

impl Canvas {
    pub(crate) fn on(surface: Surface) -> Self {
        let (columns, is_terminal) = match surface {
            Surface::Terminal { columns } => (columns, true),
            Surface::Pipe { columns } => (columns.unwrap_or(usize::MAX), false),
        };
        Self { lines: Vec::new(), width: columns.max(NARROWEST), is_terminal }
    }

    /// The columns that a line may take. It is `usize::MAX` where there is no limit.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// The lines as plain text.
    pub(crate) fn finish(self) -> String {
        Escapes::None.paint(&self.lines)
    }

    pub(crate) fn into_lines(self) -> Vec<Line> {
        self.lines
    }

    /// An empty line.
    pub(crate) fn gap(&mut self) {
        self.lines.push(Line::new());
    }

    pub(crate) fn text(&mut self, indent: usize, style: Style, text: impl AsRef<str>) {
        self.line(indent, [style.on(text)]);
    }

    /// A description, or other words from GitHub that may hold emoji codes.
    pub(crate) fn prose(&mut self, indent: usize, text: &str) {
        self.text(indent, Style::Plain, self.emoji(text.trim()));
    }

    /// Wraps `body` at `indent`. An empty body prints nothing.
    pub(crate) fn line(&mut self, indent: usize, body: impl IntoIterator<Item = Span>) {
        self.hang(indent, [], body);
    }

    /// Exactly one line, cut if it is too long.
    pub(crate) fn row(&mut self, spans: impl IntoIterator<Item = Span>) {
        let line = trimmed(spans.into_iter().collect());
        self.lines.push(cut(&line, self.width));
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
            self.hang(indent, [Style::Dim.on(label), spaces(room - label_width)], body);
        }
    }

    /// Prints `lead`, and wraps `body` in the space to its right, or below it if that is too narrow.
    pub(crate) fn hang(
        &mut self,
        indent: usize,
        lead: impl IntoIterator<Item = Span>,
        body: impl IntoIterator<Item = Span>,
    ) {
        let lead: Line = lead.into_iter().collect();
        let body: Line = body.into_iter().collect();
        let indent = indent.min(self.width / 2);
        let margin = indent + line_width(&lead);
        if !lead.is_empty() && margin + NARROWEST_BODY > self.width {
            self.line(indent, lead);
            self.line(indent + 2, body);
            return;
        }
        let mut wrapped = wrap(&body, self.width - margin).into_iter();
        if !lead.is_empty() {
            let first = wrapped.next().unwrap_or_default();
            self.row([spaces(indent)].into_iter().chain(lead).chain(first));
        }
        for mut line in wrapped {
            line.insert(0, spaces(margin));
            self.lines.push(line);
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
        let filled = (share.clamp(0.0, 1.0) * BAR_WIDTH as f64).round() as usize;
        let lead = [
            Style::Plain.on(format!("{label:9}")),
            Style::Accent.on("█".repeat(filled)),
            Style::Dim.on("░".repeat(BAR_WIDTH - filled)),
            Style::Plain.on(format!(" {figure:.2}  ")),
        ];
        self.hang(indent, lead, [Style::Dim.list(notes)]);
    }

    /// An excerpt, with its matches marked.
    pub(crate) fn quote(&mut self, indent: usize, Snippet { text, highlights, .. }: &Snippet) {
        let drawn_codes = if self.is_terminal { codes(text) } else { Vec::new() };
        let mut spans = Vec::new();
        let mut end = 0;
        for found in highlights {
            // Marking the name in a code would take the code apart.
            if drawn_codes.iter().any(|(code, _)| code.contains(&found.start)) {
                continue;
            }
            spans.push(Style::Plain.on(self.emoji(&text[end..found.start])));
            spans.push(Style::Match.on(&text[found.clone()]));
            end = found.end;
        }
        spans.push(Style::Plain.on(self.emoji(&text[end..])));
        self.hang(indent, [Style::Accent.on("› ")], spans);
    }

    /// A README: rendered in a terminal, and as it was written in a pipe.
    pub(crate) fn readme(&mut self, text: &str) {
        if self.is_terminal {
            self.lines.extend(readme::render(text, self.width));
        } else {
            self.document(text);
        }
    }

    /// Someone's text, with its own line breaks and indentation.
    pub(crate) fn document(&mut self, text: &str) {
        for line in text.lines() {
            if line.trim().is_empty() {
                self.gap();
            } else {
                self.text(0, Style::Plain, line.replace('\t', "    "));
            }
        }
    }

    /// Cells with tabs between them. This is the only way to print a tab, and nothing is cut.
    pub(super) fn tab_separated(&mut self, cells: impl IntoIterator<Item = String>) {
        let cells: Vec<String> = cells.into_iter().map(|cell| Style::Plain.on(cell).text).collect();
        self.lines.push(vec![Span { text: cells.join("\t"), ..spaces(0) }]);
    }

    fn emoji(&self, text: &str) -> String {
        if self.is_terminal { with_emoji(text) } else { text.to_owned() }
    }
}

#[cfg(test)]
mod tests {
    use planner::stars::KeywordQuery;

    use super::*;

    const TERMINAL: Surface = Surface::Terminal { columns: 24 };
    const PIPE: Surface = Surface::Pipe { columns: None };

    fn drawn(surface: Surface, draw: impl Fn(&mut Canvas)) -> String {
        let mut canvas = Canvas::on(surface);
        draw(&mut canvas);
        canvas.finish()
    }

    #[test]
    fn a_pipe_gets_text_whole_and_as_written_unless_it_asks_for_columns() {
        let draw = |canvas: &mut Canvas| canvas.prose(2, ":giraffe: A fast tool for tall necks");
        assert_eq!(drawn(TERMINAL, draw), "  🦒 A fast tool for\n  tall necks\n");
        assert_eq!(drawn(PIPE, draw), "  :giraffe: A fast tool for tall necks\n");
        assert_eq!(
            drawn(Surface::Pipe { columns: Some(24) }, draw),
            "  :giraffe: A fast tool\n  for tall necks\n"
        );
    }

    #[test]
    fn a_match_in_an_emoji_code_does_not_break_it() {
        let snippet = Snippet::densest(&KeywordQuery::parse("giraffe"), ":giraffe: A giraffe");
        assert_eq!(drawn(TERMINAL, |canvas| canvas.quote(0, &snippet)), "› 🦒 A giraffe\n");
    }
}
