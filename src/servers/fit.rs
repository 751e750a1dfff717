//! Makes the command line's JSON small enough for an MCP client, and flags every cut.

use planner::text::{prefix, shortened};
use serde_json::{Map, Value, json};

/// A result is sent twice, as data and as text, and some clients cut a message at 10 KiB.
const BYTES_PER_TEN_ROWS: usize = 9600;
/// What to try in turn until the result fits: a length for each text, and the fields that rows do without.
/// A readable description is worth more than topics and dates.
const CUTS: [(usize, &[&str]); 10] = [
    (400, &[]),
    (200, &[]),
    (140, &[]),
    (140, &["topics"]),
    (120, &["topics"]),
    (120, EXTRAS),
    (100, EXTRAS),
    (80, EXTRAS),
    (60, EXTRAS),
    (20, EXTRAS),
];
const EXTRAS: &[&str] = &["topics", "pushed_at", "starred_at"];
const README_BYTES_PER_TEXT_BYTE: usize = 9;
/// What a row of a list keeps.
const SLIM: &[&str] = &[
    "full_name",
    "html_url",
    "description",
    "stargazers_count",
    "language",
    "topics",
    "archived",
    "pushed_at",
    "starred_at",
    "score",
    "snippet",
    "chunk_id",
    "text",
    "readme",
    "explain",
];

pub(super) fn fit(result: &Value, readme_offset: usize, passages: bool) -> Value {
    let rows = result["items"].as_array().map_or(0, Vec::len);
    // Explanations cannot be shortened, and whoever asks for them accepts their size.
    let explained = !result["items"][0]["explain"].is_null();
    let budget = if explained { usize::MAX } else { BYTES_PER_TEN_ROWS * rows.max(10) / 10 };
    let mut fitted = Value::Null;
    for (bytes, without) in CUTS {
        fitted = Cutter { bytes, without, readme_offset, passages, cut: false }.result(result.clone());
        let text = fitted.to_string();
        if text.len() + json!(text).to_string().len() <= budget {
            break;
        }
    }
    fitted
}

struct Cutter {
    bytes: usize,
    without: &'static [&'static str],
    readme_offset: usize,
    passages: bool,
    cut: bool,
}

impl Cutter {
    fn result(mut self, result: Value) -> Value {
        let Value::Object(mut fields) = result else { return result };
        if let Some(Value::Array(items)) = fields.get_mut("items") {
            for item in items.iter_mut().filter_map(Value::as_object_mut) {
                self.slim(item);
            }
            let next = fields
                .get("offset")
                .and_then(Value::as_u64)
                .zip(fields["items"].as_array())
                .map(|(offset, items)| offset + items.len() as u64);
            if fields.get("has_more") == Some(&Value::Bool(true)) {
                fields.insert("next_offset".into(), next.into());
            }
            for key in ["query", "compiled_query"] {
                fields.get_mut(key).into_iter().for_each(|text| self.shorten(text));
            }
        } else if let Some(Value::Object(repository)) = fields.get_mut("repository") {
            self.record(repository);
        } else if fields.contains_key("full_name") {
            self.record(&mut fields);
        } else if let Some(Value::Object(languages)) = fields.get_mut("languages") {
            self.cut = languages.len() > self.bytes / 4;
            *languages = std::mem::take(languages).into_iter().take(self.bytes / 4).collect();
        }
        fields.insert("truncated".into(), self.cut.into());
        fields.into()
    }

    fn slim(&mut self, row: &mut Map<String, Value>) {
        // The snippet is cut from the passage, so one of them is enough.
        let spare: &[&str] = if self.passages { &["snippet"] } else { &["chunk_id", "text"] };
        row.retain(|key, value| {
            SLIM.contains(&key.as_str())
                && !spare.contains(&key.as_str())
                && !self.without.contains(&key.as_str())
                && !matches!(value, Value::Null | Value::Bool(false))
        });
        let earlier = std::mem::take(&mut self.cut);
        row.iter_mut()
            .filter(|(key, _)| !matches!(key.as_str(), "full_name" | "html_url" | "explain"))
            .for_each(|(_, value)| self.shorten(value));
        if self.cut {
            row.insert("truncated".into(), true.into());
        }
        self.cut |= earlier || !self.without.is_empty();
    }

    /// Keeps every field of one repository, with one page of its README.
    fn record(&mut self, record: &mut Map<String, Value>) {
        let readme = record.shift_remove("readme").unwrap_or_default();
        record
            .iter_mut()
            .filter(|(key, _)| matches!(key.as_str(), "description" | "topics"))
            .for_each(|(_, value)| self.shorten(value));
        let Some(readme) = readme.as_str() else { return record.extend([("readme".into(), Value::Null)]) };
        let start = readme.floor_char_boundary(self.readme_offset);
        let page = prefix(&readme[start..], self.bytes * README_BYTES_PER_TEXT_BYTE);
        let next = Some(start + page.len()).filter(|&end| end < readme.len());
        self.cut |= next.is_some();
        record.extend([
            ("readme".into(), page.into()),
            ("readme_bytes".into(), readme.len().into()),
            ("next_readme_offset".into(), next.into()),
        ]);
    }

    fn shorten(&mut self, value: &mut Value) {
        match value {
            Value::String(text) if text.len() > self.bytes => {
                (*text, self.cut) = (shortened(text, self.bytes), true)
            }
            Value::Array(values) => {
                self.cut |= values.len() > self.bytes / 20;
                values.truncate(self.bytes / 20);
                values.iter_mut().for_each(|value| self.shorten(value));
            }
            _ => {}
        }
    }
}
