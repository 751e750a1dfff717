//! The filters, which GitHub's search and the library share.

use planner::filters::{DateOptions, FilterOptions, Forks};
use planner::{Keyword, Range};

use super::Kind::{Count, List, Text, Truth, Words};
use super::{Field, Form, Given, Group, Kind, Result};

/// What any repository can be filtered by.
pub(crate) const FIELDS: &[Field] = &[
    LANGUAGE,
    TOPIC,
    LICENSE,
    ORG,
    ARCHIVED,
    TEMPLATE,
    FORK,
    STARS.min,
    STARS.max,
    FORKS.min,
    FORKS.max,
    SIZE.min,
    SIZE.max,
    CREATED.after,
    CREATED.before,
    CREATED.within,
    PUSHED.after,
    PUSHED.before,
    PUSHED.within,
    UPDATED.after,
    UPDATED.before,
    UPDATED.within,
];

/// What a search of GitHub adds. In the library, `user` says whose stars are meant.
pub(crate) const ON_GITHUB: &[Field] = &[USER];

pub(crate) fn read(form: &Form) -> Result<FilterOptions> {
    let mut filters = FilterOptions::default();
    filters.languages = form.all(&LANGUAGE, Given::text)?;
    filters.topics = form.all(&TOPIC, Given::text)?;
    filters.licenses = form.all(&LICENSE, Given::text)?;
    filters.user = form.only(&USER, Given::text)?;
    filters.org = form.only(&ORG, Given::text)?;
    filters.archived = form.only(&ARCHIVED, Given::keyword)?;
    filters.template = form.only(&TEMPLATE, Given::keyword)?;
    filters.fork = form.only(&FORK, Given::keyword)?;
    filters.stars = STARS.read(form)?;
    filters.forks = FORKS.read(form)?;
    filters.size = SIZE.read(form)?;
    filters.created = CREATED.read(form)?;
    filters.pushed = PUSHED.read(form)?;
    filters.updated = UPDATED.read(form)?;
    Ok(filters)
}

pub(crate) const fn filter(name: &'static str, kind: Kind, help: &'static str) -> Field {
    Field::new(name, kind, help).under(Group::Filters)
}

const LANGUAGE: Field =
    filter("language", List("NAME"), "Written in this language; repeat for AND").aliased(&["lang"]);
const TOPIC: Field = filter("topic", List("TOPIC"), "Has this topic; repeat for AND");
const LICENSE: Field =
    filter("license", List("KEY"), "Has this licence, such as mit, apache-2.0 or the family gpl");
const USER: Field = filter("user", Text("LOGIN"), "Owned by this user");
const ORG: Field = filter("org", Text("LOGIN"), "Owned by this organisation");
const ARCHIVED: Field = filter("archived", Truth, "Only archived repositories, or none");
const TEMPLATE: Field = filter("template", Truth, "Only templates, or none");
const FORK: Field = filter("fork", Words(Forks::WORDS), "No forks, forks too, or forks alone");

const STARS: Counts = Counts {
    min: filter("min-stars", Count, "At least this many stars"),
    max: filter("max-stars", Count, "At most this many stars"),
};
const FORKS: Counts = Counts {
    min: filter("min-forks", Count, "At least this many forks"),
    max: filter("max-forks", Count, "At most this many forks"),
};
const SIZE: Counts = Counts {
    min: filter("min-size", Count, "At least this many kilobytes"),
    max: filter("max-size", Count, "At most this many kilobytes"),
};

const CREATED: Dates = Dates {
    after: filter("created-after", Text("DATE"), "Created on or after YYYY-MM-DD (UTC)"),
    before: filter("created-before", Text("DATE"), "Created on or before YYYY-MM-DD"),
    within: filter("created-within", Text("PERIOD"), "Created in the last 12h, 30d, 8w, 6m, 1y or the like"),
};
const PUSHED: Dates = Dates {
    after: filter("pushed-after", Text("DATE"), "Last pushed to on or after YYYY-MM-DD"),
    before: filter("pushed-before", Text("DATE"), "Last pushed to on or before YYYY-MM-DD"),
    within: filter("pushed-within", Text("PERIOD"), "Pushed to in this period, such as 30d"),
};
const UPDATED: Dates = Dates {
    after: filter(
        "updated-after",
        Text("DATE"),
        "Last updated on or after YYYY-MM-DD; any star counts, so prefer --pushed-after",
    ),
    before: filter(
        "updated-before",
        Text("DATE"),
        "Last updated on or before YYYY-MM-DD; prefer --pushed-before",
    ),
    within: filter(
        "updated-within",
        Text("PERIOD"),
        "Updated in this period, such as 30d; prefer --pushed-within",
    ),
};

/// The ways to bound one number.
struct Counts {
    min: Field,
    max: Field,
}

impl Counts {
    fn read(&self, form: &Form) -> Result<Range> {
        Ok(Range { low: form.only(&self.min, Given::count)?, high: form.only(&self.max, Given::count)? })
    }
}

/// The ways to bound one date.
pub(crate) struct Dates {
    pub(crate) after: Field,
    pub(crate) before: Field,
    pub(crate) within: Field,
}

impl Dates {
    pub(crate) fn read(&self, form: &Form) -> Result<DateOptions> {
        let mut dates = DateOptions::default();
        dates.after = form.only(&self.after, Given::day)?;
        dates.before = form.only(&self.before, Given::day)?;
        dates.within = form.only(&self.within, Given::period)?;
        Ok(dates)
    }
}
