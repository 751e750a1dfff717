//! A starred repository, and the digests that tell its versions apart.

use jiff::Timestamp;

use super::Known;
use crate::github::Repo;
use crate::text::sha256;

/// A repository that the account has starred.
#[derive(Clone, Debug, PartialEq)]
pub struct Star {
    /// The repository's id, which survives a rename.
    pub id: i64,
    /// Its record, as of the last sync.
    pub repo: Repo,
    /// When it was starred, unless the host does not say.
    pub starred_at: Option<Timestamp>,
}

impl Star {
    /// A digest of what its owner did to the repository, which is what a user would call a change. What
    /// strangers do is left out: the counts, and `updated_at`, which any star moves.
    pub fn checksum(&self) -> String {
        let repo = &self.repo;
        let mut topics = repo.topics.clone();
        topics.sort();
        let license = repo.license.as_ref().map(|license| &license.key);
        digest(&(
            self.id,
            &repo.full_name,
            &repo.description,
            &repo.language,
            topics,
            license,
            repo.archived,
            repo.pushed_at,
        ))
    }

    /// A digest of everything that is stored.
    pub fn fingerprint(&self) -> String {
        digest(&(&self.repo, self.starred_at))
    }

    pub(super) fn known(&self) -> Known {
        Known { checksum: self.checksum(), fingerprint: self.fingerprint(), starred_at: self.starred_at }
    }
}

/// The first 128 bits of the SHA-256 of `value` as JSON, in which no field can pass for another.
pub(super) fn digest(value: &impl serde::Serialize) -> String {
    let mut digest = sha256(&serde_json::to_vec(value).unwrap_or_default());
    digest.truncate(32);
    digest
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn with(field: &str, value: Value) -> Star {
        let mut row = json!({"full_name": "a/b", "topics": ["x", "y"]});
        row[field] = value;
        Star { id: 1, repo: Repo::from_json(&row), starred_at: None }
    }

    #[test]
    fn only_what_the_owner_did_is_a_change() {
        let before = with("id", json!(null));
        let time = json!("2026-01-01T00:00:00Z");
        for (field, value, is_change) in [
            ("stargazers_count", json!(2), false),
            ("forks_count", json!(2), false),
            ("updated_at", time.clone(), false),
            ("topics", json!(["y", "x"]), false),
            ("topics", json!(["x"]), true),
            ("pushed_at", time, true),
            ("full_name", json!("a/c"), true),
            ("description", json!("New"), true),
            ("license", json!({"key": "busl-1.1"}), true),
            ("archived", json!(true), true),
        ] {
            let after = with(field, value);
            assert_eq!(before.checksum() != after.checksum(), is_change, "{field}");
            assert_ne!(before.fingerprint(), after.fingerprint(), "{field}");
        }
    }
}
