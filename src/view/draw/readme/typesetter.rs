//! Lays out the elements of a README as they are opened and closed, however badly they are nested.

use std::mem::{discriminant, take};

use super::super::emoji::with_emoji;
use super::super::fit::{Align, line_width, trimmed, width, wrap};
use super::super::grid::Grid;
use super::super::span::{Line, Link, Span, Style, spaces};
use super::badge::Image;

/// Deeper elements are ignored, which bounds the work for each word.
const DEEPEST: usize = 48;
const CODE_INDENT: usize = 4;

/// Something that holds text.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Element {
    /// With its level, from 1.
    Heading(u8),
    Quote,
    Preformatted,
    /// With the number of its next item, if its items are numbered.
    List(Option<u64>),
    Item,
    Table,
    Row,
    Cell,
    Styled(Style),
    Link(Option<Link>),
    /// A script, or something else that is not for reading.
    Hidden,
}

impl Element {
    fn is_inline(&self) -> bool {
        matches!(self, Self::Styled(_) | Self::Link(_) | Self::Hidden)
    }

    fn is_tabular(&self) -> bool {
        matches!(self, Self::Table | Self::Row | Self::Cell)
    }
}

/// An element that has not ended yet.
struct Open {
    element: Element,
    /// What it puts before its first line: a bullet, a bar or an indent.
    marker: Span,
    has_lines: bool,
}

pub(super) struct Typesetter {
    width: usize,
    lines: Vec<Line>,
    open: Vec<Open>,
    /// The text of the current block, with only the line breaks that its author asked for.
    block: Vec<Line>,
    /// Whether an empty line comes before the next block.
    wants_gap: bool,
    /// The open table, so far.
    grid: Grid,
    /// Whether the current row is the table's header.
    in_header: bool,
    /// How many tables are open within the open one. They are read as plain lines.
    inner_tables: usize,
}

impl Typesetter {
    pub(super) fn new(width: usize) -> Self {
        Self {
            width,
            lines: Vec::new(),
            open: Vec::new(),
            block: Vec::new(),
            wants_gap: false,
            grid: Grid::default(),
            in_header: false,
            inner_tables: 0,
        }
    }

    pub(super) fn finish(mut self) -> Vec<Line> {
        self.close_from(0);
        self.end_block();
        self.lines
    }

    pub(super) fn open(&mut self, element: Element) {
        if element == Element::Table && self.is_in(&Element::Table) {
            self.inner_tables += 1;
        }
        if element.is_tabular() && self.inner_tables > 0 {
            return self.end_block();
        }
        match element {
            Element::Styled(_) | Element::Link(_) | Element::Hidden => self.push(element, spaces(0)),
            Element::Item => self.open_list_item(),
            Element::Row => self.open_row(),
            Element::Cell => self.open_cell(),
            Element::List(_) if self.is_in(&Element::Item) => {
                self.end_block();
                self.push(element, spaces(0));
            }
            Element::Heading(_)
            | Element::Quote
            | Element::Preformatted
            | Element::List(_)
            | Element::Table => {
                self.end_paragraph();
                let marker = match element {
                    Element::Quote => Style::Dim.on("│ "),
                    Element::Preformatted => spaces(CODE_INDENT),
                    _ => spaces(0),
                };
                self.push(element, marker);
            }
        }
    }

    /// Opens an item that starts with `marker`.
    pub(super) fn open_item(&mut self, marker: String) {
        self.end_block();
        self.push(Element::Item, Style::Accent.on(marker));
    }

    /// Ends the innermost element of the same kind as `element`, and all that is open within it.
    pub(super) fn close(&mut self, element: &Element) {
        if element.is_tabular() && self.inner_tables > 0 {
            self.inner_tables -= usize::from(*element == Element::Table);
            return self.end_block();
        }
        match self.innermost(element) {
            Some(depth) if element.is_inline() => drop(self.open.remove(depth)),
            Some(depth) => self.close_from(depth),
            None => {}
        }
    }

    /// Keeps a `<script>` that nobody closed from hiding the rest of the README.
    pub(super) fn stop_hiding(&mut self) {
        self.open.retain(|open| open.element != Element::Hidden);
    }

    pub(super) fn align(&mut self, alignments: Vec<Align>) {
        self.grid.alignments = alignments;
    }

