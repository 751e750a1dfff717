//! CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use serde_json::Value;

use super::draw::is_active;

/// Without it, Excel reads UTF-8 in the system's old code page.
const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// A header, and rows as wide as it.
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

    pub(crate) fn write(self, out: impl Write, bom: bool) -> io::Result<()> {
        write(out, &self.header, self.rows, bom)
    }
}

/// Writes each row as it comes, so a long list need never be in memory whole.
pub(crate) fn write(
    mut out: impl Write,
    header: &[impl AsRef<[u8]>],
    rows: impl IntoIterator<Item = Vec<Value>>,
    bom: bool,
) -> io::Result<()> {
    if bom {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
    }
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(header).map_err(unwrap_io)?;
    for row in rows {
        writer.write_record(row.iter().map(cell)).map_err(unwrap_io)?;
    }
    writer.flush()
}

/// Keeps an I/O error's kind, by which a closed pipe is told from a fault.
fn unwrap_io(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    }
}

/// A value as text, with `|` between the entries of a list.
pub(crate) fn plain(value: &Value) -> String {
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

fn cell(value: &Value) -> String {
    if value.is_number() {
        return value.to_string();
    }
    let text = plain(value)
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace('\t', " ")
        .replace(|c| c != '\n' && is_active(c), "");
    // Where the list separator is a semicolon, a spreadsheet ignores our quotes, and starts a new cell after
    // each semicolon and each line break.
    let mut safe = String::with_capacity(text.len());
    for part in text.split_inclusive([';', '\n']) {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        if start.starts_with(FORMULA_STARTS) || safe.is_empty() && part == "\n" {
            safe.push('\'');
        }
        safe.push_str(part);
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_way_of_splitting_a_row_starts_a_formula() {
        for (text, written) in [
            ("=1+1", "'=1+1"),
            ("  @cmd", "'  @cmd"),
            ("fast;=1+1; +2;\"-3", "fast;'=1+1;' +2;'\"-3"),
            ("one\r\n=two", "one\n'=two"),
            ("a; b - c = d", "a; b - c = d"),
        ] {
            assert_eq!(cell(&text.into()), written);
        }
        assert_eq!(cell(&(-1.5).into()), "-1.5");
    }
}
