//! Puts the styled lines that the commands print into ratatui's cells.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use crate::view::draw::{Line, Span, Style, cut};

/// Pure white, whatever the terminal's theme makes of its first sixteen colours.
const WHITE: Color = Color::Indexed(231);

/// A buffer, and whether it may have colour. Without it, bold and reversed text still show.
pub(super) struct Sheet<'a> {
    pub(super) buffer: &'a mut Buffer,
    color: bool,
}

impl<'a> Sheet<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, color: bool) -> Self {
        Self { buffer, color }
    }

    /// As much of `text` as fits on the first row of `area`.
    pub(super) fn text(&mut self, area: Rect, style: Style, text: &str) {
        if !area.is_empty() {
            self.buffer.set_stringn(area.x, area.y, text, area.width.into(), self.look(style));
        }
    }

    /// `line` on the first row of `area`, with an ellipsis if it is too long.
    pub(super) fn line(&mut self, area: Rect, line: &[Span]) {
        if area.is_empty() {
            return;
        }
        let mut x = area.x;
        for span in cut(line, area.width.into()) {
            let room = area.right().saturating_sub(x).into();
            (x, _) = self.buffer.set_stringn(x, area.y, span.text(), room, self.look(span.style()));
        }
    }

    pub(super) fn lines(&mut self, area: Rect, lines: impl IntoIterator<Item = Line>) {
        for (place, line) in area.rows().zip(lines) {
            self.line(place, &line);
        }
    }

    /// Makes a bar of `area`. It sets both colours, so it reads the same on any background.
    pub(super) fn highlight(&mut self, area: Rect) {
        let plain = ratatui::style::Style::new().remove_modifier(Modifier::DIM);
        let bar = match self.look(Style::Accent).fg {
            Some(blue) => plain.fg(WHITE).bg(blue),
            None => plain.add_modifier(Modifier::REVERSED),
        };
        self.buffer.set_style(area, bar);
    }

    fn look(&self, style: Style) -> ratatui::style::Style {
        let ink = style.ink();
        let mut look = ratatui::style::Style::new();
        for (holds, modifier) in [
            (ink.is_bold, Modifier::BOLD),
            (ink.is_dimmed, Modifier::DIM),
            (ink.is_italic, Modifier::ITALIC),
            (ink.is_underline, Modifier::UNDERLINED),
            (ink.is_strikethrough, Modifier::CROSSED_OUT),
        ] {
            if holds {
                look = look.add_modifier(modifier);
            }
        }
        if self.color {
            look.fg = match ink.foreground {
                Some(nu_ansi_term::Color::Fixed(number)) => Some(Color::Indexed(number)),
                _ => None,
            };
        }
        look
    }
}
