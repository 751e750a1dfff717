//! The repository that alternatives are wanted for: what it is, and whom it names as its successor.

use super::Need;
use crate::choose::health::summary;
use crate::choose::problem::Warnings;
use crate::choose::{Error, Fact, Notice, Warning};
use crate::github::{Answer, Repo, RepoName, Request, api, only, read_visible};
use crate::stars::search::header;
use crate::text::split_humps;
use crate::{Next, Phase, Round, Run};

/// A repository, as the source of a need.
#[derive(Clone, Debug)]
pub struct Origin {
    /// Its record.
    pub repo: Repo,
    /// Where it says that it is deprecated.
    pub notice: Option<Notice>,
    /// What it says that it is.
    summary: Option<String>,
    pub(super) successor: Option<Repo>,
    /// How many requests it took to learn this.
    pub(super) look_ups: usize,
    pub(super) warnings: Warnings,
}

impl Origin {
    /// The need that it meets, or `None` if even its name has no word.
    pub fn need(&self) -> Option<Need> {
        let summary = self.summary.clone().unwrap_or_else(|| split_humps(self.repo.name()));
        let wording = format!("{summary} {}", self.repo.topics.join(" "));
        Need::with_words(&header(&Repo { description: Some(summary), ..self.repo.clone() }), &wording)
    }

    /// Whether `other` is this repository or a copy. A search does not say what a row was forked from, but a
    /// fork keeps the name or the description.
    pub(super) fn is_same_or_copy(&self, other: &Repo) -> bool {
        let own = &self.repo;
        let same_name = own.name().eq_ignore_ascii_case(other.name());
        let same_description = own.description.is_some() && own.description == other.description;
        own.id.is_some() && own.id == other.id
            || same_name && own.owner().eq_ignore_ascii_case(other.owner())
            || same_name && same_description
            || other.fork && (same_name || same_description)
    }
}

/// The run that fetches a repository, its README, and the successor that either names.
#[derive(Debug)]
pub struct FindOrigin {
    name: RepoName,
    include_internal: bool,
    stage: Stage,
}

#[derive(Debug)]
enum Stage {
    Starting,
    Record,
    Readme(Box<Repo>),
    Successor(Box<Origin>, RepoName),
}

impl FindOrigin {
    /// A run for the repository that is, or was, called `name`.
    pub fn new(name: RepoName, include_internal: bool) -> Self {
        Self { name, include_internal, stage: Stage::Starting }
    }

    fn ask(&mut self, request: Request, stage: Stage) -> Next<Result<Origin, Error>> {
        self.stage = stage;
        Next::Send(Round::single(request, Phase::Inspecting.at(0, None)))
    }
}

impl Run for FindOrigin {
    type Output = Result<Origin, Error>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        match std::mem::replace(&mut self.stage, Stage::Starting) {
            Stage::Starting => self.ask(api::repository(&self.name), Stage::Record),
            Stage::Record => match read_visible(&self.name, only(answers), self.include_internal) {
                Ok(repo) => self.ask(api::readme(&repo.full_name), Stage::Readme(repo.into())),
                Err(error) => Next::Done(Err(error)),
            },
            Stage::Readme(repo) => {
                let mut warnings = Warnings::default();
                let readme =
                    warnings.known(Fact::Readme, &repo.full_name, api::read_readme(only(answers))).flatten();
                let notice = Notice::find(&repo, readme.as_deref());
                let successor = notice.as_ref().and_then(|notice| notice.successor.clone());
                let summary = summary(&repo, readme.as_deref());
                let origin = Origin { repo: *repo, notice, summary, successor: None, look_ups: 2, warnings };
                match successor {
                    Some(name) => self.ask(api::repository(&name), Stage::Successor(origin.into(), name)),
                    None => Next::Done(Ok(origin)),
                }
            }
            Stage::Successor(mut origin, name) => {
                origin.look_ups += 1;
                match read_visible(&name, only(answers), self.include_internal) {
                    // A former name of its own leads back to it.
                    Ok(repo) if repo.full_name == origin.repo.full_name => {}
                    Ok(repo) => origin.successor = Some(repo),
                    Err(error) => origin.warnings.add(Warning::NoSuccessor(error)),
                }
                Next::Done(Ok(*origin))
            }
        }
    }
}
