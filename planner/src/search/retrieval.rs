//! Follows a plan's searches until a stop condition holds.

use super::lookups::{Lookups, Question};
use super::outcome::StepTrace;
use super::pool::Pool;
use super::steps::{Search, TWO_LICENSES};
use super::{SearchPlan, Warning};
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Answer, Failure, Request, SearchPage, only};
use crate::{Phase, Round};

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
    pub(super) warnings: Vec<Warning>,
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
            warnings: plan.cautions(),
            stopped: plan.filters.has_clashing_licenses().then(|| TWO_LICENSES.into()),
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
        let requests = if let Some(look_ups) = self.check_languages(plan, lookups) {
            look_ups
        } else if let Some(search) = self.search(plan) {
            vec![search]
        } else {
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
            self.warnings.push(Warning::Unreadable(page.unreadable));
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
                self.warnings.push(Warning::StepFailed(step.name, failure.clone()));
                step.skipped = Some(format!("failed: {failure}"));
            }
            None => self.warnings.push(Warning::PageFailed(self.pages + 1, failure.clone())),
        }
    }

    /// Asks for the languages that the held rows still lack, or else lets them into the pool.
    fn check_languages(&mut self, plan: &SearchPlan, lookups: &mut Lookups) -> Option<Vec<Request>> {
        let State::Checking(rows) = &self.state else { return None };
        if plan.filters.has_several_languages() {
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
        for row in added {
            self.pool.seen[row].found_by = step.name;
        }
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
            // The `updated` step is there to find the freshest, whichever way the user's own order runs.
            let ascending = plan.ascending && search.sort == plan.sort;
            api::search(&search.query, search.sort.parameter(), ascending, plan.page_size())
        };
        self.state = State::Searching;
        if let Some(next) = self.next_page.take() {
            return Some(request(self.searches.first()?).at(next));
        }
        let skipped = self.reason_to_stop(plan);
        for search in &self.searches[self.trace.len()..] {
            self.trace.push(StepTrace::new(search, skipped.clone()));
            if skipped.is_none() {
                return Some(request(search));
            }
        }
        None
    }

    fn reason_to_stop(&self, plan: &SearchPlan) -> Option<String> {
        if self.stopped.is_some() {
            self.stopped.clone()
        } else if self.seen_everything {
            Some("every match has been seen".into())
        } else if Some(self.pool.members.len()) == plan.pool_target() {
            Some("the pool has reached its target".into())
        } else {
            None
        }
    }

    /// Fills a pool that is still short from the rows already fetched.
    fn finish(&mut self, plan: &SearchPlan) {
        let free = plan.pool_target().unwrap_or(plan.limit) - self.pool.members.len();
        for row in self.pool.admit(plan, 0..self.pool.seen.len(), free) {
            let found_by = self.pool.seen[row].found_by;
            if let Some(step) = self.trace.iter_mut().find(|step| step.name == found_by) {
                step.topped_up += 1;
            }
        }
        self.warn_of_gaps(plan);
    }

    fn warn_of_gaps(&mut self, plan: &SearchPlan) {
        if self.incomplete {
            self.warnings.push(Warning::TimedOut);
        }
        if !self.pool.internal.is_empty() {
            self.warnings.push(Warning::InternalLeftOut(self.pool.internal.len()));
        }
        if let (Some(strays), [wanted]) = (self.pool.stray_languages(plan), &plan.filters.languages[..]) {
            let wanted = wanted.clone();
            self.warnings.push(match Vec::from_iter(strays)[..] {
                [Some(returned)] => Warning::LanguageAlias { wanted, returned: returned.into() },
                _ => Warning::LanguageIgnored(wanted),
            });
        }
        let kept = self.pool.members.len();
        let fetched = self.pool.seen.len();
        let more_exist = !self.seen_everything && (fetched as u64) < self.total_count;
        if kept < plan.limit && more_exist && (plan.filters_afterwards() || plan.depth.is_some()) {
            self.warnings.push(Warning::FewRemain { kept, fetched, matches: self.total_count });
        }
    }
}
