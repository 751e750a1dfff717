//! `stars export`. Every format escapes what it holds.

use std::io::{self, Write};

use planner::github::Host;
use planner::stars::{GroupBy, Star, group};
use serde_json::{Value, json};

use super::{star_item, star_table};
use crate::app::stars::library::{Listed, web_url};
use crate::view::draw::clean;
use crate::view::json::{self, Layout, with};

planner::keywords! {
    /// The kinds of file that an export can be.
    pub(crate) enum ExportFormat { Markdown = "markdown", Opml = "opml", Csv = "csv", Json = "json" }
}

/// How the stars are laid out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Export {
    pub(crate) format: ExportFormat,
    pub(crate) group_by: Option<GroupBy>,
}

/// The stars under each heading. Without `--group-by` there is one, which has no name.
type Groups<'a> = [(Option<&'a str>, Vec<&'a Star>)];

pub(crate) fn write(out: &mut dyn Write, listed: &Listed, export: Export, bom: bool) -> io::Result<()> {
    let Listed { stars, host, .. } = listed;
    let groups: Vec<_> = match export.group_by {
        Some(by) => group(stars, by).into_iter().map(|(name, stars)| (Some(name), stars)).collect(),
        None => vec![(None, stars.iter().collect())],
    };
    match export.format {
        ExportFormat::Markdown => out.write_all(markdown(&groups, host).as_bytes()),
        ExportFormat::Opml => out.write_all(opml(&groups, host).as_bytes()),
        ExportFormat::Csv => {
            let rows = groups.iter().flat_map(|(name, stars)| {
                stars.iter().map(move |star| with(star_item(star), json!({"group": name})))
            });
            star_table(rows, if export.group_by.is_some() { &["group"] } else { &[] }).write(out, bom)
        }
        ExportFormat::Json => {
            let mut whole =
                json!({"total_count": stars.len(), "items": stars.iter().map(star_item).collect::<Value>()});
            if export.group_by.is_some() {
                let names = |stars: &[&Star]| {
                    stars.iter().map(|star| star.repo.full_name.as_str()).collect::<Value>()
                };
                whole["groups"] =
                    groups.iter().map(|(name, stars)| json!({"name": name, "items": names(stars)})).collect();
            }
            json::write(out, &whole, Layout::Indented)
        }
    }
}

fn markdown(groups: &Groups<'_>, host: &Host) -> String {
    let escape = |text: &str| {
        entities(text)
            .chars()
            .flat_map(|c| "\\`*_[]#|~!$".contains(c).then_some('\\').into_iter().chain([c]))
            .collect::<String>()
    };
    let mut text = String::from("# Stars\n");
    for (name, stars) in groups {
        text += &name.map_or("\n".into(), |name| format!("\n## {}\n\n", escape(name)));
        for Star { repo, .. } in stars {
            let description =
                repo.description.as_deref().map(|text| format!(" - {}", escape(text))).unwrap_or_default();
            text +=
                &format!("- [{}]({}){description}\n", escape(repo.full_name.as_str()), web_url(repo, host));
        }
    }
    text
}

fn opml(groups: &Groups<'_>, host: &Host) -> String {
    let escape = |text: &str| entities(text).replace('"', "&quot;");
    let mut text = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opml version=\"2.0\">\n  <head><title>Stars</title></head>\n  <body>\n",
    );
    for (name, stars) in groups {
        text.extend(name.map(|name| format!("    <outline text=\"{}\">\n", escape(name))));
        let indent = if name.is_some() { "      " } else { "    " };
        for Star { repo, .. } in stars {
            let (url, description) =
                (web_url(repo, host), escape(repo.description.as_deref().unwrap_or_default()));
            // Each entry is the feed of the repository's releases, which is what a feed reader can follow.
            text += &format!(
                "{indent}<outline type=\"rss\" text=\"{}\" description=\"{description}\" htmlUrl=\"{url}\" xmlUrl=\"{url}/releases.atom\"/>\n",
                repo.full_name
            );
        }
        text.extend(name.map(|_| "    </outline>\n"));
    }
    text + "  </body>\n</opml>\n"
}

fn entities(text: &str) -> String {
    clean(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
