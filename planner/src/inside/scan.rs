//! Searching files one after another, wherever they come from.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::globs::Globs;
use super::pattern::Pattern;
use super::{Entry, Kind, Listing, Match, Revision};
use crate::text::decode;

/// A file in Git LFS is stored as a short note that starts like this.
const LFS_POINTER: &[u8] = b"version https://git-lfs.github.com/spec/";

/// What to look for, in which files, and how much to report.
#[derive(Clone, Debug)]
pub struct CodeQuery {
    pub(super) pattern: Pattern,
    pub(super) globs: Globs,
    pub(super) context: usize,
    pub(super) limit: usize,
    pub(super) max_file_bytes: u64,
}

impl CodeQuery {
    /// The listing that a [`CodeSearch`](super::CodeSearch) starts from.
    pub fn survey(&self, revision: &Revision) -> Listing {
        Listing::survey(revision.clone(), &self.globs)
    }
}

/// The result of searching a repository's code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Findings {
    /// In the order in which the files were read.
    pub matches: Vec<Match>,
    /// The files whose text was searched.
    pub searched_files: usize,
    /// The wanted files that were binary, oversized, in Git LFS or left out of the archive.
    pub skipped_files: usize,
    /// Whether the search stopped at its limit, so that there may be more matches.
    pub limit_reached: bool,
    /// Wanted files and folders that the archive lacks, and that were not fetched singly either.
    pub left_out: Vec<String>,
}

/// A search that is under way.
#[derive(Clone, Debug)]
pub(super) struct Scan {
    pub(super) query: CodeQuery,
    pub(super) findings: Findings,
    /// What the tree lists and has not been met yet, by path.
    pub(super) unread: BTreeMap<String, Entry>,
}

impl Scan {
    pub(super) fn new(query: CodeQuery, listed: &[Entry]) -> Self {
        let is_expected = |entry: &&Entry| match entry.kind {
            Kind::Blob => !entry.is_link,
            // Only the root is listed then, and a folder stands for all that is in it.
            Kind::Tree => query.globs.is_empty(),
            Kind::Commit => false,
        };
        let unread =
            listed.iter().filter(is_expected).map(|entry| (entry.path.clone(), entry.clone())).collect();
        Self { query, findings: Findings::default(), unread }
    }

    pub(super) fn is_over(&self) -> bool {
        self.findings.limit_reached
    }

    /// Notes that the archive has something at `path`.
    pub(super) fn meet(&mut self, path: &str) {
        self.unread.remove(path);
        if let Some((folder, _)) = path.split_once('/') {
            self.unread.remove(folder);
        }
    }

    /// Whether the contents of this file are needed. A file that is wanted but too large is counted.
    pub(super) fn admits(&mut self, path: &str, size: u64) -> bool {
        if !self.query.globs.admits(path) {
            return false;
        }
        let fits = size <= self.query.max_file_bytes;
        self.findings.skipped_files += usize::from(!fits);
        fits
    }

    pub(super) fn search(&mut self, path: &str, contents: &[u8]) {
        let Self { query, findings, .. } = self;
        let Some(text) = text_of(contents) else {
            findings.skipped_files += 1;
            return;
        };
        let room = query.limit - findings.matches.len();
        findings.matches.extend(query.pattern.find(path, &text, query.context, room));
        findings.searched_files += 1;
        findings.limit_reached = findings.matches.len() == query.limit;
    }
}

/// The text of a file, or `None` if it is binary or only points to its contents.
fn text_of(contents: &[u8]) -> Option<Cow<'_, str>> {
    if matches!(contents, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        // UTF-16 is full of zero bytes, but has no zero character.
        return Some(decode(contents)).filter(|text| !text.contains('\0')).map(Cow::Owned);
    }
    if memchr::memchr(0, contents).is_some() || contents.starts_with(LFS_POINTER) {
        return None;
    }
    Some(match str::from_utf8(contents) {
        Ok(text) => text.trim_start_matches('\u{FEFF}').into(),
        Err(_) => decode(contents).into(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_in_every_common_encoding() {
        for bytes in [&b"\xEF\xBB\xBFa\xC3\xA9"[..], b"\xFF\xFEa\0\xE9\0", b"\xFE\xFF\0a\0\xE9", b"a\xE9"] {
            assert_eq!(text_of(bytes).as_deref(), Some("aé"));
        }
    }

    #[test]
    fn binary_files_and_lfs_pointers_have_no_text() {
        for bytes in
            [&b"\x89PNG\0"[..], b"a\0b\0", b"\xFF\xFE\0\0", b"version https://git-lfs.github.com/spec/v1\n"]
        {
            assert_eq!(text_of(bytes), None);
        }
    }
}
