//! Ordering, grouping and naming stars.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::stars::Star;

crate::keywords! {
    /// The orders of `stars list`.
    pub enum Order { Stars = "stars", Starred = "starred", Pushed = "pushed", Name = "name" }
}

crate::keywords! {
    /// The headings of an export.
    pub enum GroupBy { Language = "language", Topic = "topic" }
}

impl Order {
    /// Sorts the greatest or newest first, and then by name.
    pub(crate) fn sort(self, stars: &mut [Star]) {
        stars.sort_by_cached_key(|star| {
            let first = match self {
                Self::Stars => Some(star.repo.stars.into()),
                Self::Starred => star.starred_at.map(|time| time.as_second()),
                Self::Pushed => star.repo.pushed_at.map(|time| time.as_second()),
                Self::Name => None,
            };
            (Reverse(first), star.repo.full_name.as_str().to_ascii_lowercase(), star.id)
        });
    }
}

/// The stars under each heading, by alphabet, then those without one. A star is under each of its topics.
pub fn group(stars: &[Star], by: GroupBy) -> Vec<(&str, Vec<&Star>)> {
    let (mut groups, mut other) = (BTreeMap::<_, Vec<&Star>>::new(), Vec::new());
    for star in stars {
        let headings = match by {
            GroupBy::Language => star.repo.language.as_slice(),
            GroupBy::Topic => &star.repo.topics,
        };
        other.extend(headings.is_empty().then_some(star));
        for heading in headings {
            groups.entry((heading.to_lowercase(), heading.as_str())).or_default().push(star);
        }
    }
    let named = groups.into_iter().map(|((_, heading), stars)| (heading, stars));
    named.chain((!other.is_empty()).then_some(("Other", other))).collect()
}

/// The stars that `typed` names most closely: in full, else without the owner, else in part.
pub fn matching_names<'a>(stars: &'a [Star], typed: &str) -> Vec<&'a Star> {
    let typed = typed.trim().to_ascii_lowercase();
    let closeness = |star: &Star| {
        let full_name = star.repo.full_name.as_str().to_ascii_lowercase();
        [full_name == typed, star.repo.name().eq_ignore_ascii_case(&typed), full_name.contains(&typed)]
            .iter()
            .position(|&holds| holds)
    };
    let closest = stars.iter().filter_map(closeness).min();
    stars.iter().filter(|star| closest.is_some() && closeness(star) == closest).collect()
}
