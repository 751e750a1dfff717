//! Reads the HTML in a README. As on GitHub, an unknown tag is dropped and its text kept.

use std::collections::BTreeSet;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::super::span::{Link, Style};
use super::badge::Image;
use super::typesetter::{Element, Typesetter};

/// Tags that only set their content apart.
const PARAGRAPHS: &[&str] =
    &["p", "div", "center", "section", "details", "summary", "figure", "figcaption", "dl", "dt", "dd"];

/// The other elements that a README may leave unclosed, with no attribute.
const UNCLOSED: &[&str] = &[
    "body", "br", "col", "head", "hr", "html", "img", "picture", "small", "span", "sub", "sup", "tbody",
    "thead", "u", "wbr",
];

/// Whether `tag` only looks like HTML, as `<file>` in a usage line and `<String>` after `Vec` do: it has no
/// value, is no element that we know, and is not among the `closed` names of its document.
pub(super) fn is_placeholder(tag: &str, closed: &BTreeSet<String>) -> bool {
    let name = name_at(tag.trim_start_matches('<'));
    let is_known =
        element(&name).is_some() || [PARAGRAPHS, UNCLOSED].iter().any(|tags| tags.contains(&&*name));
    !name.is_empty() && !is_known && !tag.contains(['=', '/']) && !closed.contains(&name)
}

/// The name of each closing tag in `source`.
pub(super) fn closed_names(source: &str) -> BTreeSet<String> {
    source.split("</").skip(1).map(name_at).collect()
}

fn name_at(text: &str) -> String {
    text.chars().take_while(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// `html` may be a fragment: what it leaves open stays open for the Markdown that follows.
pub(super) fn read(html: &str, page: &mut Typesetter) {
    // The same kind as the import of bookmarks uses, since each kind links its own table of entities.
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    // Without this, `a<b` in a script would start a tag.
    emitter.naively_switch_states(true);
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => start(&tag, page),
            Token::EndTag(tag) => end(&String::from_utf8_lossy(&tag.name), page),
            Token::String(text) => page.text(&String::from_utf8_lossy(&text)),
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => {}
        }
    }
}

fn start(tag: &StartTag<usize>, page: &mut Typesetter) {
    let attribute =
        |name: &str| tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value));
    let name = String::from_utf8_lossy(&tag.name);
    match &*name {
        "br" => page.break_line(),
        "hr" => page.rule(),
        "img" => page.image(&Image {
            source: attribute("src").unwrap_or_default().into(),
            alt: attribute("alt").unwrap_or_default().into(),
        }),
        _ if tag.self_closing => {}
        "a" => {
            if let Some(address) = attribute("href") {
                page.open(Element::Link(Link::new(address.trim())));
            }
        }
        "ol" => page.open(Element::List(attribute("start").and_then(|first| first.parse().ok()).or(Some(1)))),
        "th" => {
            page.open(Element::Cell);
            page.make_header();
        }
        "summary" => {
            page.end_paragraph();
            page.open(Element::Styled(Style::Strong));
        }
        name if PARAGRAPHS.contains(&name) => page.end_paragraph(),
        name => {
            if let Some(element) = element(name) {
                page.open(element);
            }
        }
    }
}

fn end(name: &str, page: &mut Typesetter) {
    if PARAGRAPHS.contains(&name) {
        page.end_paragraph();
    } else if let Some(element) = element(name) {
        page.close(&element);
    }
}

fn element(name: &str) -> Option<Element> {
    Some(match name {
        "h1" => Element::Heading(1),
        "h2" => Element::Heading(2),
        "h3" | "h4" | "h5" | "h6" => Element::Heading(3),
        "blockquote" => Element::Quote,
        "pre" => Element::Preformatted,
        "ul" | "ol" => Element::List(None),
        "li" => Element::Item,
        "table" => Element::Table,
        "tr" => Element::Row,
        "td" | "th" => Element::Cell,
        "a" => Element::Link(None),
        "b" | "strong" => Element::Styled(Style::Strong),
        "i" | "em" => Element::Styled(Style::Emphasis),
        "s" | "del" | "strike" => Element::Styled(Style::Struck),
        "code" | "kbd" | "samp" | "tt" => Element::Styled(Style::Code),
        "script" | "noscript" | "style" | "svg" | "iframe" | "video" | "audio" => Element::Hidden,
        _ => return None,
    })
}
