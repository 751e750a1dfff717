//! The stars that a query names.

use std::collections::BTreeMap;

use super::{Index, KeywordQuery};
use crate::github::RepoName;
use crate::stars::library::Entry;
use crate::text::words::words;

/// How a query names a star, the loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Naming {
    /// It is the start of a name.
    Start,
    /// It is a name or an address that the star had before.
    Former,
    /// It is the name, but for punctuation or spaces.
    Respelled,
    /// It is the name.
    Name,
    /// It is `owner/name`, or an address.
    Address,
}

/// What the spellings of a name have in common: `Tree-sitter` and `tree sitter` give `treesitter`.
pub(super) fn name_key(name: &str) -> String {
    words(name).collect()
}

/// The stars that the whole of `query` names, or, with `starts`, whose name it begins.
pub(super) fn named<I: Index>(
    query: &KeywordQuery,
    starts: bool,
    index: &I,
) -> Result<BTreeMap<i64, Naming>, I::Error> {
    let address = query.address.as_ref().map(|address| &address.name);
    let key = name_key(address.map_or(&query.meaning, RepoName::without_owner));
    let mut named = BTreeMap::new();
    if key.is_empty() && address.is_none() {
        return Ok(named);
    }
    for (found, star) in index.names_starting(&key)? {
        if found == key {
            let entry = index.entry(star)?;
            let naming = match address {
                Some(address) => by_address(&entry, address),
                None => Some(by_name(&entry, &query.meaning)),
            };
            named.extend(naming.map(|naming| (star, naming)));
        } else if starts && address.is_none() {
            named.entry(star).or_insert(Naming::Start);
        }
    }
    Ok(named)
}

fn by_address(entry: &Entry, address: &RepoName) -> Option<Naming> {
    let is_address = |name: &RepoName| name.as_str().eq_ignore_ascii_case(address.as_str());
    if is_address(&entry.star.repo.full_name) {
        Some(Naming::Address)
    } else {
        entry.former_names.iter().any(is_address).then_some(Naming::Former)
    }
}

/// How `typed` names a star that has or had a name with the same key.
fn by_name(entry: &Entry, typed: &str) -> Naming {
    let name = entry.star.repo.name();
    if name.eq_ignore_ascii_case(typed) {
        Naming::Name
    } else if name_key(name) == name_key(typed) {
        Naming::Respelled
    } else {
        Naming::Former
    }
}
