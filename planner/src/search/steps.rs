//! Expands a plan into its list of steps.

use serde::Serialize;

use super::query::{Measure, Query};
use super::{Depth, Rank, SearchPlan, Sort, Warning};
use crate::github::api::FULL_PAGE;
use crate::time::{DAY, Day};
use crate::{Keyword, Range};

/// One search of a plan, or its look-up of languages.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Such as `seed` or `stars-high`. A trace and `found_by` use the same names.
    pub name: &'static str,
    /// `None` for the look-up.
    pub query: Option<String>,
    /// The order that GitHub is asked for. `None` for the look-up.
    pub sort: Option<Sort>,
    /// When the step runs, in words.
    pub condition: String,
}

/// A step that searches.
#[derive(Clone, Debug)]
pub(super) struct Search {
    pub(super) name: &'static str,
    pub(super) query: String,
    pub(super) sort: Sort,
    /// Whether it covers every match, rather than a shard of them.
    pub(super) whole: bool,
    /// Its part of the places that the seed leaves.
    pub(super) share: usize,
}

pub(super) const LANGUAGE_STEP: &str = "languages";
pub(super) const TWO_LICENSES: &str = "no repository has two licences";

impl SearchPlan {
    /// Every step that a run may take, in order. The same plan always gives the same steps.
    pub fn steps(&self) -> Vec<Step> {
        let pages = self.limit.div_ceil(FULL_PAGE);
        let step = |(index, search): (usize, Search)| Step {
            name: search.name,
            query: Some(search.query),
            sort: Some(search.sort),
            condition: match self.pool_target() {
                _ if self.filters.has_clashing_licenses() => format!("never: {TWO_LICENSES}"),
                Some(target) if index > 0 => {
                    format!("while the pool is below {target} and some match is unseen")
                }
                None if pages > 1 => {
                    format!("always, by pages of {FULL_PAGE} until {} rows are seen", self.limit)
                }
                _ => "always".into(),
            },
        };
        let look_up = self.filters.has_several_languages().then(|| Step {
            name: LANGUAGE_STEP,
            query: None,
            sort: None,
            condition: format!(
                "one batched look-up for each page, to keep rows that have {}",
                self.filters.languages.join(" and ")
            ),
        });
        self.searches().into_iter().enumerate().map(step).chain(look_up).collect()
    }

    pub(super) fn searches(&self) -> Vec<Search> {
        let mut searches: Vec<Search> = Vec::new();
        let mut add = |name, query: Option<Query>, sort, share| {
            let Some(query) = query else { return };
            let whole = query == self.query;
            let query = query.to_string();
            if !searches.iter().any(|search| search.query == query && search.sort == sort) {
                searches.push(Search { name, query, sort, whole, share });
            }
        };
        let days_ago = |days: i64| Day::containing(self.now.as_second()).first_second() - days * DAY;
        let pushed = |range| self.query.narrowed(Measure::Pushed, range);
        // The freshest repositories are where a ranking by activity finds its leaders.
        let fresh = if self.rank == Rank::Activity { 6 } else { 1 };

        add("seed", Some(self.query.clone()), self.sort, 0);
        if matches!(self.depth, Some(Depth::Balanced | Depth::Deep)) {
            add("updated", Some(self.query.clone()), Sort::Updated, fresh);
            add("pushed-recent", pushed(Range::at_least(days_ago(30))), self.sort, fresh);
        }
        if self.depth == Some(Depth::Deep) {
            add("pushed-year", pushed(Range::between(days_ago(365), days_ago(30) - 1)), self.sort, 1);
            add("pushed-older", pushed(Range::at_most(days_ago(365) - 1)), self.sort, 1);
            for (name, range) in [
                ("stars-high", Range::at_least(5000)),
                ("stars-middle", Range::between(500, 4999)),
                ("stars-low", Range::at_most(499)),
            ] {
                let shard = self
                    .query
                    .narrowed(Measure::Stars, range)
                    .filter(|_| !self.query.constrains(Measure::Stars));
                add(name, shard, self.sort, 1);
            }
        }
        searches
    }

    /// The rows to ask for in each search: no more than are needed, unless some will be thrown away.
    pub(super) fn page_size(&self) -> usize {
        match self.depth {
            None | Some(Depth::Quick) if !self.filters_afterwards() => {
                self.pool_target().unwrap_or(self.limit).min(FULL_PAGE)
            }
            _ => FULL_PAGE,
        }
    }

    pub(super) fn filters_afterwards(&self) -> bool {
        self.filters.updated.is_bounded() || self.filters.has_several_languages()
    }

    /// What is odd about the plan itself, known before any request.
    pub fn warnings(&self) -> Vec<String> {
        self.cautions().iter().map(Warning::to_string).collect()
    }

    /// The same, as data.
    #[doc(hidden)]
    pub fn cautions(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.filters.has_clashing_licenses() {
            warnings.push(Warning::TwoLicenses(self.filters.licenses.clone()));
        }
        if let Some(measure) = self.query.repeated() {
            warnings.push(Warning::RepeatedRange(measure.word()));
        }
        if matches!(self.depth, Some(Depth::Balanced | Depth::Deep))
            && !self.query.can_narrow(Measure::Pushed)
        {
            warnings.push(Warning::Unsharded);
        }
        if self.ascending && self.sort == Sort::BestMatch {
            warnings.push(Warning::Irreversible);
        }
        if self.text().split_whitespace().next() == Some("repos") {
            warnings.push(Warning::StartsWithRepos);
        }
        warnings
    }
}
