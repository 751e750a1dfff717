//! Ordering and grouping stars.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Entry, Marks};
use crate::stars::Star;

crate::keywords! {
    /// The orders of `stars list`.
    pub enum Order {
        /// The most starred first.
        Stars = "stars",
        /// The one that you starred last comes first.
        Starred = "starred",
        /// The one with the latest push first.
        Pushed = "pushed",
        /// By alphabet.
        Name = "name",
    }
}

crate::keywords! {
    /// The headings of an export.
    pub enum GroupBy {
        /// A star's main language.
        Language = "language",
        /// Each of its topics on GitHub.
        Topic = "topic",
        /// Each of the tags that you gave it.
        Tag = "tag",
        /// Each of your Lists that it is on.
        List = "list",
    }
}

impl Order {
    /// Puts the greatest or newest first, and then goes by name.
    fn key(self, star: &Star) -> impl Ord + use<> {
        let amount = match self {
            Self::Stars => Some(star.repo.stars.into()),
            Self::Starred => star.starred_at.map(|time| time.as_second()),
            Self::Pushed => star.repo.pushed_at.map(|time| time.as_second()),
            Self::Name => None,
        };
        (Reverse(amount), star.repo.full_name.as_str().to_ascii_lowercase(), star.id)
    }
}

/// An order, and the direction in which it is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    /// What is compared.
    pub order: Order,
    /// Whether the last comes first.
    pub reverse: bool,
}

impl Sort {
    /// Puts `entries` in this order.
    pub fn apply(self, entries: &mut [Entry]) {
        entries.sort_by_cached_key(|entry| self.order.key(&entry.star));
        if self.reverse {
            entries.reverse();
        }
    }
}

impl From<Order> for Sort {
    fn from(order: Order) -> Self {
        Self { order, reverse: false }
    }
}

/// A heading, and what stands under it.
pub type Group<'a, T> = (&'a str, Vec<&'a T>);

impl GroupBy {
    /// The entries under each heading, by alphabet, and then those that have none. An entry is under
    /// each of its topics, tags or Lists.
    pub fn group(self, entries: &[Entry]) -> Vec<Group<'_, Entry>> {
        under_headings(entries, |entry| self.headings(&entry.star, &entry.marks))
    }

    pub(crate) fn headings<'a>(self, star: &'a Star, marks: &'a Marks) -> &'a [String] {
        match self {
            Self::Language => star.repo.language.as_slice(),
            Self::Topic => &star.repo.topics,
            Self::Tag => &marks.tags,
            Self::List => &marks.lists,
        }
    }
}

pub(crate) fn under_headings<'a, T>(
    items: &'a [T],
    headings: impl Fn(&'a T) -> &'a [String],
) -> Vec<Group<'a, T>> {
    let mut named = BTreeMap::<_, Vec<&T>>::new();
    let mut other = Vec::new();
    for item in items {
        if headings(item).is_empty() {
            other.push(item);
        }
        for heading in headings(item) {
            named.entry((heading.to_lowercase(), heading.as_str())).or_default().push(item);
        }
    }
    let mut groups: Vec<_> = named.into_iter().map(|((_, heading), items)| (heading, items)).collect();
    if !other.is_empty() {
        groups.push(("Other", other));
    }
    groups
}
