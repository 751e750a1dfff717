//! The selected repository's facts, note and README, and how far they are scrolled.

use std::collections::BTreeSet;

use jiff::Timestamp;
use planner::stars::KeywordQuery;
use ratatui::layout::Size;

use super::listing::Row;
use crate::view::draw::{Canvas, Line, Style, Surface, grouped, plain_text};
use crate::view::item::pretty;

/// How many lines are shown above a match.
const LEAD_IN: usize = 2;
/// In bytes. Rendering more would hold up the keys.
const LONGEST_README: usize = 128 * 1024;

/// What is known of a README.
#[derive(Debug, Default)]
pub(super) enum Readme {
    #[default]
    Awaited,
    /// With the words that say why.
    Missing(&'static str),
    Text(String),
}

#[derive(Debug, Default)]
pub(super) struct Preview {
    size: Size,
    facts: Vec<Line>,
    readme: Readme,
    /// The README at the present width.
    rendered: Vec<Line>,
    scroll: usize,
}

impl Preview {
    pub(super) fn is_awaited(&self) -> bool {
        matches!(self.readme, Readme::Awaited)
    }

    /// The lines that are in view. The facts stay in place as long as they leave room for the README.
    pub(super) fn visible(&self) -> impl Iterator<Item = &Line> {
        let lines = || self.facts.iter().chain(&self.rendered);
        let scrolled = lines().skip(self.pinned() + self.scroll);
        lines().take(self.pinned()).chain(scrolled).take(self.size.height.into())
    }

    /// How much has been in view, in percent, unless all of it is.
    pub(super) fn progress(&self) -> Option<usize> {
        let length = self.furthest() + self.page();
        (self.furthest() > 0).then(|| 100 * (self.scroll + self.page()) / length)
    }

    /// How many of the lines in view can scroll.
    pub(super) fn page(&self) -> usize {
        usize::from(self.size.height) - self.pinned()
    }

    pub(super) fn scroll_by(&mut self, lines: isize) {
        self.scroll = self.scroll.saturating_add_signed(lines).min(self.furthest());
    }

    /// Describes `row` in a pane of this size.
    pub(super) fn lay_out(&mut self, row: Option<&Row>, size: Size, now: Timestamp) {
        let old_width = std::mem::replace(&mut self.size, size).width;
        let mut canvas = self.canvas();
        if let Some(row) = row {
            describe(&mut canvas, row, now);
        }
        self.facts = canvas.into_lines();
        if size.width != old_width {
            self.render();
        }
        self.scroll_by(0);
    }

    /// Shows `readme`, from the place that has the most of `words`.
    pub(super) fn show(&mut self, readme: Readme, words: &KeywordQuery) {
        self.readme = readme;
        self.render();
        self.scroll = 0;
        if let Some(line) = best_line(&self.rendered, words) {
            let line = self.facts.len() - self.pinned() + line;
            if line >= self.page() {
                self.scroll_by(line.saturating_sub(LEAD_IN.min(self.page() / 3)).cast_signed());
            }
        }
    }

    fn render(&mut self) {
        let mut canvas = self.canvas();
        match &self.readme {
            Readme::Awaited => {}
            Readme::Missing(reason) => canvas.text(0, Style::Dim, reason),
            Readme::Text(text) => canvas.readme(planner::text::prefix(text, LONGEST_README)),
        }
        self.rendered = canvas.into_lines();
    }

    fn canvas(&self) -> Canvas {
        Canvas::on(Surface::Terminal { columns: self.size.width.into() })
    }

    fn pinned(&self) -> usize {
        self.facts.len().min(usize::from(self.size.height) * 2 / 3)
    }

    fn furthest(&self) -> usize {
        (self.facts.len() + self.rendered.len()).saturating_sub(self.size.height.into())
    }
}

fn describe(canvas: &mut Canvas, row: &Row, now: Timestamp) {
    let repo = &row.repo;
    canvas.prose(0, repo.description.as_deref().unwrap_or_default());
    let mut facts = vec![format!("★ {}", grouped(repo.stars))];
    facts.extend(pretty::facts(repo, now));
    facts.extend(row.star.as_ref().and_then(|star| pretty::starred(star.at, now)));
    canvas.line(0, [Style::Dim.list(facts)]);
    pretty::health(canvas, 0, repo, &row.health);
    if let Some(star) = &row.star {
        pretty::marks(canvas, 0, &star.marks);
    }
    canvas.gap();
}

/// The first of the lines that hold the most different words of the query.
fn best_line(lines: &[Line], words: &KeywordQuery) -> Option<usize> {
    if words.wanted.is_empty() || words.is_address() {
        return None;
    }
    let variety = |line: &Line| {
        let text = plain_text(line);
        let found = words.highlights(&text).into_iter().flat_map(|found| text[found].split([' ', '-', '_']));
        found.map(str::to_lowercase).collect::<BTreeSet<_>>().len()
    };
    let (number, variety) =
        lines.iter().map(variety).enumerate().rev().max_by_key(|&(_, variety)| variety)?;
    (variety > 0).then_some(number)
}
