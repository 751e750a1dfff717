//! Reads GitHub's Markdown.

use pulldown_cmark::{
    Alignment, BlockQuoteKind, BrokenLink, CowStr, Event, LinkType, Options, Parser, Tag, TagEnd,
    TextMergeStream,
};

use super::super::fit::Align;
use super::super::span::{Link, Style};
use super::badge::Image;
use super::html;
use super::typesetter::{Element, Typesetter};

const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_GFM);

pub(super) fn read(source: &str, page: &mut Typesetter) {
    let source = after_front_matter(source);
    let parser =
        Parser::new_with_broken_link_callback(source, EXTENSIONS, Some(|link| lost_link(source, &link)));
    // Merging joins what the parser splits at underscores, such as an emoji code.
    let mut events = TextMergeStream::new(parser);
    let mut html_block = String::new();
    let closed = html::closed_names(source);
    while let Some(event) = events.next() {
        match event {
            Event::Start(Tag::Image { dest_url, .. }) => {
                page.image(&Image { source: dest_url.into_string(), alt: alt_text(&mut events) });
            }
            Event::Start(tag) => start(tag, page),
            Event::Html(line) => html_block.push_str(&line),
            Event::End(TagEnd::HtmlBlock) => {
                html::read(&std::mem::take(&mut html_block), page);
                page.stop_hiding();
            }
            Event::End(tag) => end(tag, page),
            Event::InlineHtml(tag) if html::is_placeholder(&tag, &closed) => page.text(&tag),
            Event::InlineHtml(tag) => html::read(&tag, page),
            Event::Text(text) | Event::InlineMath(text) | Event::DisplayMath(text) => page.text(&text),
            Event::Code(code) => page.styled(Style::Code, &code),
            Event::FootnoteReference(label) => page.styled(Style::Dim, &format!("[{label}]")),
            Event::TaskListMarker(is_done) => page.text(if is_done { "☑ " } else { "☐ " }),
            Event::SoftBreak => page.text(" "),
            Event::HardBreak => page.break_line(),
            Event::Rule => page.rule(),
        }
    }
}

fn start(tag: Tag<'_>, page: &mut Typesetter) {
    match tag {
        Tag::Heading { level, .. } => page.open(Element::Heading(level as u8)),
        Tag::BlockQuote(alert) => {
            page.open(Element::Quote);
            if let Some(alert) = alert {
                page.styled(Style::Strong, alert_label(alert));
            }
        }
        Tag::CodeBlock(_) => page.open(Element::Preformatted),
        Tag::List(first) => page.open(Element::List(first)),
        Tag::Item => page.open(Element::Item),
        Tag::FootnoteDefinition(label) => page.open_item(format!("[{label}] ")),
        Tag::Table(alignments) => {
            let align = |side| if side == Alignment::Right { Align::Right } else { Align::Left };
            page.open(Element::Table);
            page.align(alignments.into_iter().map(align).collect());
        }
        Tag::TableHead => {
            page.open(Element::Row);
            page.make_header();
        }
        Tag::TableRow => page.open(Element::Row),
        Tag::TableCell => page.open(Element::Cell),
        Tag::Emphasis => page.open(Element::Styled(Style::Emphasis)),
        Tag::Strong => page.open(Element::Styled(Style::Strong)),
        Tag::Strikethrough => page.open(Element::Styled(Style::Struck)),
        Tag::Link { dest_url, .. } => page.open(Element::Link(Link::new(&dest_url))),
        _ => page.end_paragraph(),
    }
}

fn end(tag: TagEnd, page: &mut Typesetter) {
    page.stop_hiding();
    match tag {
        TagEnd::Heading(level) => page.close(&Element::Heading(level as u8)),
        TagEnd::BlockQuote(_) => page.close(&Element::Quote),
        TagEnd::CodeBlock => page.close(&Element::Preformatted),
        TagEnd::List(_) => page.close(&Element::List(None)),
        TagEnd::Item | TagEnd::FootnoteDefinition => page.close(&Element::Item),
        TagEnd::Table => page.close(&Element::Table),
        TagEnd::TableHead | TagEnd::TableRow => page.close(&Element::Row),
        TagEnd::TableCell => page.close(&Element::Cell),
        TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough => {
            page.close(&Element::Styled(Style::Plain))
        }
        TagEnd::Link => page.close(&Element::Link(None)),
        _ => page.end_paragraph(),
    }
}

/// Takes the events up to the end of the image that has just started.
fn alt_text<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let mut alt = String::new();
    let mut inner_images = 0;
    for event in events {
        match event {
            Event::Text(text) | Event::Code(text) => alt.push_str(&text),
            Event::SoftBreak => alt.push(' '),
            Event::Start(Tag::Image { .. }) => inner_images += 1,
            Event::End(TagEnd::Image) if inner_images == 0 => break,
            Event::End(TagEnd::Image) => inner_images -= 1,
            _ => {}
        }
    }
    alt
}

/// Reads `[text][label]` as a link even without its definition, which a shortened README has lost.
fn lost_link<'a>(source: &str, link: &BrokenLink<'_>) -> Option<(CowStr<'a>, CowStr<'a>)> {
    let before = source.get(..link.span.start)?;
    let is_subscript = before.ends_with(|c: char| c.is_alphanumeric() || c == ']' || c == ')');
    (link.link_type == LinkType::Reference && !is_subscript).then(|| ("".into(), "".into()))
}

/// The parser's own option would also hide what stands between two rules further down.
fn after_front_matter(source: &str) -> &str {
    if let Some(rest) = source.strip_prefix("---\n")
        && let Some((settings, body)) = rest.split_once("\n---\n")
        && settings.split_whitespace().next().is_some_and(|key| key.ends_with(':'))
    {
        return body;
    }
    source
}

fn alert_label(alert: BlockQuoteKind) -> &'static str {
    match alert {
        BlockQuoteKind::Note => "Note",
        BlockQuoteKind::Tip => "Tip",
        BlockQuoteKind::Important => "Important",
        BlockQuoteKind::Warning => "Warning",
        BlockQuoteKind::Caution => "Caution",
    }
}
