//! From what was typed to a plan that is known to make sense.

use jiff::Timestamp;
use serde::Serialize;

use super::matching::Terms;
use super::query::{Query, Scope};
use crate::filters::{FilterOptions, Filters};
use crate::github::Host;
use crate::{Keyword, Mistake, Named, UsageError};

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
    pub enum Sort {
        BestMatch = "best-match",
        Stars = "stars",
        Updated = "updated",
        Forks = "forks",
        HelpWanted = "help-wanted-issues",
    }
}

impl Sort {
    /// Its value in an address. Best match is asked for by naming none.
    pub(crate) fn parameter(self) -> Option<&'static str> {
        (self != Self::BestMatch).then(|| self.word())
    }
}

crate::keywords! {
    /// A text of a repository that GitHub can search.
    pub enum Surface { Name = "name", Description = "description", Topics = "topics", Readme = "readme" }
}

/// A search as it was typed. [`SearchPlan::new`] supplies defaults and finds conflicts.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Words, and any of GitHub's own qualifiers.
    pub query: String,
    /// Conditions beside the query, which may not repeat one of its qualifiers.
    pub filters: FilterOptions,
    /// Native unless given.
    pub mode: Option<Mode>,
    /// For discover mode. Balanced unless given.
    pub depth: Option<Depth>,
    /// Blended in discover mode, and else native, unless given.
    pub rank: Option<Rank>,
    /// The order in which GitHub is asked for matches.
    pub sort: Option<Sort>,
    /// How many results are wanted. Ten unless given.
    pub limit: Option<usize>,
    /// Whether the leading results' READMEs are read.
    pub readme: bool,
    /// Whether each result gets its scores, for which every fact about it is fetched.
    pub explain: bool,
    /// How many look-ups may be in flight at once. One unless given.
    pub concurrency: Option<usize>,
    /// The query's share of a blended score, from 0 to 3. Each weight is 1 unless given.
    pub weight_query: Option<f64>,
    /// The share of activity.
    pub weight_activity: Option<f64>,
    /// The share of quality.
    pub weight_quality: Option<f64>,
    /// Whether `sort` puts the least first.
    #[doc(hidden)]
    pub ascending: bool,
    /// The texts that the words must be in, if not the usual ones.
    #[doc(hidden)]
    pub surfaces: Vec<Surface>,
    /// Whether an Enterprise host's internal repositories are wanted too.
    #[doc(hidden)]
    pub include_internal: bool,
    /// Whether, in discover mode, the results get their release and contributor count whatever the rank reads.
    #[doc(hidden)]
    pub details: bool,
}

/// The share of each component in a blended score. At least one is above zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Weights {
    /// Of how well its texts match. Zero when the query has no words.
    pub query: f64,
    /// Of how lately it was worked on.
    pub activity: f64,
    /// Of how well known and well kept it is.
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
    pub(super) ascending: bool,
    pub(super) include_internal: bool,
    pub(super) details: bool,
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
        let scope = Scope { surfaces: options.surfaces, include_internal: options.include_internal };
        let query = Query::new(&text, &filters, &scope)?;
        let terms = Terms::new(&query.wanted_text());
        if terms.is_empty() {
            weights.query = 0.0;
            if rank == Rank::Query || weights.activity + weights.quality == 0.0 {
                return Err(Mistake::NoWords.into());
            }
        }
        let sort = options.sort.unwrap_or(Sort::BestMatch);
        Ok(Self {
            text,
            query,
            terms,
            filters,
            depth,
            rank,
            sort,
            ascending: options.ascending,
            include_internal: options.include_internal,
            details: options.details && depth.is_some(),
            limit,
            weights,
            readme: options.readme,
            explain: options.explain,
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

    /// How candidates are retrieved.
    pub fn mode(&self) -> Mode {
        if self.depth.is_some() { Mode::Discover } else { Mode::Native }
    }

    /// What orders the results.
    pub fn rank(&self) -> Rank {
        self.rank
    }

    /// The most results that a run gives.
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// Whether each result will carry its scores.
    pub fn explains(&self) -> bool {
        self.explain
    }

    /// The address of the same search on the website of `host`.
    #[doc(hidden)]
    pub fn web_url(&self, host: &Host) -> String {
        let mut parameters = form_urlencoded::Serializer::new(String::new());
        parameters.append_pair("q", &self.compiled_query()).append_pair("type", "repositories");
        if let Some(sort) = self.sort.parameter() {
            parameters.append_pair("s", sort).append_pair("o", if self.ascending { "asc" } else { "desc" });
        }
        format!("{}/search?{}", host.web_url(), parameters.finish())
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
