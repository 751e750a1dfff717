//! Which repository to look into, and at which commit.

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;

use super::Error;
use crate::github::{Answer, Repo, RepoName, api, only, read_visible};
use crate::{Next, Phase, Round, Run};

/// GitHub takes the slashes of a branch's name as they are.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'/');

/// A branch, a tag, or the id of a commit or other object. It is safe to put in a path.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Reference(String);

impl Reference {
    /// Refuses what no reference is called, and what would lead out of a request's path.
    pub(super) fn new(text: &str) -> Option<Self> {
        let is_sound = text.len() <= 1024
            && !text.contains(|c: char| c == ' ' || c.is_ascii_control())
            && text.split('/').all(|part| !matches!(part, "" | "." | ".."));
        is_sound.then(|| Self(text.to_owned()))
    }

    /// The name as it was given.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(super) fn in_path(&self) -> impl fmt::Display {
        utf8_percent_encode(&self.0, RESERVED)
    }
}

/// One repository at one reference.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Revision {
    /// The repository's current name.
    pub repository: RepoName,
    /// What was asked for, or else the default branch.
    pub reference: Reference,
    /// The size that GitHub gives for the repository, history included.
    pub(super) bytes: u64,
}

impl Revision {
    /// The head of the default branch of `repo`.
    pub fn of(repo: &Repo) -> Self {
        let branch = repo.particulars.default_branch.as_deref().and_then(Reference::new);
        Self {
            repository: repo.full_name.clone(),
            reference: branch.unwrap_or_else(|| Reference("HEAD".into())),
            bytes: u64::from(repo.size) * 1024,
        }
    }
}

/// The run that turns a name, perhaps a former one, into a [`Revision`].
#[derive(Clone, Debug)]
pub struct Locate {
    /// The name as it was typed.
    pub name: RepoName,
    /// `None` means the default branch.
    pub reference: Option<Reference>,
    /// Whether an Enterprise host's internal repositories may be read.
    pub include_internal: bool,
}

impl Locate {
    fn read(&self, answer: Answer) -> Result<Revision, Error> {
        let repo = read_visible::<Error>(&self.name, answer, self.include_internal)?;
        let head = Revision::of(&repo);
        Ok(Revision { reference: self.reference.clone().unwrap_or(head.reference), ..head })
    }
}

impl Run for Locate {
    type Output = Result<Revision, Error>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if answers.is_empty() {
            return Next::Send(Round::single(api::repository(&self.name), Phase::Inspecting.at(0, None)));
        }
        Next::Done(self.read(only(answers)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_cannot_escape_its_path() {
        for text in ["", "..", "../../user", "a//b", "/a", "a/", "a b", "a\nb"] {
            assert_eq!(Reference::new(text), None, "{text:?}");
        }
        let odd = Reference::new("fix/#7?é%2e+").unwrap();
        assert_eq!(odd.in_path().to_string(), "fix/%237%3F%C3%A9%252e%2B");
    }
}
