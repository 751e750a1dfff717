//! The options of `search` and `inspect`.

use planner::Keyword;
use planner::search::{Depth, Mode, Rank, SearchOptions, Sort};

use super::Kind::{Count, List, Number, Switch, Words};
use super::{Field, Form, Given, Group, Kind, LIMIT, Result, filters, inside};
use crate::app::search::{Inspect, Search};

planner::keywords! {
    enum Direction { Ascending = "asc", Descending = "desc" }
}

pub(crate) const SEARCH: &[Field] = &[
    MODE,
    SORT,
    ORDER,
    MATCH,
    LIMIT,
    README,
    INCLUDE_INTERNAL,
    DEPTH,
    RANK,
    EXPLAIN,
    WEIGHT_QUERY,
    WEIGHT_ACTIVITY,
    WEIGHT_QUALITY,
];

pub(crate) fn search(form: &Form) -> Result<Search> {
    let mut options = SearchOptions::default();
    options.query = form.query();
    options.filters = filters::read(form)?;
    options.mode = form.get(&MODE, Given::keyword)?;
    options.sort = form.get(&SORT, Given::keyword)?;
    options.ascending = form.get(&ORDER, Given::keyword)? == Some(Direction::Ascending);
    options.surfaces = form.all(&MATCH, Given::keywords)?.concat();
    options.include_internal = form.has(&INCLUDE_INTERNAL);
    options.limit = form.get(&LIMIT, Given::count)?;
    options.readme = form.has(&README);
    options.depth = form.get(&DEPTH, Given::keyword)?;
    options.rank = form.get(&RANK, Given::keyword)?;
    options.explain = form.has(&EXPLAIN);
    options.weight_query = form.get(&WEIGHT_QUERY, Given::number)?;
    options.weight_activity = form.get(&WEIGHT_ACTIVITY, Given::number)?;
    options.weight_quality = form.get(&WEIGHT_QUALITY, Given::number)?;
    options.concurrency = form.get(&CONCURRENCY, Given::count)?;
    Ok(Search { options, probes: inside::probes(form)? })
}

pub(crate) const INSPECT: &[Field] = &[README.meaning("Also fetch the README"), INCLUDE_INTERNAL];

pub(crate) fn inspect(form: &Form) -> Result<Inspect> {
    Ok(Inspect {
        name: form.repository(0)?,
        readme: form.has(&README),
        include_internal: form.has(&INCLUDE_INTERNAL),
    })
}

pub(crate) const PLAN: Field =
    Field::new("plan", Switch, "Print the steps instead of running them; needs no token");
pub(crate) const INCLUDE_INTERNAL: Field =
    Field::new("include-internal", Switch, "Also admit an Enterprise host's internal repositories");
pub(crate) const CONCURRENCY: Field =
    discover("concurrency", Count, "Look-ups in flight at once, also for --readme (default: 1)");

const MODE: Field = Field::new(
    "mode",
    Words(Mode::WORDS),
    "native is one GitHub search (default); discover makes several and ranks them",
);
const SORT: Field = Field::new(
    "sort",
    Words(Sort::WORDS),
    "GitHub's own order; under another --rank it only steers retrieval",
);
const ORDER: Field =
    Field::new("order", Words(Direction::WORDS), "Which end of --sort comes first (default: desc)");
const MATCH: Field = Field::new(
    "match",
    List("TEXTS"),
    "Where the words must be: some of name, description, topics and readme",
);
const README: Field =
    Field::new("readme", Switch, "Also read the READMEs of the leading results, 20 at most");
const DEPTH: Field = discover("depth", Words(Depth::WORDS), "Up to 1, 3 or 8 searches (default: balanced)");
const RANK: Field = discover("rank", Words(Rank::WORDS), "What orders the results (default: blended)");
const EXPLAIN: Field = discover("explain", Switch, "Show every score, signal and step");
const WEIGHT_QUERY: Field =
    discover("weight-query", Number, "Weight of the query score under --rank blended, 0 to 3 (default: 1)");
const WEIGHT_ACTIVITY: Field = discover("weight-activity", Number, "Weight of the activity score, likewise");
const WEIGHT_QUALITY: Field = discover("weight-quality", Number, "Weight of the quality score, likewise");

const fn discover(name: &'static str, kind: Kind, help: &'static str) -> Field {
    Field::new(name, kind, help).under(Group::Discover)
}
