//! Keeps other people's text from acting on a terminal.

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
