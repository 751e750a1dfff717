//! `stars search` and `stars similar`.

use interpreter::stars::Hits;
use jiff::Timestamp;
use planner::UsageError;
use planner::filters::FilterOptions;
use planner::github::RepoName;
use planner::stars::{FindMode, FindOptions, FindPlan, Page};

use crate::app::{Call, Error};

const DEFAULT_LIMIT: usize = 10;

/// Which rows of an ordered list of stars are wanted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub(crate) filters: FilterOptions,
    pub(crate) min_score: Option<f64>,
    pub(crate) offset: usize,
    pub(crate) limit: Option<usize>,
}

impl Selection {
    pub(crate) fn page(self, default_limit: usize, now: Timestamp) -> Result<Page, UsageError> {
        Page::new(self.filters, self.min_score, self.offset, self.limit.unwrap_or(default_limit), now)
    }

    fn page_of_hits(self, call: &Call<'_>) -> Result<Page, UsageError> {
        self.page(call.context.settings.limit.unwrap_or(DEFAULT_LIMIT), call.context.now())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Find {
    pub(crate) options: FindOptions,
    pub(crate) selection: Selection,
}

#[derive(Clone, Debug)]
pub(crate) struct Similar {
    pub(crate) name: RepoName,
    pub(crate) selection: Selection,
}

pub(crate) struct Ranked {
    pub(crate) query: String,
    pub(crate) hits: Hits,
    pub(crate) passages: bool,
    pub(crate) page: Page,
}

pub(crate) fn find(Find { options, selection }: Find, call: &Call<'_>) -> Result<Ranked, Error> {
    let plan = FindPlan::new(&options)?;
    let page = selection.page_of_hits(call)?;
    let by_meaning = options.passages || options.mode.is_some_and(|mode| mode != FindMode::Keyword);
    let library = if by_meaning { call.library_with_vectors()? } else { call.library()? };
    Ok(Ranked { hits: library.search(&plan, &page)?, query: plan.text, passages: plan.passages, page })
}

pub(crate) fn similar(Similar { name, selection }: Similar, call: &Call<'_>) -> Result<Ranked, Error> {
    let page = selection.page_of_hits(call)?;
    let hits = call.library_with_vectors()?.similar(&name, &page)?;
    Ok(Ranked { hits, query: name.to_string(), passages: false, page })
}
