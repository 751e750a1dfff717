//! From what was typed to a plan that is known to make sense.

use jiff::Timestamp;
use serde::Serialize;

use super::matching::Terms;
use super::query::Query;
use crate::filters::{FilterOptions, Filters};
use crate::{Misuse, UsageError};

/// GitHub returns no more than this for one query.
const MAX_LIMIT: usize = 1000;
/// GitHub allows no more requests than this at once.
const MAX_CONCURRENCY: usize = 100;

crate::keywords! {
    /// How candidates are retrieved.
    pub enum Mode { Native = "native", Discover = "discover" }
}

crate::keywords! {
    /// How many searches discover mode may make.
    pub enum Depth { Quick = "quick", Balanced = "balanced", Deep = "deep" }
}

crate::keywords! {
    /// What orders the results.
    pub enum Rank { Native = "native", Query = "query", Activity = "activity", Quality = "quality", Blended = "blended" }
}

crate::keywords! {
    /// GitHub's own orders.
    pub enum Sort { BestMatch = "best-match", Stars = "stars", Updated = "updated" }
}

/// A search as it was typed. [`SearchPlan::new`] supplies defaults and finds conflicts.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SearchOptions {
    pub query: String,
    pub filters: FilterOptions,
    pub mode: Option<Mode>,
    pub depth: Option<Depth>,
    pub rank: Option<Rank>,
    pub sort: Option<Sort>,
    pub limit: Option<usize>,
    pub readme: bool,
    pub explain: bool,
    pub concurrency: Option<usize>,
    pub weight_query: Option<f64>,
    pub weight_activity: Option<f64>,
    pub weight_quality: Option<f64>,
}

/// The share of each component in a blended score. At least one is above zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Weights {
    pub query: f64,
    pub activity: f64,
    pub quality: f64,
}

/// A search that is valid, with every default applied and every relative date fixed.
#[derive(Clone, Debug, PartialEq)]
pub struct SearchPlan {
    text: String,
    pub(super) query: Query,
    pub(super) terms: Terms,
    pub(super) filters: Filters,
    /// `None` in native mode.
    pub(super) depth: Option<Depth>,
    pub(super) rank: Rank,
    pub(super) sort: Sort,
    pub(super) limit: usize,
    pub(super) weights: Weights,
    readme: bool,
    pub(super) explain: bool,
    pub(super) concurrency: usize,
    pub(super) now: Timestamp,
}

impl SearchPlan {
    /// Checks `options`, and returns the first mistake if there is one.
    pub fn new(options: SearchOptions, now: Timestamp) -> Result<Self, UsageError> {
        check_mode(&options)?;
        let depth = (options.mode == Some(Mode::Discover)).then(|| options.depth.unwrap_or(Depth::Balanced));
        let rank = options.rank.unwrap_or(if depth.is_some() { Rank::Blended } else { Rank::Native });
        let mut weights = weights(&options)?;
        let limit = limit(options.limit.unwrap_or(10), depth)?;
        let concurrency = check_concurrency(options.concurrency)?.unwrap_or(1);
        let filters = Filters::new(options.filters, now)?;
        let text = options.query.trim().to_owned();
        if text.is_empty() && depth.is_none() {
            return Err(Misuse::QueryRequired
                .error("a native search needs a query")
                .hint("give some words, or add --mode discover to search by filters alone"));
        }
        let query = Query::new(&text, &filters)?;
        let terms = Terms::new(&query.wanted_text());
        if terms.is_empty() {
            weights.query = 0.0;
            if rank == Rank::Query || weights.activity + weights.quality == 0.0 {
                return Err(Misuse::QueryRequired
                    .error("ranking by the query alone needs words to match")
                    .hint("give some words, or rank by activity or quality"));
            }
        }
        let (sort, readme, explain) =
            (options.sort.unwrap_or(Sort::BestMatch), options.readme, options.explain);
        Ok(Self {
            text,
            query,
            terms,
            filters,
            depth,
            rank,
            sort,
            limit,
            weights,
            readme,
            explain,
            concurrency,
            now,
        })
    }

    /// The query as typed.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The query as GitHub receives it.
    pub fn compiled_query(&self) -> String {
        self.query.to_string()
    }

    pub fn mode(&self) -> Mode {
        if self.depth.is_some() { Mode::Discover } else { Mode::Native }
    }

