//! Drawing for people: styled lines that fit the terminal, and progress.

mod canvas;
mod escape;
mod lines;
mod progress;
mod words;

pub(crate) use canvas::{Canvas, Style};
pub(crate) use escape::{clean, is_active};
pub(crate) use lines::Lines;
pub(crate) use progress::Meter;
pub(crate) use words::{age, counted, grouped};
