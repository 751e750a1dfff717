//! Carries out a search: the planner decides, and this reads the library and runs the model.

use std::thread;

use planner::stars::library::Entry;
use planner::stars::search::{Results, Search, similar};
use planner::stars::{FindPlan, Page, Star};
use rusqlite::Connection;

use super::snapshot::Snapshot;
use crate::model::finish;
use crate::stars::library::error::{Error, Result};
use crate::stars::library::rows;
use crate::stars::{ModelError, Reader};

impl Reader {
    /// One page of the stars that answer `plan`. A search by keyword never waits for the model.
    #[doc(hidden)]
    pub fn find(&self, plan: &FindPlan, page: &Page) -> Result<Results, Error> {
        self.location.read(|db| {
            let snapshot = Snapshot::new(db)?;
            let mut search = Search::new(plan, page, snapshot.condition()?)
                .ok_or_else(|| ModelError::NoVectors("the library".into()))?;
            let Some(text) = search.text_to_embed() else {
                search.match_words(&snapshot)?;
                return search.finish(&snapshot);
            };

            // Loading the model takes longest, so the library is read meanwhile.
            let embedded = thread::scope(|scope| -> Result<_> {
                let embedding = scope.spawn(|| self.warm.model()?.embed(text));
                search.match_words(&snapshot)?;
                self.warm.preload(db)?;
                Ok(finish(embedding))
            })?;
            match embedded {
                Ok(vector) => search.match_meaning(self.warm.vectors(db, |vectors| vectors.scan(&vector))?),
                Err(failure) => search.fall_back(failure)?,
            }
            search.finish(&snapshot)
        })
    }

    /// The star that `name` means, and those nearest to it in meaning. This needs its vectors but not
    /// the model.
    #[doc(hidden)]
    pub fn find_similar(&self, name: &str, page: &Page) -> Result<(Entry, Results), Error> {
        self.location.read(|db| {
            let entry = rows::resolve(db, name)?;
            let results = self.nearest(db, &entry.star, page)?;
            Ok((entry, results))
        })
    }

    fn nearest(&self, db: &Connection, star: &Star, page: &Page) -> Result<Results> {
        let cosines = self.warm.vectors(db, |vectors| Some(vectors.scan(&vectors.centre(star.id)?)))?;
        let cosines = cosines.ok_or_else(|| ModelError::NoVectors(star.repo.full_name.to_string()))?;
        let snapshot = Snapshot::new(db)?;
        similar(star.id, &cosines, page, snapshot.condition()?, &snapshot)
    }

    /// Loads the vectors and the model ahead of the first search by meaning, and says whether there can
    /// be one.
    #[doc(hidden)]
    pub fn warm_up(&self) -> Result<bool, Error> {
        self.location.read(|db| {
            if !rows::has_vectors(db)? {
                return Ok(false);
            }
            self.warm.preload(db)?;
            Ok(self.warm.model().is_ok())
        })
    }
}
