//! Released items that the search has outgrown.

use std::collections::BTreeMap;

use super::{FindPlan, KeywordQuery, Page, Scored, Term, Warning};
use crate::stars::Star;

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
