//! The options of `stars search` and `stars similar`.

use planner::Keyword;
use planner::stars::{FindMode, FindOptions};

use crate::app::stars::search::{Find, Selection, Similar};
use crate::form::Kind::{Count, Number, Switch, Words};
use crate::form::{Field, Form, Given, LIMIT, Result, filters};

pub(crate) const FIND: &[Field] = &[MODE, LIMIT, OFFSET, MIN_SCORE, PASSAGES, EXPLAIN];

pub(crate) fn find(form: &Form) -> Result<Find> {
    let mut options = FindOptions::default();
    options.query = form.query();
    options.mode = form.get(&MODE, Given::keyword)?;
    options.passages = form.has(&PASSAGES);
    options.explain = form.has(&EXPLAIN);
    Ok(Find { options, selection: selection(form)? })
}

pub(crate) const SIMILAR: &[Field] = &[LIMIT, OFFSET, MIN_SCORE];

pub(crate) fn similar(form: &Form) -> Result<Similar> {
    Ok(Similar { name: form.repository(0)?, selection: selection(form)? })
}

/// What only a star can be filtered by. Every list of stars takes these beside [`filters::FIELDS`].
pub(crate) const STAR_FILTERS: &[Field] = &[];

pub(crate) fn selection(form: &Form) -> Result<Selection> {
    Ok(Selection {
        filters: filters::read(form)?,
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
const MIN_SCORE: Field = Field::new("min-score", Number, "Leave out results that score below this");
const PASSAGES: Field = Field::new("passages", Switch, "List passages instead of repositories");
const EXPLAIN: Field = Field::new("explain", Switch, "Show the keyword and semantic parts of each score");
