//! Follows a plan's searches until a stop condition holds.

use super::SearchPlan;
use super::lookups::{Lookups, Question};
use super::outcome::StepTrace;
use super::pool::Pool;
use super::steps::{Search, TWO_LICENSES};
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Failure, Request, SearchPage, only};
use crate::text::quoted;
use crate::{Keyword, Phase, Round};

/// GitHub serves no page beyond this one.
const LAST_PAGE: usize = 10;

#[derive(Debug)]
pub(super) struct Retrieval {
    searches: Vec<Search>,
    state: State,
    pub(super) pool: Pool,
    /// One entry for each search that has run or been skipped.
    pub(super) trace: Vec<StepTrace>,
    pub(super) total_count: u64,
    pub(super) incomplete: bool,
    pub(super) warnings: Vec<String>,
    /// Why the remaining searches are skipped.
    stopped: Option<String>,
    seen_everything: bool,
    pages: usize,
    next_page: Option<String>,
}

#[derive(Debug)]
enum State {
    Idle,
    Searching,
    /// Holding a page's rows back until their languages are known.
    Checking(Vec<usize>),
}

impl Retrieval {
    pub(super) fn new(plan: &SearchPlan) -> Self {
        Self {
            searches: plan.searches(),
            state: State::Idle,
            pool: Pool::default(),
            trace: Vec::new(),
            total_count: 0,
            incomplete: false,
            warnings: plan.warnings(),
            stopped: plan.is_unsatisfiable().then(|| TWO_LICENSES.into()),
            seen_everything: false,
            pages: 0,
            next_page: None,
        }
    }

    /// The next round, or `None` when the pool is final. Only the failure of the first search is fatal.
    pub(super) fn advance(
        &mut self,
        plan: &SearchPlan,
        lookups: &mut Lookups,
        answers: Vec<Answer>,
    ) -> Result<Option<Round>, Failure> {
        match self.state {
            State::Idle => {}
            State::Checking(_) => lookups.absorb(&mut self.pool.seen, answers),
            State::Searching => match api::read_search(only(answers)) {
                Ok(page) => self.receive(plan, page),
                Err(failure) if self.pages == 0 => return Err(failure),
                Err(failure) => self.miss(plan, &failure),
            },
        }
        let requests = self.check_languages(plan, lookups).or_else(|| Some(vec![self.search(plan)?]));
        let Some(requests) = requests else {
            self.finish(plan);
            return Ok(None);
        };
        let progress = match plan.pool_target() {
            Some(target) if self.pages > 0 => Phase::Collecting.at(self.pool.members.len(), Some(target)),
            _ => Phase::Searching.at(self.pool.members.len(), None),
        };
        Ok(Some(Round { requests, concurrency: plan.concurrency, progress }))
    }

    fn receive(&mut self, plan: &SearchPlan, page: SearchPage) {
        let Some(step) = self.trace.last_mut() else { return };
        let whole = self.searches.iter().any(|search| search.name == step.name && search.whole);
        let returned = page.repos.len() + page.unreadable;
        step.returned += returned;
        if self.pages == 0 {
            self.total_count = page.total_count;
        }
        if page.unreadable > 0 {
            self.warnings.push(format!(
                "{} of the rows that GitHub sent had no usable name, and were left out",
                page.unreadable
            ));
        }
        self.pages += 1;
        self.incomplete |= page.incomplete;
        self.state = State::Checking(self.pool.see(plan, page.repos, step.name));
        // A search that timed out counts only the matches that it reached.
        let counted_all = whole && !page.incomplete && returned as u64 >= page.total_count;
        self.seen_everything |=
            counted_all || !self.incomplete && self.pool.seen.len() as u64 >= self.total_count;
        let wants_more = plan.depth.is_none() && plan.limit > FULL_PAGE && self.pool.seen.len() < plan.limit;
        self.next_page = page.next.filter(|_| wants_more && returned > 0 && self.pages < LAST_PAGE);
    }

    fn miss(&mut self, plan: &SearchPlan, failure: &Failure) {
        self.state = State::Idle;
        if failure.stops_everything() {
            self.stopped = Some(failure.to_string());
        }
        match self.trace.last_mut().filter(|_| plan.depth.is_some()) {
            Some(step) => {
                self.warnings.push(format!(
                    "the {} step failed, so the pool may lack some matches: {failure}",
                    step.name
                ));
                step.skipped = Some(format!("failed: {failure}"));
            }
            None => self
                .warnings
                .push(format!("page {} failed, so the list stops short: {failure}", self.pages + 1)),
        }
    }