    /// Makes the current row the table's header, if it is the first.
    pub(super) fn make_header(&mut self) {
        self.in_header = self.grid.rows.len() == 1 && self.grid.header.is_empty();
    }

    pub(super) fn text(&mut self, text: &str) {
        let style = self.open.iter().rev().find_map(|open| match open.element {
            Element::Styled(style) => Some(style),
            Element::Link(_) => Some(Style::Accent),
            Element::Preformatted => Some(Style::Code),
            Element::Heading(1..=2) => Some(Style::Title),
            Element::Heading(_) => Some(Style::Strong),
            Element::Row if self.in_header => Some(Style::Strong),
            _ => None,
        });
        self.styled(style.unwrap_or(Style::Plain), text);
    }

    pub(super) fn styled(&mut self, style: Style, text: &str) {
        if self.is_in(&Element::Hidden) {
            return;
        }
        if self.is_in(&Element::Preformatted) {
            for (number, line) in text.split('\n').enumerate() {
                if number > 0 {
                    self.break_line();
                }
                self.append(style, &line.replace('\t', "    "));
            }
        } else if style == Style::Code {
            self.append(style, &self.single_spaced(text));
        } else {
            self.append(style, &with_emoji(&self.single_spaced(text)));
        }
    }

    pub(super) fn image(&mut self, image: &Image) {
        if !image.is_badge(self.is_in(&Element::Link(None))) {
            self.styled(Style::Dim, &image.alt);
        }
    }

    pub(super) fn break_line(&mut self) {
        self.block.push(Line::new());
    }

    pub(super) fn rule(&mut self) {
        self.end_paragraph();
        if !self.is_in(&Element::Cell) && !self.lines.is_empty() {
            self.emit(vec![vec![Style::Dim.on("─".repeat(self.room()))]]);
            self.wants_gap = true;
        }
    }

    /// Ends the current block, and sets the next one apart.
    pub(super) fn end_paragraph(&mut self) {
        self.end_block();
        self.wants_gap = true;
    }

    fn push(&mut self, element: Element, marker: Span) {
        if self.open.len() < DEEPEST {
            self.open.push(Open { element, marker, has_lines: false });
        }
    }

    fn innermost(&self, kind: &Element) -> Option<usize> {
        self.open.iter().rposition(|open| discriminant(&open.element) == discriminant(kind))
    }

    fn is_in(&self, kind: &Element) -> bool {
        self.innermost(kind).is_some()
    }

    /// Ends whatever is open within the innermost `parent`, since HTML need not close items, rows or cells.
    fn return_to(&mut self, parent: &Element) -> Option<&mut Element> {
        self.end_block();
        let depth = self.innermost(parent)?;
        self.close_from(depth + 1);
        self.open.last_mut().map(|open| &mut open.element)
    }

    fn open_list_item(&mut self) {
        let lists = self.open.iter().filter(|open| matches!(open.element, Element::List(_))).count();
        let marker = match self.return_to(&Element::List(None)) {
            Some(Element::List(Some(next))) => {
                let marker = format!("{next}. ");
                *next = next.saturating_add(1);
                marker
            }
            _ if lists > 1 => "◦ ".to_owned(),
            _ => "• ".to_owned(),
        };
        self.open_item(marker);
    }

    fn open_row(&mut self) {
        if self.return_to(&Element::Table).is_some() {
            self.grid.rows.push(Vec::new());
            self.push(Element::Row, spaces(0));
        }
    }

    fn open_cell(&mut self) {
        if !self.is_in(&Element::Row) {
            self.open_row();
        }
        if self.return_to(&Element::Row).is_some()
            && let Some(row) = self.grid.rows.last_mut()
        {
            row.push(Vec::new());
            self.push(Element::Cell, spaces(0));
        }
    }

    /// Ends the element at `depth`, and all that is open within it.
    fn close_from(&mut self, depth: usize) {
        self.end_block();
        while self.open.len() > depth
            && let Some(Open { element, .. }) = self.open.pop()
        {
            match element {
                Element::Table => {
                    self.inner_tables = 0;
                    let table = take(&mut self.grid).lay_out(self.room());
                    self.wants_gap = true;
                    self.emit(table);
                    self.wants_gap = true;
                }
                Element::Row if take(&mut self.in_header) => {
                    self.grid.header = self.grid.rows.pop().unwrap_or_default();
                }
                Element::List(_) if self.is_in(&Element::Item) => {}
                Element::Heading(_) | Element::Quote | Element::Preformatted | Element::List(_) => {
                    self.wants_gap = true;
                }
                _ => {}
            }
        }
    }

