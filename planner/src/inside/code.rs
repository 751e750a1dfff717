//! The search of one repository's code: through its archive, or blob by blob when that is cheaper.

use super::scan::Scan;
use super::{ArchiveError, CodeQuery, Download, Entry, Error, Findings, Kind, Limits, Revision, Tree};
use crate::github::{Answer, Failure, Request};
use crate::{Next, Phase, Round, Run};

/// No search fetches more files singly than this.
pub(super) const MOST_BLOBS: usize = 40;
/// Nor a larger one.
const LARGEST_BLOB: u64 = 8 << 20;
/// Even the smallest archive takes longer than this many blobs.
const BLOBS_PER_ARCHIVE: u64 = 3;
/// About what arrives in the time that one more request would take.
const ARCHIVE_BYTES_PER_BLOB: u64 = 2 << 20;
const BLOBS_AT_ONCE: usize = 4;

/// A search of one revision.
///
/// If [`Self::download`] gives a [`Download`], carry that out first. Running the search then fetches the
/// files that are still unread: all that are wanted, or those that the archive left out.
#[derive(Debug)]
pub struct CodeSearch {
    revision: Revision,
    scan: Scan,
    needs_archive: bool,
    /// The paths of the blobs in the last round.
    asked: Vec<String>,
}

impl CodeSearch {
    /// `tree` is the result of the query's [survey](CodeQuery::survey).
    pub fn new(revision: Revision, query: CodeQuery, tree: &Tree) -> Self {
        let scan = Scan::new(query, &tree.entries);
        let archive_cost = BLOBS_PER_ARCHIVE + revision.bytes.max(tree.bytes) / ARCHIVE_BYTES_PER_BLOB;
        let blobs_will_do =
            !tree.truncated && blobs_needed(&scan).is_some_and(|count| count as u64 <= archive_cost);
        Self { revision, scan, needs_archive: !blobs_will_do, asked: Vec::new() }
    }

    /// The download of the archive, unless single blobs are cheaper.
    pub fn download(&self, limits: Limits) -> Option<Download> {
        let Revision { repository, reference, .. } = &self.revision;
        let request = Request::archive(repository.path(&format!("/tarball/{}", reference.in_path())));
        self.needs_archive.then(|| Download::new(request, self.scan.clone(), limits))
    }

    /// Takes over what `download` has found, if it was whole or met the limit. `transfer` is how its request ended.
    pub fn absorb(&mut self, download: Download, transfer: Result<(), Failure>) -> Result<(), Error> {
        self.scan = match transfer {
            Ok(()) => download.finish()?,
            Err(Failure::NotFound) => return Err(ArchiveError::Absent.into()),
            Err(failure) => return Err(failure.into()),
        };
        // `export-ignore` keeps files out of an archive, often the tests. A few are worth fetching.
        if !self.scan.is_over() && blobs_needed(&self.scan).is_none() {
            let unread = std::mem::take(&mut self.scan.unread);
            let findings = &mut self.scan.findings;
            findings.skipped_files += unread.values().filter(|entry| entry.kind == Kind::Blob).count();
            findings.left_out = unread.into_keys().collect();
        }
        Ok(())
    }

    fn next_requests(&mut self) -> Vec<Request> {
        let mut requests = Vec::new();
        while !self.scan.is_over()
            && requests.len() < BLOBS_AT_ONCE
            && let Some((path, entry)) = self.scan.unread.pop_first()
        {
            if let Entry { id: Some(id), size: Some(size), .. } = entry
                && self.scan.admits(&path, size)
            {
                let blob = self.revision.repository.path(&format!("/git/blobs/{}", id.in_path()));
                requests.push(Request::get(blob).accept("application/vnd.github.raw+json"));
                self.asked.push(path);
            }
        }
        requests
    }
}

/// How many requests the unread files would take singly, or `None` if they are not to be fetched that way.
fn blobs_needed(scan: &Scan) -> Option<usize> {
    if scan.query.globs.is_empty() {
        return None;
    }
    let mut count = 0;
    for entry in scan.unread.values() {
        match entry.size {
            Some(size) if size > scan.query.max_file_bytes => {}
            Some(size) if size <= LARGEST_BLOB && entry.id.is_some() => count += 1,
            _ => return None,
        }
    }
    (count <= MOST_BLOBS).then_some(count)
}

impl Run for CodeSearch {
    type Output = Result<Findings, Error>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        for (path, answer) in self.asked.drain(..).zip(answers) {
            match answer {
                _ if self.scan.is_over() => break,
                Ok(reply) if reply.is_web_page() => {
                    return Next::Done(Err(Failure::Malformed { what: "a file", is_json: false }.into()));
                }
                Ok(reply) => self.scan.search(&path, &reply.body),
                Err(failure) => return Next::Done(Err(failure.into())),
            }
        }
        let requests = self.next_requests();
        if requests.is_empty() {
            return Next::Done(Ok(std::mem::take(&mut self.scan.findings)));
        }
        let progress = Phase::Code.at(self.scan.findings.searched_files, None);
        Next::Send(Round { requests, concurrency: BLOBS_AT_ONCE, progress })
    }
}
