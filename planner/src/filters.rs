//! The filter flags, shared by GitHub search and the star library.

use jiff::Timestamp;

use crate::github::{Repo, is_login, language};
use crate::time::{Day, Period};
use crate::{Mistake, Named, Range, UsageError};

crate::keywords! {
    /// Whether forks are wanted.
    pub enum Forks { Exclude = "false", Include = "true", Only = "only" }
}

/// The filters as they were typed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FilterOptions {
    pub user: Option<String>,
    pub org: Option<String>,
    pub archived: Option<bool>,
    pub template: Option<bool>,
    pub fork: Option<Forks>,
    pub languages: Vec<String>,
    pub topics: Vec<String>,
    pub licenses: Vec<String>,
    pub stars: Range,
    pub forks: Range,
    /// In kilobytes.
    pub size: Range,
    pub created: DateOptions,
    pub updated: DateOptions,
    pub pushed: DateOptions,
}

/// The three ways to bound one date.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DateOptions {
    pub after: Option<Day>,
    pub before: Option<Day>,
    pub within: Option<Period>,
}

/// Filters that agree with each other, with values that are safe to put in a query.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Filters {
    pub(crate) user: Option<String>,
    pub(crate) org: Option<String>,
    pub(crate) archived: Option<bool>,
    pub(crate) template: Option<bool>,
    pub(crate) fork: Option<Forks>,
    pub(crate) languages: Vec<String>,
    pub(crate) topics: Vec<String>,
    pub(crate) licenses: Vec<String>,
    pub(crate) stars: Range,
    pub(crate) forks: Range,
    pub(crate) size: Range,
    pub(crate) created: Range,
    pub(crate) updated: Range,
    pub(crate) pushed: Range,
}

impl Filters {
    /// Checks `options`, and fixes relative dates against `now`.
    pub(crate) fn new(options: FilterOptions, now: Timestamp) -> Result<Self, UsageError> {
        if options.user.is_some() && options.org.is_some() {
            return Err(Mistake::TwoOwners(Named::any("user"), Named::any("org")).into());
        }
        let is_key = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || "-.+".contains(c));
        let is_topic = |text: &str| text.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
        let is_language = |text: &str| !text.contains(|c: char| c.is_control() || "\"\\,".contains(c));
        let owner = |option, login: Option<String>| {
            names(option, login, |text| text == "@me" || is_login(text), "a GitHub login")
                .map(|mut one| one.pop())
        };
        let mut languages = names(
            "language",
            options.languages,
            is_language,
            "one name such as Rust; repeat the flag for more",
        )?;
        keep_first(&mut languages, |name| language::key(name));
        Ok(Self {
            user: owner("user", options.user)?,
            org: owner("org", options.org)?,
            archived: options.archived,
            template: options.template,
            fork: options.fork,
            languages,
            topics: names(
                "topic",
                options.topics,
                is_topic,
                "one topic such as machine-learning; repeat the flag for more",
            )?,
            licenses: names(
                "license",
                options.licenses,
                is_key,
                "one licence key such as mit or apache-2.0",
            )?,
            stars: counts("stars", options.stars)?,
            forks: counts("forks", options.forks)?,
            size: counts("size", options.size)?,
            created: dates("created", options.created, now)?,
            updated: dates("updated", options.updated, now)?,
            pushed: dates("pushed", options.pushed, now)?,
        })
    }

    /// Whether `repo` passes, judged by its own record.
    pub(crate) fn admits(&self, repo: &Repo) -> bool {
        let second = |time: Option<Timestamp>| time.map(Timestamp::as_second);
        let license = repo.license.as_ref().and_then(|license| license.key.as_deref());
        self.user.iter().chain(&self.org).all(|owner| owner.eq_ignore_ascii_case(repo.owner()))
            && self.archived.is_none_or(|archived| archived == repo.archived)
            && self.template.is_none_or(|template| template == repo.is_template)
            && self.fork.is_none_or(|fork| fork == Forks::Include || repo.fork == (fork == Forks::Only))
            && self.languages.iter().all(|wanted| repo.language.iter().any(|has| language::same(wanted, has)))
            && self.topics.iter().all(|wanted| repo.topics.iter().any(|has| wanted.eq_ignore_ascii_case(has)))
            && self.licenses.iter().all(|wanted| license.is_some_and(|key| in_family(key, wanted)))
            && self.stars.admits(Some(repo.stars.into()))
            && self.forks.admits(Some(repo.forks.into()))
            && self.size.admits(Some(repo.size.into()))
            && self.created.admits(second(repo.created_at))
            && self.updated.admits(second(repo.updated_at))
            && self.pushed.admits(second(repo.pushed_at))
    }

    /// The one licence that satisfies every `--license`, such as `gpl-3.0` beside `gpl`.
    pub(crate) fn narrowest_license(&self) -> Option<&String> {
        self.licenses.iter().find(|key| self.licenses.iter().all(|family| in_family(key, family)))
    }
}

/// Whether the licence `key` is `family` or one of its versions. `mit-0` is no version of `mit`.
pub(crate) fn in_family(key: &str, family: &str) -> bool {
    let rest = key.to_ascii_lowercase().strip_prefix(&family.to_ascii_lowercase()).map(str::to_owned);
    rest.is_some_and(|rest| rest.is_empty() || (rest.starts_with('-') && rest != "-0"))
}

fn names(
    option: &str,
    values: impl IntoIterator<Item = String>,
    is_valid: impl Fn(&str) -> bool,
    expected: &str,
) -> Result<Vec<String>, UsageError> {
    let mut names: Vec<String> = values.into_iter().map(|value| value.trim().to_owned()).collect();
    if let Some(bad) = names.iter().find(|name| name.is_empty() || !is_valid(name)) {
        return Err(Mistake::Invalid(Named::any(option), bad.clone(), expected.into()).into());
    }
    keep_first(&mut names, |name| name.to_lowercase());
    Ok(names)
}

fn keep_first(names: &mut Vec<String>, key: impl Fn(&String) -> String) {
    let mut seen = std::collections::BTreeSet::new();
    names.retain(|name| seen.insert(key(name)));
}

fn counts(name: &str, range: Range) -> Result<Range, Mistake> {
    match range.low.zip(range.high) {
        Some((low, high)) if low > high => Err(Mistake::Reversed(
            Named::with(format!("min-{name}"), low),
            Named::with(format!("max-{name}"), high),
        )),
        _ => Ok(range),
    }
}

/// The seconds that the options `{name}-after`, `{name}-before` and `{name}-within` leave.
pub(crate) fn dates(name: &str, options: DateOptions, now: Timestamp) -> Result<Range, UsageError> {
    let after = Named::any(format!("{name}-after"));
    let within = Named::any(format!("{name}-within"));
    let (start, low) = match (options.after, options.within) {
        (Some(_), Some(_)) => return Err(Mistake::Excludes(after, within).into()),
        (None, Some(period)) => {
            let low = period.start(now).ok_or_else(|| Mistake::TooLongAgo(within.clone()))?;
            (within, Some(low))
        }
        (day, None) => (after, day.map(Day::first_second)),
    };
    match (low, options.before) {
        (Some(low), Some(before)) if low > before.last_second() => Err(Mistake::StartsLate(
            start,
            Day::containing(low),
            Named::with(format!("{name}-before"), before),
        )
        .into()),
        (low, before) => Ok(Range { low, high: before.map(Day::last_second) }),
    }
}
