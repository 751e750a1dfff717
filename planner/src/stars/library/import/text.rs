//! From a file's bytes to text with one kind of line end.

use std::borrow::Cow;

use encoding_rs::Encoding;

use super::{MOST_BYTES, Unreadable, Warning};
use crate::text::encoding::{decode_mixed, decode_unicode};

/// How zip, gzip and Excel's old format begin.
const PACKED: [&[u8]; 3] = [b"PK\x03\x04", b"\x1F\x8B", b"\xD0\xCF\x11\xE0"];

/// The text of a file, and a warning if its encoding had to be guessed. A clean file is not copied.
pub(super) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<Warning>), Unreadable> {
    if bytes.len() as u64 > MOST_BYTES {
        return Err(Unreadable::TooLarge);
    }
    if PACKED.iter().any(|start| bytes.starts_with(start)) {
        return Err(Unreadable::Packed);
    }
    let (mut text, warning) = match decode_unicode(bytes).or_else(|| decode_as_declared(bytes)) {
        Some(text) => (text, None),
        None => {
            let clean_start = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let line = 1 + clean_start.matches('\n').count();
            // A garbled note could not be taken back by importing the file again, so it is better refused.
            if !may_be_western(bytes) {
                return Err(Unreadable::NotText { line });
            }
            (decode_mixed(bytes).into(), Some(Warning::GuessedEncoding { line }))
        }
    };
    if text.contains('\r') {
        text = with_plain_line_ends(&text).into();
    }
    if let Some((before, _)) = text.split_once('\0') {
        return Err(Unreadable::NotText { line: 1 + before.matches('\n').count() });
    }
    if text.trim().is_empty() {
        return Err(Unreadable::Empty);
    }
    Ok((text, warning))
}

/// Whether what is not UTF-8 looks like Windows-1252. Western languages have an accent here and there,
/// where the code pages of other scripts make whole words of high bytes, or use ones that it hardly does.
fn may_be_western(bytes: &[u8]) -> bool {
    const UNLIKELY: [u8; 7] = [0x81, 0x82, 0x83, 0x8D, 0x8F, 0x90, 0x9D];

    let mut western = 0;
    let mut foreign = 0;
    for run in bytes.split(u8::is_ascii) {
        let strays = || run.utf8_chunks().flat_map(|chunk| chunk.invalid());
        let count = strays().count();
        if run.len() >= 4 && count >= 2 || strays().any(|byte| UNLIKELY.contains(byte)) {
            foreign += count;
        } else {
            western += count;
        }
    }
    western >= foreign
}

/// Decodes HTML by the `charset` in its head, if that fits its bytes.
fn decode_as_declared(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).to_ascii_lowercase();
    let (_, declared) = head.trim_start().strip_prefix('<')?.split_once("charset=")?;
    let label = declared.trim_start_matches(['"', '\'']).split(['"', '\'', ';', ' ', '>']).next()?;
    let encoding = Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes)
}

/// Besides CR LF and a lone CR, there are linkding's LF CR, and the CR CR LF of a file converted twice.
fn with_plain_line_ends(text: &str) -> String {
    const ENDS: [&str; 5] = ["\r\r\n", "\r\n", "\n\r", "\r", "\n"];

    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(['\r', '\n']) {
        let (line, after) = rest.split_at(at);
        plain.extend([line, "\n"]);
        rest = match after.strip_prefix('\n') {
            Some(next) if next.starts_with("\r\n") => next,
            _ => ENDS.iter().find_map(|end| after.strip_prefix(end)).unwrap_or_default(),
        };
    }
    plain + rest
}
