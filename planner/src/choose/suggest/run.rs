//! A need from its first search to its ranking: search, check languages, read the leaders' READMEs, rank.

use std::collections::BTreeSet;

use super::ladder::{self, Search, Tried};
use super::languages::Breakdowns;
use super::plan::LOOK_UPS;
use super::pool::{Pool, Row};
use super::score::{Scorer, total};
use super::vocabulary::words;
use super::{Need, Origin, Searched, SuggestPlan, Suggestion, Suggestions};
use crate::choose::problem::Warnings;
use crate::choose::{Error, Fact, LOOK_UPS_AT_ONCE, Warning};
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Failure, Repo, RepoName, SearchPage, only};
use crate::search;
use crate::stars::search::Strength;
use crate::stars::{Vector, pool};
use crate::{Next, Phase, Round, Run};

/// After each reply, this many of the most promising rows are embedded while the next is on its way.
const EMBEDDED_PER_REPLY: usize = 30;
/// This many leading rows show what the need is about.
const TEACHERS: usize = 10;
/// The languages of at least this many leading rows are looked up, where several are asked for.
const LANGUAGE_WINDOW: usize = 50;

/// The run that finds and ranks answers to a need.
///
/// If the need has been weighed by the model, the run wants vectors too. After each call of
/// [`Run::advance`], embed [`Self::texts`] while the round is on its way, and hand the vectors to
/// [`Self::take_vectors`] before the next.
#[derive(Debug)]
pub struct SuggestRun {
    plan: SuggestPlan,
    need: Need,
    origin: Option<Origin>,
    stage: Stage,
    pool: Pool,
    tried: Vec<Tried>,
    trace: Vec<Searched>,
    /// The rows whose vectors are wanted with this round.
    embedding: Vec<usize>,
    /// The need's meaning, drawn towards the rows that lead.
    refined: Option<Box<Vector>>,
    /// The matches that were left out for being internal.
    internal: BTreeSet<RepoName>,
    warnings: Warnings,
}

#[derive(Debug)]
enum Stage {
    Starting,
    Searching(Search),
    /// Waiting for the last vectors, which takes no request.
    Ranking,
    CheckingLanguages(Vec<usize>, Breakdowns),
    Reading(Vec<usize>),
}

type Step = Next<Result<Suggestions, Error>>;

impl SuggestRun {
    /// A run for `need`. If that comes from an `origin`, its copies are left out and its successor leads.
    pub fn new(plan: SuggestPlan, need: Need, mut origin: Option<Origin>) -> Self {
        let warnings = origin.as_mut().map(|origin| std::mem::take(&mut origin.warnings)).unwrap_or_default();
        Self {
            plan,
            need,
            origin,
            stage: Stage::Starting,
            pool: Pool::default(),
            tried: Vec::new(),
            trace: Vec::new(),
            embedding: Vec::new(),
            refined: None,
            internal: BTreeSet::new(),
            warnings,
        }
    }

    /// What to embed during the round that was last asked for.
    pub fn texts(&self) -> Vec<String> {
        self.embedding.iter().map(|&index| self.pool.rows[index].text()).collect()
    }

    /// Takes a vector for each of [`Self::texts`].
    pub fn take_vectors(&mut self, vectors: Vec<Vector>) {
        for (index, vector) in self.embedding.drain(..).zip(vectors) {
            self.pool.rows[index].meaning = Some(Box::new(vector));
        }
    }

