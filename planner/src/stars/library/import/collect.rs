//! Gathers the entries that the reader of each shape finds.

use std::collections::BTreeMap;

use super::{Import, Item, MOST_REPOSITORIES, Reason, Shape, Sites, Skipped, Subject, Unreadable, Warning};
use crate::github::RepoName;
use crate::stars::Star;
use crate::stars::library::address::{self, Address};
use crate::stars::library::{BadTag, Note, Tag};

/// What stands between an address and the text or markup around it.
const AROUND_AN_ADDRESS: [char; 12] = [',', ';', '|', '"', '\'', '`', '(', ')', '[', ']', '<', '>'];

/// One entry of a file, as it was written.
#[derive(Default)]
pub(super) struct Mention {
    pub(super) id: Option<i64>,
    /// Where the id and the names are from, if the entry says so.
    pub(super) site: Option<String>,
    /// The present one last.
    pub(super) names: Vec<RepoName>,
    pub(super) notes: Vec<String>,
    pub(super) tags: Vec<String>,
    pub(super) record: Option<Star>,
    pub(super) is_private: bool,
}

pub(super) struct Collector<'a> {
    text: &'a str,
    sites: &'a Sites,
    /// Where the entries are from that do not say so themselves.
    pub(super) site: Option<String>,
    /// The offset that was last asked about, and its line. Counting on from there keeps reading linear.
    cursor: (usize, usize),
    items: BTreeMap<Subject, Item>,
    skipped: Skipped,
    warnings: Vec<Warning>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(text: &'a str, sites: &'a Sites, warning: Option<Warning>) -> Self {
        Self {
            text,
            sites,
            site: None,
            cursor: (0, 1),
            items: BTreeMap::new(),
            skipped: Skipped::default(),
            warnings: warning.into_iter().collect(),
        }
    }

    /// The number of the line that holds the byte at `offset`.
    pub(super) fn line_at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let (last_offset, last_line) = self.cursor;
        let ends_between = |from, to| memchr::memchr_iter(b'\n', &self.text.as_bytes()[from..to]).count();
        let line = if offset >= last_offset {
            last_line + ends_between(last_offset, offset)
        } else {
            last_line - ends_between(offset, last_offset)
        };
        self.cursor = (offset, line);
        line
    }

    /// The number of the line where `part`, a slice of the file's text, starts.
    pub(super) fn line_of(&mut self, part: &str) -> usize {
        self.line_at(part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()))
    }

    /// The repository that `text` is the name of, or else the first whose address it holds.
    pub(super) fn repository_in(&self, text: &str) -> Result<RepoName, Reason> {
        if let Some(Address { site: None, name }) = Address::parse(text) {
            return Ok(name);
        }
        let mut reason = Reason::NoRepository;
        for word in words(text) {
            match address::site(word) {
                Some(site) if self.sites.share_names_with(&site) => {
                    if let Some(name) = address::parse(word) {
                        return Ok(name);
                    }
                }
                Some(_) if word.contains('/') => reason = Reason::OtherSite,
                _ => {}
            }
        }
        Err(reason)
    }

    /// Adds an entry that has only an address to say which repository it means.
    pub(super) fn add_at_address(
        &mut self,
        line: usize,
        address: &str,
        mention: Mention,
    ) -> Result<(), Unreadable> {
        match self.repository_in(address) {
            Ok(name) => self.keep(line, Mention { names: vec![name], ..mention })?,
            Err(reason) => self.skipped.add(reason, line),
        }
        Ok(())
    }

    /// Adds an entry, as far as its site's ids and names mean the same to the library.
    pub(super) fn add(&mut self, line: usize, mention: Mention) -> Result<(), Unreadable> {
        let site = mention.site.as_ref().or(self.site.as_ref());
        match site.filter(|site| !self.sites.share_ids_with(site)) {
            None => self.keep(line, mention),
            Some(site) if self.sites.share_names_with(site) && !mention.names.is_empty() => {
                self.keep(line, Mention { id: None, record: None, ..mention })
            }
            Some(_) => {
                self.skipped.add(Reason::OtherSite, line);
                Ok(())
            }
        }
    }

    /// Joins an entry to what is known of its repository.
    fn keep(&mut self, line: usize, mention: Mention) -> Result<(), Unreadable> {
        let subject = match (mention.id, mention.names.last()) {
            (Some(id), _) => Subject::Id(id),
            (None, Some(name)) => Subject::Name(lower_case(name)),
            (None, None) => {
                self.skipped.add(Reason::NoRepository, line);
                return Ok(());
            }
        };
        let tags: Vec<Tag> = mention.tags.iter().filter_map(|tag| self.checked_tag(line, tag)).collect();
        let item = self.items.entry(subject).or_insert_with(|| Item { line, ..Item::default() });
        if item.names.is_empty() {
            item.names = mention.names;
        }
        for note in mention.notes.iter().filter_map(|text| Note::parse(text)) {
            Note::merge(&mut item.note, &note);
        }
        item.tags.extend(tags);
        item.record = item.record.take().or(mention.record.map(Box::new));
        item.is_private |= mention.is_private;

        if self.items.len() > MOST_REPOSITORIES { Err(Unreadable::TooMany) } else { Ok(()) }
    }

    fn checked_tag(&mut self, line: usize, text: &str) -> Option<Tag> {
        let why = match Tag::parse(text) {
            Ok(tag) => return Some(tag),
            Err(BadTag::Empty) => return None,
            Err(why) => why,
        };
        match self.warnings.iter_mut().find(|warning| matches!(warning, Warning::BadTags { .. })) {
            Some(Warning::BadTags { count, .. }) => *count += 1,
            _ => self.warnings.push(Warning::BadTags { count: 1, line, why }),
        }
        None
    }

    pub(super) fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// An export that has no entries is fine. A file of which nothing is understood is a mistake.
    pub(super) fn finish(self, shape: Shape) -> Result<Import, Unreadable> {
        let is_empty_export = shape != Shape::Addresses && self.skipped.count() == 0;
        if self.items.is_empty() && !is_empty_export {
            let is_elsewhere = self.skipped.by_reason().any(|(reason, _)| reason == Reason::OtherSite);
            return Err(if is_elsewhere { Unreadable::OtherSite } else { Unreadable::NoRepository });
        }
        Ok(Import { shape, items: self.items, skipped: self.skipped, warnings: self.warnings })
    }
}

fn lower_case(name: &RepoName) -> RepoName {
    RepoName::try_from(name.as_str().to_ascii_lowercase()).unwrap_or_else(|_| name.clone())
}

/// The stretches of `text` that could each be an address.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || AROUND_AN_ADDRESS.contains(&c))
        .map(|word| word.trim_end_matches(['.', ':', '!']))
        .filter(|word| !word.is_empty())
}
