//! A search from its first request to its outcome: retrieve, settle the README window, read it, rank.

use super::candidate::Candidate;
use super::lookups::{Lookups, Question};
use super::ranking::Ranking;
use super::retrieval::Retrieval;
use super::{Explanation, Found, Outcome, SearchPlan, Warning};
use crate::github::{Answer, Failure, Readme, ReadmeFetch, ReadmeVersion, Request, Wanted};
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

/// What look-ups must settle about so many leading places.
#[derive(Clone, Copy, Debug)]
enum Goal {
    /// Who holds them.
    Membership(usize),
    /// Who holds which.
    Order(usize),
}

impl Goal {
    fn count(self) -> usize {
        let (Self::Membership(count) | Self::Order(count)) = self;
        count
    }
}

const SCORED: [Question; 3] = [Question::Release, Question::HasReadme, Question::Contributors];

impl SearchRun {
    /// A run that has sent nothing yet.
    pub fn new(plan: SearchPlan) -> Self {
        let reads = |question: &Question| {
            let Some(weights) = plan.rank_weights() else { return false };
            let weight = if *question == Question::Release { weights.activity } else { weights.quality };
            weight > 0.0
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

    /// The questions that the shown rows need answered, whether or not their order depends on it.
    fn shown_questions(&self) -> &'static [Question] {
        match (self.plan.explain, self.plan.details) {
            (true, _) => &SCORED,
            (false, true) => &[Question::Release, Question::Contributors],
            (false, false) => &[],
        }
    }

    /// The look-ups that `goal` still needs, if any.
    fn enrich(&mut self, goal: Goal) -> Option<Round> {
        loop {
            let requests = match self.next_batch(goal) {
                Some(batch) => vec![batch],
                None => {
                    let asks = self.next_asks(goal);
                    if asks.is_empty() {
                        return None;
                    }
                    self.lookups.singly(&mut self.pool, asks)
                }
            };
            // There are none when REST is known to fail. The facts are then unknown, which is progress too.
            if !requests.is_empty() {
                let progress = Phase::Metadata.at(self.looked_up, None);
                self.looked_up += requests.len();
                return Some(Round { requests, concurrency: self.plan.concurrency, progress });
            }
        }
    }

    /// A batch is worth its cost when it holds a leader, and then takes their likely rivals along.
    fn next_batch(&mut self, goal: Goal) -> Option<Request> {
        let questions = [&self.questions[..], self.shown_questions()].concat();
        let ranking = Ranking::new(&self.plan, &self.pool, 0..self.pool.len());
        let lacks = |index: usize| {
            questions.iter().any(|&question| self.lookups.can_batch(&self.pool[index], question))
        };
        if !ranking.leaders(goal.count()).any(lacks) {
            return None;
        }
        self.lookups.batch(&self.pool, ranking.likely_leaders(goal.count()), &questions)
    }

    /// What to ask about single repositories: first what the goal hangs on, then what the shown rows lack.
    fn next_asks(&self, goal: Goal) -> Vec<(usize, Question)> {
        let ranking = self.ranking();
        let undecided: Vec<usize> = match goal {
            Goal::Membership(count) => ranking.insecure(count).collect(),
            Goal::Order(count) => ranking.unordered(count).collect(),
        };
        let first_open = |index: usize| self.open(index, &self.questions).next();
        // Each answer may settle the rest, so ask no more at a time than can be in flight.
        let asks: Vec<_> = undecided.into_iter().filter_map(first_open).take(self.plan.concurrency).collect();
        match goal {
            Goal::Order(count) if asks.is_empty() => {
                ranking.leaders(count).flat_map(|index| self.open(index, self.shown_questions())).collect()
            }
            Goal::Order(_) | Goal::Membership(_) => asks,
        }
    }

    fn open<'a>(
        &'a self,
        index: usize,
        questions: &'a [Question],
    ) -> impl Iterator<Item = (usize, Question)> + 'a {
        let open = questions.iter().filter(move |question| question.is_open(&self.pool[index]));
        open.map(move |&question| (index, question))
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
        let cautions = [self.retrieval.warnings.clone(), self.lookups.warnings()].concat();
        Outcome {
            total_count: self.retrieval.total_count,
            incomplete_results: self.retrieval.incomplete,
            items: self.ranking().leaders(self.plan.limit).map(found).collect(),
            trace: std::mem::take(&mut self.retrieval.trace),
            warnings: cautions.iter().map(Warning::to_string).collect(),
            cautions,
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
                    match self.enrich(Goal::Membership(window)) {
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
                            self.retrieval.warnings.extend(result.err().map(Warning::ReadmesUnread));
                            Stage::Ordering
                        }
                    }
                }
                Stage::Ordering => {
                    self.lookups.absorb(&mut self.pool, answers);
                    if let Some(round) = self.enrich(Goal::Order(self.plan.limit)) {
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
