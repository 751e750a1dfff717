//! The run that reads a repository's tree, and completes one that GitHub has cut.

use std::collections::{BTreeMap, VecDeque};

use serde::{Deserialize, Serialize};

use super::code::MOST_BLOBS;
use super::globs::Globs;
use super::{Error, Reference, Revision};
use crate::github::{Answer, Failure, Request, only};
use crate::{Next, Phase, Round, Run};

/// The requests that one listing may make.
pub(super) const MOST_REQUESTS: usize = 100;
/// The same for a survey, which is only a step towards something else.
pub(super) const MOST_SURVEY_REQUESTS: usize = 10;

const LINK_MODE: &str = "120000";

/// What a tree holds under a name. It serialises capitalised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all(deserialize = "lowercase"))]
pub enum Kind {
    /// A file or a symbolic link.
    Blob,
    /// A folder.
    Tree,
    /// A submodule.
    Commit,
}

/// A file, folder or submodule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Entry {
    /// From the repository's root, without a slash at either end.
    pub path: String,
    /// Which of the three it is.
    pub kind: Kind,
    /// In bytes. Only a blob has one.
    pub size: Option<u64>,
    /// Whether it is a blob that holds the target of a symbolic link.
    #[serde(skip)]
    pub is_link: bool,
    #[serde(skip)]
    pub(super) id: Option<Reference>,
}

/// The chosen entries of a repository.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree {
    /// In git's order, so a folder comes just before what it holds.
    pub entries: Vec<Entry>,
    /// Whether entries may be missing, since GitHub cut the tree and it could not be completed.
    pub truncated: bool,
    /// The size of all the files that were seen, chosen or not.
    pub(super) bytes: u64,
}

/// Which entries are wanted. The default is all of them.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub(super) globs: Globs,
    pub(super) contains: Option<String>,
    /// The root's own entries have depth 1.
    pub(super) depth: Option<usize>,
}

impl Selection {
    fn admits(&self, path: &str) -> bool {
        self.depth.is_none_or(|depth| slashes(path) < depth)
            && self.contains.as_ref().is_none_or(|text| path.contains(text))
            && self.globs.admits(path)
    }

    /// Whether anything below the entries of the folder at `prefix` is wanted.
    fn goes_below(&self, prefix: &str) -> bool {
        self.depth.is_none_or(|depth| slashes(prefix) + 1 < depth)
    }
}

fn slashes(path: &str) -> usize {
    path.matches('/').count()
}

/// Lists the selected entries of a revision.
///
/// One request is nearly always enough. A folder whose reply is cut is listed again alone, and then each
/// folder in it that can hold a wanted entry is asked for in turn.
#[derive(Debug)]
pub struct Listing {
    revision: Revision,
    selection: Selection,
    is_survey: bool,
    /// The first of these is the one that was last asked for.
    pending: VecDeque<Folder>,
    requests: usize,
    /// By path, with a slash after a folder's, which gives git's order.
    found: BTreeMap<String, Entry>,
    truncated: bool,
    bytes: u64,
}

#[derive(Debug)]
struct Folder {
    /// Its path and a slash, or nothing for the root.
    prefix: String,
    id: Reference,
    recursive: bool,
}

#[derive(Deserialize)]
struct Body {
    tree: Vec<Row>,
    #[serde(default)]
    truncated: bool,
}

#[derive(Deserialize)]
struct Row {
    path: String,
    #[serde(rename = "type")]
    kind: Kind,
    mode: Option<String>,
    sha: Option<String>,
    size: Option<u64>,
}

impl Listing {
    /// A listing that spends up to 100 requests on being whole.
    pub fn new(revision: Revision, selection: Selection) -> Self {
        let root = Folder {
            prefix: String::new(),
            id: revision.reference.clone(),
            recursive: selection.goes_below(""),
        };
        Self {
            revision,
            selection,
            is_survey: false,
            pending: [root].into(),
            requests: 0,
            found: BTreeMap::new(),
            truncated: false,
            bytes: 0,
        }
    }

    /// A listing that completes a cut tree only while that is cheap, and few entries are wanted.
    ///
    /// Without globs it lists just the root. That is enough to tell an empty repository from an unknown
    /// reference and to notice what an archive leaves out, and it is small however large the repository is.
    pub(super) fn survey(revision: Revision, globs: &Globs) -> Self {
        let selection =
            Selection { globs: globs.clone(), contains: None, depth: globs.is_empty().then_some(1) };
        Self { is_survey: true, ..Self::new(revision, selection) }
    }

    fn is_worth_going_on(&self) -> bool {
        if self.is_survey {
            self.requests + self.pending.len() <= MOST_SURVEY_REQUESTS && self.found.len() <= MOST_BLOBS
        } else {
            self.requests < MOST_REQUESTS
        }
    }

    fn request(&self, folder: &Folder) -> Request {
        // Any value turns `recursive` on, even 0.
        let query = if folder.recursive { "?recursive=1" } else { "" };
        Request::get(self.revision.repository.path(&format!("/git/trees/{}{query}", folder.id.in_path())))
    }

    fn read(&mut self, folder: Folder, answer: Answer) -> Result<(), Error> {
        let body: Body = answer.map_err(|failure| self.explain(failure))?.json("a tree")?;
        self.bytes = body.tree.iter().filter_map(|row| row.size).fold(0, u64::saturating_add).max(self.bytes);
        let enters_folders = !folder.recursive && self.selection.goes_below(&folder.prefix);
        for row in body.tree {
            self.take(&folder.prefix, row, enters_folders);
        }
        match (body.truncated, folder.recursive) {
            // Which part was cut is not documented, so no folder of it counts as whole.
            (true, true) => self.pending.push_front(Folder { recursive: false, ..folder }),
            (true, false) => self.truncated = true,
            (false, _) => {}
        }
        Ok(())
    }

    fn take(&mut self, prefix: &str, row: Row, enters_folders: bool) {
        let path = format!("{prefix}{}", row.path);
        let key = if row.kind == Kind::Tree { format!("{path}/") } else { path.clone() };
        let id = row.sha.as_deref().and_then(Reference::new);
        if enters_folders && row.kind == Kind::Tree && self.selection.globs.reach_into(&key) {
            let recursive = self.selection.goes_below(&key);
            match id.clone() {
                Some(id) => self.pending.push_back(Folder { prefix: key.clone(), id, recursive }),
                None => self.truncated = true,
            }
        }
        if self.selection.admits(&path) {
            let is_link = row.mode.as_deref() == Some(LINK_MODE);
            self.found.insert(key, Entry { path, kind: row.kind, size: row.size, is_link, id });
        }
    }

    fn explain(&self, failure: Failure) -> Error {
        let Revision { repository, reference, .. } = self.revision.clone();
        match failure {
            Failure::Status { status: 409, .. } => Error::Empty(repository),
            Failure::NotFound | Failure::Invalid(_) => Error::UnknownReference { repository, reference },
            other => other.into(),
        }
    }
}

impl Run for Listing {
    type Output = Result<Tree, Error>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if !answers.is_empty()
            && let Some(folder) = self.pending.pop_front()
            && let Err(error) = self.read(folder, only(answers))
        {
            return Next::Done(Err(error));
        }
        if let Some(folder) = self.pending.front()
            && self.is_worth_going_on()
        {
            let round = Round::single(self.request(folder), Phase::Files.at(self.requests, None));
            self.requests += 1;
            return Next::Send(round);
        }
        Next::Done(Ok(Tree {
            entries: std::mem::take(&mut self.found).into_values().collect(),
            truncated: self.truncated || !self.pending.is_empty(),
            bytes: self.bytes,
        }))
    }
}
