//! One pass through the pages of an account's stars, and what it needs next.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::PageMark;
use crate::github::api::FULL_PAGE;
use crate::github::page_number;

/// A million stars. A list that goes on beyond this is a server that never stops.
pub(super) const MOST_PAGES: usize = 10_000;

/// The pages read so far, from the first and without a gap.
#[derive(Debug, Default)]
pub(super) struct Walk {
    pub(super) pages: Vec<PageMark>,
    /// The stars on them, each once.
    pub(super) seen: BTreeSet<i64>,
    pub(super) count: Count,
    /// Whether GitHub said that it left out the stars of some organisations.
    pub(super) is_withheld: bool,
    /// Whether a page came that brought nothing new, so that asking for more is of no use.
    is_exhausted: bool,
}

/// GitHub's own count of the stars. It is asked for when the pages seem to have ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Count {
    #[default]
    Unasked,
    Unknown,
    Known(usize),
}

/// What a [`Walk`] must ask for next.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Need {
    /// The pages with these numbers, from one.
    Pages(RangeInclusive<usize>),
    Count,
    Nothing,
}

impl Walk {
    /// Takes the page after the last one.
    pub(super) fn extend(&mut self, page: PageMark) {
        self.is_exhausted |=
            page.ids.iter().all(|id| self.seen.contains(id)) || self.pages.len() >= MOST_PAGES;
        if !self.is_exhausted {
            self.seen.extend(&page.ids);
            self.pages.push(page);
        }
    }

    /// What comes next, in no more than `width` requests.
    pub(super) fn need(&self, width: usize) -> Need {
        if !self.is_exhausted && self.has_more() {
            let first = self.pages.len() + 1;
            return Need::Pages(first..=self.length().unwrap_or(first).clamp(first, first + width - 1));
        }
        if self.count == Count::Unasked { Need::Count } else { Need::Nothing }
    }

    fn has_more(&self) -> bool {
        let Some(last) = self.pages.last() else { return true };
        // A proxy can drop a `Link` header, so its absence alone does not end the list.
        last.next.is_some()
            || match self.count {
                Count::Unasked => false,
                Count::Unknown => last.is_full(),
                Count::Known(count) if count == self.seen.len() => false,
                Count::Known(count) => last.is_full() || self.pages.len() < count.div_ceil(FULL_PAGE),
            }
    }

    /// How many pages there are, as far as anything has said.
    pub(super) fn length(&self) -> Option<usize> {
        match self.count {
            Count::Known(count) => Some(count.div_ceil(FULL_PAGE)),
            Count::Unasked | Count::Unknown => {
                self.pages.iter().rev().find_map(|page| page.last).map(|last| last as usize)
            }
        }
    }

    /// Where GitHub's own links put the page with this number, since they may switch to another path.
    pub(super) fn link_to(&self, number: usize) -> Option<String> {
        let next = self.pages.last()?.next.as_deref()?;
        if number == self.pages.len() + 1 {
            return Some(next.to_owned());
        }
        let (path, query) = next.split_once('?')?;
        let linked = format!("page={}", page_number(next)?);
        let wanted = format!("page={number}");
        let parameters: Vec<&str> =
            query.split('&').map(|pair| if pair == linked { &wanted } else { pair }).collect();
        Some(format!("{path}?{}", parameters.join("&")))
    }

    /// Whether both walks showed the same stars in the same places.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        self.pages.iter().map(|page| &page.ids).eq(other.pages.iter().map(|page| &page.ids))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn walk(page: PageMark, count: Count) -> Walk {
        let mut walk = Walk { count, ..Walk::default() };
        walk.extend(page);
        walk
    }

    fn linked(last: Option<u32>) -> PageMark {
        let mut page = PageMark::of(0..100);
        page.next = Some("/user/7/starred?per_page=2&page=2".into());
        page.last = last;
        page
    }

    #[test]
    fn pages_go_out_together_as_far_as_the_last() {
        assert_eq!(Walk::default().need(4), Need::Pages(1..=1));
        for (last, width, expected) in
            [(Some(30), 4, 2..=5), (Some(3), 4, 2..=3), (Some(30), 1, 2..=2), (None, 4, 2..=2)]
        {
            assert_eq!(walk(linked(last), Count::Unasked).need(width), Need::Pages(expected));
        }
        assert_eq!(
            walk(linked(Some(30)), Count::Unasked).link_to(5).unwrap(),
            "/user/7/starred?per_page=2&page=5"
        );
    }

    #[test]
    fn without_a_link_the_count_says_whether_there_is_more() {
        for (rows, count, expected) in [
            (100, Count::Unasked, Need::Count),
            (100, Count::Known(100), Need::Nothing),
            (100, Count::Known(300), Need::Pages(2..=3)),
            (100, Count::Known(1), Need::Pages(2..=2)),
            (100, Count::Unknown, Need::Pages(2..=2)),
            (50, Count::Known(300), Need::Pages(2..=3)),
            (50, Count::Known(51), Need::Nothing),
            (50, Count::Unknown, Need::Nothing),
        ] {
            assert_eq!(walk(PageMark::of(0..rows), count).need(4), expected, "{rows} rows, {count:?}");
        }
    }

    #[test]
    fn a_page_that_is_empty_or_comes_again_ends_the_walk() {
        for page in [PageMark::of([]), linked(Some(9))] {
            let mut walk = walk(linked(Some(9)), Count::Known(900));
            walk.extend(page);
            walk.extend(PageMark::of(200..300));
            assert_eq!((walk.need(4), walk.pages.len()), (Need::Nothing, 1));
        }
    }
}
