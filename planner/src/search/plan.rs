//! From what was typed to a plan that is known to make sense.

use jiff::Timestamp;
use serde::Serialize;

use super::matching::Terms;
use super::query::Query;
use crate::filters::{FilterOptions, Filters};
use crate::{Mistake, Named, UsageError};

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
            return Err(Mistake::NoQuery.into());
        }
        let query = Query::new(&text, &filters)?;
        let terms = Terms::new(&query.wanted_text());
        if terms.is_empty() {
            weights.query = 0.0;
            if rank == Rank::Query || weights.activity + weights.quality == 0.0 {
                return Err(Mistake::NoWords.into());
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
            let PoolSize { least, per_result, cap } = depth.pool();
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

/// How many candidates a depth collects.
struct PoolSize {
    least: usize,
    per_result: usize,
    cap: usize,
}

impl Depth {
    fn pool(self) -> PoolSize {
        match self {
            Self::Quick => PoolSize { least: 25, per_result: 3, cap: 100 },
            Self::Balanced => PoolSize { least: 50, per_result: 5, cap: 200 },
            Self::Deep => PoolSize { least: 100, per_result: 8, cap: 400 },
        }
    }
}

/// Checks a `--concurrency` value.
pub fn check_concurrency(given: Option<usize>) -> Result<Option<usize>, UsageError> {
    match given {
        Some(n) if !(1..=MAX_CONCURRENCY).contains(&n) => {
            Err(Mistake::OutOfRange(Named::with("concurrency", n), format!("from 1 to {MAX_CONCURRENCY}"))
                .into())
        }
        _ => Ok(given),
    }
}

/// Refuses what only discover mode would heed.
fn check_mode(options: &SearchOptions) -> Result<(), Mistake> {
    if options.mode == Some(Mode::Discover) {
        return Ok(());
    }
    if options.depth.is_some() {
        return Err(Mistake::RequiresDiscover(Named::any("depth")));
    }
    if let Some(rank) = options.rank.filter(|&rank| rank != Rank::Native) {
        return Err(Mistake::RequiresDiscover(Named::with("rank", rank)));
    }
    if options.explain {
        return Err(Mistake::RequiresDiscover(Named::any("explain")));
    }
    if options.concurrency.is_some() && !options.readme {
        let uses = vec![Named::with("mode", Mode::Discover), Named::any("readme")];
        return Err(Mistake::Requires(Named::any("concurrency"), uses));
    }
    Ok(())
}

fn weights(options: &SearchOptions) -> Result<Weights, Mistake> {
    let weight = |name: &str, given: Option<f64>| match given {
        None => Ok(1.0),
        Some(_) if options.rank != Some(Rank::Blended) => Err(Mistake::RequiresBlended(Named::any(name))),
        // Minus zero is within the range, but would print with its sign.
        Some(weight) if (0.0..=3.0).contains(&weight) => Ok(weight.abs()),
        Some(weight) => Err(Mistake::OutOfRange(Named::with(name, weight), "from 0.0 to 3.0".into())),
    };
    let weights = Weights {
        query: weight("weight-query", options.weight_query)?,
        activity: weight("weight-activity", options.weight_activity)?,
        quality: weight("weight-quality", options.weight_quality)?,
    };
    if weights.query + weights.activity + weights.quality == 0.0 {
        return Err(Mistake::NoWeights);
    }
    Ok(weights)
}

fn limit(limit: usize, depth: Option<Depth>) -> Result<usize, Mistake> {
    let option = Named::with("limit", limit);
    match depth {
        _ if limit == 0 => Err(Mistake::OutOfRange(option, "at least 1".into())),
        Some(depth) if limit > depth.pool().cap => Err(Mistake::AbovePool(option, depth.pool().cap, depth)),
        _ if limit > MAX_LIMIT => Err(Mistake::AboveCap(option)),
        _ => Ok(limit),
    }
}
