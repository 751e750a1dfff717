//! Whether a project is still looked after. It states facts and is no score, since finished software is
//! still good.

mod notice;
mod opening;

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

pub use notice::Notice;
pub(super) use notice::summary;
pub(super) use opening::opening_text;

use crate::github::{Repo, RepoName};
use crate::time::Day;

/// Two years.
const QUIET_AFTER: SignedDuration = SignedDuration::from_hours(24 * 730);

/// What is known about a project's upkeep.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Health {
    /// The first that fits.
    pub status: Status,
    /// The fact behind any status but [`Status::Active`]. For a deprecated project it is that project's own
    /// words.
    pub reason: Option<String>,
    /// The repository that the project sends its users to.
    pub successor: Option<RepoName>,
}

/// The states of upkeep, from the most final to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// Its owner has made it read-only.
    Archived,
    /// Its description or the opening of its README says so of the project itself.
    Deprecated,
    /// Nothing has been pushed for two years.
    Quiet,
    /// None of the others.
    Active,
}

impl Health {
    /// The health of `repo` at `now`, given what [`Notice::find`] made of its description and README.
    pub fn of(repo: &Repo, notice: Option<&Notice>, now: Timestamp) -> Self {
        let long_ago = repo.pushed_at.filter(|&pushed| now.duration_since(pushed) >= QUIET_AFTER);
        let (status, reason) = if repo.archived {
            (Status::Archived, Some("archived by its owner".to_owned()))
        } else if let Some(notice) = notice {
            (Status::Deprecated, Some(notice.text.clone()))
        } else if let Some(pushed) = long_ago {
            (Status::Quiet, Some(format!("no push since {}", Day::containing(pushed.as_second()))))
        } else {
            (Status::Active, None)
        };
        Self { status, reason, successor: notice.and_then(|notice| notice.successor.clone()) }
    }

    /// The same as [`Self::of`], for a caller that has the README or has not fetched it.
    pub fn read(repo: &Repo, readme: Option<&str>, now: Timestamp) -> Self {
        Self::of(repo, Notice::find(repo, readme).as_ref(), now)
    }
}

impl Status {
    /// Its spelling in every format.
    pub fn word(self) -> &'static str {
        match self {
            Self::Archived => "archived",
            Self::Deprecated => "deprecated",
            Self::Quiet => "quiet",
            Self::Active => "active",
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn health(archived: bool, description: &str, pushed_at: Option<&str>) -> Value {
        let row = json!({"full_name": "a/b", "archived": archived, "description": description, "pushed_at": pushed_at});
        json!(Health::read(&Repo::from_json(&row), None, "2026-03-31T12:00:00Z".parse().unwrap()))
    }

    #[test]
    fn the_status_is_the_first_that_fits() {
        let notice = "Deprecated: use c/d";
        let old = Some("2024-03-31T12:00:00Z");
        assert_eq!(
            health(true, notice, old),
            json!({"status": "archived", "reason": "archived by its owner", "successor": "c/d"})
        );
        assert_eq!(
            health(false, notice, old),
            json!({"status": "deprecated", "reason": notice, "successor": "c/d"})
        );
        assert_eq!(
            health(false, "A tool", old),
            json!({"status": "quiet", "reason": "no push since 2024-03-31", "successor": null})
        );
    }

    #[test]
    fn a_recent_push_or_none_on_record_is_active() {
        for pushed_at in [Some("2024-03-31T12:00:01Z"), Some("9999-01-01T00:00:00Z"), None] {
            assert_eq!(
                health(false, "A tool", pushed_at),
                json!({"status": "active", "reason": null, "successor": null})
            );
        }
    }
}
