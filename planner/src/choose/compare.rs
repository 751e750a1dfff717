//! Gathering the facts that set several repositories side by side.

use http::StatusCode;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::problem::Warnings;
use super::{Error, Fact, Health, LOOK_UPS_AT_ONCE, Warning};
use crate::github::{Answer, Failure, RepoName, Request, api, read_visible};
use crate::inside::{Kind, Reference, Tree};
use crate::search::Found;
use crate::{Misuse, Next, Phase, Round, Run, UsageError};

/// More columns than this cannot be read side by side.
const MOST_COMPARED: usize = 10;

/// GitHub starts to count commits when first asked, so they come first, and again last if need be.
const FACTS: [Fact; 4] = [Fact::Commits, Fact::Release, Fact::Contributors, Fact::Readme];
const WEEKS: usize = 52;

/// Repositories in the order given, with whatever stayed unknown.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// One for each repository, however often it was named.
    pub items: Vec<Compared>,
    /// The look-ups that gave nothing.
    pub warnings: Vec<Warning>,
}

/// One repository of a [`Comparison`].
#[derive(Clone, Debug, PartialEq)]
pub struct Compared {
    /// Its record, README, latest release and contributor count.
    pub found: Found,
    /// Whether it is still looked after.
    pub health: Health,
    /// Its commits in each week of the last year, oldest first, if GitHub had them ready.
    pub weekly_commits: Option<Vec<u32>>,
    /// Whether it has more contributors than GitHub is willing to count.
    pub has_countless_contributors: bool,
    /// The facts whose look-up failed, as against those that it lacks.
    pub unknown: Vec<Fact>,
}

/// How many entries of each kind a repository's tree has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct TreeSummary {
    /// The branch that was counted.
    pub reference: Reference,
    /// Whether there are more than could be listed.
    pub truncated: bool,
    /// The sum of the next three.
    pub total_entries: usize,
    /// Files.
    pub blobs: usize,
    /// Folders.
    pub trees: usize,
    /// Submodules.
    pub commits: usize,
}

impl TreeSummary {
    /// Counts `tree`, which an empty repository lacks.
    pub fn new(reference: Reference, tree: Option<&Tree>) -> Self {
        let entries = tree.map_or(&[][..], |tree| &tree.entries);
        let count = |kind| entries.iter().filter(|entry| entry.kind == kind).count();
        Self {
            reference,
            truncated: tree.is_some_and(|tree| tree.truncated),
            total_entries: entries.len(),
            blobs: count(Kind::Blob),
            trees: count(Kind::Tree),
            commits: count(Kind::Commit),
        }
    }
}

/// The run that fetches the records, then the other facts, then once more any commits that were not ready.
/// It never waits for those, so the same replies always give the same result.
#[derive(Debug)]
pub struct CompareRun {
    names: Vec<RepoName>,
    include_internal: bool,
    now: Timestamp,
    stage: Stage,
    items: Vec<Compared>,
    /// The items whose commits GitHub is still counting.
    pending: Vec<usize>,
    warnings: Warnings,
}

#[derive(Debug)]
enum Stage {
    Starting,
    Records,
    Facts(Vec<(usize, Fact)>),
    LateCommits(Vec<(usize, Fact)>),
}

impl CompareRun {
    /// A comparison of `names`, whose health is judged at `now`.
    pub fn new(names: Vec<RepoName>, include_internal: bool, now: Timestamp) -> Result<Self, UsageError> {
        if !(1..=MOST_COMPARED).contains(&names.len()) {
            let message =
                format!("from 1 to {MOST_COMPARED} repositories can be compared, not {}", names.len());
            return Err(Misuse::Conflict.error(message));
        }
        Ok(Self {
            names,
            include_internal,
            now,
            stage: Stage::Starting,
            items: Vec::new(),
            pending: Vec::new(),
            warnings: Warnings::default(),
        })
    }

    fn read_records(&mut self, answers: Vec<Answer>) -> Result<(), Error> {
        for (name, answer) in self.names.iter().zip(answers) {
            let repo = read_visible::<Error>(name, answer, self.include_internal)?;
            // Only GitHub knows that two names, one of them perhaps a former one, are the same repository.
            if self.items.iter().any(|item| item.found.repo.full_name == repo.full_name) {
                continue;
            }
            self.items.push(Compared {
                health: Health::read(&repo, None, self.now),
                found: repo.into(),
                weekly_commits: None,
                has_countless_contributors: false,
                unknown: Vec::new(),
            });
        }
        Ok(())
    }

    fn ask(&self, questions: &[(usize, Fact)]) -> Round {
        let request = |&(index, fact): &(usize, Fact)| {
            let name = &self.items[index].found.repo.full_name;
            match fact {
                Fact::Commits => Request::get(name.path("/stats/participation")),
                Fact::Release => api::release(name),
                Fact::Contributors => api::contributors(name),
                Fact::Readme => api::readme(name),
                Fact::Languages => api::languages(name),
            }
        };
        round(questions.iter().map(request).collect())
    }

    fn read_facts(&mut self, questions: Vec<(usize, Fact)>, answers: Vec<Answer>) {
        for ((index, fact), answer) in questions.into_iter().zip(answers) {
            let item = &mut self.items[index];
            if fact == Fact::Commits
                && answer.as_ref().is_ok_and(|reply| reply.status == StatusCode::ACCEPTED)
            {
                self.pending.push(index);
                continue;
            }
            let result = item.learn(fact, answer, self.now);
            if self.warnings.known(fact, &item.found.repo.full_name, result).is_none() {
                item.unknown.push(fact);
            }
        }
    }

