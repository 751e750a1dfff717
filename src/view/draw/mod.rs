//! Drawing for people: styled lines that fit the terminal, and progress.

mod canvas;
mod emoji;
mod escape;
mod fit;
mod grid;
mod lines;
mod progress;
mod readme;
mod span;
mod words;

pub(crate) use canvas::{Canvas, Surface};
pub(crate) use emoji::with_emoji;
pub(crate) use escape::{clean, is_active};
pub(crate) use fit::{Align, cut, line_width, pad, width};
pub(crate) use lines::{Cell, Lines};
pub(crate) use progress::{Meter, waiting};
pub(crate) use readme::render as render_readme;
pub(crate) use span::{Escapes, Line, Span, Style, marked, plain_text, spaces};
pub(crate) use words::{abbreviated, age, counted, grouped};
