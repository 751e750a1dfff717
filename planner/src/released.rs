//! Released items that the crate has outgrown.

use std::collections::BTreeMap;

use crate::stars::Star;
use crate::stars::library::{GroupBy, KnownName, Marks, Standing, stars_named, under_headings};
use crate::stars::search::{FindPlan, KeywordQuery, Page, Scored, Term, Warning};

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

impl FindPlan {
    /// Why nothing can match, if so.
    #[deprecated(note = "a search returns its own warnings")]
    pub fn warning(&self) -> Option<String> {
        (self.query.wanted.is_empty() && !self.is_listing()).then(|| Warning::NoWords.to_string())
    }
}

impl Page {
    /// Why the filters can admit nothing, if so.
    #[deprecated(note = "a search returns its own warnings")]
    pub fn warning(&self) -> Option<String> {
        self.contradiction().map(|warning| warning.to_string())
    }

    /// This page of `ranked`, and whether more follow. Records are read only until it is full.
    #[deprecated(note = "a search cuts its own page")]
    pub fn of_hits<E>(
        &self,
        ranked: Vec<Scored>,
        mut read: impl FnMut(i64) -> Result<Star, E>,
    ) -> Result<(Vec<(Star, Scored)>, bool), E> {
        let high_enough = ranked.into_iter().take_while(|scored| scored.score >= self.min_score);
        let rows = high_enough.map(|scored| Ok((read(scored.repo)?, scored)));
        self.cut(rows.filter(|row| row.as_ref().map_or(true, |(star, _)| self.admits_star(star))))
    }
}

impl KeywordQuery {
    /// Keeps the hits that have every phrase and no exclusion. `having` finds the stars with a term.
    #[deprecated(note = "a search applies its own phrases and exclusions")]
    pub fn restrict<E>(
        &self,
        hits: &mut Vec<Scored>,
        mut having: impl FnMut(&Term) -> Result<BTreeMap<i64, f64>, E>,
    ) -> Result<(), E> {
        if self.wanted.is_empty() {
            hits.clear();
        }
        for (terms, wanted) in [(&self.required, true), (&self.excluded, false)] {
            for term in terms {
                let having = having(term)?;
                hits.retain(|hit| having.contains_key(&hit.repo) == wanted);
            }
        }
        Ok(())
    }
}
