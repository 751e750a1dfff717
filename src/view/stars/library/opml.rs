//! Stars as OPML. Each is the feed of its releases, which is what a feed reader can follow.

use std::io::{self, Write};

use jiff::Timestamp;
use planner::github::Host;
use planner::stars::library::Entry;

use super::export::Groups;
use crate::app::web::web_url;
use crate::view::draw::clean;

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<opml version="2.0">
  <head><title>Stars</title></head>
  <body>"#;

pub(super) fn write(out: &mut dyn Write, groups: &Groups<'_>, host: &Host, now: Timestamp) -> io::Result<()> {
    writeln!(out, "{HEAD}")?;
    for (heading, entries) in groups {
        if let Some(heading) = heading {
            writeln!(out, "    <outline text=\"{}\">", escaped(heading))?;
        }
        let indent = if heading.is_some() { "      " } else { "    " };
        for entry in entries {
            writeln!(out, "{indent}<outline{}/>", attributes(entry, host, now))?;
        }
        if heading.is_some() {
            writeln!(out, "    </outline>")?;
        }
    }
    writeln!(out, "  </body>\n</opml>")
}

fn attributes(entry: &Entry, host: &Host, now: Timestamp) -> String {
    let Entry { star, marks, .. } = entry;
    let url = web_url(&star.repo, host);
    let always = [
        ("type", "rss"),
        ("text", star.repo.full_name.as_str()),
        ("description", star.repo.description.as_deref().unwrap_or_default()),
        ("htmlUrl", &url),
        ("xmlUrl", &format!("{url}/releases.atom")),
        ("health", entry.health(now).status.word()),
    ];
    // OPML has `category` for tags, and outliners have agreed on `_note`.
    let if_any = [
        ("category", &*marks.tags.join(",")),
        ("lists", &marks.lists.join(",")),
        ("_note", marks.note.as_deref().unwrap_or_default()),
    ];
    let present = always.into_iter().chain(if_any.into_iter().filter(|(_, value)| !value.is_empty()));
    present.map(|(name, value)| format!(" {name}=\"{}\"", escaped(value))).collect()
}

fn escaped(text: &str) -> String {
    let line = |line| {
        clean(line).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
    };
    text.lines().map(line).collect::<Vec<_>>().join("&#10;")
}
