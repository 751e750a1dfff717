//! Any file is read or refused, what is read is fit to store, and the way it was saved makes no difference.
#![no_main]

use gitquarry_fuzz::Text;
use planner::stars::library::import::{Import, Sites, Subject};
use planner::stars::library::{Note, Tag, address};

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "\n", " ", ",", ";", "\t", "\"", "\"\"", ":", "/", "a/b", "https://github.com/a/b", "git@github.com:A/c.git",
    "url,note,tags,folder\n", "url;notes\n", "sep=;\n", "'=", "- [", "](", ")", "# ",
    "[", "]", "{", "}", "\"id\":", "\"repo_id\":", "42", "null", "\"full_name\":\"a/b\"", "\"repo\":", "\"items\":",
    "\"tags\":", "\"name\":", "\"note\":", "\"stargazers_count\":1", "\"private\":true", "\\ud83d", "\\\"",
    "<!DOCTYPE NETSCAPE-Bookmark-file-1>", "<DL>", "</DL>", "<DT>", "<DD>", "<H3>", "</H3>", "<A HREF=\"",
    "\" TAGS=\"", "\">", "&amp;", "[linkding-notes]", "[/linkding-notes]", "charset=shift_jis",
    "url,tags,health_reason\n", "|", "\\|", "\"html_url\":", "\"host\":", "\"github.com\"", "\"https://git.example/a/b\"",
];

fn sites() -> Sites {
    Sites::new("https://git.example", None)
}

fn check(bytes: &[u8]) {
    let Ok(import) = Import::read(bytes, &sites()) else { return };
    for (subject, item) in &import.items {
        match subject {
            Subject::Id(id) => assert!(*id > 0 && item.record.as_ref().is_none_or(|star| star.id == *id)),
            Subject::Name(_) => assert!(item.record.is_none() && !item.names.is_empty()),
        }
        assert!((1..=bytes.len()).contains(&item.line));
        assert!(item.tags.iter().all(|tag| Tag::parse(tag.as_str()).as_ref() == Ok(tag)));
        if let Some(note) = &item.note {
            // What is stored is read back the same, so importing it again changes nothing.
            assert!(!Note::merge(&mut Note::parse(note.as_str()), note));
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: (Text, &[u8])| {
    check(input.1);
    let text = input.0.spell(WORDS);
    check(text.as_bytes());
    let _ = address::parse(&text);

    if !text.contains(|c: char| c == '\u{FEFF}' || c.is_control() && c != '\n' && c != '\t') {
        let from_windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let utf_16: Vec<u8> = from_windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Import::read(&utf_16, &sites()), Import::read(text.as_bytes(), &sites()));
    }
});
