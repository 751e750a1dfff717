//! A repository's record.

use std::fmt;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::lenient::{Lenient, List};
use crate::{Misuse, UsageError, text::quoted};

/// What GitHub lists about a repository. The star library stores this serialisation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Repo {
    /// GitHub's number for it, which survives a rename.
    pub id: Option<i64>,
    /// Its id in GraphQL.
    pub node_id: Option<String>,
    /// Its owner and name, as they are now.
    pub full_name: RepoName,
    /// The address of its page.
    pub html_url: String,
    /// What its owner says it is.
    pub description: Option<String>,
    /// How many people have starred it.
    pub stars: u32,
    /// How many forks it has.
    pub forks: u32,
    /// Open issues and pull requests together.
    pub open_issues: u32,
    /// In kilobytes.
    pub size: u32,
    /// The language that most of its code is in.
    pub language: Option<String>,
    /// The labels that its owner gave it.
    pub topics: Vec<String>,
    /// The licence that GitHub detected.
    pub license: Option<License>,
    /// When it was made.
    pub created_at: Option<Timestamp>,
    /// Moved by anyone's star, and so no sign of activity.
    pub updated_at: Option<Timestamp>,
    /// The last push to any branch.
    pub pushed_at: Option<Timestamp>,
    /// Whether its owner has made it read-only.
    pub archived: bool,
    /// Whether it is offered as a start for new repositories.
    pub is_template: bool,
    /// Whether it began as a copy of another.
    pub fork: bool,
    #[serde(skip)]
    pub(crate) private: bool,
    /// Empty in a record that comes from the library.
    #[serde(skip)]
    #[doc(hidden)]
    pub particulars: Particulars,
}

/// The parts of GitHub's record that are not worth storing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Particulars {
    /// `public`, `internal` or `private`.
    pub visibility: Option<String>,
    /// The branch that a clone checks out.
    pub default_branch: Option<String>,
    /// The project's own website.
    pub homepage: Option<String>,
    /// The owner's node id.
    pub owner_id: Option<String>,
    /// `User`, `Organization` or `Bot`.
    pub owner_type: Option<String>,
    /// Where the API describes the licence.
    pub license_url: Option<String>,
    /// Whether the retired downloads tab is on.
    pub has_downloads: bool,
    /// Whether it takes issues.
    pub has_issues: bool,
    /// Whether it publishes a GitHub Pages site.
    pub has_pages: bool,
    /// Whether it has project boards.
    pub has_projects: bool,
    /// Whether it has a wiki.
    pub has_wiki: bool,
    /// Whether GitHub has switched it off.
    pub disabled: bool,
}

/// A licence, as GitHub names it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct License {
    /// What `license:` takes, such as `apache-2.0`, or `other`.
    pub key: Option<String>,
    /// Its full title.
    pub name: Option<String>,
    /// Its SPDX identifier, or `NOASSERTION`.
    pub spdx_id: Option<String>,
}

/// A published release. It decodes from REST and from GraphQL.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Release {
    /// The git tag that it was made from.
    #[serde(alias = "tagName")]
    pub tag_name: String,
    /// Its title, if it was given one.
    pub name: Option<String>,
    /// When it came out, which may be long after its commit.
    #[serde(alias = "publishedAt")]
    pub published_at: Option<Timestamp>,
    /// The address of its page.
    #[serde(alias = "url")]
    pub html_url: Option<String>,
}

impl Repo {
    /// The login before the slash.
    pub fn owner(&self) -> &str {
        self.full_name.parts().0
    }

    /// The name after the slash.
    pub fn name(&self) -> &str {
        self.full_name.without_owner()
    }

    /// Whether gitquarry may show it: it is public, or it is internal and those were asked for.
    pub(crate) fn is_visible(&self, include_internal: bool) -> bool {
        !self.private || include_internal && self.is_internal()
    }

    /// Whether everyone on its Enterprise host can read it, and nobody else.
    pub(crate) fn is_internal(&self) -> bool {
        self.particulars.visibility.as_deref() == Some("internal")
    }
}

/// `owner/name`, safe to put in a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct RepoName(String);

impl RepoName {
    /// Reads a name that a person typed. For a URL, the error shows the name to type instead.
    pub fn parse(text: &str) -> Result<Self, UsageError> {
        Self::try_from(text.trim().to_owned()).map_err(|message| {
            let path = text.split_once("://").map_or(text, |(_, rest)| rest);
            let mut parts = path.split(['/', ':', '?', '#']).filter(|part| !part.is_empty());
            let after_host = parts.next().filter(|host| host.contains('.') || path != text).and_then(|_| {
                let mut parts = parts.skip_while(|part| path != text && part.parse::<u16>().is_ok());
                Self::try_from(format!("{}/{}", parts.next()?, parts.next()?.trim_end_matches(".git"))).ok()
            });
            Misuse::Parse.error(message).hint(match after_host {
                Some(name) => format!("give the name rather than the URL: {name}"),
                None => "for example, rust-lang/rust".into(),
            })
        })
    }

    /// Both parts, with the slash between them.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The part after the slash.
    pub(crate) fn without_owner(&self) -> &str {
        self.parts().1
    }

