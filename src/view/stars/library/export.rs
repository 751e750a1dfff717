//! `stars export`. Each star is written as it is made, so the whole file is never in memory.

use std::io::{self, Write};

use jiff::Timestamp;
use planner::stars::GroupBy;
use planner::stars::library::{Entry, Waiting};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::item::{cells, columns};
use super::{entry_item, markdown, opml, worded};
use crate::app::stars::library::Exported;
use crate::view::json::{self, Layout, with};
use crate::view::{Caller, csv};

planner::keywords! {
    /// The kinds of file that an export can be.
    pub(crate) enum ExportFormat { Markdown = "markdown", Opml = "opml", Csv = "csv", Json = "json" }
}

/// How the stars are laid out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Export {
    pub(crate) format: ExportFormat,
    pub(crate) group_by: Option<GroupBy>,
    /// Whether CSV starts with a byte-order mark.
    pub(crate) bom: bool,
}

/// The stars under each heading. If they are not grouped there is one, which has no name.
pub(super) type Groups<'a> = [(Option<&'a str>, Vec<&'a Entry>)];

impl Export {
    pub(crate) fn write(self, out: &mut dyn Write, exported: &Exported, now: Timestamp) -> io::Result<()> {
        let Exported { host, .. } = exported;
        let groups = self.groups(&exported.entries);
        match self.format {
            ExportFormat::Markdown => markdown::write(out, &groups, host, now),
            ExportFormat::Opml => opml::write(out, &groups, host, now),
            ExportFormat::Csv => self.write_csv(out, &groups, now),
            ExportFormat::Json => json::write(out, &self.whole(exported, &groups, now), Layout::Indented),
        }
    }

    /// All of the JSON at once, as a filter needs it.
    pub(crate) fn json(self, exported: &Exported, now: Timestamp) -> Value {
        json!(self.whole(exported, &self.groups(&exported.entries), now))
    }

    fn groups(self, entries: &[Entry]) -> Vec<(Option<&str>, Vec<&Entry>)> {
        match self.group_by {
            Some(by) => by.group(entries).into_iter().map(|(name, entries)| (Some(name), entries)).collect(),
            None => vec![(None, entries.iter().collect())],
        }
    }

    fn whole<'a>(self, exported: &'a Exported, groups: &Groups<'_>, now: Timestamp) -> JsonExport<'a> {
        let Exported { host, entries, waiting, .. } = exported;
        JsonExport {
            host: host.to_string(),
            total_count: entries.len(),
            items: Items { entries, now },
            groups: self.group_by.map(|_| names_by_group(groups)),
            waiting,
        }
    }

    fn write_csv(self, out: &mut dyn Write, groups: &Groups<'_>, now: Timestamp) -> io::Result<()> {
        let more: &[&str] = if self.group_by.is_some() { &["group"] } else { &[] };
        let rows = groups.iter().flat_map(|(name, entries)| {
            entries
                .iter()
                .map(move |entry| cells(&with(entry_item(entry, now), json!({"group": name})), more))
        });
        csv::write(out, &columns(more), rows, self.bom)
    }
}

pub(crate) fn warnings(exported: &Exported) -> Vec<String> {
    worded(&exported.warnings, Caller::Terminal)
}

#[derive(Serialize)]
struct JsonExport<'a> {
    host: String,
    total_count: usize,
    items: Items<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    groups: Option<Value>,
    waiting: &'a [Waiting],
}

struct Items<'a> {
    entries: &'a [Entry],
    now: Timestamp,
}

impl Serialize for Items<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries.iter().map(|entry| {
            // With these an item is a whole record, from which an import can start a library.
            let repo = &entry.star.repo;
            with(entry_item(entry, self.now), json!({"node_id": repo.node_id, "size": repo.size}))
        }))
    }
}

fn names_by_group(groups: &Groups<'_>) -> Value {
    let names = |entries: &[&Entry]| {
        entries.iter().map(|entry| entry.star.repo.full_name.as_str()).collect::<Value>()
    };
    groups.iter().map(|(name, entries)| json!({"name": name, "items": names(entries)})).collect()
}