    /// `text` with each run of white space as one space, and none after a space or at a line's start.
    fn single_spaced(&self, text: &str) -> String {
        let last_span = self.block.last().and_then(|line| line.last());
        let mut after_space = last_span.is_none_or(|span| span.text().ends_with(' '));
        let mut spaced = String::with_capacity(text.len());
        for c in text.chars() {
            if !c.is_whitespace() {
                spaced.push(c);
            } else if !after_space {
                spaced.push(' ');
            }
            after_space = c.is_whitespace();
        }
        spaced
    }

    fn append(&mut self, style: Style, text: &str) {
        let link = self.open.iter().rev().find_map(|open| match &open.element {
            Element::Link(link) => link.clone(),
            _ => None,
        });
        let span = Span { link, ..style.on(text) };
        match self.block.last_mut() {
            _ if span.text().is_empty() => {}
            Some(line) => line.push(span),
            None => self.block.push(vec![span]),
        }
    }

    /// Moves the current block to its table cell or onto the page. Styles that were left open end with it.
    fn end_block(&mut self) {
        let mut block: Vec<Line> = take(&mut self.block).into_iter().map(trimmed).collect();
        let Some(last) = block.iter().rposition(|line| !line.is_empty()) else { return };
        block.truncate(last + 1);
        block.drain(..block.iter().take_while(|line| line.is_empty()).count());
        self.open.retain(|open| !matches!(open.element, Element::Styled(_) | Element::Link(_)));

        if self.is_in(&Element::Cell) {
            self.add_to_cell(block);
            return;
        }
        let room = self.room();
        let mut wrapped = Vec::new();
        for line in block {
            if line.is_empty() {
                wrapped.push(line);
            } else {
                wrapped.extend(wrap(&line, room));
            }
        }
        wrapped.extend(self.underline(&wrapped));
        self.emit(wrapped);
    }

    fn add_to_cell(&mut self, mut block: Vec<Line>) {
        if let Some(item) =
            self.open.last_mut().filter(|open| open.element == Element::Item && !open.has_lines)
        {
            item.has_lines = true;
            block[0].insert(0, item.marker.clone());
        }
        if let Some(cell) = self.grid.rows.last_mut().and_then(|row| row.last_mut()) {
            cell.extend(block);
        }
    }

    /// The rule under a main heading, which marks it where there is no colour.
    fn underline(&self, heading: &[Line]) -> Option<Line> {
        let dash = match self.open[self.innermost(&Element::Heading(0))?].element {
            Element::Heading(1) => "━",
            Element::Heading(2) => "─",
            _ => return None,
        };
        let length = heading.iter().map(|line| line_width(line)).max()?;
        Some(vec![Style::Dim.on(dash.repeat(length))])
    }

    /// The outermost open elements, whose markers together leave half of the width for text.
    fn in_margin(&self) -> impl Iterator<Item = &Open> {
        let mut used = 0;
        self.open.iter().take_while(move |open| {
            used += width(open.marker.text());
            used <= self.width / 2
        })
    }

    fn room(&self) -> usize {
        self.width - self.in_margin().map(|open| width(open.marker.text())).sum::<usize>()
    }

    fn emit(&mut self, lines: Vec<Line>) {
        if lines.is_empty() {
            return;
        }
        if take(&mut self.wants_gap) && !self.lines.is_empty() {
            let margin = self.in_margin().take_while(|open| open.has_lines).map(Open::margin).collect();
            self.lines.push(trimmed(margin));
        }
        for line in lines {
            let whole = self.in_margin().map(Open::margin).chain(line).collect();
            self.lines.push(trimmed(whole));
            for open in &mut self.open {
                open.has_lines = true;
            }
        }
    }
}

impl Open {
    /// What the element puts before its next line.
    fn margin(&self) -> Span {
        if self.element == Element::Item && self.has_lines {
            spaces(width(self.marker.text()))
        } else {
            self.marker.clone()
        }
    }
}