    fn parts(&self) -> (&str, &str) {
        self.0.split_once('/').unwrap_or_default()
    }

    /// The REST path of the repository, followed by `rest`.
    pub(crate) fn path(&self, rest: &str) -> String {
        format!("/repos/{self}{rest}")
    }
}

impl TryFrom<String> for RepoName {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.split_once('/') {
            Some((owner, name)) if is_login(owner) && is_login(name) => Ok(Self(text)),
            _ => Err(format!("invalid repository {}: expected OWNER/REPO", quoted(&text))),
        }
    }
}

impl fmt::Display for RepoName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// Whether `text` has the shape of an account or repository name.
pub(crate) fn is_login(text: &str) -> bool {
    (1..=100).contains(&text.len())
        && !matches!(text, "." | "..")
        && text.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_.".contains(&b))
}

/// A repository as REST sends it. Only the name is required.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct RepoRow {
    id: Lenient<i64>,
    node_id: Lenient<String>,
    full_name: Lenient<RepoName>,
    html_url: Lenient<String>,
    description: Lenient<String>,
    stargazers_count: Lenient<u32>,
    forks_count: Lenient<u32>,
    open_issues_count: Lenient<u32>,
    size: Lenient<u32>,
    language: Lenient<String>,
    topics: List<String>,
    license: Lenient<LicenseRow>,
    created_at: Lenient<Timestamp>,
    updated_at: Lenient<Timestamp>,
    pushed_at: Lenient<Timestamp>,
    archived: Lenient<bool>,
    is_template: Lenient<bool>,
    fork: Lenient<bool>,
    private: Lenient<bool>,
    visibility: Lenient<String>,
    default_branch: Lenient<String>,
    homepage: Lenient<String>,
    owner: Lenient<OwnerRow>,
    has_downloads: Lenient<bool>,
    has_issues: Lenient<bool>,
    has_pages: Lenient<bool>,
    has_projects: Lenient<bool>,
    has_wiki: Lenient<bool>,
    disabled: Lenient<bool>,
}

#[derive(Deserialize)]
struct LicenseRow {
    key: Option<String>,
    name: Option<String>,
    spdx_id: Option<String>,
    url: Option<String>,
}

#[derive(Default, Deserialize)]
struct OwnerRow {
    node_id: Option<String>,
    #[serde(rename = "type")]
    kind: Option<String>,
}

impl RepoRow {
    pub(crate) fn into_repo(self) -> Option<Repo> {
        let owner = self.owner.0.unwrap_or_default();
        let particulars = Particulars {
            visibility: self.visibility.0.clone(),
            default_branch: self.default_branch.0,
            homepage: self.homepage.0,
            owner_id: owner.node_id,
            owner_type: owner.kind,
            license_url: self.license.0.as_ref().and_then(|license| license.url.clone()),
            has_downloads: self.has_downloads.0 == Some(true),
            has_issues: self.has_issues.0 == Some(true),
            has_pages: self.has_pages.0 == Some(true),
            has_projects: self.has_projects.0 == Some(true),
            has_wiki: self.has_wiki.0 == Some(true),
            disabled: self.disabled.0 == Some(true),
        };
        Some(Repo {
            particulars,
            id: self.id.0,
            node_id: self.node_id.0,
            full_name: self.full_name.0?,
            html_url: self.html_url.0.unwrap_or_default(),
            description: self.description.0,
            stars: self.stargazers_count.0.unwrap_or(0),
            forks: self.forks_count.0.unwrap_or(0),
            open_issues: self.open_issues_count.0.unwrap_or(0),
            size: self.size.0.unwrap_or(0),
            language: self.language.0,
            topics: self.topics.entries().collect(),
            license: self.license.0.map(|LicenseRow { key, name, spdx_id, .. }| License {
                key,
                name,
                spdx_id,
            }),
            created_at: self.created_at.0,
            updated_at: self.updated_at.0,
            pushed_at: self.pushed_at.0,
            archived: self.archived.0 == Some(true),
            is_template: self.is_template.0 == Some(true),
            fork: self.fork.0 == Some(true),
            private: self.private.0 == Some(true)
                || matches!(self.visibility.0.as_deref(), Some("private" | "internal")),
        })
    }
}

#[cfg(test)]
impl Repo {
    pub(crate) fn from_json(row: &serde_json::Value) -> Self {
        serde_json::from_str::<RepoRow>(&row.to_string()).unwrap().into_repo().unwrap()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_is_answered_with_the_name_to_type() {
        for url in [
            "https://github.com/acme/tool",
            "github.com/acme/tool/tree/main",
            "git@github.com:acme/tool.git",
            "http://localhost:8099/acme/tool?tab=readme",
        ] {
            assert!(RepoName::parse(url).unwrap_err().hint.unwrap().ends_with(": acme/tool"), "{url}");
        }
    }

    #[test]
    fn a_name_cannot_escape_its_path() {
        for text in ["acme", "acme/", "../user", "acme/..", "a/b/c", "a/b?x=1", "a/b#", "a/%2e", "a b/c"] {
            assert!(RepoName::parse(text).is_err(), "{text}");
        }
    }
}
