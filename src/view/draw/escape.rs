//! Keeps other people's text from acting on a terminal.

use serde_json::Value;

use crate::args::Format;

/// Whether `c` can move the cursor, start an escape sequence, or reorder the text around it.
pub(crate) fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
}

/// `text` as one inert line.
pub(crate) fn clean(text: &str) -> String {
    text.chars()
        .filter_map(|c| if is_active(c) { c.is_whitespace().then_some(' ') } else { Some(c) })
        .collect()
}

/// JSON with a final newline. It also escapes the active characters that JSON allows bare.
pub(crate) fn json_text(value: &Value, format: Format) -> String {
    let json = if format == Format::Compact { format!("{value}\n") } else { format!("{value:#}\n") };
    json.chars().fold(String::with_capacity(json.len()), |mut text, c| {
        if c >= '\u{7F}' && is_active(c) {
            text += &format!("\\u{:04x}", u32::from(c));
        } else {
            text.push(c);
        }
        text
    })
}
