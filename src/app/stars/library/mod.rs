//! Browsing the library.

mod open;

use interpreter::stars::{Diff, Stats};
use jiff::Timestamp;
pub(crate) use open::{OpenError, Opened, open, web_url};
use planner::github::{Host, RepoName};
use planner::stars::{Order, Star};
use planner::time::{Day, Period, parse_since};
use planner::{Mistake, Named};

use super::search::Selection;
use crate::app::{Call, Error};

#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    pub(crate) order: Option<Order>,
    pub(crate) selection: Selection,
}

pub(crate) struct Listed {
    pub(crate) host: Host,
    pub(crate) stars: Vec<Star>,
    pub(crate) total: usize,
    pub(crate) offset: usize,
    pub(crate) warnings: Vec<String>,
}

pub(crate) fn list(List { order, selection }: List, call: &Call<'_>) -> Result<Listed, Error> {
    let page = selection.page(usize::MAX, call.context.now())?;
    let (stars, total) = call.library()?.list(order.unwrap_or(Order::Stars), &page)?;
    let warnings = page.warning().into_iter().collect();
    Ok(Listed { host: call.context.host.clone(), stars, total, offset: page.offset, warnings })
}

pub(crate) struct Shown {
    pub(crate) star: Star,
    pub(crate) readme: Option<String>,
}

pub(crate) fn show(name: RepoName, call: &Call<'_>) -> Result<Shown, Error> {
    let (star, readme) = call.library()?.show(&name)?;
    Ok(Shown { star, readme })
}

pub(crate) fn stats((): (), call: &Call<'_>) -> Result<Stats, Error> {
    Ok(call.library()?.stats()?)
}

pub(crate) struct Changed {
    pub(crate) since: Timestamp,
    pub(crate) diff: Diff,
}

/// What was starred and unstarred `since` a day, or within a period.
pub(crate) fn diff(since: String, call: &Call<'_>) -> Result<Changed, Error> {
    let expected = || format!("{} or {}", Day::SYNTAX, Period::SYNTAX);
    let since = parse_since(&since, call.context.now())
        .ok_or_else(|| Mistake::Invalid(Named::any("since"), since, expected()))?;
    Ok(Changed { diff: call.library()?.diff(since)?, since })
}
