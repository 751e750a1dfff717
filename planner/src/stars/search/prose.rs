//! A README as a person would read it aloud: no badges, markup, addresses or code blocks.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

/// The prose of `readme`, one block to a line.
pub(super) fn prose(readme: &str) -> String {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    let source: String = without_front_matter(readme)
        .split_inclusive('\n')
        .filter(|line| !is_directive(line.trim()))
        .collect();
    let (mut text, mut html, mut hidden) = (String::new(), String::new(), 0u32);
    for event in Parser::new_ext(&source, options) {
        match event {
            Event::Start(Tag::Image { .. } | Tag::CodeBlock(_)) => hidden += 1,
            Event::End(TagEnd::Image | TagEnd::CodeBlock) => hidden = hidden.saturating_sub(1),
            _ if hidden > 0 => {}
            Event::Text(words) | Event::Code(words) => text.push_str(&words),
            Event::Html(line) => html.push_str(&line),
            Event::End(TagEnd::HtmlBlock) => text.push_str(&without_tags(&std::mem::take(&mut html))),
            Event::SoftBreak | Event::HardBreak | Event::InlineHtml(_) | Event::End(TagEnd::TableCell) => {
                text.push(' ')
            }
            Event::Start(Tag::List(_))
            | Event::End(
                TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableRow | TagEnd::TableHead,
            ) => text.push('\n'),
            _ => {}
        }
    }
    let lines =
        text.lines().map(|line| without_addresses(line).split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| line.contains(char::is_alphanumeric)).collect::<Vec<_>>().join("\n")
}

/// The parser's own option would also take what stands between two rules further down.
fn without_front_matter(readme: &str) -> &str {
    let inside =
        readme.strip_prefix("---").filter(|rest| rest.lines().nth(1).is_some_and(|line| line.contains(':')));
    inside.and_then(|rest| rest.split_once("\n---")).map_or(readme, |(_, after)| after)
}

/// An address ends where ASCII does, since Chinese puts no space around it.
fn without_addresses(line: &str) -> String {
    let pieces = line.split_inclusive(|c: char| !c.is_ascii_graphic());
    pieces
        .map(|piece| {
            if piece.contains("://") {
                piece.trim_start_matches(|c: char| c.is_ascii_graphic())
            } else {
                piece
            }
        })
        .collect()
}

/// Whether `line` is the markup of reStructuredText or AsciiDoc, whose badges Markdown takes for words.
fn is_directive(line: &str) -> bool {
    [".. ", ":target:", ":alt:", ":align:", ":width:", "image:"].iter().any(|start| line.starts_with(start))
}

/// The text of a block of HTML, as one line.
fn without_tags(html: &str) -> String {
    let mut text = String::new();
    let mut rest = html;
    while let Some((before, tag)) = rest.split_once('<') {
        text.extend([before, " "]);
        let closers = [("!--", "-->"), ("script", "</script>"), ("style", "</style>"), ("pre", "</pre>")];
        let closer =
            closers.into_iter().find(|(opener, _)| tag.starts_with(opener)).map_or(">", |(_, closer)| closer);
        rest = tag.split_once(closer).map_or("", |(_, after)| after);
    }
    text.push_str(rest);
    // Markdown inside HTML, and entities, are left as they were written: one more pass reads them.
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut in_image = false;
    let words = Parser::new(&line).filter_map(|event| match event {
        Event::Text(words) | Event::Code(words) if !in_image => Some(words.into_string()),
        Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => {
            in_image = matches!(event, Event::Start(_));
            None
        }
        _ => None,
    });
    words.chain(["\n".into()]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_between_rules_and_beside_addresses_are_kept() {
        assert_eq!(
            prose("---\ntitle: x\n---\nIntro\n\n---\n## Features\nzebra\n\n---\n"),
            "Intro\nFeatures\nzebra"
        );
        assert_eq!(prose("麒麟数据库，见https://x.example。好"), "麒麟数据库，见。好");
    }

    #[test]
    fn only_the_words_remain() {
        let readme = "<p align=\"center\">\n<img alt=\"logo\" src=\"x.png\"><b>Fast</b> &amp; small<!-- a > b -->\n</p>\n\n\
            # Tool [![build](https://ci.example/b.svg)](https://ci.example)\n\n\
            .. image:: https://badge.example\n   :alt: coverage\n\n\
            Wraps `std::fs`, see\n[the guide](https://docs.example) or https://x.example\n\n```sh\nmake install\n```\n\n- one\n- two";
        assert_eq!(prose(readme), "Fast & small\nTool\nWraps std::fs, see the guide or\none\ntwo");
    }
}
