//! The encodings that people's files come in.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. A byte
/// that is not UTF-8 is read as Windows-1252.
#[doc(hidden)]
pub fn decode(bytes: &[u8]) -> String {
    match decode_unicode(bytes) {
        Some(text) => text.into_owned(),
        None => decode_mixed(bytes),
    }
}

/// The text of a file in UTF-8 or UTF-16, without its byte-order mark. Any other file gives `None`.
pub(crate) fn decode_unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    match utf_16_of(bytes) {
        Some(encoding) => Some(encoding.decode_with_bom_removal(bytes).0),
        None => str::from_utf8(bytes).ok().map(|text| text.trim_start_matches('\u{FEFF}').into()),
    }
}

/// Keeps what is UTF-8, and reads the rest as Windows-1252, as a file that two programs wrote to needs.
pub(crate) fn decode_mixed(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// Without a mark, UTF-16 shows in the zero byte of each ASCII character.
fn utf_16_of(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_decode_in_every_common_encoding() {
        for bytes in [&b"\xEF\xBB\xBFa\xC3\xA9"[..], b"\xFF\xFEa\0\xE9\0", b"\0a\0\xE9", b"a\xE9"] {
            assert_eq!(decode(bytes), "aé");
        }
        assert_eq!(decode(b"\x93\x80\x94 \xC3\xA9"), "“€” é");
    }
}
