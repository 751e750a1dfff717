//! Released functions that know a star without its note, tags and former names.

use super::browse::under_headings;
use super::{GroupBy, KnownName, Marks, Standing, stars_named};
use crate::stars::Star;

/// The stars under each heading, by alphabet, then those without one. A star is under each of its topics.
#[deprecated(note = "a bare `Star` has no tags or Lists; use `GroupBy::group`")]
pub fn group(stars: &[Star], by: GroupBy) -> Vec<(&str, Vec<&Star>)> {
    static UNMARKED: Marks = Marks { note: None, tags: Vec::new(), lists: Vec::new() };
    under_headings(stars, |star| by.headings(star, &UNMARKED))
}

/// The stars that `typed` names most closely: in full, else without the owner, else in part.
#[deprecated(note = "a bare `Star` has no former names; use `Reader::entry`")]
pub fn matching_names<'a>(stars: &'a [Star], typed: &str) -> Vec<&'a Star> {
    let name = |(id, star): (i64, &Star)| KnownName {
        id,
        full_name: star.repo.full_name.to_string(),
        standing: Standing::Current,
    };
    let known: Vec<_> = (0..).zip(stars).map(name).collect();
    stars_named(typed, &known).into_iter().map(|position| &stars[position as usize]).collect()
}
