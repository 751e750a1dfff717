//! Netscape bookmark HTML, which every browser and most bookmark services export.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::Unreadable;
use super::collect::{Collector, Mention};

/// How many of the folders around a bookmark become its tags, counted from the innermost.
const MOST_FOLDERS: usize = 8;
/// Built-in folders that no attribute marks as such.
const BUILT_IN_FOLDERS: [&str; 6] = [
    "bookmarks",
    "bookmarks bar",
    "bookmarks menu",
    "bookmarks toolbar",
    "other bookmarks",
    "mobile bookmarks",
];
/// Safari's own two folders come first, outside any list, and are named in the user's language.
const SAFARI_FOLDERS: usize = 2;

pub(super) fn is_bookmarks(text: &str) -> bool {
    let head = crate::text::prefix(text.trim_start(), 4096).to_ascii_lowercase();
    head.contains("<!doctype netscape-bookmark-file") || head.starts_with('<') && head.contains("<dt")
}

pub(super) fn read(text: &str, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
    let mut page = Page::default();
    for Ok(token) in Tokenizer::new_with_emitter(text, DefaultEmitter::<usize>::new_with_span()) {
        match token {
            Token::StartTag(tag) => page.open(&tag, collector)?,
            Token::EndTag(tag) => page.close(&tag.name, collector)?,
            Token::String(text) => page.write(&String::from_utf8_lossy(&text)),
            Token::Comment(_) | Token::Doctype(_) | Token::Error(_) => {}
        }
    }
    page.end_entry(collector)
}

/// Where the reading has come to. Most elements are never closed, so an entry ends where the next begins.
#[derive(Default)]
struct Page {
    /// The folder of each open list, or `None` if it is the browser's own.
    folders: Vec<Option<String>>,
    /// The heading of the folder whose list comes next, if the user made it.
    heading: Option<String>,
    headings_outside_lists: usize,
    bookmark: Option<Bookmark>,
    within: Within,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Nothing,
    Heading,
    Description,
}

struct Bookmark {
    line: usize,
    address: String,
    tags: Vec<String>,
    description: String,
}

impl Page {
    fn open(&mut self, tag: &StartTag<usize>, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
        match tag.name.as_slice() {
            b"dt" | b"hr" => self.end_entry(collector)?,
            b"dl" => {
                self.end_entry(collector)?;
                let is_the_users =
                    |name: &String| !BUILT_IN_FOLDERS.contains(&name.trim().to_lowercase().as_str());
                self.folders.push(self.heading.take().filter(is_the_users));
            }
            b"h3" => {
                self.end_entry(collector)?;
                self.heading = (!self.is_built_in(tag)).then(String::new);
                self.within = Within::Heading;
            }
            b"dd" => self.within = Within::Description,
            // A link in a description is part of the note.
            b"a" if self.within != Within::Description => {
                self.end_entry(collector)?;
                self.bookmark = Some(Bookmark {
                    line: collector.line_at(tag.span.start),
                    address: attribute(tag, "href").unwrap_or_default(),
                    tags: self.tags_of(tag),
                    description: String::new(),
                });
            }
            b"br" | b"p" => self.write("\n"),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &[u8], collector: &mut Collector<'_>) -> Result<(), Unreadable> {
        match name {
            b"dl" => {
                self.end_entry(collector)?;
                self.folders.pop();
            }
            b"h3" | b"dd" => self.within = Within::Nothing,
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        match (self.within, &mut self.heading, &mut self.bookmark) {
            (Within::Heading, Some(heading), _) => heading.push_str(text),
            (Within::Description, _, Some(bookmark)) => bookmark.description.push_str(text),
            _ => {}
        }
    }

    fn is_built_in(&mut self, heading: &StartTag<usize>) -> bool {
        if self.folders.is_empty() {
            self.headings_outside_lists += 1;
            if self.headings_outside_lists <= SAFARI_FOLDERS && attribute(heading, "folded").is_some() {
                return true;
            }
        }
        attribute(heading, "personal_toolbar_folder").is_some()
            || attribute(heading, "unfiled_bookmarks_folder").is_some()
            || attribute(heading, "id").is_some_and(|id| id.starts_with("com.apple."))
    }

    fn tags_of(&self, link: &StartTag<usize>) -> Vec<String> {
        let listed = attribute(link, "tags").unwrap_or_default();
        let tags = listed.split(',').filter(|tag| !tag.trim().starts_with("linkding:"));
        let folders = self.folders.iter().rev().take(MOST_FOLDERS).flatten();
        // What is cut off here is too long for a tag already.
        let folders = folders.map(|name| crate::text::prefix(name.trim(), 1024));
        tags.chain(folders).map(String::from).collect()
    }

    fn end_entry(&mut self, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
        self.within = Within::Nothing;
        let Some(Bookmark { line, address, tags, description }) = self.bookmark.take() else { return Ok(()) };
        let mention = Mention { notes: vec![note_in(&description).into()], tags, ..Mention::default() };
        collector.add_at_address(line, &address, mention)
    }
}

fn attribute(tag: &StartTag<usize>, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
}

/// linkding puts the page's own description first, and marks the user's note.
fn note_in(description: &str) -> &str {
    match description.split_once("[linkding-notes]") {
        Some((_, rest)) => rest.rsplit_once("[/linkding-notes]").map_or(rest, |(note, _)| note),
        None => description.trim(),
    }
}
