//! The first sentences of a README or a description, with their links.

use std::sync::LazyLock;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use regex::Regex;

use crate::text::{pattern, prefix};

/// Logos and badges can fill this much of a README before its first word.
const SOURCE_BYTES: usize = 12 * 1024;
/// A sentence that starts later than this is no longer part of the opening.
const PROSE_BYTES: usize = 700;
/// What a line of [`linked_prose`] starts with if it is an item of a list.
const BULLET: char = '•';
const ADMONITIONS: [&str; 6] = ["attention::", "caution::", "danger::", "important::", "note::", "warning::"];

static HTML: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"(?s)<!--.*?-->|</?([a-zA-Z][a-zA-Z0-9]*)([^<>]*)>"));
static HREF: LazyLock<Regex> = LazyLock::new(|| pattern(r#"href=["']?(http[^"' ]+)"#));
static LINK: LazyLock<Regex> = LazyLock::new(|| pattern(r" ?<http[^<> ]*>"));

/// A sentence, a heading or an item of a list.
#[derive(Debug)]
pub(super) struct Sentence {
    /// Its words, with the address of each link after them, as in `the guide <https://…>`.
    pub(super) linked: String,
    pub(super) place: Place,
}

/// Where a sentence stands, which says what a remark without a subject is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// In the title or the description, where it is about the whole project.
    Title,
    /// In a list, where it is about whatever is listed.
    List,
    Body,
}

impl Sentence {
    /// The words that a reader sees.
    pub(super) fn text(&self) -> String {
        LINK.replace_all(&self.linked, "").trim().to_owned()
    }
}

/// The sentences of a repository's description.
pub(super) fn of_description(description: &str) -> Vec<Sentence> {
    sentences(prefix(description, PROSE_BYTES))
        .map(|linked| Sentence { linked, place: Place::Title })
        .collect()
}

/// The sentences that a README opens with, apart from its code, tables and pictures.
pub(super) fn of_readme(readme: &str) -> Vec<Sentence> {
    let prose = linked_prose(prefix(readme, SOURCE_BYTES));
    let mut opening = Vec::new();
    let mut length = 0;
    for line in prose.lines() {
        let (line, place) = line.strip_prefix(BULLET).map_or((line, Place::Body), |item| (item, Place::List));
        for linked in sentences(line) {
            let sentence = Sentence { linked, place: if length == 0 { Place::Title } else { place } };
            let text = sentence.text();
            if text.contains(char::is_alphanumeric) {
                length += text.len();
                opening.push(sentence);
            }
            if length >= PROSE_BYTES {
                return opening;
            }
        }
    }
    opening
}

/// The words that a README opens with.
pub(in crate::choose) fn opening_text(readme: &str) -> String {
    of_readme(readme).iter().map(Sentence::text).collect::<Vec<_>>().join(" ")
}

/// A line for each block of `markdown`.
fn linked_prose(markdown: &str) -> String {
    let mut prose = String::new();
    let mut html = String::new();
    let mut addresses = Vec::new();
    let mut hidden = 0_u32;
    let mut in_admonition = false;
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_GFM;
    for event in Parser::new_ext(markdown, options) {
        match event {
            // What Markdown takes for code is, in reStructuredText, the body of a warning.
            Event::Start(Tag::CodeBlock(_))
                if ADMONITIONS.iter().any(|start| prose.trim_end().ends_with(start)) =>
            {
                in_admonition = true;
            }
            Event::Text(text) if in_admonition => prose.push_str(&text.replace('\n', " ")),
            Event::End(TagEnd::CodeBlock) if in_admonition => {
                in_admonition = false;
                prose.push('\n');
            }
            Event::Start(Tag::Image { .. } | Tag::CodeBlock(_) | Tag::Table(_) | Tag::Strikethrough) => {
                hidden += 1
            }
            Event::End(TagEnd::Image | TagEnd::CodeBlock | TagEnd::Table | TagEnd::Strikethrough) => {
                hidden = hidden.saturating_sub(1);
            }
            _ if hidden > 0 => {}
            Event::Text(text) | Event::Code(text) => prose.push_str(&text),
            Event::Start(Tag::Link { dest_url, .. }) => addresses.push(dest_url),
            Event::End(TagEnd::Link) => {
                if let Some(address) = addresses.pop().filter(|address| address.starts_with("http")) {
                    prose.extend([" <", &address, ">"]);
                }
            }
            Event::Html(line) => html.push_str(&line),
            Event::InlineHtml(tag) => prose.push_str(&without_tags(&tag)),
            Event::End(TagEnd::HtmlBlock) => {
                prose.extend([&without_tags(&std::mem::take(&mut html)), "\n"]);
            }
            Event::Start(Tag::Item) => prose.push(BULLET),
            Event::SoftBreak => prose.push(' '),
            Event::HardBreak
            | Event::Start(Tag::List(_))
            | Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item) => prose.push('\n'),
            _ => {}
        }
    }
    prose
}

/// The text of some HTML, with a line for each block and the address of each link.
fn without_tags(html: &str) -> String {
    let one_line = html.replace('\n', " ");
    let replacement = |tag: &regex::Captures<'_>| {
        let [name, attributes] = [1, 2].map(|group| tag.get(group).map_or("", |found| found.as_str()));
        match name.to_ascii_lowercase().as_str() {
            "a" => HREF.captures(attributes).map(|href| format!(" <{}> ", &href[1])).unwrap_or_default(),
            "br" | "p" | "div" | "li" | "td" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => "\n".to_owned(),
            _ => String::new(),
        }
    };
    HTML.replace_all(&one_line, replacement).into_owned()
}

fn sentences(line: &str) -> impl Iterator<Item = String> {
    let mut words = line.split_whitespace().peekable();
    std::iter::from_fn(move || {
        words.peek()?;
        let mut sentence = Vec::new();
        for word in words.by_ref() {
            sentence.push(word);
            if word.ends_with(['.', '!', '?', '。', '！']) {
                break;
            }
        }
        Some(sentence.join(" "))
    })
}
