//! A look inside each of the repositories that a search shows.

use serde::Serialize;

use super::code::MOST_BLOBS;
use super::globs::Globs;
use super::listing::MOST_SURVEY_REQUESTS;
use super::{CodeQuery, Findings, Listing, Match, Reference, Revision, Tree};

/// One to the API, and one to where that redirects.
const ARCHIVE_REQUESTS: usize = 2;

/// What to look for in each repository.
#[derive(Clone, Debug)]
pub struct ProbePlan {
    pub(super) globs: Globs,
    /// How many matching paths are listed.
    pub(super) path_limit: usize,
    /// The search of the files that the globs admit, if one was asked for.
    pub code: Option<CodeQuery>,
}

/// What probes will cost, without retries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct ProbeCost {
    /// How many rows are probed, if the search fills its limit.
    pub repositories: usize,
    /// The usual number of requests for all of them.
    pub requests: usize,
    /// The number that is never exceeded, even if every tree is cut and files are fetched singly.
    pub most_requests: usize,
    /// How many of the requests may download an archive.
    pub archives: usize,
}

/// What was found in one repository.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Probe {
    /// The default branch.
    pub reference: Reference,
    /// Whether there may be more paths or matches than are given here.
    pub truncated: bool,
    /// The first of the paths that the globs admit.
    pub matched_paths: Vec<String>,
    /// The files whose text was searched.
    pub searched_files: usize,
    /// The wanted files that could not be searched.
    pub skipped_files: usize,
    /// The length of `code_matches`.
    pub total_code_matches: usize,
    /// The matching lines.
    pub code_matches: Vec<Match>,
}

impl ProbePlan {
    /// Whether paths were asked for, and not just code.
    pub fn lists_paths(&self) -> bool {
        !self.globs.is_empty()
    }

    /// The cost of probing this many `repositories`.
    pub fn cost(&self, repositories: usize) -> ProbeCost {
        let archives = usize::from(self.code.is_some());
        let usual = 1 + archives * ARCHIVE_REQUESTS;
        let most = if self.lists_paths() {
            MOST_SURVEY_REQUESTS + archives * (ARCHIVE_REQUESTS + MOST_BLOBS)
        } else {
            usual
        };
        ProbeCost {
            repositories,
            requests: repositories * usual,
            most_requests: repositories * most,
            archives: repositories * archives,
        }
    }

    /// The listing that serves both the paths and the search of the code.
    pub fn survey(&self, revision: &Revision) -> Listing {
        Listing::survey(revision.clone(), &self.globs)
    }

    /// Puts together the results of the survey and of the search.
    pub fn conclude(&self, revision: Revision, tree: Tree, findings: Findings) -> Probe {
        let Tree { entries, truncated, .. } = if self.lists_paths() { tree } else { Tree::default() };
        Probe {
            reference: revision.reference,
            truncated: truncated
                || entries.len() > self.path_limit
                || findings.limit_reached
                || !findings.left_out.is_empty(),
            matched_paths: entries.into_iter().take(self.path_limit).map(|entry| entry.path).collect(),
            searched_files: findings.searched_files,
            skipped_files: findings.skipped_files,
            total_code_matches: findings.matches.len(),
            code_matches: findings.matches,
        }
    }
}
