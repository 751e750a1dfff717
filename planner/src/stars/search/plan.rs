//! A search of the library, checked.

use jiff::Timestamp;

use super::{KeywordQuery, Scored};
use crate::filters::{FilterOptions, Filters};
use crate::stars::{Order, Star};
use crate::{Misuse, UsageError};

crate::keywords! {
    /// How the library is searched.
    pub enum FindMode { Keyword = "keyword", Semantic = "semantic", Hybrid = "hybrid" }
}

/// A search of the library as it was typed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FindOptions {
    pub query: String,
    pub mode: Option<FindMode>,
    pub passages: bool,
    pub explain: bool,
}

/// A valid search of the library.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FindPlan {
    pub text: String,
    pub query: KeywordQuery,
    mode: Option<FindMode>,
    pub passages: bool,
    pub explain: bool,
}

/// Which rows of an ordered list are wanted. Filters and the floor apply before the cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    filters: Filters,
    min_score: f64,
    pub offset: usize,
    pub limit: usize,
}

impl FindPlan {
    pub fn new(options: &FindOptions) -> Result<Self, UsageError> {
        let text = options.query.trim().to_owned();
        if text.is_empty() {
            return Err(Misuse::QueryRequired
                .error("searching the library needs a query")
                .hint("to browse it, use stars list"));
        }
        if options.passages && options.mode == Some(FindMode::Keyword) {
            return Err(Misuse::RequiresMode.error("--passages requires --mode semantic or --mode hybrid"));
        }
        Ok(Self {
            query: KeywordQuery::parse(&text),
            text,
            mode: options.mode,
            passages: options.passages,
            explain: options.explain,
        })
    }

    /// The mode asked for, or else the best that the library supports.
    pub fn mode(&self, has_vectors: bool) -> FindMode {
        self.mode.unwrap_or(if has_vectors || self.passages { FindMode::Hybrid } else { FindMode::Keyword })
    }

    /// Why nothing can match, if so.
    pub fn warning(&self) -> Option<String> {
        self.query.wanted.is_empty().then(|| "the query has no word to look for".into())
    }

    /// Whether keyword search will do if the model turns out to be missing.
    pub fn may_fall_back(&self) -> bool {
        self.mode.is_none() && !self.passages
    }
}

impl Page {
    pub fn new(
        filters: FilterOptions,
        min_score: Option<f64>,
        offset: usize,
        limit: usize,
        now: Timestamp,
    ) -> Result<Self, UsageError> {
        let min_score = min_score.unwrap_or(0.0);
        if limit == 0 {
            return Err(Misuse::Conflict.error("--limit 0 is out of range: it must be at least 1"));
        }
        if !(0.0..f64::INFINITY).contains(&min_score) {
            return Err(Misuse::Conflict
                .error(format!("--min-score {min_score} is out of range: it must be 0 or more")));
        }
        Ok(Self { filters: Filters::new(filters, now)?, min_score, offset, limit })
    }

    /// This page of `stars`, and how many pass the filters in all.
    pub fn of_stars(&self, mut stars: Vec<Star>, order: Order) -> (Vec<Star>, usize) {
        stars.retain(|star| self.filters.admits(&star.repo));
        order.sort(&mut stars);
        let total = stars.len();
        (stars.into_iter().skip(self.offset).take(self.limit).collect(), total)
    }

    /// This page of `ranked`, and whether more follow. Records are read only until it is full.
    pub fn of_hits<E>(
        &self,
        ranked: Vec<Scored>,
        mut read: impl FnMut(i64) -> Result<Star, E>,
    ) -> Result<(Vec<(Star, Scored)>, bool), E> {
        let (mut hits, mut to_skip) = (Vec::new(), self.offset);
        for scored in ranked.into_iter().take_while(|scored| scored.score >= self.min_score) {
            match read(scored.repo)? {
                star if !self.filters.admits(&star.repo) => {}
                _ if to_skip > 0 => to_skip -= 1,
                _ if hits.len() == self.limit => return Ok((hits, true)),
                star => hits.push((star, scored)),
            }
        }
        Ok((hits, false))
    }

    /// Why the filters can admit nothing, if so.
    pub fn warning(&self) -> Option<String> {
        let Filters { languages, licenses, .. } = &self.filters;
        let flag = if languages.len() > 1 {
            "--language"
        } else if licenses.len() > 1 && self.filters.narrowest_license().is_none() {
            "--license"
        } else {
            return None;
        };
        Some(format!("repeated {flag} flags mean AND, and the library knows one value for each star"))
    }
}
