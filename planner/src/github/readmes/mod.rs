//! Fetching many READMEs: by GraphQL in batches, and by REST for whatever those leave.

pub(super) mod choice;
mod errand;
mod fetch;
mod hunt;

pub use fetch::ReadmeFetch;
use serde::{Deserialize, Serialize};

use super::{Failure, RepoName};

/// A repository whose README is wanted.
#[derive(Clone, Debug)]
pub struct Wanted {
    /// The caller's name for it.
    pub key: i64,
    /// Where REST finds it.
    pub name: RepoName,
    /// Where GraphQL finds it.
    pub node_id: Option<String>,
    /// The version that the caller has already. Beside [`Readme::Unchanged`] or [`Readme::Missing`], it
    /// comes back as the version to keep.
    pub have: ReadmeVersion,
}

/// What tells one version of a README from the next: its blob id, and REST's validators.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReadmeVersion {
    oid: Option<String>,
    etag: Option<String>,
    last_modified: Option<String>,
    /// The tree id of a `.github` folder that held no README, and so needs no second look.
    bare_github: Option<String>,
}

impl ReadmeVersion {
    /// The version of a text that is to be fetched again in any case, but must not be lost meanwhile.
    #[doc(hidden)]
    pub fn unknown() -> Self {
        Self { oid: Some(String::new()), ..Self::default() }
    }

    /// Whether the caller has a text to lose.
    fn has_text(&self) -> bool {
        *self != self.of_nothing()
    }

    /// What remains true of this version without its text.
    fn of_nothing(&self) -> Self {
        Self { bare_github: self.bare_github.clone(), ..Self::default() }
    }
}

/// What became of one [`Wanted`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Readme {
    /// It is new, or not the version that the caller has.
    Text(String, ReadmeVersion),
    /// The caller's version is still the one.
    Unchanged,
    /// There is none, or it is not text.
    Missing,
    /// Nothing was learnt, so the caller's version should stay.
    Failed(Failure),
}

/// A [`Wanted`] with its result.
pub type Fetched = (Wanted, Readme);
