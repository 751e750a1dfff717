//! The options of `suggest`, `alternatives` and `compare`.

use planner::choose::SuggestOptions;

use super::Kind::Switch;
use super::search::INCLUDE_INTERNAL;
use super::{Field, Form, Given, LIMIT, Result, filters, inside};
use crate::app::choose::{Compare, Suggest, Wanted};

pub(crate) const SUGGEST: &[Field] = &[LIMIT, LITERAL, EXPLAIN, INCLUDE_INTERNAL];

pub(crate) fn suggest(form: &Form) -> Result<Suggest> {
    ranked(Wanted::Need(form.query()), form)
}

pub(crate) fn alternatives(form: &Form) -> Result<Suggest> {
    ranked(Wanted::Like(form.repository(0)?), form)
}

fn ranked(wanted: Wanted, form: &Form) -> Result<Suggest> {
    let options = SuggestOptions {
        filters: filters::read(form)?,
        limit: form.get(&LIMIT, Given::count)?,
        include_internal: form.has(&INCLUDE_INTERNAL),
    };
    Ok(Suggest {
        wanted,
        options,
        literal: form.has(&LITERAL),
        explain: form.has(&EXPLAIN),
        probes: inside::probes(form)?,
    })
}

pub(crate) const COMPARE: &[Field] = &[README, TREE_SUMMARY, INCLUDE_INTERNAL];

pub(crate) fn compare(form: &Form) -> Result<Compare> {
    Ok(Compare {
        names: (0..form.rest(0).len()).map(|position| form.repository(position)).collect::<Result<_>>()?,
        readme: form.has(&README),
        tree_summary: form.has(&TREE_SUMMARY),
        include_internal: form.has(&INCLUDE_INTERNAL),
    })
}

const LITERAL: Field = Field::new("literal", Switch, "Rank by words alone, without the embedding model");
const EXPLAIN: Field = Field::new("explain", Switch, "Show the searches, and the parts of every score");
const README: Field = Field::new("readme", Switch, "Also show each README");
const TREE_SUMMARY: Field =
    Field::new("tree-summary", Switch, "Also count each repository's files and folders");