    fn scorer(&self) -> Scorer<'_> {
        Scorer::new(&self.need, &self.pool, self.refined.as_deref())
    }

    fn leaders(&self, count: usize) -> Vec<usize> {
        let mut ranking = self.scorer().ranking();
        ranking.truncate(count);
        ranking
    }

    fn start(&mut self) -> Step {
        if self.plan.filters.has_clashing_licenses() {
            self.warnings.add(search::Warning::TwoLicenses(self.plan.filters.licenses.clone()));
            return self.finish();
        }
        if let Some(successor) = self.origin.as_mut().and_then(|origin| origin.successor.take())
            && self.plan.admits_unsearched(&successor)
            && let Some(mut row) = Row::new(successor, "successor", &self.need, &self.plan)
        {
            row.is_successor = true;
            self.pool.rows.push(row);
        }
        self.search_on()
    }

    /// The next search, or the end of searching.
    fn search_on(&mut self) -> Step {
        let languages = words(&self.plan.filters.languages.join(" "));
        let related = self.pool.related(&self.leaders(TEACHERS), &languages);
        let Some(search) = ladder::next(&self.need.words(), &related, &self.tried) else {
            return self.stop_searching();
        };
        let request = api::search(&self.plan.query(&search), search.sort().parameter(), false, FULL_PAGE);
        self.embed_next(EMBEDDED_PER_REPLY);
        self.stage = Stage::Searching(search);
        Next::Send(Round::single(request, Phase::Searching.at(self.tried.len(), Some(ladder::MOST_SEARCHES))))
    }

    /// Only the failure of the first search is fatal.
    fn receive(&mut self, search: Search, page: Result<SearchPage, Failure>) -> Step {
        let mut searched = Searched {
            name: search.name(&self.tried),
            query: self.plan.query(&search),
            sort: search.sort(),
            total_count: 0,
            returned: 0,
            added: 0,
            skipped: None,
        };
        let mut tried = Tried { search, matches: None, came_by_stars: false };
        let mut is_halted = false;
        match page {
            Ok(page) => self.gather(page, &mut tried, &mut searched),
            Err(failure) if self.tried.is_empty() => {
                return Next::Done(Err(Error::Search { query: searched.query, failure }));
            }
            Err(failure) => {
                is_halted = failure.stops_everything();
                searched.skipped = Some(format!("failed: {failure}"));
                self.warnings.add(Warning::SearchFailed { name: searched.name.clone(), failure });
            }
        }
        self.tried.push(tried);
        self.trace.push(searched);
        if is_halted { self.stop_searching() } else { self.search_on() }
    }

    fn gather(&mut self, page: SearchPage, tried: &mut Tried, searched: &mut Searched) {
        searched.total_count = page.total_count;
        searched.returned = page.repos.len() + page.unreadable;
        tried.came_by_stars = page.repos.is_sorted_by(|a, b| a.stars >= b.stars);
        if page.incomplete {
            self.warnings.add(search::Warning::TimedOut);
        }
        // A search that timed out counts only the matches that it reached.
        tried.matches = Some(page.total_count).filter(|&count| !page.incomplete || count > FULL_PAGE as u64);
        for repo in page.repos.into_iter().take(FULL_PAGE) {
            if self.admits(&repo)
                && let Some(row) = Row::new(repo, &searched.name, &self.need, &self.plan)
            {
                self.pool.rows.push(row);
                searched.added += 1;
            }
        }
    }

    /// Whether `repo` is new, and passes the filters that GitHub cannot apply.
    fn admits(&mut self, repo: &Repo) -> bool {
        let is_visible = repo.is_visible(self.plan.include_internal);
        if !is_visible && repo.is_internal() {
            self.internal.insert(repo.full_name.clone());
        }
        is_visible
            && self.plan.filters.updated.admits(repo.updated_at.map(|time| time.as_second()))
            && !self.origin.as_ref().is_some_and(|origin| origin.is_same_or_copy(repo))
            && !self.pool.contains(repo)
    }

    /// Asks for the vectors of the `count` rows that are most promising by everything but meaning.
    fn embed_next(&mut self, count: usize) {
        if self.need.meaning.is_some() {
            let ranking = self.scorer().ranking().into_iter();
            self.embedding =
                ranking.filter(|&index| self.pool.rows[index].meaning.is_none()).take(count).collect();
        }
    }

    fn stop_searching(&mut self) -> Step {
        self.drop_other_languages();
        let embedded = self.pool.rows.iter().filter(|row| row.meaning.is_some()).count();
        self.embed_next(self.plan.limit.saturating_sub(embedded).max(EMBEDDED_PER_REPLY));
        self.stage = Stage::Ranking;
        Next::Send(Round { requests: Vec::new(), concurrency: 1, progress: Phase::Ranking.at(0, None) })
    }

    /// Empties the pool if GitHub has ignored the language that was asked for.
    fn drop_other_languages(&mut self) {
        let filters = &self.plan.filters;
        let strays = filters.stray_languages(self.pool.rows.iter().map(|row| &row.repo));
        if strays.is_some_and(|strays| strays.len() > 1)
            && let [wanted] = &filters.languages[..]
        {
            self.warnings.add(search::Warning::LanguageIgnored(wanted.clone()));
            self.pool.rows.clear();
        }
    }

    /// A subject's name says little, and one project's description is one of many ways to say it. What the
    /// leading rows have in common says more, so it counts for as much as the need itself.
    fn refine(&mut self) {
        let Some(meaning) = self.need.meaning.as_deref() else { return };
        if self.need.names_a_subject() || self.origin.is_some() {
            let leaders = self.leaders(TEACHERS).into_iter();
            let vectors: Vec<&Vector> =
                leaders.filter_map(|index| self.pool.rows[index].meaning.as_deref()).collect();
            self.refined = Some(Box::new(pool(vectors.into_iter().flat_map(|leader| [leader, meaning]))));
        }
    }

    fn rank(&mut self) -> Step {
        self.refine();
        if !self.plan.filters.has_several_languages() {
            return self.start_reading();
        }
        let leaders = self.leaders(self.plan.limit.max(LANGUAGE_WINDOW));
        let repos = leaders.iter().map(|&index| self.pool.rows[index].repo.clone()).collect();
        self.check_languages(leaders, Breakdowns::new(repos), Vec::new())
    }

    fn check_languages(
        &mut self,
        leaders: Vec<usize>,
        mut breakdowns: Breakdowns,
        answers: Vec<Answer>,
    ) -> Step {
        let mut warnings = match breakdowns.advance(answers) {
            Next::Done(warnings) => warnings,
            Next::Send(round) => {
                self.stage = Stage::CheckingLanguages(leaders, breakdowns);
                return Next::Send(round);
            }
        };
        for warning in warnings.take() {
            self.warnings.add(warning);
        }
        let passes = |index: usize| {
            let place = leaders.iter().position(|&leader| leader == index);
            place.is_some_and(|place| breakdowns.has_all(place, &self.plan.filters))
        };
        let rows = std::mem::take(&mut self.pool.rows).into_iter().enumerate();
        self.pool.rows = rows.filter(|&(index, _)| passes(index)).map(|(_, row)| row).collect();
        self.start_reading()
    }

    /// Most projects that are deprecated say so only in their README, and none of them should lead.
    fn start_reading(&mut self) -> Step {
        let spent = self.origin.as_ref().map_or(0, |origin| origin.look_ups);
        let leaders = self.leaders(LOOK_UPS - spent);
        let requests =
            leaders.iter().map(|&index| api::readme(&self.pool.rows[index].repo.full_name)).collect();
        let progress = Phase::Readme.at(0, Some(leaders.len()));
        self.stage = Stage::Reading(leaders);
        Next::Send(Round { requests, concurrency: LOOK_UPS_AT_ONCE, progress })
    }

    fn read(&mut self, leaders: Vec<usize>, answers: Vec<Answer>) -> Step {
        for (index, answer) in leaders.into_iter().zip(answers) {
            let row = &mut self.pool.rows[index];
            if let Some(Some(readme)) =
                self.warnings.known(Fact::Readme, &row.repo.full_name, api::read_readme(answer))
            {
                row.read(&readme, &self.need, self.plan.now);
            }
        }
        if let Some((rival, lift)) = self.scorer().living_rival() {
            self.pool.rows[rival].lift = Some(lift);
        }
        self.finish()
    }

    fn finish(&mut self) -> Step {
        if !self.internal.is_empty() {
            self.warnings.add(search::Warning::InternalLeftOut(self.internal.len()));
        }
        let scorer = self.scorer();
        let suggestion = |index: usize| {
            let row = &self.pool.rows[index];
            let parts = scorer.parts(row);
            Suggestion {
                repo: row.repo.clone(),
                health: row.health.clone(),
                score: total(&parts),
                strength: if scorer.is_strong(row) { Strength::Strong } else { Strength::Weak },
                is_successor: row.is_successor,
                found_by: row.found_by.clone(),
                parts,
            }
        };
        let items = self.leaders(self.plan.limit).into_iter().map(suggestion).collect();
        Next::Done(Ok(Suggestions {
            items,
            pool_size: self.pool.rows.len(),
            by_meaning: self.need.meaning.is_some(),
            trace: std::mem::take(&mut self.trace),
            warnings: self.warnings.take(),
        }))
    }
}

impl Run for SuggestRun {
    type Output = Result<Suggestions, Error>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        self.embedding.clear();
        match std::mem::replace(&mut self.stage, Stage::Starting) {
            Stage::Starting => self.start(),
            Stage::Searching(search) => self.receive(search, api::read_search(only(answers))),
            Stage::Ranking => self.rank(),
            Stage::CheckingLanguages(leaders, breakdowns) => {
                self.check_languages(leaders, breakdowns, answers)
            }
            Stage::Reading(leaders) => self.read(leaders, answers),
        }
    }
}