    pub fn rank(&self) -> Rank {
        self.rank
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn explains(&self) -> bool {
        self.explain
    }

    /// The moment that dates and recency are measured from.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// How many candidates discover mode collects.
    pub fn pool_target(&self) -> Option<usize> {
        self.depth.map(|depth| {
            let (least, per_result, cap) = depth.pool();
            (self.limit * per_result).clamp(least, cap)
        })
    }

    /// How many of the leading candidates have their README read, under `--readme`.
    pub fn readme_window(&self) -> Option<usize> {
        self.readme.then(|| (self.limit * 2).clamp(10, 20))
    }

    /// The weights by which the chosen rank orders candidates, or `None` if it keeps GitHub's order.
    pub(super) fn rank_weights(&self) -> Option<Weights> {
        let none = Weights { query: 0.0, activity: 0.0, quality: 0.0 };
        match self.rank {
            Rank::Native => None,
            Rank::Query => Some(Weights { query: 1.0, ..none }),
            Rank::Activity => Some(Weights { activity: 1.0, ..none }),
            Rank::Quality => Some(Weights { quality: 1.0, ..none }),
            Rank::Blended => Some(self.weights),
        }
    }
}

impl Depth {
    /// The pool's smallest size, its size for each result wanted, and its cap.
    fn pool(self) -> (usize, usize, usize) {
        match self {
            Self::Quick => (25, 3, 100),
            Self::Balanced => (50, 5, 200),
            Self::Deep => (100, 8, 400),
        }
    }
}

/// Checks a `--concurrency` value.
pub fn check_concurrency(given: Option<usize>) -> Result<Option<usize>, UsageError> {
    match given {
        Some(n) if !(1..=MAX_CONCURRENCY).contains(&n) => Err(Misuse::Conflict
            .error(format!("--concurrency {n} is out of range: it must be from 1 to {MAX_CONCURRENCY}"))),
        _ => Ok(given),
    }
}

fn check_mode(options: &SearchOptions) -> Result<(), UsageError> {
    let flag = match options.rank {
        _ if options.mode == Some(Mode::Discover) => return Ok(()),
        _ if options.depth.is_some() => "--depth".into(),
        Some(rank) if rank != Rank::Native => format!("--rank {rank}"),
        _ if options.explain => "--explain".into(),
        _ if options.concurrency.is_some() && !options.readme => {
            return Err(Misuse::RequiresMode.error("--concurrency requires --mode discover or --readme"));
        }
        _ => return Ok(()),
    };
    Err(Misuse::RequiresMode
        .error(format!("{flag} requires --mode discover"))
        .hint("add --mode discover, which makes a few more requests and ranks the results itself"))
}

fn weights(options: &SearchOptions) -> Result<Weights, UsageError> {
    let weight = |name: &str, given: Option<f64>| match given {
        None => Ok(1.0),
        Some(_) if options.rank != Some(Rank::Blended) => Err(Misuse::RequiresMode
            .error(format!("--weight-{name} requires --rank blended"))
            .hint("add --mode discover --rank blended")),
        Some(weight) if (0.0..=3.0).contains(&weight) => Ok(weight.abs()),
        Some(weight) => Err(Misuse::Conflict
            .error(format!("--weight-{name} {weight} is out of range: it must be from 0.0 to 3.0"))),
    };
    let weights = Weights {
        query: weight("query", options.weight_query)?,
        activity: weight("activity", options.weight_activity)?,
        quality: weight("quality", options.weight_quality)?,
    };
    if weights.query + weights.activity + weights.quality == 0.0 {
        return Err(Misuse::Conflict.error("the weights are all zero: at least one must be above 0"));
    }
    Ok(weights)
}

fn limit(limit: usize, depth: Option<Depth>) -> Result<usize, UsageError> {
    let conflict = |why: String| Misuse::Conflict.error(format!("--limit {limit} {why}"));
    match depth.map(|depth| (depth, depth.pool().2)) {
        _ if limit == 0 => Err(conflict("is out of range: it must be at least 1".into())),
        Some((depth, cap)) if limit > cap => Err(conflict(format!(
            "is above {cap}, the pool cap of --depth {depth}"
        ))
        .hint("the caps are 100 for quick, 200 for balanced and 400 for deep; native mode goes to 1,000")),
        _ if limit > MAX_LIMIT => {
            Err(conflict("is above GitHub's cap of 1,000 results for one search".into())
                .hint("split the search, for example with --min-stars and --max-stars"))
        }
        _ => Ok(limit),
    }
}
