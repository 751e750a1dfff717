//! Fitting text into columns: measuring, wrapping and cutting it, without splitting a character.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::span::{Line, Span, spaces};

/// The side of its column that text keeps to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Align {
    #[default]
    Left,
    Right,
}

/// The columns that `text` takes.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.graphemes(true).map(glyph_width).sum() }
}

pub(crate) fn line_width(line: &[Span]) -> usize {
    line.iter().map(|span| width(span.text())).sum()
}

/// `line` in lines of at most `room` columns, each indented like the first. A blank line gives none.
pub(crate) fn wrap(line: &[Span], room: usize) -> Vec<Line> {
    let glyphs = glyphs(line);
    let mut rest = trim_start(&glyphs);
    let indent = (glyphs.len() - rest.len()).min(room / 2);
    let room = room - indent;
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let (taken, after) = rest.split_at(first_break(rest, room));
        let mut wrapped = Line::new();
        if indent > 0 {
            wrapped.push(spaces(indent));
        }
        wrapped.extend(cut_glyphs(trim_end(taken), room));
        lines.push(wrapped);
        rest = trim_start(after);
    }
    lines
}

/// `line` in at most `room` columns, ending in an ellipsis if anything was left out.
pub(crate) fn cut(line: &[Span], room: usize) -> Line {
    cut_glyphs(&glyphs(line), room)
}

/// `line` in exactly `room` columns.
pub(crate) fn pad(line: &[Span], room: usize, align: Align) -> Line {
    let mut padded = cut(line, room);
    let padding = spaces(room.saturating_sub(line_width(&padded)));
    match align {
        Align::Left => padded.push(padding),
        Align::Right => padded.insert(0, padding),
    }
    padded
}

/// `line` without the spaces at its end.
pub(super) fn trimmed(mut line: Line) -> Line {
    while let Some(last) = line.last_mut() {
        last.text.truncate(last.text.trim_end_matches(' ').len());
        if !last.text.is_empty() {
            break;
        }
        line.pop();
    }
    line
}

/// Narrows the widest of `widths` until together they fit `room`.
pub(super) fn narrow(widths: &mut [usize], room: usize) {
    let mut narrowest_first: Vec<&mut usize> = widths.iter_mut().collect();
    narrowest_first.sort();
    let mut left = room;
    let count = narrowest_first.len();
    for (settled, width) in narrowest_first.into_iter().enumerate() {
        *width = (*width).min(left / (count - settled));
        left -= *width;
    }
}

/// One character as a reader sees it.
struct Glyph<'a> {
    span: &'a Span,
    text: &'a str,
    width: usize,
}

fn glyphs(line: &[Span]) -> Vec<Glyph<'_>> {
    let mut glyphs = Vec::new();
    for span in line {
        let text = span.text();
        if text.is_ascii() {
            glyphs.extend((0..text.len()).map(|at| Glyph { span, text: &text[at..=at], width: 1 }));
        } else {
            glyphs.extend(text.graphemes(true).map(|text| Glyph { span, text, width: glyph_width(text) }));
        }
    }
    glyphs
}

/// Terminals disagree about joined emoji, so this is the wider of their two opinions.
fn glyph_width(glyph: &str) -> usize {
    glyph.width().max(glyph.chars().filter_map(UnicodeWidthChar::width).sum())
}

fn trim_start<'a, 'b>(glyphs: &'a [Glyph<'b>]) -> &'a [Glyph<'b>] {
    &glyphs[glyphs.iter().take_while(|glyph| glyph.text == " ").count()..]
}

fn trim_end<'a, 'b>(glyphs: &'a [Glyph<'b>]) -> &'a [Glyph<'b>] {
    &glyphs[..glyphs.iter().rposition(|glyph| glyph.text != " ").map_or(0, |last| last + 1)]
}

/// How many of `glyphs` fit in `room` columns.
fn fitting(glyphs: &[Glyph<'_>], room: usize) -> usize {
    let mut used = 0;
    for (count, glyph) in glyphs.iter().enumerate() {
        used += glyph.width;
        if used > room {
            return count;
        }
    }
    glyphs.len()
}

/// How many glyphs go on a line, and at least one. It breaks after a space or a wide character if it can.
fn first_break(glyphs: &[Glyph<'_>], room: usize) -> usize {
    let count = fitting(glyphs, room);
    if glyphs.get(count).is_none_or(|next| next.text == " ") {
        return count;
    }
    let chance = glyphs[..count].iter().rposition(|glyph| glyph.text == " " || glyph.width > 1);
    chance.map_or(count.max(1), |last| last + 1)
}

fn cut_glyphs(glyphs: &[Glyph<'_>], room: usize) -> Line {
    if fitting(glyphs, room) == glyphs.len() {
        return join(glyphs);
    }
    let Some(room) = room.checked_sub(1) else { return Line::new() };
    let kept = fitting(glyphs, room);
    let mut line = join(trim_end(&glyphs[..kept]));
    line.push(glyphs[kept].span.part("…"));
    line
}

fn join(glyphs: &[Glyph<'_>]) -> Line {
    glyphs
        .chunk_by(|a, b| std::ptr::eq(a.span, b.span))
        .map(|run| run[0].span.part(&run.iter().map(|glyph| glyph.text).collect::<String>()))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::super::span::{Style, plain_text};
    use super::*;

    fn wrapped(text: &str, room: usize) -> Vec<String> {
        wrap(&[Style::Plain.on(text)], room).iter().map(|line| plain_text(line)).collect()
    }

    #[test]
    fn lines_break_at_spaces_and_wide_characters_and_else_anywhere() {
        assert_eq!(wrapped("one two  three", 8), ["one two", "three"]);
        assert_eq!(wrapped("a分布式数据", 6), ["a分布", "式数据"]);
        assert_eq!(wrapped("abcdefg", 3), ["abc", "def", "g"]);
        assert_eq!(wrapped("  let a = b;", 9), ["  let a =", "  b;"]);
        assert!(wrapped("   ", 9).is_empty());
    }

    #[test]
    fn a_cut_is_marked_and_splits_no_character() {
        let cut_to = |room| plain_text(&cut(&[Style::Plain.on("a你"), Style::Dim.on("好e\u{301}")], room));
        assert_eq!([0, 1, 3, 5, 6].map(cut_to), ["", "…", "a…", "a你…", "a你好e\u{301}"]);
    }

    #[test]
    fn only_the_widest_columns_are_narrowed() {
        let mut widths = [40, 3, 25];
        narrow(&mut widths, 33);
        assert_eq!(widths, [15, 3, 15]);
    }
}
