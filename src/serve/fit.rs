//! Makes the command line's JSON small enough for an MCP client, and flags every cut.

use planner::text::{prefix, shortened};
use serde_json::{Map, Value, json};

/// A result is sent twice, as data and as text, and some clients cut a message at 10 KiB.
const BYTES_PER_TEN_ROWS: usize = 9600;
/// A page of a README is this many times as long as any other text may be.
const README_SHARE: usize = 9;
/// A list keeps one entry for each so many bytes that a text may have.
const BYTES_PER_ENTRY: usize = 20;

/// What a row of a list keeps: enough to choose by, and to ask for the rest.
const SLIM: &[&str] = &[
    "full_name",
    "html_url",
    "description",
    "stargazers_count",
    "language",
    "topics",
    "license",
    "health",
    "archived",
    "pushed_at",
    "starred_at",
    "starred",
    "note",
    "tags",
    "lists",
    "score",
    "match",
    "snippet",
    "chunk_id",
    "text",
    "readme",
    "explain",
    "probe",
];
/// These are of no use unless they are whole.
const NEVER_SHORTENED: &[&str] = &["full_name", "html_url", "explain", "successor"];
const TOPICS: &[&str] = &["topics"];
const TOPICS_AND_DATES: &[&str] = &["topics", "pushed_at", "starred_at"];
const ALL_EXTRAS: &[&str] = &["topics", "pushed_at", "starred_at", "snippet"];

/// The bytes that a text may have, and the fields that rows do without. Each is tried in turn until the
/// result fits. A readable description is worth more than topics, dates and even the snippet.
const ALLOWANCES: [(usize, &[&str]); 10] = [
    (400, &[]),
    (200, &[]),
    (140, &[]),
    (130, TOPICS),
    (120, TOPICS_AND_DATES),
    (100, TOPICS_AND_DATES),
    (80, TOPICS_AND_DATES),
    (100, ALL_EXTRAS),
    (50, ALL_EXTRAS),
    (20, ALL_EXTRAS),
];

/// What kind of result a tool gives.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// Repositories under `items`. They are slimmed.
    Rows,
    /// One repository, at the top or under `repository`. Its README is paged.
    Record,
    /// Something else, with its own way to get smaller.
    Own(fn(&mut Map<String, Value>, &mut Cutter)),
}

/// What the client said about the part of the result that it wants.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wanted {
    pub(super) readme_offset: usize,
    pub(super) passages: bool,
}

/// `result`, cut as little as will make it fit.
pub(super) fn fit(result: &Value, shape: Shape, wanted: Wanted) -> Value {
    let budget = budget(result);
    let mut fitted = result.clone();
    for (text_bytes, without) in ALLOWANCES {
        fitted = result.clone();
        if let Value::Object(fields) = &mut fitted {
            Cutter { text_bytes, without, wanted, has_cut: false }.cut(fields, shape);
        }
        if size_when_sent(&fitted) <= budget {
            break;
        }
    }
    fitted
}

fn budget(result: &Value) -> usize {
    // Explanations cannot be shortened, and whoever asks for them accepts their size.
    if !result["items"][0]["explain"].is_null() {
        return usize::MAX;
    }
    let repositories =
        result["items"].as_array().into_iter().flatten().filter(|item| item["full_name"].is_string());
    BYTES_PER_TEN_ROWS * repositories.count().max(10) / 10
}

fn size_when_sent(result: &Value) -> usize {
    let text = result.to_string();
    text.len() + json!(text).to_string().len()
}

/// One attempt at cutting a result.
pub(super) struct Cutter {
    /// How long a text may be. It falls from 400 to 20 over the attempts.
    pub(super) text_bytes: usize,
    /// Whether anything was left out, which the result will then say.
    pub(super) has_cut: bool,
    without: &'static [&'static str],
    wanted: Wanted,
}

impl Cutter {
    fn cut(mut self, result: &mut Map<String, Value>, shape: Shape) {
        match shape {
            Shape::Rows => self.rows(result),
            Shape::Record => match result.get_mut("repository") {
                Some(Value::Object(repository)) => self.record(repository),
                _ => self.record(result),
            },
            Shape::Own(cut) => cut(result, &mut self),
        }
        // A result may be partial for reasons of its own.
        let was_partial = result.get("truncated") == Some(&Value::Bool(true));
        result.insert("truncated".into(), (self.has_cut || was_partial).into());
    }

