//! The options of `stars search` and `stars similar`.

use planner::Keyword;
use planner::stars::search::LibraryFilters;
use planner::stars::{FindMode, FindOptions};

use crate::app::stars::search::{Find, Selection, Similar};
use crate::form::Kind::{Count, List, Number, Switch, Text, Words};
use crate::form::filters::{Dates, filter};
use crate::form::{Field, Form, Given, LIMIT, Result, filters};

pub(crate) const FIND: &[Field] = &[MODE, EXACT, LIMIT, OFFSET, MIN_SCORE, PASSAGES, EXPLAIN];

pub(crate) fn find(form: &Form) -> Result<Find> {
    let mut options = FindOptions::default();
    options.query = form.query();
    options.mode = form.get(&MODE, Given::keyword)?;
    options.exact = form.has(&EXACT);
    options.passages = form.has(&PASSAGES);
    options.explain = form.has(&EXPLAIN);
    Ok(Find { options, selection: selection(form)? })
}

pub(crate) const SIMILAR: &[Field] = &[LIMIT, OFFSET, MIN_SCORE];

pub(crate) fn similar(form: &Form) -> Result<Similar> {
    Ok(Similar { name: form.operand(0).into(), selection: selection(form)? })
}

/// What only a star can be filtered by. Every list of stars takes these beside [`filters::FIELDS`].
pub(crate) const STAR_FILTERS: &[Field] = &[TAG, LIST, STARRED.after, STARRED.before, STARRED.within];

pub(crate) fn selection(form: &Form) -> Result<Selection> {
    Ok(Selection {
        filters: filters::read(form)?,
        library_filters: LibraryFilters {
            tags: form.all(&TAG, Given::text)?,
            lists: form.all(&LIST, Given::text)?,
            starred: STARRED.read(form)?,
        },
        min_score: form.get(&MIN_SCORE, Given::number)?,
        offset: form.get(&OFFSET, Given::count)?.unwrap_or(0),
        limit: form.get(&LIMIT, Given::count)?,
    })
}

pub(crate) const OFFSET: Field = Field::new("offset", Count, "How many results to skip");
const MODE: Field = Field::new(
    "mode",
    Words(FindMode::WORDS),
    "By words, meaning or both (default: hybrid once there are vectors, else keyword)",
);
const EXACT: Field = Field::new("exact", Switch, "Match whole words only, and correct none");
const MIN_SCORE: Field = Field::new("min-score", Number, "Leave out results that score below this");
const PASSAGES: Field = Field::new("passages", Switch, "List passages instead of repositories");
const EXPLAIN: Field = Field::new("explain", Switch, "Show the parts of each score");

const TAG: Field = filter("tag", List("TAG"), "Has this tag of yours; repeat for AND");
const LIST: Field = filter("list", List("NAME"), "Is on this List of yours; repeat for AND");
const STARRED: Dates = Dates {
    after: filter("starred-after", Text("DATE"), "Starred on or after YYYY-MM-DD"),
    before: filter("starred-before", Text("DATE"), "Starred on or before YYYY-MM-DD"),
    within: filter("starred-within", Text("PERIOD"), "Starred in this period, such as 30d"),
};
