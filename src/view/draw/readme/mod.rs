//! A README as lines for a terminal, without its HTML, badges or markup.
//!
//! Other formats are first rewritten as Markdown. Markdown and the HTML within it then become the same
//! few elements, which the typesetter lays out in one pass and without recursion.

mod badge;
mod dialects;
mod html;
mod markdown;
mod rewrite;
mod rst;
#[cfg(test)]
mod tests;
mod typesetter;

use super::span::Line;
use typesetter::Typesetter;

/// `text` in lines of at most `width` columns.
pub(crate) fn render(text: &str, width: usize) -> Vec<Line> {
    let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    let mut page = Typesetter::new(width);
    markdown::read(&dialects::as_markdown(&text), &mut page);
    page.finish()
}
