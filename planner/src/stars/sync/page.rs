//! One page of the list of stars.

use serde::{Deserialize, Serialize};

use super::Ledger;
use crate::github::api::{self, FULL_PAGE};
use crate::github::{Failure, Reply};

/// What a page held when it was last read, so that a 304 can stand for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PageMark {
    etag: Option<String>,
    /// The link to the page after it.
    pub(super) next: Option<String>,
    /// The number of the last page, if this is not it.
    pub(super) last: Option<u32>,
    rows: usize,
    /// Of the rows that could be read, in their order.
    pub(super) ids: Vec<i64>,
    /// Of the library's rows for `ids`.
    digest: String,
    /// Whether a 304 stood for it this time. A cache may have given that, so it proves no absence.
    #[serde(skip)]
    pub(super) is_recalled: bool,
}

impl PageMark {
    /// Reads a page, and enters its stars in `ledger`.
    pub(super) fn read(reply: &Reply, ledger: &mut Ledger) -> Result<Self, Failure> {
        let rows = api::read_starred(reply)?;
        let count = rows.len();
        let mut ids = Vec::new();
        for star in rows.into_iter().flatten() {
            ids.push(star.id);
            ledger.enter(star);
        }
        Ok(Self {
            etag: reply.header("etag").map(str::to_owned),
            next: reply.link("next"),
            last: reply.last_page(),
            rows: count,
            digest: ledger.digest(&ids).unwrap_or_default(),
            ids,
            is_recalled: false,
        })
    }

    /// The page's `ETag`, while the library still holds the very rows that a 304 would stand for.
    pub(super) fn validator(&self, ledger: &Ledger) -> Option<&str> {
        let is_held = self.is_readable() && ledger.digest(&self.ids).as_ref() == Some(&self.digest);
        self.etag.as_deref().filter(|_| is_held)
    }

    /// The page, as a 304 stands for it.
    pub(super) fn recall(&self) -> Self {
        Self { is_recalled: true, ..self.clone() }
    }

    pub(super) fn is_readable(&self) -> bool {
        self.ids.len() == self.rows
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows >= FULL_PAGE
    }
}

#[cfg(test)]
impl PageMark {
    /// A page of these stars, without links.
    pub(super) fn of(ids: impl IntoIterator<Item = i64>) -> Self {
        let ids: Vec<i64> = ids.into_iter().collect();
        Self {
            etag: None,
            next: None,
            last: None,
            rows: ids.len(),
            ids,
            digest: String::new(),
            is_recalled: false,
        }
    }
}
