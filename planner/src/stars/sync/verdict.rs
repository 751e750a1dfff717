//! What a finished walk proves about the stars that it did not show.
//!
//! Absence is weak evidence. A reply can be cut short, and pages are numbered, so a star slips from one to
//! another when the list changes during the walk.

use std::ops::Range;

use jiff::Timestamp;

use super::walk::{Count, Walk};
use super::{Doubt, Ledger, PageMark};
use crate::github::api::FULL_PAGE;

/// A list that is still changing after this many walks is left for the next sync.
const MOST_WALKS: usize = 3;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The walk showed every star, so these are gone.
    Whole { gone: Vec<i64> },
    /// Only another walk can tell.
    WalkAgain,
    /// The walk may have missed some. Of the absent stars, `gone` are proven so all the same, and `kept` are not.
    Partial { doubt: Doubt, gone: Vec<i64>, kept: usize },
}

/// A finished walk, with all that bears on it.
pub(super) struct Evidence<'a> {
    pub(super) walk: &'a Walk,
    pub(super) earlier: &'a [Walk],
    pub(super) ledger: &'a Ledger,
    pub(super) may_remove: bool,
}

impl Evidence<'_> {
    pub(super) fn verdict(&self) -> Verdict {
        let has_recalled = self.walk.pages.iter().any(|page| page.is_recalled);
        if has_recalled && !self.adds_up() {
            return Verdict::WalkAgain;
        }
        let absent: Vec<i64> = self.ledger.ids().filter(|id| !self.walk.seen.contains(id)).collect();
        match self.fatal_doubt(&absent) {
            // The list may only have shrunk, or one reply have been bad.
            Some(Doubt::CutShort) if self.earlier.is_empty() => return Verdict::WalkAgain,
            Some(doubt) => return Verdict::Partial { doubt, gone: Vec::new(), kept: absent.len() },
            None => {}
        }
        let spans = self.spans();
        let is_one_reply = self.walk.pages.len() == 1 && !has_recalled;
        let is_steady = self.adds_up() && (is_one_reply || self.is_repeat());
        let is_in_a_span =
            |id| self.ledger.starred_at(id).is_some_and(|time| spans.iter().any(|span| within(span, time)));
        let (gone, unproven): (Vec<i64>, Vec<i64>) =
            absent.into_iter().partition(|&id| is_steady || is_in_a_span(id));
        let kept = unproven.len();
        if kept > 0 && !self.is_repeat() && self.earlier.len() + 1 < MOST_WALKS {
            return Verdict::WalkAgain;
        }
        let listed = self.walk.seen.len();
        match self.walk.count {
            Count::Known(counted) if counted > listed || counted < listed && kept > 0 => {
                Verdict::Partial { doubt: Doubt::Miscounted { counted, listed }, gone, kept }
            }
            _ if kept > 0 => Verdict::Partial { doubt: Doubt::Unsteady, gone, kept },
            _ => Verdict::Whole { gone },
        }
    }

    /// Why the walk proves nothing about any of the `absent` stars.
    fn fatal_doubt(&self, absent: &[i64]) -> Option<Doubt> {
        let Walk { pages, seen, count, is_withheld, .. } = self.walk;
        // Without a count, only a short page that links to no other shows that the list has ended.
        let has_clear_end = pages.last().is_none_or(|last| !last.is_full() && last.next.is_none());
        match *count {
            _ if *is_withheld => Some(Doubt::Withheld),
            _ if !pages.iter().all(PageMark::is_readable) => Some(Doubt::Unreadable),
            Count::Known(count) if seen.len() < count && pages.len() < count.div_ceil(FULL_PAGE) => {
                Some(Doubt::CutShort)
            }
            _ if seen.is_empty() => Some(Doubt::Empty),
            Count::Unknown if !has_clear_end || !absent.is_empty() => Some(Doubt::Uncounted),
            _ if !self.may_remove && !absent.is_empty() => Some(Doubt::Quick),
            _ => None,
        }
    }

    /// Whether the walk showed just as many stars as GitHub counts.
    fn adds_up(&self) -> bool {
        self.walk.count == Count::Known(self.walk.seen.len())
    }

    /// Whether the walk before this one showed the same.
    fn is_repeat(&self) -> bool {
        self.earlier.last().is_some_and(|earlier| earlier.agrees_with(self.walk))
    }

    /// The stretches of starring time that one reply covered whole, so that no star can have slipped out.
    fn spans(&self) -> Vec<Range<Timestamp>> {
        let mut spans = Vec::new();
        for (position, page) in self.walk.pages.iter().enumerate() {
            let times: Vec<Timestamp> =
                page.ids.iter().filter_map(|&id| self.ledger.starred_at(id)).collect();
            let (Some(&newest), Some(&oldest)) = (times.first(), times.last()) else { continue };
            // A short page may lack any of its rows, unless the count says otherwise.
            let is_whole = page.is_full() || self.adds_up();
            if page.is_recalled || !is_whole || !times.is_sorted_by(|a, b| a >= b) {
                continue;
            }
            let is_top = position == 0 && self.adds_up();
            let is_bottom = position + 1 == self.walk.pages.len() && !page.is_full();
            spans.push(Range {
                start: if is_bottom { Timestamp::MIN } else { oldest },
                end: if is_top { Timestamp::MAX } else { newest },
            });
        }
        spans
    }
}

