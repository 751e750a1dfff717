//! The operations that only read stars.

use interpreter::stars::library::{History, Review};
use interpreter::stars::{Reader, Stats};
use jiff::Timestamp;
use planner::github::Host;
use planner::stars::library::{Entry, LabelKind, Sort, Waiting};
use planner::stars::search::Warning;
use planner::stars::{Order, Page};
use planner::time::{Day, Period, parse_since};
use planner::{Mistake, Named};

use crate::app::stars::search::Selection;
use crate::app::{Call, Error};

/// Which stars are wanted, and in what order. Without a limit it is all of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    pub(crate) order: Option<Order>,
    pub(crate) reverse: bool,
    pub(crate) selection: Selection,
}

impl List {
    fn checked(self, call: &Call<'_>) -> Result<(Sort, Page), Error> {
        let sort = Sort { order: self.order.unwrap_or(Order::Stars), reverse: self.reverse };
        Ok((sort, self.selection.page(usize::MAX, call.context.now())?))
    }
}

/// What to bear in mind about anything read from `library`, through the filters of `page` if there is one.
pub(super) fn warnings(library: &Reader, page: Option<&Page>) -> Result<Vec<Warning>, Error> {
    let about_library = library.warning()?.map(Warning::Library);
    let about_labels = unknown_labels(library, page.into_iter().flat_map(Page::labels))?;
    Ok(page.and_then(Page::contradiction).into_iter().chain(about_labels).chain(about_library).collect())
}

/// A warning for each of the tags and Lists in `named` that `library` does not have.
pub(in crate::app::stars) fn unknown_labels<'a>(
    library: &Reader,
    named: impl Iterator<Item = (LabelKind, &'a str)>,
) -> Result<Vec<Warning>, Error> {
    let mut warnings = Vec::new();
    for (kind, name) in named {
        let in_use: Vec<String> = library.labels(kind)?.into_iter().map(|label| label.name).collect();
        warnings.extend(Warning::of_label(kind, name, &in_use));
    }
    Ok(warnings)
}

pub(crate) struct Listed {
    pub(crate) entries: Vec<Entry>,
    /// How many pass the filters, on this page or not.
    pub(crate) total: usize,
    pub(crate) offset: usize,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn list(request: List, call: &Call<'_>) -> Result<Listed, Error> {
    let (sort, page) = request.checked(call)?;
    let library = call.library()?;
    let (entries, total) = library.entries(sort, &page)?;
    Ok(Listed { entries, total, offset: page.offset, warnings: warnings(library, Some(&page))? })
}

pub(crate) struct Exported {
    pub(crate) host: Host,
    pub(crate) entries: Vec<Entry>,
    pub(crate) waiting: Vec<Waiting>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn export(request: List, call: &Call<'_>) -> Result<Exported, Error> {
    let (sort, page) = request.checked(call)?;
    let library = call.library()?;
    let (entries, waiting) = library.export(sort, &page)?;
    Ok(Exported {
        host: call.context.host.clone(),
        entries,
        waiting,
        warnings: warnings(library, Some(&page))?,
    })
}

pub(crate) struct Reviewed {
    pub(crate) review: Review,
    pub(crate) offset: usize,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn review(request: List, call: &Call<'_>) -> Result<Reviewed, Error> {
    let (sort, page) = request.checked(call)?;
    let library = call.library()?;
    let review = library.review(sort, &page, call.context.now(), &call.watch())?;
    Ok(Reviewed { review, offset: page.offset, warnings: warnings(library, Some(&page))? })
}

pub(crate) struct Shown {
    pub(crate) entry: Entry,
    pub(crate) readme: Option<String>,
    pub(crate) warnings: Vec<Warning>,
}

/// The star that `name` means: by its name, a former name, an address, or a part of a name.
pub(crate) fn show(name: String, call: &Call<'_>) -> Result<Shown, Error> {
    let library = call.library()?;
    let entry = library.entry(&name)?;
    Ok(Shown { readme: library.readme(entry.star.id)?, entry, warnings: warnings(library, None)? })
}

pub(crate) struct Counted {
    pub(crate) stats: Stats,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn stats((): (), call: &Call<'_>) -> Result<Counted, Error> {
    let library = call.library()?;
    Ok(Counted { stats: library.stats()?, warnings: warnings(library, None)? })
}

pub(crate) struct Changed {
    pub(crate) since: Timestamp,
    pub(crate) history: History,
    pub(crate) warnings: Vec<Warning>,
}

/// What was starred and unstarred `since` a day, or within a period.
pub(crate) fn diff(since: String, call: &Call<'_>) -> Result<Changed, Error> {
    let expected = || format!("{} or {}", Day::SYNTAX, Period::SYNTAX);
    let since = parse_since(&since, call.context.now())
        .ok_or_else(|| Mistake::Invalid(Named::any("since"), since, expected()))?;
    let library = call.library()?;
    Ok(Changed { history: library.history(since)?, since, warnings: warnings(library, None)? })
}
