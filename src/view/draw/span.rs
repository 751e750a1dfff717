//! Pieces of styled text. Making one cleans its text, so a span is always safe to print.

use std::ops::Range;
use std::sync::Arc;

use nu_ansi_term::Color;

use super::escape::clean;

const ELECTRIC_BLUE: Color = Color::Fixed(27);
// Like the blue, these can be read on a dark and on a light background.
const TEAL: Color = Color::Fixed(30);
const ORANGE: Color = Color::Fixed(166);

/// Stands for a space at which a line should not break.
pub(super) const GLUE: &str = "\u{A0}";

/// The longest address that every terminal with links accepts.
const LONGEST_LINK: usize = 2000;

/// The spans of one line.
pub(crate) type Line = Vec<Span>;

/// What a piece of text is for, which decides how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Title,
    Accent,
    Dim,
    /// Words that the user searched for.
    Match,
    /// A fact that should give the reader pause.
    Warning,
    Strong,
    Emphasis,
    Struck,
    Code,
}

impl Style {
    pub(crate) fn on(self, text: impl AsRef<str>) -> Span {
        Span { style: self, text: clean(text.as_ref()), link: None }
    }

    /// Short phrases in a row, each kept on one line if it can be.
    pub(crate) fn list(self, phrases: impl IntoIterator<Item = String>) -> Span {
        let glued: Vec<String> = phrases.into_iter().map(|phrase| phrase.replace(' ', GLUE)).collect();
        self.on(glued.join("\u{A0}· "))
    }

    /// How the style looks where there is colour.
    pub(crate) fn ink(self) -> nu_ansi_term::Style {
        let plain = nu_ansi_term::Style::new();
        match self {
            Self::Plain => plain,
            Self::Title => ELECTRIC_BLUE.bold(),
            Self::Accent => ELECTRIC_BLUE.normal(),
            Self::Dim => plain.dimmed(),
            Self::Match => plain.bold().underline(),
            Self::Warning => ORANGE.normal(),
            Self::Strong => plain.bold(),
            Self::Emphasis => plain.italic(),
            Self::Struck => plain.strikethrough(),
            Self::Code => TEAL.normal(),
        }
    }
}

/// Text in one style, with no character that a terminal would act on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(super) style: Style,
    pub(super) text: String,
    pub(super) link: Option<Link>,
}

impl Span {
    /// Leads to `address` in a terminal that has links, if it is the address of a web page.
    pub(crate) fn linked(self, address: &str) -> Self {
        Self { link: Link::new(address), ..self }
    }

    pub(crate) fn style(&self) -> Style {
        self.style
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// A piece of this span's text, with the same look.
    pub(super) fn part(&self, text: &str) -> Self {
        Self { style: self.style, text: text.replace(GLUE, " "), link: self.link.clone() }
    }
}

/// `count` spaces.
pub(crate) fn spaces(count: usize) -> Span {
    Span { style: Style::Plain, text: " ".repeat(count), link: None }
}

/// The words of `line`, without their styles.
pub(crate) fn plain_text(line: &[Span]) -> String {
    line.iter().map(Span::text).collect()
}

/// `line` with `matches` marked. They are ranges of its [`plain_text`], in order and apart.
pub(crate) fn marked(line: &[Span], matches: &[Range<usize>]) -> Line {
    let mut pieces = Line::new();
    let mut start = 0;
    for span in line {
        let within = |at: usize| span.text.floor_char_boundary(at.saturating_sub(start));
        let mut done = 0;
        for found in matches.iter().map(|found| within(found.start)..within(found.end)) {
            if !found.is_empty() && found.start >= done {
                pieces.push(span.part(&span.text[done..found.start]));
                pieces.push(Span { style: Style::Match, ..span.part(&span.text[found.clone()]) });
                done = found.end;
            }
        }
        pieces.push(span.part(&span.text[done..]));
        start += span.text.len();
    }
    pieces
}

/// A web address in printable ASCII, which therefore cannot end the sequence that carries it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Link(Arc<str>);

impl Link {
    /// Other schemes are refused, since a click would hand them to any program that claims them.
    pub(super) fn new(address: &str) -> Option<Self> {
        let (scheme, _) = address.split_once("://")?;
        if !scheme.eq_ignore_ascii_case("https") && !scheme.eq_ignore_ascii_case("http") {
            return None;
        }
        let mut encoded = String::with_capacity(address.len());
        for byte in address.bytes() {
            if byte.is_ascii_graphic() {
                encoded.push(char::from(byte));
            } else {
                encoded.push_str(&format!("%{byte:02X}"));
            }
        }
        (encoded.len() <= LONGEST_LINK).then(|| Self(encoded.into()))
    }
}

/// The escape sequences that output may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Escapes {
    None,
    Color,
    ColorAndLinks,
}

impl Escapes {
    /// `lines` as text for a terminal or a pipe. No style or link stays open across a line's end.
    pub(crate) fn paint(self, lines: &[Line]) -> String {
        let mut painted = String::new();
        for line in lines {
            for run in line.chunk_by(|a, b| a.style == b.style && a.link == b.link) {
                painted.push_str(&self.paint_run(&run[0], plain_text(run)));
            }
            painted.push('\n');
        }
        painted
    }

    fn paint_run(self, look: &Span, text: String) -> String {
        if self == Self::None || text.is_empty() {
            return text;
        }
        let inked = look.style.ink().paint(text);
        match &look.link {
            Some(Link(address)) if self == Self::ColorAndLinks => {
                format!("\x1b]8;;{address}\x1b\\{inked}\x1b]8;;\x1b\\")
            }
            _ => inked.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn painted(escapes: Escapes, address: &str) -> String {
        escapes.paint(&[vec![Style::Plain.on("name").linked(address)]])
    }

    #[test]
    fn a_match_may_cross_spans() {
        let line = marked(&[Style::Dim.on("acme/"), Style::Plain.on("zörb-ui")], &[3..8, 11..13]);
        let matched: Vec<&str> =
            line.iter().filter(|span| span.style == Style::Match).map(Span::text).collect();
        assert_eq!(matched, ["e/", "zö", "ui"]);
        assert_eq!(plain_text(&line), "acme/zörb-ui");
    }

    #[test]
    fn a_target_cannot_end_its_own_sequence() {
        assert_eq!(
            painted(Escapes::ColorAndLinks, "https://x.example/\x07\x1b\\\u{9c}é a"),
            "\x1b]8;;https://x.example/%07%1B\\%C2%9C%C3%A9%20a\x1b\\name\x1b]8;;\x1b\\\n"
        );
    }

    #[test]
    fn only_web_pages_are_linked_and_only_where_there_are_links() {
        let endless = format!("https://x.example/{}", "a".repeat(LONGEST_LINK));
        for address in ["file:///etc/hosts", "javascript:go('http://x')", "docs/a.md", "#usage", &endless] {
            assert_eq!(painted(Escapes::ColorAndLinks, address), "name\n");
        }
        assert_eq!(painted(Escapes::Color, "https://x.example"), "name\n");
    }
}