    fn rows(&mut self, result: &mut Map<String, Value>) {
        let mut count = 0;
        if let Some(Value::Array(items)) = result.get_mut("items") {
            count = items.len() as u64;
            for row in items.iter_mut().filter_map(Value::as_object_mut) {
                self.slim(row);
            }
        }
        if result.get("has_more") == Some(&Value::Bool(true)) {
            let next = result.get("offset").and_then(Value::as_u64).map(|offset| offset + count);
            result.insert("next_offset".into(), next.into());
        }
        self.shorten_fields(result, &["query", "corrected_query", "compiled_query", "need"]);
    }

    /// Keeps what an agent chooses by. A row whose texts were shortened says so.
    pub(super) fn slim(&mut self, row: &mut Map<String, Value>) {
        // The snippet is cut from the passage, so one of them is enough.
        let spare: &[&str] = if self.wanted.passages { &["snippet"] } else { &["chunk_id", "text"] };
        row.retain(|key, value| {
            let key = key.as_str();
            let says_something = key == "starred" && !value.is_null() || key == "topics" || !is_blank(value);
            SLIM.contains(&key) && !spare.contains(&key) && !self.without.contains(&key) && says_something
        });
        if !self.without.is_empty() && repeats_description(row) {
            row.shift_remove("snippet");
        }
        if let Some(Value::Object(license)) = row.get_mut("license") {
            let best = if license.get("spdx_id").is_some_and(Value::is_string) { "spdx_id" } else { "key" };
            license.retain(|key, _| key == best);
        }
        if let Some(Value::Object(health)) = row.get_mut("health") {
            health.retain(|_, value| !value.is_null());
        }
        let had_cut = std::mem::take(&mut self.has_cut);
        self.shorten_object(row);
        if self.has_cut {
            row.insert("truncated".into(), true.into());
        }
        self.has_cut |= had_cut || !self.without.is_empty();
    }

    /// Keeps every field of one repository, with one page of its README.
    fn record(&mut self, record: &mut Map<String, Value>) {
        self.shorten_fields(record, &["description", "topics"]);
        // A note is the user's own, and so is cut only when little else is left.
        if let Some(Value::String(note)) = record.get_mut("note") {
            self.shorten_to(note, self.text_bytes * README_SHARE);
        }
        let Some(Value::String(readme)) = record.shift_remove("readme") else {
            record.insert("readme".into(), Value::Null);
            return;
        };
        let start = readme.floor_char_boundary(self.wanted.readme_offset);
        let page = prefix(&readme[start..], self.text_bytes * README_SHARE);
        let next = Some(start + page.len()).filter(|&end| end < readme.len());
        self.has_cut |= next.is_some();
        record.insert("readme".into(), page.into());
        record.insert("readme_bytes".into(), readme.len().into());
        record.insert("next_readme_offset".into(), next.into());
    }

    /// Shortens every text and every list in `value`.
    pub(super) fn shorten(&mut self, value: &mut Value) {
        match value {
            Value::String(text) => self.shorten_to(text, self.text_bytes),
            Value::Array(values) => {
                let kept = self.text_bytes / BYTES_PER_ENTRY;
                self.has_cut |= values.len() > kept;
                values.truncate(kept);
                for value in values {
                    self.shorten(value);
                }
            }
            Value::Object(fields) => self.shorten_object(fields),
            Value::Null | Value::Bool(_) | Value::Number(_) => {}
        }
    }

    fn shorten_object(&mut self, fields: &mut Map<String, Value>) {
        for (key, value) in fields {
            if !NEVER_SHORTENED.contains(&key.as_str()) {
                self.shorten(value);
            }
        }
    }

    fn shorten_fields(&mut self, fields: &mut Map<String, Value>, keys: &[&str]) {
        for &key in keys {
            if let Some(value) = fields.get_mut(key) {
                self.shorten(value);
            }
        }
    }

    fn shorten_to(&mut self, text: &mut String, bytes: usize) {
        if text.len() > bytes {
            *text = shortened(text, bytes);
            self.has_cut = true;
        }
    }
}

fn is_blank(value: &Value) -> bool {
    matches!(value, Value::Null | Value::Bool(false)) || value.as_array().is_some_and(Vec::is_empty)
}

/// Whether the row's snippet was cut from its description, and so says nothing more.
fn repeats_description(row: &Map<String, Value>) -> bool {
    let text = |key| row.get(key).and_then(Value::as_str).map(|text| text.trim_matches(['…', '.']));
    match (text("description"), text("snippet")) {
        (Some(description), Some(snippet)) => {
            description.contains(snippet) || snippet.starts_with(description)
        }
        _ => false,
    }
}
