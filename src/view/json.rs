//! JSON that cannot act on a terminal.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;

use super::draw::is_active;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Indented,
    OneLine,
}

/// Writes `value` as it is serialised, so a long list need never be in memory whole. A newline ends it.
pub(crate) fn write(out: impl Write, value: &impl Serialize, layout: Layout) -> io::Result<()> {
    let mut out = Inert(out);
    match layout {
        Layout::Indented => serde_json::to_writer_pretty(&mut out, value)?,
        Layout::OneLine => serde_json::to_writer(&mut out, value)?,
    }
    out.write_all(b"\n")
}

/// What [`write`] would write.
pub(crate) fn text(value: &Value, layout: Layout) -> String {
    let mut bytes = Vec::new();
    // Neither a `Value` nor memory can refuse.
    let _ = write(&mut bytes, value, layout);
    String::from_utf8(bytes).unwrap_or_default()
}

/// `object` with the fields of `more` added or replaced.
pub(crate) fn with(mut object: Value, more: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut object, more) {
        fields.extend(more);
    }
    object
}

/// Escapes the active characters that JSON allows bare. serde_json writes whole characters at a time.
struct Inert<W>(W);

impl<W: Write> Write for Inert<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut rest = str::from_utf8(bytes).map_err(io::Error::other)?;
        while let Some((at, c)) = rest.char_indices().find(|&(_, c)| c >= '\u{7F}' && is_active(c)) {
            write!(self.0, "{}\\u{:04x}", &rest[..at], u32::from(c))?;
            rest = &rest[at + c.len_utf8()..];
        }
        self.0.write_all(rest.as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
