//! The filter flags, shared by GitHub search and the star library.

use std::collections::BTreeSet;

use jiff::Timestamp;

use crate::github::{Repo, is_login, language};
use crate::time::{Day, Period};
use crate::{Mistake, Named, Range, UsageError};

crate::keywords! {
    /// Whether forks are wanted.
    pub enum Forks { Exclude = "false", Include = "true", Only = "only" }
}

/// The filters as they were typed. A repository must pass them all.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FilterOptions {
    /// The login of the person who owns it.
    pub user: Option<String>,
    /// The login of the organisation that owns it.
    pub org: Option<String>,
    /// Logins of either kind, one of which owns it.
    #[doc(hidden)]
    pub owners: Vec<String>,
    /// Whether it must be archived, or must not.
    pub archived: Option<bool>,
    /// Whether it must be a template, or must not.
    pub template: Option<bool>,
    /// Unless this says otherwise, GitHub leaves forks out and the library keeps them.
    pub fork: Option<Forks>,
    /// It has code in each of these, by Linguist's name or an alias.
    pub languages: Vec<String>,
    /// It has each of these topics.
    pub topics: Vec<String>,
    /// Its licence is each of these keys or families, such as `gpl-3.0` and `gpl`.
    pub licenses: Vec<String>,
    /// Its licence is one of these.
    #[doc(hidden)]
    pub any_license: Vec<String>,
    /// How many people have starred it.
    pub stars: Range,
    /// How many forks it has.
    pub forks: Range,
    /// In kilobytes.
    pub size: Range,
    /// When it was made.
    pub created: DateOptions,
    /// When its record last changed, which any stranger's star does.
    pub updated: DateOptions,
    /// When any of its branches was last pushed to.
    pub pushed: DateOptions,
}

/// The ways to bound one date.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct DateOptions {
    /// The first day that passes.
    pub after: Option<Day>,
    /// The last day that passes.
    pub before: Option<Day>,
    /// A period that ends now, instead of `after`.
    pub within: Option<Period>,
    /// Seconds since 1970, instead of all the others.
    #[doc(hidden)]
    pub range: Range,
}

/// Filters that agree with each other, with values that are safe to put in a query.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Filters {
    pub(crate) user: Option<String>,
    pub(crate) org: Option<String>,
    pub(crate) owners: Vec<String>,
    pub(crate) archived: Option<bool>,
    pub(crate) template: Option<bool>,
    pub(crate) fork: Option<Forks>,
    pub(crate) languages: Vec<String>,
    pub(crate) topics: Vec<String>,
    pub(crate) licenses: Vec<String>,
    pub(crate) any_license: Vec<String>,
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
        let owner_options = [
            ("user", options.user.is_some()),
            ("org", options.org.is_some()),
            ("owner", !options.owners.is_empty()),
        ];
        let mut given =
            owner_options.into_iter().filter(|(_, is_given)| *is_given).map(|(name, _)| Named::any(name));
        if let (Some(first), Some(second)) = (given.next(), given.next()) {
            return Err(Mistake::TwoOwners(first, second).into());
        }
        let mut languages = names("language", options.languages, LANGUAGE)?;
        keep_first(&mut languages, |name| language::key(name));
        Ok(Self {
            user: names("user", options.user, LOGIN)?.pop(),
            org: names("org", options.org, LOGIN)?.pop(),
            owners: names("owner", options.owners, LOGIN)?,
            archived: options.archived,
            template: options.template,
            fork: options.fork,
            languages,
            topics: names("topic", options.topics, TOPIC)?,
            licenses: names("license", options.licenses, LICENSE)?,
            any_license: names("license", options.any_license, LICENSE)?,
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
        let is_owner = |login: &String| login.eq_ignore_ascii_case(repo.owner());
        let is_license = |wanted: &String| license.is_some_and(|key| in_family(key, wanted));
        self.user.iter().chain(&self.org).all(is_owner)
            && (self.owners.is_empty() || self.owners.iter().any(is_owner))
            && self.archived.is_none_or(|archived| archived == repo.archived)
            && self.template.is_none_or(|template| template == repo.is_template)
            && self.fork.is_none_or(|fork| fork == Forks::Include || repo.fork == (fork == Forks::Only))
            && self.admits_languages(repo, &[])
            && self.topics.iter().all(|wanted| repo.topics.iter().any(|has| wanted.eq_ignore_ascii_case(has)))
            && self.licenses.iter().all(is_license)
            && (self.any_license.is_empty() || self.any_license.iter().any(is_license))
            && self.stars.admits(Some(repo.stars.into()))
            && self.forks.admits(Some(repo.forks.into()))
            && self.size.admits(Some(repo.size.into()))
            && self.created.admits(second(repo.created_at))
            && self.updated.admits(second(repo.updated_at))
            && self.pushed.admits(second(repo.pushed_at))
    }

    /// Whether `repo` has every language that is wanted, as its main one or in its `breakdown`.
    pub(crate) fn admits_languages(&self, repo: &Repo, breakdown: &[String]) -> bool {
        let has =
            |wanted: &String| repo.language.iter().chain(breakdown).any(|name| language::same(name, wanted));
        self.languages.iter().all(has)
    }

    /// GitHub ORs languages and a record names only one, so an AND of them needs each row's breakdown.
    pub(crate) fn has_several_languages(&self) -> bool {
        self.languages.len() > 1
    }

    /// The main languages of a search's `rows`, if one language was asked for and none of them has it. GitHub
    /// ignores a language that it does not know, which gives a mixture. One other language throughout is more
    /// likely an alias that only it knows.
    pub(crate) fn stray_languages<'a>(
        &self,
        rows: impl Iterator<Item = &'a Repo>,
    ) -> Option<BTreeSet<Option<&'a str>>> {
        let [wanted] = &self.languages[..] else { return None };
        let returned: BTreeSet<_> = rows.map(|repo| repo.language.as_deref()).collect();
        let is_honoured =
            returned.is_empty() || returned.iter().flatten().any(|name| language::same(name, wanted));
        (!is_honoured).then_some(returned)
    }

    /// Whether they ask for two licences that no repository can have at once.
    pub(crate) fn has_clashing_licenses(&self) -> bool {
        !self.licenses.is_empty() && self.narrowest_license().is_none()
    }

    /// The one licence that satisfies every `--license`, such as `gpl-3.0` beside `gpl`.
    pub(crate) fn narrowest_license(&self) -> Option<&String> {
        self.licenses.iter().find(|key| self.licenses.iter().all(|family| in_family(key, family)))
    }
}

