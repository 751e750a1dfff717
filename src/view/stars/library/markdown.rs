//! Stars as a Markdown list, which GitHub renders as it was written.

use std::io::{self, Write};
use std::sync::LazyLock;

use jiff::Timestamp;
use planner::choose::{Health, Status};
use planner::github::Host;
use planner::stars::library::Entry;
use regex::Regex;

use super::export::Groups;
use crate::app::web::web_url;
use crate::view::draw::clean;

/// What GitHub would make a link of, with any punctuation that follows it.
static ADDRESS: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r#"(?i-u:\b(https?://|www\.))\w[\w!-~&&[^<>"`\\]]*"#).ok());

pub(super) fn write(out: &mut dyn Write, groups: &Groups<'_>, host: &Host, now: Timestamp) -> io::Result<()> {
    writeln!(out, "# Stars")?;
    for (heading, entries) in groups {
        if let Some(heading) = heading {
            writeln!(out, "\n## {}", escaped(&clean(heading)))?;
        }
        writeln!(out)?;
        for entry in entries {
            write_entry(out, entry, host, now)?;
        }
    }
    Ok(())
}

fn write_entry(out: &mut dyn Write, entry: &Entry, host: &Host, now: Timestamp) -> io::Result<()> {
    let Entry { star, marks, .. } = entry;
    write!(out, "- [{}]({})", escaped(star.repo.full_name.as_str()), web_url(&star.repo, host))?;
    if let Some(description) = &star.repo.description {
        write!(out, " - {}", prose(description))?;
    }
    writeln!(out)?;

    let note: Vec<_> = marks.note.iter().flat_map(|note| note.lines()).map(prose).collect();
    for (label, text) in [
        ("Health", prose(&ailment(&entry.health(now)))),
        ("Tags", prose(&marks.tags.join(", "))),
        ("Lists", prose(&marks.lists.join(", "))),
        ("Note", note.join("<br>")),
    ] {
        if !text.is_empty() {
            writeln!(out, "  - {label}: {text}")?;
        }
    }
    Ok(())
}

/// Nothing for a project that is active.
fn ailment(health: &Health) -> String {
    match (health.status, &health.successor) {
        (Status::Active, _) => String::new(),
        (status, None) => status.word().into(),
        (status, Some(successor)) => format!("{}, succeeded by {successor}", status.word()),
    }
}

/// One line of other people's text. An escape inside an address would become part of the link that GitHub
/// makes of it, so each address is marked as a link instead.
fn prose(text: &str) -> String {
    let text = clean(text);
    let mut written = String::new();
    let mut done = 0;
    for found in ADDRESS.iter().flat_map(|pattern| pattern.find_iter(&text)) {
        let address = without_closing_punctuation(found.as_str());
        written += &escaped(&text[done..found.start()]);
        if address.starts_with(['h', 'H']) {
            written += &format!("<{address}>");
        } else {
            written += &format!("[{}](<http://{address}>)", escaped(address));
        }
        done = found.start() + address.len();
    }
    written + &escaped(&text[done..])
}

/// Leaves out what belongs to the sentence: a full stop, say, or a bracket that was opened before.
fn without_closing_punctuation(address: &str) -> &str {
    let end = stray_bracket(address).unwrap_or(address.len());
    address[..end].trim_end_matches(['.', ',', ':', ';', '!', '?', '*', '\''])
}

/// Where `text` first closes a bracket that it did not open.
fn stray_bracket(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth == 0 => return Some(at),
            ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn escaped(text: &str) -> String {
    let mut written = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => written.push_str("&amp;"),
            '<' => written.push_str("&lt;"),
            '>' => written.push_str("&gt;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '|' | '~' | '!' | '$' => written.extend(['\\', c]),
            _ => written.push(c),
        }
    }
    written
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{Event, Parser, Tag};

    use super::*;

    #[test]
    fn text_is_rendered_as_written_and_its_links_lead_where_they_say() {
        for (text, expected) in [
            ("See https://x.example/a_b#c", &["https://x.example/a_b#c"][..]),
            ("(at http://x.example/~me?a=1&b=2), *then*", &["http://x.example/~me?a=1&b=2"]),
            (
                "https://x.example/Rust_(film). Or www.y.example/a_b!",
                &["https://x.example/Rust_(film)", "http://www.y.example/a_b"],
            ),
            ("文档https://x.example/中_文，好", &["https://x.example/中_文"]),
            ("![a](https://x.example/i.png)<script>", &["https://x.example/i.png"]),
            ("https://x.example/\"><img src=x> https:// `a`", &["https://x.example/"]),
        ] {
            let markdown = prose(text);
            let mut shown = String::new();
            let mut links = Vec::new();
            for event in Parser::new(&markdown) {
                match event {
                    Event::Text(text) => shown += &text,
                    Event::Start(Tag::Link { dest_url, .. }) => links.push(dest_url.to_string()),
                    _ => {}
                }
            }
            assert_eq!(shown, text);
            assert_eq!(links, expected);
        }
    }
}
