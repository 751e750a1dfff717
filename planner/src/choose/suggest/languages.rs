//! Finding out which rows use every one of several languages, which a search cannot say.

use crate::choose::problem::Warnings;
use crate::choose::{Fact, LOOK_UPS_AT_ONCE};
use crate::filters::Filters;
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Facts, Repo};
use crate::{Next, Phase, Round, Run};

/// The run that fetches language breakdowns: by GraphQL, then by REST for whatever that leaves.
#[derive(Debug)]
pub(super) struct Breakdowns {
    repos: Vec<Repo>,
    known: Vec<Option<Vec<String>>>,
    stage: Stage,
    warnings: Warnings,
}

#[derive(Debug)]
enum Stage {
    Starting,
    Batches(Vec<usize>),
    Singles(Vec<usize>),
}

impl Breakdowns {
    pub(super) fn new(repos: Vec<Repo>) -> Self {
        Self { known: vec![None; repos.len()], repos, stage: Stage::Starting, warnings: Warnings::default() }
    }

    /// Whether the repository at `index` is known to use every language that `filters` ask for.
    pub(super) fn has_all(&self, index: usize, filters: &Filters) -> bool {
        filters.admits_languages(&self.repos[index], self.known[index].as_deref().unwrap_or_default())
    }
}

impl Run for Breakdowns {
    type Output = Warnings;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Warnings> {
        let progress = Phase::Metadata.at(0, None);
        let all = 0..self.repos.len();
        match std::mem::replace(&mut self.stage, Stage::Starting) {
            Stage::Starting => {
                let (asked, ids): (Vec<_>, Vec<_>) =
                    all.filter_map(|index| Some((index, self.repos[index].node_id.clone()?))).unzip();
                let facts = Facts { languages: true, ..Facts::default() };
                let requests = ids.chunks(FULL_PAGE).map(|ids| api::facts(ids.to_vec(), facts)).collect();
                self.stage = Stage::Batches(asked);
                Next::Send(Round { requests, concurrency: 1, progress })
            }
            Stage::Batches(asked) => {
                for (batch, answer) in asked.chunks(FULL_PAGE).zip(answers) {
                    let nodes =
                        api::read_facts(answer, batch.len()).map(|batch| batch.results).unwrap_or_default();
                    for (&index, node) in batch.iter().zip(nodes) {
                        self.known[index] = node.map(|mut node| node.take_languages());
                    }
                }
                let left: Vec<usize> = all.filter(|&index| self.known[index].is_none()).collect();
                let requests =
                    left.iter().map(|&index| api::languages(&self.repos[index].full_name)).collect();
                self.stage = Stage::Singles(left);
                Next::Send(Round { requests, concurrency: LOOK_UPS_AT_ONCE, progress })
            }
            Stage::Singles(asked) => {
                for (index, answer) in asked.into_iter().zip(answers) {
                    let name = &self.repos[index].full_name;
                    self.known[index] =
                        self.warnings.known(Fact::Languages, name, api::read_languages(answer));
                }
                Next::Done(std::mem::take(&mut self.warnings))
            }
        }
    }
}
