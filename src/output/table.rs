//! CSV that is safe to open in a spreadsheet.

use serde_json::Value;

use crate::error::{Code, Result};
use crate::view::draw::is_active;

pub(crate) struct Table {
    header: Vec<String>,
    rows: Vec<Vec<Value>>,
}

impl Table {
    pub(crate) fn new<'a>(
        header: impl IntoIterator<Item = &'a str>,
        rows: impl IntoIterator<Item = Vec<Value>>,
    ) -> Self {
        Self { header: header.into_iter().map(String::from).collect(), rows: rows.into_iter().collect() }
    }

    /// The given fields of each object.
    pub(crate) fn of_objects(header: &[&str], objects: &Value) -> Self {
        let row = |object: &Value| header.iter().map(|&key| object[key].clone()).collect();
        Self::new(header.iter().copied(), objects.as_array().into_iter().flatten().map(row))
    }

    pub(super) fn of_fields(object: &Value) -> Self {
        let (header, row): (Vec<_>, Vec<_>) = object
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, value)| (key.as_str(), value.clone()))
            .unzip();
        Self::new(header, [row])
    }

    pub(crate) fn render(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let written = writer
            .write_record(&self.header)
            .and_then(|()| self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(cell))));
        written.map_err(|error| Code::Output.report(error))?;
        let bytes = writer.into_inner().map_err(|error| Code::Output.report(error))?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }
}

fn cell(value: &Value) -> String {
    let text = plain(value)
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\t', " ")
        .replace(|c| c != '\n' && is_active(c), "");
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.starts_with('\n');
    if is_formula && !value.is_number() { format!("'{text}") } else { text }
}

fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(plain).collect::<Vec<_>>().join("|"),
        Value::Object(fields) => {
            fields.iter().map(|(key, value)| format!("{key}={}", plain(value))).collect::<Vec<_>>().join("|")
        }
        other => other.to_string(),
    }
}
