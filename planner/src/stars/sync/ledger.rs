//! What the library holds, and how each listed star changes that.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;

use super::star::digest;
use super::{PageMark, Star, Warning};
use crate::github::Failure;

/// What the library holds about a current star.
#[derive(Clone, Debug)]
pub struct Known {
    /// See [`Star::checksum`].
    pub checksum: String,
    /// See [`Star::fingerprint`].
    pub fingerprint: String,
    /// Its place in the list, which is newest first.
    pub starred_at: Option<Timestamp>,
}

/// Writes that belong in one transaction.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// Stars that are new, or that differ in anything from their rows.
    pub saved: Vec<Star>,
    /// By position, from zero.
    pub pages: Vec<(usize, PageMark)>,
    /// The ids of repositories that are no longer starred.
    pub removed: Vec<i64>,
    /// The ids of repositories that are starred but not public, and so must not be shown.
    pub hidden: Vec<i64>,
}

/// The summary of a listing.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Listed {
    /// How many stars are new to the library.
    pub added: usize,
    /// How many differ in their [`Star::checksum`].
    pub changed: usize,
    /// How many were unstarred.
    pub removed: usize,
    /// How many are still starred, but no longer public.
    pub hidden: usize,
    /// Whether the library now accounts for all that GitHub will tell.
    pub is_complete: bool,
    /// What could not be made sure of.
    pub warnings: Vec<String>,
    /// The same, as data.
    #[doc(hidden)]
    pub concerns: Vec<Warning>,
    /// Why the walk did not reach the end. Nothing is removed then.
    pub stopped: Option<Failure>,
}

/// The library's stars, as they will be once the pending [`Changes`] are written.
#[derive(Debug)]
pub struct Ledger {
    known: BTreeMap<i64, Known>,
    hidden: BTreeSet<i64>,
    include_internal: bool,
    internal_left_out: BTreeSet<i64>,
    pub(super) changes: Changes,
    listed: Listed,
}

impl Ledger {
    /// Starts from the library's current stars, and the ids of those that it hides.
    pub fn new(known: BTreeMap<i64, Known>, hidden: BTreeSet<i64>, include_internal: bool) -> Self {
        Self {
            known,
            hidden,
            include_internal,
            internal_left_out: BTreeSet::new(),
            changes: Changes::default(),
            listed: Listed::default(),
        }
    }

    /// How many stars are accounted for, hidden ones included.
    pub(super) fn count(&self) -> usize {
        self.known.len() + self.hidden.len()
    }

    /// The ids of those stars.
    pub(super) fn ids(&self) -> impl Iterator<Item = i64> {
        self.known.keys().chain(&self.hidden).copied()
    }

    pub(super) fn starred_at(&self, id: i64) -> Option<Timestamp> {
        self.known.get(&id)?.starred_at
    }

    /// Whether `star` is accounted for, and has not been starred anew since.
    pub(super) fn has(&self, star: &Star) -> bool {
        let is_same = |known: &Known| known.starred_at == star.starred_at;
        self.hidden.contains(&star.id) || self.known.get(&star.id).is_some_and(is_same)
    }

    /// A digest of the rows with these ids, unless one of them is not held.
    pub(super) fn digest(&self, ids: &[i64]) -> Option<String> {
        let fingerprints: Option<Vec<_>> =
            ids.iter().map(|id| Some(&self.known.get(id)?.fingerprint)).collect();
        Some(digest(&fingerprints?))
    }

    /// Takes a star as GitHub has just listed it.
    pub(super) fn enter(&mut self, star: Star) {
        if !star.repo.is_visible(self.include_internal) {
            return self.hide(&star);
        }
        if self.hidden.remove(&star.id) {
            self.changes.hidden.retain(|&id| id != star.id);
        }
        let now = star.known();
        match self.known.insert(star.id, now.clone()) {
            Some(before) if before.fingerprint == now.fingerprint => return,
            Some(before) => self.listed.changed += usize::from(before.checksum != now.checksum),
            None => self.listed.added += 1,
        }
        self.changes.saved.push(star);
    }

    fn hide(&mut self, star: &Star) {
        if star.repo.is_internal() {
            self.internal_left_out.insert(star.id);
        }
        if self.known.remove(&star.id).is_some() {
            self.listed.hidden += 1;
        }
        if self.hidden.insert(star.id) {
            self.changes.hidden.push(star.id);
        }
    }

    /// Takes a star that is proven to be gone.
    pub(super) fn remove(&mut self, id: i64) {
        self.hidden.remove(&id);
        if self.known.remove(&id).is_some() {
            self.listed.removed += 1;
        }
        self.changes.removed.push(id);
    }

    pub(super) fn warn(&mut self, warning: Warning) {
        self.listed.warnings.push(warning.to_string());
        self.listed.concerns.push(warning);
    }

    /// Ends the listing, with whether it is complete, or else why it stopped.
    pub(super) fn close(&mut self, is_complete: Result<bool, Failure>) -> Listed {
        if !self.internal_left_out.is_empty() {
            self.warn(Warning::InternalLeftOut(self.internal_left_out.len()));
        }
        Listed {
            is_complete: is_complete == Ok(true),
            stopped: is_complete.err(),
            ..std::mem::take(&mut self.listed)
        }
    }
}
