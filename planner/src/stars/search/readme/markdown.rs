//! Reading Markdown. Passages are cut from this prose, so a change to it costs every library its vectors.

use std::collections::BTreeSet;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::Readme;

/// Elements whose content is no prose, by what follows their `<`, each with its end.
const HIDDEN: [(&str, &str); 4] =
    [("!--", "-->"), ("script", "</script>"), ("style", "</style>"), ("pre", "</pre>")];

pub(super) fn read(readme: &str) -> Readme {
    let (front_matter, body) = split_front_matter(readme);
    let mut prose = String::new();
    let mut code = format!("{front_matter}\n");

    let mut source = String::with_capacity(body.len());
    for line in body.split_inclusive('\n') {
        if is_directive(line.trim()) {
            code.extend([&without_addresses(line), "\n"]);
        } else {
            source.push_str(line);
        }
    }

    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    let mut html = String::new();
    let mut open_images = 0u32;
    let mut in_code = false;
    let parser = Parser::new_ext(&source, options);
    code.extend(short_footnotes(&parser).into_iter().flat_map(|word| [word, "\n"]));
    for event in parser {
        match event {
            Event::Start(Tag::Image { .. }) => open_images += 1,
            Event::End(TagEnd::Image) => open_images = open_images.saturating_sub(1),
            _ if open_images > 0 => {}
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => {
                in_code = false;
                code.push('\n');
            }
            Event::Text(lines) if in_code => code.push_str(&lines),
            Event::Text(words) | Event::Code(words) => prose.push_str(&words),
            Event::Html(line) => html.push_str(&line),
            Event::End(TagEnd::HtmlBlock) => {
                prose.extend([&inline_text(&without_tags(&html)), "\n"]);
                for block in preformatted(&html) {
                    code.extend([&without_tags(block), "\n"]);
                }
                for text in after_bare_brackets(&html) {
                    code.extend([&without_addresses(text), "\n"]);
                }
                html.clear();
            }
            Event::SoftBreak | Event::HardBreak | Event::InlineHtml(_) | Event::End(TagEnd::TableCell) => {
                prose.push(' ');
            }
            Event::Start(Tag::List(_))
            | Event::End(
                TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableRow | TagEnd::TableHead,
            ) => prose.push('\n'),
            _ => {}
        }
    }
    Readme { prose: without_addresses(&prose), code }
}

/// The parser's own option would also take what stands between two rules further down.
fn split_front_matter(readme: &str) -> (&str, &str) {
    let opens_with_field = |rest: &&str| rest.lines().nth(1).is_some_and(|line| line.contains(':'));
    let rest = readme.strip_prefix("---").filter(opens_with_field);
    rest.and_then(|rest| rest.split_once("\n---")).unwrap_or(("", readme))
}

/// An address ends where ASCII does, since Chinese puts no space around it.
fn without_addresses(text: &str) -> String {
    let is_in_address = |c: char| c.is_ascii_graphic();
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = memchr::memmem::find(rest.as_bytes(), b"://") {
        kept.push_str(rest[..at].trim_end_matches(is_in_address));
        rest = rest[at..].trim_start_matches(is_in_address);
    }
    kept + rest
}

/// Whether `line` is a stray badge in reStructuredText or AsciiDoc, which Markdown takes for words.
fn is_directive(line: &str) -> bool {
    [".. ", ":target:", ":alt:", ":align:", ":width:", "image:"].iter().any(|start| line.starts_with(start))
}

/// The footnotes of one word, which the parser takes for the definitions of links.
fn short_footnotes<'a>(parser: &'a Parser<'_>) -> BTreeSet<&'a str> {
    let footnotes = parser.reference_definitions().iter().filter(|(label, _)| label.starts_with('^'));
    footnotes.map(|(_, footnote)| &*footnote.dest).filter(|word| !word.contains("://")).collect()
}

/// The text after each `<` that opens no tag, as in `made with <3 by`, which [`without_tags`] drops.
fn after_bare_brackets(html: &str) -> impl Iterator<Item = &str> {
    let opens_tag = |c: char| c.is_ascii_alphabetic() || "/!?".contains(c);
    html.split('<').skip(1).filter(move |text| !text.starts_with(opens_tag))
}

/// The content of each `<pre>` element.
fn preformatted(html: &str) -> impl Iterator<Item = &str> {
    html.split("<pre").skip(1).filter_map(|element| element.split_once('>')?.1.split("</pre>").next())
}

fn without_tags(html: &str) -> String {
    let mut text = String::new();
    let mut rest = html;
    while let Some((before, tag)) = rest.split_once('<') {
        text.extend([before, " "]);
        let end = HIDDEN.iter().find(|(start, _)| tag.starts_with(start)).map_or(">", |(_, end)| end);
        rest = tag.split_once(end).map_or("", |(_, after)| after);
    }
    text + rest
}

/// Reads the Markdown and the entities that stand inside HTML, as one line.
fn inline_text(source: &str) -> String {
    let line = source.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut text = String::new();
    let mut in_image = false;
    for event in Parser::new(&line) {
        match event {
            Event::Start(Tag::Image { .. }) => in_image = true,
            Event::End(TagEnd::Image) => in_image = false,
            Event::Text(words) | Event::Code(words) if !in_image => text.push_str(&words),
            _ => {}
        }
    }
    text
}
