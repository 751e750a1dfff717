//! A starred repository, and the digests that tell its versions apart.

use jiff::Timestamp;

use crate::github::Repo;
use crate::text::sha256;

#[derive(Clone, Debug, PartialEq)]
pub struct Star {
    /// The repository's id, which survives a rename.
    pub id: i64,
    pub repo: Repo,
    pub starred_at: Option<Timestamp>,
}

impl Star {
    /// A digest of the fields whose change may mean a new README. Counts and the order of topics are not
    /// among them.
    pub fn checksum(&self) -> String {
        let repo = &self.repo;
        let mut topics = repo.topics.clone();
        topics.sort();
        let canonical = (
            self.id,
            &repo.full_name,
            &repo.description,
            &repo.language,
            topics,
            repo.updated_at,
            repo.pushed_at,
        );
        digest(&canonical)
    }

    /// A digest of everything that is stored.
    pub fn fingerprint(&self) -> String {
        digest(&(&self.repo, self.starred_at))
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
    use serde_json::json;

    use super::*;

    fn star(topics: [&str; 2], stars: u32, pushed_at: &str) -> Star {
        let row =
            json!({"full_name": "a/b", "topics": topics, "stargazers_count": stars, "pushed_at": pushed_at});
        Star { id: 1, repo: Repo::from_json(&row), starred_at: None }
    }

    #[test]
    fn a_push_changes_the_checksum_but_counts_and_topic_order_do_not() {
        let before = star(["x", "y"], 1, "2026-01-01T00:00:00Z");
        let popular = star(["y", "x"], 2, "2026-01-01T00:00:00Z");
        assert_eq!(before.checksum(), popular.checksum());
        assert_ne!(before.fingerprint(), popular.fingerprint());
        assert_ne!(before.checksum(), star(["x", "y"], 1, "2026-01-02T00:00:00Z").checksum());
    }
}
