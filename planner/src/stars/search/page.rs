//! Which stars of a list are wanted: the filters, and the cut.

use jiff::Timestamp;

use super::Warning;
use crate::filters::{DateOptions, FilterOptions, Filters, dates};
use crate::stars::Star;
use crate::stars::library::{Entry, LabelKind, Order, Sort};
use crate::{Mistake, Named, Range, UsageError};

/// Which rows of an ordered list are wanted. Filters and the floor apply before the cut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// How many rows that pass the filters are skipped.
    pub offset: usize,
    /// The most rows to give.
    pub limit: usize,
    pub(crate) min_score: f64,
    /// The moment that periods end at.
    pub(super) now: Timestamp,
    filters: Filters,
    tags: Vec<String>,
    lists: Vec<String>,
    starred: Range,
}

/// The filters that only a library can apply, as they were typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LibraryFilters {
    /// A star must have each of these tags.
    pub tags: Vec<String>,
    /// It must be on each of these Lists.
    pub lists: Vec<String>,
    /// When it was starred.
    pub starred: DateOptions,
}

impl Page {
    /// Checks the filters and the cut, and fixes relative dates against `now`.
    pub fn new(
        filters: FilterOptions,
        min_score: Option<f64>,
        offset: usize,
        limit: usize,
        now: Timestamp,
    ) -> Result<Self, UsageError> {
        let min_score = min_score.unwrap_or(0.0);
        if limit == 0 {
            return Err(Mistake::OutOfRange(Named::with("limit", limit), "at least 1".into()).into());
        }
        if !(0.0..f64::INFINITY).contains(&min_score) {
            return Err(Mistake::OutOfRange(Named::with("min-score", min_score), "0 or more".into()).into());
        }
        Ok(Self {
            offset,
            limit,
            min_score,
            now,
            filters: Filters::new(filters, now)?,
            tags: Vec::new(),
            lists: Vec::new(),
            starred: Range::default(),
        })
    }

    /// This page with the library's own filters too.
    #[doc(hidden)]
    pub fn narrowed(self, filters: LibraryFilters) -> Result<Self, UsageError> {
        let LibraryFilters { tags, lists, starred } = filters;
        for (option, names) in [("tag", &tags), ("list", &lists)] {
            if let Some(blank) = names.iter().find(|name| name.trim().is_empty()) {
                return Err(Mistake::Invalid(Named::any(option), blank.clone(), "a name".into()).into());
            }
        }
        Ok(Self { tags, lists, starred: dates("starred", starred, self.now)?, ..self })
    }

    /// Whether `entry` passes every filter.
    #[doc(hidden)]
    pub fn admits(&self, entry: &Entry) -> bool {
        self.admits_star(&entry.star)
            && self.tags.iter().all(|tag| entry.marks.has_tag(tag))
            && self.lists.iter().all(|list| entry.marks.is_on_list(list))
    }

    pub(crate) fn admits_star(&self, star: &Star) -> bool {
        self.filters.admits(&star.repo) && self.starred.admits(star.starred_at.map(Timestamp::as_second))
    }

    /// The tags and Lists that the filters name.
    #[doc(hidden)]
    pub fn labels(&self) -> impl Iterator<Item = (LabelKind, &str)> {
        let tags = self.tags.iter().map(|tag| (LabelKind::Tag, tag.as_str()));
        tags.chain(self.lists.iter().map(|list| (LabelKind::List, list.as_str())))
    }

    /// Whether any filter is set.
    #[doc(hidden)]
    pub fn is_filtered(&self) -> bool {
        self.filters != Filters::default()
            || !self.tags.is_empty()
            || !self.lists.is_empty()
            || self.starred.is_bounded()
    }

    /// This page of `entries`, and how many pass the filters in all.
    #[doc(hidden)]
    pub fn of_entries(&self, mut entries: Vec<Entry>, sort: Sort) -> (Vec<Entry>, usize) {
        entries.retain(|entry| self.admits(entry));
        sort.apply(&mut entries);
        let total = entries.len();
        (entries.into_iter().skip(self.offset).take(self.limit).collect(), total)
    }

    /// This page of `stars`, and how many pass the filters in all.
    pub fn of_stars(&self, stars: Vec<Star>, order: Order) -> (Vec<Star>, usize) {
        let (entries, total) = self.of_entries(stars.into_iter().map(Entry::from).collect(), order.into());
        (entries.into_iter().map(|entry| entry.star).collect(), total)
    }

    /// This page of `rows`, which have passed the filters, and whether more follow. Rows are taken only
    /// until that is known.
    pub(crate) fn cut<T, E>(&self, rows: impl Iterator<Item = Result<T, E>>) -> Result<(Vec<T>, bool), E> {
        let mut kept = Vec::new();
        for (position, row) in rows.enumerate() {
            let row = row?;
            if kept.len() == self.limit {
                return Ok((kept, true));
            }
            if position >= self.offset {
                kept.push(row);
            }
        }
        Ok((kept, false))
    }

    /// Why the filters can admit nothing, if so.
    #[doc(hidden)]
    pub fn contradiction(&self) -> Option<Warning> {
        if self.filters.has_several_languages() {
            Some(Warning::SeveralLanguages)
        } else if self.filters.has_clashing_licenses() {
            Some(Warning::SeveralLicenses)
        } else {
            None
        }
    }
}
