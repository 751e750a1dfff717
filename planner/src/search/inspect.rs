//! The run that describes one repository.

use super::Found;
use crate::github::{Answer, Failure, Repo, RepoName, api, only};
use crate::{Next, Phase, Round, Run};

/// Fetches a repository, its latest release, its contributor count and, if asked, its README.
#[derive(Debug)]
pub struct Inspect {
    name: RepoName,
    readme: bool,
    repo: Option<Repo>,
}

impl Inspect {
    pub fn new(name: RepoName, readme: bool) -> Self {
        Self { name, readme, repo: None }
    }
}

impl Run for Inspect {
    /// The repository, and a warning for each detail that is unknown.
    type Output = Result<(Found, Vec<String>), Failure>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if answers.is_empty() {
            return Next::Send(Round::single(api::repository(&self.name), Phase::Inspecting.at(0, None)));
        }
        let Some(repo) = self.repo.take() else {
            let name = match api::read_repository(only(answers)) {
                Ok(repo) => &self.repo.insert(repo).full_name,
                Err(failure) => return Next::Done(Err(failure)),
            };
            let requests = [api::release(name), api::contributors(name)]
                .into_iter()
                .chain(self.readme.then(|| api::readme(name)));
            return Next::Send(Round {
                requests: requests.collect(),
                concurrency: 1,
                progress: Phase::Metadata.at(0, None),
            });
        };
        let mut found = Found::from(repo);
        let mut answers = answers.into_iter();
        let results = [
            (
                "the latest release",
                answers
                    .next()
                    .map(|answer| api::read_release(answer).map(|release| found.latest_release = release)),
            ),
            (
                "the contributor count",
                answers.next().map(|answer| {
                    api::read_contributors(answer).map(|all| found.contributor_count = all.count())
                }),
            ),
            (
                "the README",
                answers.next().map(|answer| api::read_readme(answer).map(|readme| found.readme = readme)),
            ),
        ];
        let warnings = results
            .into_iter()
            .filter_map(|(subject, result)| Some(format!("{subject} is unknown: {}", result?.err()?)))
            .collect();
        Next::Done(Ok((found, warnings)))
    }
}