    /// Asks for the languages that the held rows still lack, or else lets them into the pool.
    fn check_languages(&mut self, plan: &SearchPlan, lookups: &mut Lookups) -> Option<Vec<Request>> {
        let State::Checking(rows) = &self.state else { return None };
        if plan.checks_languages() {
            if let Some(batch) = lookups.batch(&self.pool.seen, rows.iter().copied(), &[Question::Languages])
            {
                return Some(vec![batch]);
            }
            let open = rows.iter().filter(|&&row| Question::Languages.is_open(&self.pool.seen[row]));
            let asks = open.map(|&row| (row, Question::Languages)).collect();
            let requests = lookups.singly(&mut self.pool.seen, asks);
            if !requests.is_empty() {
                return Some(requests);
            }
        }
        let added = self.pool.admit(plan, rows.iter().copied(), self.places(plan));
        let step = self.trace.last_mut()?;
        step.added += added.len();
        added.into_iter().for_each(|row| self.pool.seen[row].found_by = step.name);
        self.state = State::Idle;
        None
    }

    /// How many rows the current step may add. The seed takes half, and the later steps share the rest.
    fn places(&self, plan: &SearchPlan) -> usize {
        let target = plan.pool_target().unwrap_or(plan.limit);
        let free = target - self.pool.members.len();
        match &self.searches[self.trace.len() - 1..] {
            [_] | [] => free,
            _ if self.trace.len() == 1 => target / 2,
            left @ [current, ..] => {
                (free * current.share).div_ceil(left.iter().map(|search| search.share).sum())
            }
        }
    }

    fn search(&mut self, plan: &SearchPlan) -> Option<Request> {
        let request = |search: &Search| {
            let sort = Some(search.sort).filter(|&sort| sort != super::Sort::BestMatch);
            api::search(&search.query, sort.map(Keyword::word), plan.page_size())
        };
        self.state = State::Searching;
        if let Some(next) = self.next_page.take() {
            return Some(request(self.searches.first()?).at(next));
        }
        let full = Some(self.pool.members.len()) == plan.pool_target();
        let stop =
            [(self.seen_everything, "every match has been seen"), (full, "the pool has reached its target")];
        let skipped = self
            .stopped
            .clone()
            .or(stop.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason.into()));
        for search in &self.searches[self.trace.len()..] {
            self.trace.push(StepTrace::new(search, skipped.clone()));
            if skipped.is_none() {
                return Some(request(search));
            }
        }
        None
    }

    fn finish(&mut self, plan: &SearchPlan) {
        let free = plan.pool_target().unwrap_or(plan.limit) - self.pool.members.len();
        for row in self.pool.admit(plan, 0..self.pool.seen.len(), free) {
            let found_by = self.pool.seen[row].found_by;
            self.trace.iter_mut().filter(|step| step.name == found_by).for_each(|step| step.topped_up += 1);
        }
        if self.incomplete {
            self.warnings
                .push("GitHub's search timed out, so these results are partial (incomplete_results)".into());
        }
        if let (Some(strays), [wanted]) = (self.pool.stray_languages(plan), &plan.filters.languages[..]) {
            self.warnings.push(match strays.first().filter(|_| strays.len() == 1) {
                Some(Some(name)) => {
                    format!("for --language {}, GitHub returned {name} repositories", quoted(wanted))
                }
                _ => format!(
                    "GitHub ignored --language {}, which it does not know; check the spelling",
                    quoted(wanted)
                ),
            });
        }
        let (kept, fetched) = (self.pool.members.len(), self.pool.seen.len());
        let more_exist = !self.seen_everything && (fetched as u64) < self.total_count;
        if kept < plan.limit && more_exist && (plan.filters_afterwards() || plan.depth.is_some()) {
            self.warnings.push(format!(
                "only {kept} of the {fetched} rows fetched remain after filtering, though GitHub has {} matches; \
                 narrow the query, or try --sort updated",
                self.total_count
            ));
        }
    }
}
