//! The runs that describe one repository.

use super::Found;
use crate::github::{Answer, Failure, Repo, RepoName, api, only};
use crate::{Next, Phase, Round, Run};

/// Fetches a repository, its latest release, its contributor count and, if asked, its README.
#[derive(Debug)]
pub struct Inspect {
    name: RepoName,
    readme: bool,
    include_internal: bool,
    /// Known after the first round.
    repo: Option<Repo>,
}

impl Inspect {
    /// A run that has sent nothing yet. A repository that is not public will be not found.
    pub fn new(name: RepoName, readme: bool) -> Self {
        Self { name, readme, include_internal: false, repo: None }
    }

    /// Whether an Enterprise host's internal repository may be described too.
    #[doc(hidden)]
    #[must_use]
    pub fn including_internal(self, include_internal: bool) -> Self {
        Self { include_internal, ..self }
    }

    /// The details are asked for by the name that GitHub gave, which spares a redirect for each after a rename.
    fn ask_for_details(&mut self, repo: Repo) -> Round {
        let name = &repo.full_name;
        let mut requests = vec![api::release(name), api::contributors(name)];
        if self.readme {
            requests.push(api::readme(name));
        }
        self.repo = Some(repo);
        Round { requests, concurrency: 1, progress: Phase::Metadata.at(0, None) }
    }
}

impl Run for Inspect {
    /// The repository, and a warning for each detail that is unknown.
    type Output = Result<(Found, Vec<String>), Failure>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if answers.is_empty() {
            return Next::Send(Round::single(api::repository(&self.name), Phase::Inspecting.at(0, None)));
        }
        match self.repo.take() {
            Some(repo) => Next::Done(Ok(with_details(repo, answers))),
            None => match api::read_any_repository(only(answers)) {
                Ok(repo) if repo.is_visible(self.include_internal) => Next::Send(self.ask_for_details(repo)),
                Ok(_) => Next::Done(Err(Failure::NotFound)),
                Err(failure) => Next::Done(Err(failure)),
            },
        }
    }
}

fn with_details(repo: Repo, answers: Vec<Answer>) -> (Found, Vec<String>) {
    let mut found = Found::from(repo);
    let mut warnings = Vec::new();
    let mut unknown =
        |detail: &str, failure: Failure| warnings.push(format!("{detail} is unknown: {failure}"));
    let mut answers = answers.into_iter();
    match answers.next().map(api::read_release).transpose() {
        Ok(release) => found.latest_release = release.flatten(),
        Err(failure) => unknown("the latest release", failure),
    }
    match answers.next().map(api::read_contributors).transpose() {
        Ok(contributors) => found.contributor_count = contributors.and_then(|all| all.count()),
        Err(failure) => unknown("the contributor count", failure),
    }
    match answers.next().map(api::read_readme).transpose() {
        Ok(readme) => found.readme = readme.flatten(),
        Err(failure) => unknown("the README", failure),
    }
    (found, warnings)
}

/// The run that fetches one repository's README and nothing else. It gives `None` if there is none.
#[derive(Debug)]
pub struct ReadReadme(pub RepoName);

impl Run for ReadReadme {
    type Output = Result<Option<String>, Failure>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if answers.is_empty() {
            return Next::Send(Round::single(api::readme(&self.0), Phase::Readme.at(0, None)));
        }
        Next::Done(api::read_readme(only(answers)))
    }
}