/// Whether the licence `key` is `family` or one of its versions. `mit-0` is no version of `mit`.
fn in_family(key: &str, family: &str) -> bool {
    let rest = key.to_ascii_lowercase().strip_prefix(&family.to_ascii_lowercase()).map(str::to_owned);
    rest.is_some_and(|rest| rest.is_empty() || (rest.starts_with('-') && rest != "-0"))
}

/// What a name must look like to be safe in a query.
#[derive(Clone, Copy)]
struct Shape {
    fits: fn(&str) -> bool,
    expected: &'static str,
}

const LOGIN: Shape = Shape { fits: |text| text == "@me" || is_login(text), expected: "a GitHub login" };
const LANGUAGE: Shape = Shape {
    fits: |text| !text.contains(|c: char| c.is_control() || "\"\\,".contains(c)),
    expected: "one name such as Rust",
};
const TOPIC: Shape = Shape {
    fits: |text| text.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c)),
    expected: "a topic such as machine-learning",
};
const LICENSE: Shape = Shape {
    fits: |text| text.chars().all(|c| c.is_ascii_alphanumeric() || "-.+".contains(c)),
    expected: "a licence key such as mit or apache-2.0",
};

/// The values of `option`, trimmed, and each once.
fn names(
    option: &str,
    values: impl IntoIterator<Item = String>,
    shape: Shape,
) -> Result<Vec<String>, Mistake> {
    let mut names: Vec<String> = values.into_iter().map(|value| value.trim().to_owned()).collect();
    if let Some(bad) = names.iter().find(|name| name.is_empty() || !(shape.fits)(name)) {
        return Err(Mistake::Invalid(Named::any(option), bad.clone(), shape.expected.into()));
    }
    keep_first(&mut names, |name| name.to_lowercase());
    Ok(names)
}

fn keep_first(names: &mut Vec<String>, key: impl Fn(&String) -> String) {
    let mut seen = BTreeSet::new();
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

/// The seconds that a range, or the options `{name}-after`, `{name}-before` and `{name}-within` leave.
pub(crate) fn dates(name: &str, options: DateOptions, now: Timestamp) -> Result<Range, UsageError> {
    if options.range.is_bounded() {
        return Ok(options.range);
    }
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
