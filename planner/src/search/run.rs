//! A search from its first request to its outcome: retrieve, settle the README window, read it, rank.

use super::candidate::Candidate;
use super::lookups::{Lookups, Question};
use super::ranking::Ranking;
use super::retrieval::Retrieval;
use super::{Explanation, Found, Outcome, SearchPlan};
use crate::github::{Answer, Failure, Readme, ReadmeFetch, ReadmeVersion, Wanted};
use crate::{Next, Phase, Round, Run};

/// The run of a [`SearchPlan`].
#[derive(Debug)]
pub struct SearchRun {
    plan: SearchPlan,
    stage: Stage,
    retrieval: Retrieval,
    lookups: Lookups,
    pool: Vec<Candidate>,
    /// The questions whose answers the chosen rank reads.
    questions: Vec<Question>,
    looked_up: usize,
}

#[derive(Debug)]
enum Stage {
    Retrieving,
    /// Looking up facts until it is certain which this many candidates lead.
    ChoosingWindow(usize),
    Reading(Box<ReadmeFetch>),
    /// Looking up facts until the order of the shown rows is certain.
    Ordering,
    /// Announcing the last phase, which needs no request.
    Ranking,
}

const SCORED: [Question; 3] = [Question::Release, Question::HasReadme, Question::Contributors];

impl SearchRun {
    pub fn new(plan: SearchPlan) -> Self {
        let reads = |question: &Question| {
            plan.rank_weights().is_some_and(|weights| {
                0.0 < if *question == Question::Release { weights.activity } else { weights.quality }
            })
        };
        Self {
            stage: Stage::Retrieving,
            retrieval: Retrieval::new(&plan),
            lookups: Lookups::new(),
            pool: Vec::new(),
            questions: SCORED.into_iter().filter(reads).collect(),
            looked_up: 0,
            plan,
        }
    }

    fn ranking(&self) -> Ranking<'_> {
        Ranking::new(&self.plan, &self.pool, 0..self.pool.len())
    }

    /// The candidates whose README is read. If a README cannot move anything, only shown rows need one.
    fn window(&self) -> Option<usize> {
        let moves_rows = self.plan.rank_weights().is_some_and(|weights| weights.query > 0.0);
        self.plan.readme_window().map(|window| if moves_rows { window } else { window.min(self.plan.limit) })
    }

    /// The look-ups that the first `count` places still need, if any.
    fn enrich(&mut self, count: usize, for_display: bool) -> Option<Round> {
        let explained: &[Question] = if self.plan.explain { &SCORED } else { &self.questions };
        loop {
            let ranking = Ranking::new(&self.plan, &self.pool, 0..self.pool.len());
            let open = |index: usize, questions: &'_ [Question]| -> Vec<(usize, Question)> {
                questions
                    .iter()
                    .filter(|question| question.is_open(&self.pool[index]))
                    .map(|&question| (index, question))
                    .collect()
            };
            let undecided: Vec<usize> = if for_display {
                ranking.unordered(count).collect()
            } else {
                ranking.insecure(count).collect()
            };
            // Each answer may settle the rest, so ask no more at a time than can be in flight.
            let mut asks: Vec<_> =
                undecided.iter().filter_map(|&index| open(index, &self.questions).first().copied()).collect();
            asks.truncate(self.plan.concurrency);
            if asks.is_empty() && for_display && self.plan.explain {
                asks = ranking.leaders(count).flat_map(|index| open(index, &SCORED)).collect();
            }
            // A batch is worth its cost when it holds a leader, and then takes their rivals along.
            let leader_lacks = ranking.leaders(count).any(|index| {
                explained.iter().any(|&question| self.lookups.can_batch(&self.pool[index], question))
            });
            let batch = leader_lacks
                .then(|| self.lookups.batch(&self.pool, ranking.contenders(count), explained))
                .flatten();
            let requests = match batch {
                Some(batch) => vec![batch],
                None if asks.is_empty() => return None,
                None => self.lookups.singly(&mut self.pool, asks),
            };
            if !requests.is_empty() {
                let progress = Phase::Metadata.at(self.looked_up, None);
                self.looked_up += requests.len();
                return Some(Round { requests, concurrency: self.plan.concurrency, progress });
            }
        }
    }

    fn start_reading(&self, window: usize) -> Stage {
        let wanted = |index: usize| {
            let repo = &self.pool[index].repo;
            Wanted {
                key: index as i64,
                name: repo.full_name.clone(),
                node_id: repo.node_id.clone(),
                have: ReadmeVersion::default(),
            }
        };
        let wanted = self.ranking().leaders(window).map(wanted).collect();
        Stage::Reading(Box::new(ReadmeFetch::for_search(
            wanted,
            self.plan.concurrency,
            self.lookups.batching.clone(),
        )))
    }

    fn outcome(&mut self) -> Outcome {
        let found = |index: usize| {
            let candidate = self.pool[index].clone();
            let explain = self.plan.explain.then(|| Explanation::new(&self.plan, &candidate));
            Found::new(candidate, explain)
        };
        Outcome {
            total_count: self.retrieval.total_count,
            incomplete_results: self.retrieval.incomplete,
            items: self.ranking().leaders(self.plan.limit).map(found).collect(),
            trace: std::mem::take(&mut self.retrieval.trace),
            warnings: self.retrieval.warnings.drain(..).chain(self.lookups.warnings()).collect(),
        }
    }
}

impl Run for SearchRun {
    type Output = Result<Outcome, Failure>;

    fn advance(&mut self, mut answers: Vec<Answer>) -> Next<Self::Output> {
        loop {
            let answers = std::mem::take(&mut answers);
            self.stage = match &mut self.stage {
                Stage::Retrieving => match self.retrieval.advance(&self.plan, &mut self.lookups, answers) {
                    Err(failure) => return Next::Done(Err(failure)),
                    Ok(Some(round)) => return Next::Send(round),
                    Ok(None) => {
                        self.pool = std::mem::take(&mut self.retrieval.pool).into_members(&self.plan);
                        self.window().map_or(Stage::Ordering, Stage::ChoosingWindow)
                    }
                },
                &mut Stage::ChoosingWindow(window) => {
                    self.lookups.absorb(&mut self.pool, answers);
                    match self.enrich(window, false) {
                        Some(round) => return Next::Send(round),
                        None => self.start_reading(window),
                    }
                }
                Stage::Reading(fetch) => {
                    let next = fetch.advance(answers);
                    for (wanted, readme) in fetch.take() {
                        match readme {
                            Readme::Text(text, _) => self.pool[wanted.key as usize].read(&self.plan, text),
                            Readme::Failed(failure) => {
                                self.lookups.note_unknown("the README", &wanted.name, &failure)
                            }
                            Readme::Missing | Readme::Unchanged => {}
                        }
                    }
                    match next {
                        Next::Send(round) => return Next::Send(round),
                        Next::Done(result) => {
                            self.retrieval.warnings.extend(
                                result.err().map(|failure| format!("some READMEs were not read: {failure}")),
                            );
                            Stage::Ordering
                        }
                    }
                }
                Stage::Ordering => {
                    self.lookups.absorb(&mut self.pool, answers);
                    if let Some(round) = self.enrich(self.plan.limit, true) {
                        return Next::Send(round);
                    }
                    self.stage = Stage::Ranking;
                    if self.plan.depth.is_some() {
                        let progress = Phase::Ranking.at(self.pool.len(), None);
                        return Next::Send(Round { requests: Vec::new(), concurrency: 1, progress });
                    }
                    continue;
                }
                Stage::Ranking => return Next::Done(Ok(self.outcome())),
            };
        }
    }
}
