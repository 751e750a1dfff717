//! `stars search` and `stars similar`.

use jiff::Timestamp;
use planner::UsageError;
use planner::filters::FilterOptions;
use planner::stars::search::{LibraryFilters, Results};
use planner::stars::{FindMode, FindOptions, FindPlan, Page};

use super::library::unknown_labels;
use crate::app::{Call, Error};

const DEFAULT_LIMIT: usize = 10;

/// Which rows of an ordered list of stars are wanted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub(crate) filters: FilterOptions,
    pub(crate) library_filters: LibraryFilters,
    pub(crate) min_score: Option<f64>,
    pub(crate) offset: usize,
    pub(crate) limit: Option<usize>,
}

impl Selection {
    pub(crate) fn page(self, default_limit: usize, now: Timestamp) -> Result<Page, UsageError> {
        let limit = self.limit.unwrap_or(default_limit);
        Page::new(self.filters, self.min_score, self.offset, limit, now)?.narrowed(self.library_filters)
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
    /// A star's name, an address of it, or a part of its name.
    pub(crate) name: String,
    pub(crate) selection: Selection,
}

/// One page of stars, best first.
pub(crate) struct Ranked {
    /// What was typed, or the name of the star that these are similar to.
    pub(crate) query: String,
    pub(crate) results: Results,
    /// Whether the rows are passages.
    pub(crate) passages: bool,
    pub(crate) page: Page,
}

pub(crate) fn find(Find { options, selection }: Find, call: &Call<'_>) -> Result<Ranked, Error> {
    let plan = FindPlan::new(&options)?;
    let page = selection.page_of_hits(call)?;
    let needs_vectors = plan.mode(false) != FindMode::Keyword;
    let library = if needs_vectors { call.library_with_vectors()? } else { call.library()? };
    let mut results = library.find(&plan, &page)?;
    results.warnings.extend(unknown_labels(library, plan.labels().chain(page.labels()))?);
    Ok(Ranked { results, query: plan.text, passages: plan.passages, page })
}

pub(crate) fn similar(Similar { name, selection }: Similar, call: &Call<'_>) -> Result<Ranked, Error> {
    let page = selection.page_of_hits(call)?;
    let library = call.library_with_vectors()?;
    let (entry, mut results) = library.find_similar(&name, &page)?;
    results.warnings.extend(unknown_labels(library, page.labels())?);
    Ok(Ranked { results, query: entry.star.repo.full_name.to_string(), passages: false, page })
}
