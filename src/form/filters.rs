//! The filters, which GitHub's search and the library share.

use planner::filters::{DateOptions, FilterOptions, Forks};
use planner::{Keyword, Mistake, Named, Range};

use super::Kind::{Count, List, Text, Truth, Words};
use super::{Field, Form, Given, Group, Kind, Result};

/// What any repository can be filtered by.
#[rustfmt::skip]
pub(crate) const FIELDS: &[Field] = &[
    LANGUAGE, TOPIC, LICENSE, OWNER, ORG, ARCHIVED, TEMPLATE, FORK,
    STARS.range, STARS.min, STARS.max,
    FORKS.range, FORKS.min, FORKS.max,
    SIZE.range, SIZE.min, SIZE.max,
    CREATED_RANGE, CREATED.after, CREATED.before, CREATED.within,
    PUSHED_RANGE, PUSHED.after, PUSHED.before, PUSHED.within,
    UPDATED.after, UPDATED.before, UPDATED.within,
];

/// What a search of GitHub adds. In the library, `user` says whose stars are meant.
pub(crate) const ON_GITHUB: &[Field] = &[USER];

pub(crate) fn read(form: &Form) -> Result<FilterOptions> {
    let mut filters = FilterOptions::default();
    filters.languages = form.all(&LANGUAGE, Given::text)?;
    filters.topics = form.all(&TOPIC, Given::items)?.concat();
    // As in gh, licences in a list are alternatives, since no repository has two.
    let licenses = form.all(&LICENSE, Given::items)?;
    if licenses.iter().any(|list| list.len() > 1) {
        filters.any_license = licenses.concat();
    } else {
        filters.licenses = licenses.concat();
    }
    filters.owners = form.all(&OWNER, Given::items)?.concat();
    filters.user = form.only(&USER, Given::text)?;
    filters.org = form.only(&ORG, Given::text)?;
    filters.archived = form.only(&ARCHIVED, Given::keyword)?;
    filters.template = form.only(&TEMPLATE, Given::keyword)?;
    filters.fork = form.only(&FORK, Given::keyword)?;
    filters.stars = STARS.read(form)?;
    filters.forks = FORKS.read(form)?;
    filters.size = SIZE.read(form)?;
    filters.created = CREATED.read_or(&CREATED_RANGE, form)?;
    filters.pushed = PUSHED.read_or(&PUSHED_RANGE, form)?;
    filters.updated = UPDATED.read(form)?;
    Ok(filters)
}

pub(crate) const fn filter(name: &'static str, kind: Kind, help: &'static str) -> Field {
    Field::new(name, kind, help).under(Group::Filters)
}

const LANGUAGE: Field =
    filter("language", List("NAME"), "Written in this language; repeat for AND").aliased(&["lang"]);
const TOPIC: Field = filter("topic", List("TOPIC"), "Has this topic; repeat for AND");
const LICENSE: Field = filter(
    "license",
    List("KEY"),
    "Has this licence, such as mit, apache-2.0 or the family gpl; mit,isc means either",
);
const OWNER: Field = filter("owner", List("LOGIN"), "Owned by this user or organisation; repeat for OR");
const USER: Field = filter("user", Text("LOGIN"), "Owned by this user");
const ORG: Field = filter("org", Text("LOGIN"), "Owned by this organisation");
const ARCHIVED: Field = filter("archived", Truth, "Only archived repositories, or none");
const TEMPLATE: Field = filter("template", Truth, "Only templates, or none");
const FORK: Field =
    filter("fork", Words(Forks::WORDS), "No forks, forks too, or forks alone").aliased(&["include-forks"]);

const STARS: Counts = Counts {
    range: filter("stars", Text("RANGE"), "This many stars, such as '>=100' or 10..500"),
    min: filter("min-stars", Count, "At least this many stars"),
    max: filter("max-stars", Count, "At most this many stars"),
};
const FORKS: Counts = Counts {
    range: filter("forks", Text("RANGE"), "This many forks, likewise"),
    min: filter("min-forks", Count, "At least this many forks"),
    max: filter("max-forks", Count, "At most this many forks"),
};
const SIZE: Counts = Counts {
    range: filter("size", Text("RANGE"), "This many kilobytes, likewise"),
    min: filter("min-size", Count, "At least this many kilobytes"),
    max: filter("max-size", Count, "At most this many kilobytes"),
};

const CREATED_RANGE: Field =
    filter("created", Text("RANGE"), "Created on these days, such as '>=2026-01-31'");
/// gh calls it `updated`, and sends it as `pushed:` too.
const PUSHED_RANGE: Field =
    filter("pushed", Text("RANGE"), "Last pushed to on these days, likewise").aliased(&["updated"]);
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
    range: Field,
    min: Field,
    max: Field,
}

impl Counts {
    fn read(&self, form: &Form) -> Result<Range> {
        if let Some(range) = read_range(form, &self.range, &[self.min, self.max], Given::counts)? {
            return Ok(range);
        }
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

    fn read_or(&self, range: &Field, form: &Form) -> Result<DateOptions> {
        let mut dates = self.read(form)?;
        dates.range = read_range(form, range, &[self.after, self.before, self.within], Given::times)?
            .unwrap_or_default();
        Ok(dates)
    }
}

/// A range in GitHub's syntax, which leaves nothing for the `bounds` to say.
fn read_range(
    form: &Form,
    range: &Field,
    bounds: &[Field],
    read: fn(&Given) -> Result<Range>,
) -> Result<Option<Range>> {
    match bounds.iter().find(|bound| form.has(range) && form.has(bound)) {
        Some(bound) => Err(form.refuse(Mistake::Excludes(Named::any(range.name), Named::any(bound.name)))),
        None => form.only(range, read),
    }
}
