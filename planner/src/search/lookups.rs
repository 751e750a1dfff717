//! Learning the facts that a search reply lacks: by GraphQL for many repositories, by REST for one.

use std::collections::{BTreeMap, BTreeSet};

use super::Warning;
use super::candidate::{Candidate, Fact};
use crate::github::{Answer, Batching, Facts, Failure, RepoName, Request, api, only};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Release,
    HasReadme,
    Contributors,
    Languages,
}

impl Question {
    pub(super) fn is_open(self, candidate: &Candidate) -> bool {
        match self {
            Self::Release => candidate.release.is_unasked(),
            Self::HasReadme => candidate.has_readme.is_unasked(),
            Self::Contributors => candidate.contributors.is_unasked(),
            Self::Languages => candidate.languages.is_unasked(),
        }
    }

    fn request(self, name: &RepoName) -> Request {
        match self {
            Self::Release => api::release(name),
            Self::HasReadme => api::readme_presence(name),
            Self::Contributors => api::contributors(name),
            Self::Languages => api::languages(name),
        }
    }

    fn record(self, candidate: &mut Candidate, answer: Answer) -> Result<(), Failure> {
        fn set<T>(fact: &mut Fact<T>, result: Result<T, Failure>) -> Result<(), Failure> {
            *fact = Fact::Unknown;
            result.map(|value| *fact = Fact::Known(value))
        }
        match self {
            Self::Release => set(&mut candidate.release, api::read_release(answer)),
            Self::HasReadme => set(&mut candidate.has_readme, api::read_readme_presence(answer)),
            Self::Contributors => set(&mut candidate.contributors, api::read_contributors(answer)),
            Self::Languages => set(&mut candidate.languages, api::read_languages(answer)),
        }
    }

    fn subject(self) -> &'static str {
        match self {
            Self::Release => "the latest release",
            Self::HasReadme => "the presence of a README",
            Self::Contributors => "the contributor count",
            Self::Languages => "the language breakdown",
        }
    }
}

/// Asks [`Question`]s about candidates, records the answers, and remembers what went wrong.
#[derive(Debug)]
pub(super) struct Lookups {
    pub(super) batching: Batching,
    asked: Asked,
    /// Candidates for which GraphQL has no answer, or not all of it.
    left_to_rest: BTreeSet<RepoName>,
    graphql_problem: Option<String>,
    /// The names affected, by subject and reason.
    unknown: BTreeMap<(&'static str, String), Vec<RepoName>>,
    /// A failure that every further request would share.
    halted: Option<Failure>,
}

#[derive(Debug, Default)]
enum Asked {
    #[default]
    Nothing,
    Batch(Vec<usize>, Facts),
    Singly(Vec<(usize, Question)>),
}

impl Lookups {
    pub(super) fn new() -> Self {
        Self {
            batching: Batching::new(),
            asked: Asked::Nothing,
            left_to_rest: BTreeSet::new(),
            graphql_problem: None,
            unknown: BTreeMap::new(),
            halted: None,
        }
    }

    /// Whether `question` is open for `candidate`, and GraphQL may have the answer.
    pub(super) fn can_batch(&self, candidate: &Candidate, question: Question) -> bool {
        question != Question::Contributors
            && question.is_open(candidate)
            && self.batching.size().is_some()
            && candidate.repo.node_id.is_some()
            && !self.left_to_rest.contains(&candidate.repo.full_name)
    }

    /// One GraphQL query for the first of `wanted`, if it can answer any open question about them.
    pub(super) fn batch(
        &mut self,
        candidates: &[Candidate],
        wanted: impl Iterator<Item = usize>,
        questions: &[Question],
    ) -> Option<Request> {
        let asks = |question| questions.contains(&question);
        let facts = Facts {
            release: asks(Question::Release),
            readme: asks(Question::HasReadme),
            languages: asks(Question::Languages),
        };
        let size = self.batching.size_for(facts)?;
        let (batch, ids): (Vec<_>, Vec<_>) = wanted
            .filter(|&index| questions.iter().any(|&question| self.can_batch(&candidates[index], question)))
            .filter_map(|index| Some((index, candidates[index].repo.node_id.clone()?)))
            .take(size)
            .unzip();
        if batch.is_empty() {
            return None;
        }
        self.asked = Asked::Batch(batch, facts);
        Some(api::facts(ids, facts))
    }

    /// One REST request for each of `asks`. There are none once REST is known to fail, and the facts are
    /// then marked unknown at once.
    pub(super) fn singly(
        &mut self,
        candidates: &mut [Candidate],
        asks: Vec<(usize, Question)>,
    ) -> Vec<Request> {
        let requests = asks
            .iter()
            .map(|&(index, question)| question.request(&candidates[index].repo.full_name))
            .collect();
        let count = asks.len();
        self.asked = Asked::Singly(asks);
        match self.halted.clone() {
            None => requests,
            Some(failure) => {
                self.absorb(candidates, vec![Err(failure); count]);
                Vec::new()
            }
        }
    }

    pub(super) fn absorb(&mut self, candidates: &mut [Candidate], answers: Vec<Answer>) {
        match std::mem::take(&mut self.asked) {
            Asked::Nothing => {}
            Asked::Batch(batch, facts) => {
                if let Some(nodes) =
                    self.batching.note(api::read_facts(only(answers), batch.len()), batch.len())
                {
                    self.graphql_problem = self.graphql_problem.take().or(nodes.error);
                    for (index, node) in batch.into_iter().zip(nodes.results) {
                        let candidate = &mut candidates[index];
                        let is_settled = node.is_some_and(|node| record_node(candidate, node, facts));
                        if !is_settled {
                            self.left_to_rest.insert(candidate.repo.full_name.clone());
                        }
                    }
                }
            }
            Asked::Singly(asks) => {
                for ((index, question), answer) in asks.into_iter().zip(answers) {
                    if let Err(failure) = question.record(&mut candidates[index], answer) {
                        self.note_unknown(question.subject(), &candidates[index].repo.full_name, &failure);
                        if failure.stops_everything() {
                            self.halted.get_or_insert(failure);
                        }
                    }
                }
            }
        }
    }

    pub(super) fn note_unknown(&mut self, subject: &'static str, name: &RepoName, failure: &Failure) {
        self.unknown.entry((subject, failure.to_string())).or_default().push(name.clone());
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let problem =
            self.batching.given_up().map(Failure::to_string).or_else(|| self.graphql_problem.clone());
        let mut warnings = Vec::from_iter(problem.map(Warning::FellBack));
        for ((fact, reason), names) in &self.unknown {
            warnings.push(Warning::Unknown { fact, names: names.clone(), reason: reason.clone() });
        }
        warnings
    }
}

/// Returns whether `node` answers all that was asked.
fn record_node(candidate: &mut Candidate, mut node: api::Node, facts: Facts) -> bool {
    if facts.release {
        candidate.release = Fact::Known(node.latest_release.take());
    }
    if facts.languages {
        candidate.languages = Fact::Known(node.take_languages());
    }
    if facts.readme {
        let Some(has_readme) = node.has_readme() else { return false };
        candidate.has_readme = Fact::Known(has_readme);
    }
    true
}