/// Neither end counts, since stars of the same second may lie on both sides of a page's edge.
fn within(span: &Range<Timestamp>, time: Timestamp) -> bool {
    span.start < time && time < span.end
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stars::Known;

    /// The ids of `range` but for those of `without`.
    fn page(range: Range<i64>, without: &[i64]) -> PageMark {
        PageMark::of(range.filter(|id| !without.contains(id)))
    }

    fn walk(pages: impl IntoIterator<Item = PageMark>, count: Option<usize>) -> Walk {
        let mut walk = Walk::default();
        walk.count = count.map_or(Count::Unknown, Count::Known);
        for page in pages {
            walk.extend(page);
        }
        walk
    }

    /// The verdict on the last of `walks`, for a library of the stars 0 to 149. Star `n` was starred `n`
    /// seconds before the first, but 119 and 120 share a second.
    fn verdict(walks: &[Walk]) -> Verdict {
        let known = |id: i64| Known {
            checksum: String::new(),
            fingerprint: String::new(),
            starred_at: Timestamp::from_second(if id == 120 { -119 } else { -id }).ok(),
        };
        let ledger = Ledger::new((0..150).map(|id| (id, known(id))).collect(), [].into(), false);
        let (walk, earlier) = walks.split_last().unwrap();
        Evidence { walk, earlier, ledger: &ledger, may_remove: true }.verdict()
    }

    fn partial(doubt: Doubt, kept: usize) -> Verdict {
        Verdict::Partial { doubt, gone: Vec::new(), kept }
    }

    #[test]
    fn a_star_that_is_absent_from_within_a_page_or_from_either_end_is_gone_at_once() {
        let gone = [0, 50, 130, 149];
        let walk = walk([page(0..102, &gone), page(102..150, &gone)], Some(146));
        assert_eq!(verdict(&[walk]), Verdict::Whole { gone: gone.into() });
    }

    #[test]
    fn a_star_that_is_absent_from_between_two_pages_takes_two_walks_that_agree() {
        let without = |id| walk([page(0..100, &[]), page(100..150, &[id])], Some(149));
        assert_eq!(verdict(&[without(100)]), Verdict::WalkAgain);
        assert_eq!(verdict(&[without(100), without(100)]), Verdict::Whole { gone: vec![100] });
        assert_eq!(verdict(&[without(101), without(100)]), Verdict::WalkAgain);
        assert_eq!(verdict(&[without(102), without(101), without(100)]), partial(Doubt::Unsteady, 1));
    }

    #[test]
    fn a_star_of_the_same_second_as_a_pages_edge_may_have_slipped() {
        let walk = walk([page(0..120, &[]), page(121..150, &[])], Some(149));
        assert_eq!(verdict(&[walk]), Verdict::WalkAgain);
    }

    #[test]
    fn a_single_page_that_adds_up_needs_no_second_walk() {
        assert_eq!(
            verdict(&[walk([page(0..100, &[])], Some(100))]),
            Verdict::Whole { gone: (100..150).collect() }
        );
    }

    #[test]
    fn a_304_proves_no_absence() {
        assert_eq!(verdict(&[walk([page(1..100, &[]).recall()], Some(99))]), Verdict::WalkAgain);
        assert_eq!(verdict(&[walk([page(0..150, &[]).recall()], Some(151))]), Verdict::WalkAgain);
        let mixed = walk([page(0..100, &[]).recall(), page(100..150, &[130])], Some(149));
        assert_eq!(verdict(&[mixed]), Verdict::Whole { gone: vec![130] });
    }

    #[test]
    fn a_listing_that_lacks_a_page_removes_nothing() {
        let short = || walk([page(0..101, &[7])], Some(149));
        assert_eq!(verdict(&[short()]), Verdict::WalkAgain);
        assert_eq!(verdict(&[short(), short()]), partial(Doubt::CutShort, 50));
    }

    #[test]
    fn a_page_that_lacks_rows_costs_none_of_them() {
        let holed = || walk([page(0..101, &[7]), page(101..150, &[110, 149])], Some(149));
        assert_eq!(verdict(&[holed()]), Verdict::WalkAgain);
        let doubt = Doubt::Miscounted { counted: 149, listed: 147 };
        assert_eq!(verdict(&[holed(), holed()]), Verdict::Partial { doubt, gone: vec![7], kept: 2 });
    }

    #[test]
    fn a_count_that_is_too_low_vouches_for_nothing() {
        let second_page_alone = || walk([page(50..150, &[])], Some(1));
        let doubt = Doubt::Miscounted { counted: 1, listed: 100 };
        assert_eq!(verdict(&[second_page_alone(), second_page_alone()]), partial(doubt, 50));
    }

    #[test]
    fn without_a_count_a_listing_is_whole_only_if_it_ends_clearly_and_lacks_nothing() {
        let whole = Verdict::Whole { gone: Vec::new() };
        assert_eq!(verdict(&[walk([page(0..100, &[]), page(100..150, &[])], None)]), whole);
        assert_eq!(
            verdict(&[walk([page(0..101, &[7]), page(101..150, &[])], None)]),
            partial(Doubt::Uncounted, 1)
        );
        assert_eq!(verdict(&[walk([page(0..150, &[])], None)]), partial(Doubt::Uncounted, 0));
    }

    #[test]
    fn an_empty_or_withheld_listing_removes_nothing() {
        assert_eq!(verdict(&[walk([], Some(0))]), partial(Doubt::Empty, 150));
        let mut withheld = walk([page(0..50, &[])], Some(50));
        withheld.is_withheld = true;
        assert_eq!(verdict(&[withheld]), partial(Doubt::Withheld, 100));
    }
}