    fn finish(&mut self) -> Comparison {
        if !self.pending.is_empty() {
            let names = self.pending.iter().map(|&index| self.items[index].found.repo.full_name.clone());
            self.warnings.add(Warning::CommitsPending(names.collect()));
        }
        Comparison { items: std::mem::take(&mut self.items), warnings: self.warnings.take() }
    }
}

impl Run for CompareRun {
    type Output = Result<Comparison, Error>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        match std::mem::replace(&mut self.stage, Stage::Records) {
            Stage::Starting => Next::Send(round(self.names.iter().map(api::repository).collect())),
            Stage::Records => {
                if let Err(error) = self.read_records(answers) {
                    return Next::Done(Err(error));
                }
                let of_each = |fact| (0..self.items.len()).map(move |index| (index, fact));
                let questions: Vec<_> = FACTS.into_iter().flat_map(of_each).collect();
                let round = self.ask(&questions);
                self.stage = Stage::Facts(questions);
                Next::Send(round)
            }
            Stage::Facts(questions) => {
                self.read_facts(questions, answers);
                let questions: Vec<_> = self.pending.drain(..).map(|index| (index, Fact::Commits)).collect();
                let round = self.ask(&questions);
                self.stage = Stage::LateCommits(questions);
                Next::Send(round)
            }
            Stage::LateCommits(questions) => {
                self.read_facts(questions, answers);
                Next::Done(Ok(self.finish()))
            }
        }
    }
}

impl Compared {
    /// The sum of its weekly commits.
    pub fn commits_last_year(&self) -> Option<u64> {
        Some(self.weekly_commits.as_ref()?.iter().copied().map(u64::from).sum())
    }

    fn learn(&mut self, fact: Fact, answer: Answer, now: Timestamp) -> Result<(), Failure> {
        match fact {
            Fact::Commits => self.weekly_commits = read_commits(answer)?,
            Fact::Release => self.found.latest_release = api::read_release(answer)?,
            Fact::Contributors => {
                self.found.contributor_count = api::read_contributors(answer)?.count();
                self.has_countless_contributors = self.found.contributor_count.is_none();
            }
            Fact::Readme => {
                self.found.readme = api::read_readme(answer)?;
                self.health = Health::read(&self.found.repo, self.found.readme.as_deref(), now);
            }
            Fact::Languages => {}
        }
        Ok(())
    }
}

fn round(requests: Vec<Request>) -> Round {
    Round { requests, concurrency: LOOK_UPS_AT_ONCE, progress: Phase::Comparing.at(0, None) }
}

/// The commits of each week, or `None` for a repository that has no history to count.
fn read_commits(answer: Answer) -> Result<Option<Vec<u32>>, Failure> {
    #[derive(Deserialize)]
    struct Body {
        #[serde(default)]
        all: Vec<u32>,
    }
    let reply = match answer {
        Err(Failure::NotFound) => return Ok(None),
        Ok(reply) if reply.status == StatusCode::NO_CONTENT => return Ok(None),
        other => other?,
    };
    let mut weeks = reply.json::<Body>("weekly commit counts")?.all;
    weeks.drain(..weeks.len().saturating_sub(WEEKS));
    Ok(Some(weeks).filter(|weeks| !weeks.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::reply;

    /// Compares one repository, whose commits are answered by each of `commits` in turn.
    fn compare(commits: &[(u16, &str)], release: Answer) -> Comparison {
        let name = RepoName::parse("a/b").unwrap();
        let mut run = CompareRun::new(vec![name], false, Timestamp::UNIX_EPOCH).unwrap();
        let mut commits = commits.iter().map(|(status, body)| Ok(reply(*status, &[], body)));
        let too_large = Failure::Forbidden { status: 403, reason: "the list is too large".into() };
        let readme = reply(200, &[], "This project is deprecated.");
        run.advance(Vec::new());
        run.advance(vec![Ok(reply(200, &[], r#"{"full_name": "a/b"}"#))]);
        let next = run.advance(vec![commits.next().unwrap(), release, Err(too_large), Ok(readme)]);
        let Next::Send(late) = next else { panic!("{next:?}") };
        assert_eq!(late.requests.len(), commits.len());
        let Next::Done(Ok(comparison)) = run.advance(commits.collect()) else { panic!("it goes on") };
        comparison
    }

    #[test]
    fn commits_that_are_not_ready_are_asked_for_once_more() {
        let late = compare(&[(202, "{}"), (200, r#"{"all": [1, 2]}"#)], Err(Failure::NotFound));
        assert_eq!(late.items[0].weekly_commits, Some(vec![1, 2]));
        assert_eq!(late.warnings, []);

        let never = compare(&[(202, "{}"), (202, "{}")], Err(Failure::NotFound));
        assert_eq!(never.items[0].weekly_commits, None);
        assert!(matches!(never.warnings[..], [Warning::CommitsPending(_)]));
    }

    #[test]
    fn a_failed_look_up_is_told_apart_from_a_fact_that_is_lacking() {
        let comparison = compare(&[(204, "")], Ok(reply(200, &[], "<html>")));
        let item = &comparison.items[0];
        assert_eq!(item.unknown, [Fact::Release]);
        assert!(item.has_countless_contributors);
        assert_eq!(item.health.status.word(), "deprecated");
        let [warning] = &comparison.warnings[..] else { panic!("{comparison:?}") };
        assert!(warning.to_string().starts_with("the latest release is unknown for a/b"));
    }
}
