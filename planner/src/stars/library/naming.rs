//! Which star a typed name means.

use std::collections::BTreeMap;

use super::address::Address;

/// A name that a repository has or had.
#[derive(Clone, Debug)]
pub struct KnownName {
    /// The repository's id.
    pub id: i64,
    /// As `owner/name`.
    pub full_name: String,
    /// Whether the name, and the star, are still in use.
    pub standing: Standing,
}

/// How a [`KnownName`] relates to the stars of today, the closest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// A star has it now.
    Current,
    /// A star had it before a rename.
    Former,
    /// Its repository is no longer starred.
    Unstarred,
}

/// How much of a name was typed, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Whole,
    WithoutOwner,
    Part,
}

/// The ids of the stars that `typed` names most closely: by address or in full, else without the owner,
/// else in part. At each step a present name goes before a former one.
///
/// The full name of an unstarred repository gives none, so that a note meant for it cannot land on
/// another star whose name only starts the same.
pub fn stars_named(typed: &str, known: &[KnownName]) -> Vec<i64> {
    let address = Address::parse(typed);
    let may_be_a_part = address.as_ref().is_none_or(|address| address.site.is_none());
    let typed = address.as_ref().map_or(typed.trim(), |address| address.name.as_str()).to_ascii_lowercase();

    let mut by_closeness = BTreeMap::<(Fit, Standing), Vec<i64>>::new();
    for KnownName { id, full_name, standing } in known {
        let full_name = full_name.to_ascii_lowercase();
        let fit = if full_name == typed {
            Fit::Whole
        } else if *standing == Standing::Unstarred || typed.is_empty() || !may_be_a_part {
            continue;
        } else if full_name.split_once('/').is_some_and(|(_, name)| name == typed) {
            Fit::WithoutOwner
        } else if full_name.contains(&typed) {
            Fit::Part
        } else {
            continue;
        };
        by_closeness.entry((fit, *standing)).or_default().push(*id);
    }
    match by_closeness.pop_first() {
        None | Some(((_, Standing::Unstarred), _)) => Vec::new(),
        Some((_, mut ids)) => {
            ids.sort_unstable();
            ids.dedup();
            ids
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closest_fit_wins() {
        let known = [
            (1, "acme/tool", Standing::Current),
            (2, "acme/toolkit", Standing::Current),
            (2, "old/saw", Standing::Former),
            (2, "older/saw", Standing::Former),
            (3, "bob/kit-bag", Standing::Current),
            (3, "acme/tool", Standing::Former),
            (4, "bob/kit", Standing::Unstarred),
        ]
        .map(|(id, name, standing)| KnownName { id, full_name: name.into(), standing });

        for (typed, ids) in [
            ("ACME/Tool", &[1][..]),
            (" tool ", &[1]),
            ("bag", &[3]),
            ("acme/toolk", &[2]),
            ("kit", &[2, 3]),
            ("old/saw", &[2]),
            ("saw", &[2]),
            ("git@github.com:old/saw.git", &[2]),
            ("https://github.com/acme/toolk", &[]),
            ("bob/kit", &[]),
            ("", &[]),
        ] {
            assert_eq!(stars_named(typed, &known), ids, "{typed}");
        }
    }
}
