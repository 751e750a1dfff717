//! Repositories with the field names and the shape of `gh search repos --json`.

use jiff::Timestamp;
use planner::Keyword;
use planner::github::Repo;
use serde_json::{Value, json};

planner::keywords! {
    /// gh's fields, and the topics, which it lacks.
    pub(crate) enum GhField {
        CreatedAt = "createdAt",
        DefaultBranch = "defaultBranch",
        Description = "description",
        ForksCount = "forksCount",
        FullName = "fullName",
        HasDownloads = "hasDownloads",
        HasIssues = "hasIssues",
        HasPages = "hasPages",
        HasProjects = "hasProjects",
        HasWiki = "hasWiki",
        Homepage = "homepage",
        Id = "id",
        IsArchived = "isArchived",
        IsDisabled = "isDisabled",
        IsFork = "isFork",
        IsPrivate = "isPrivate",
        Language = "language",
        License = "license",
        Name = "name",
        OpenIssuesCount = "openIssuesCount",
        Owner = "owner",
        PushedAt = "pushedAt",
        Size = "size",
        StargazersCount = "stargazersCount",
        Topics = "topics",
        UpdatedAt = "updatedAt",
        Url = "url",
        Visibility = "visibility",
        WatchersCount = "watchersCount",
    }
}

/// One object for each repository. Its keys are in alphabetical order, as gh's are.
pub(super) fn list(repos: &[&Repo], wanted: &[GhField]) -> Value {
    let fields = || GhField::ALL.iter().filter(|field| wanted.contains(field));
    repos
        .iter()
        .map(|repo| fields().map(|&field| (field.word(), value(repo, field))).collect::<Value>())
        .collect()
}

/// gh has no nulls: what is missing is empty, so scripts pass it to string functions unchecked.
fn value(repo: &Repo, field: GhField) -> Value {
    let particulars = &repo.particulars;
    let visibility = particulars.visibility.as_deref().unwrap_or("public");
    match field {
        GhField::CreatedAt => time(repo.created_at),
        GhField::DefaultBranch => text(particulars.default_branch.as_deref()),
        GhField::Description => text(repo.description.as_deref()),
        GhField::ForksCount => repo.forks.into(),
        GhField::FullName => repo.full_name.as_str().into(),
        GhField::HasDownloads => particulars.has_downloads.into(),
        GhField::HasIssues => particulars.has_issues.into(),
        GhField::HasPages => particulars.has_pages.into(),
        GhField::HasProjects => particulars.has_projects.into(),
        GhField::HasWiki => particulars.has_wiki.into(),
        GhField::Homepage => text(particulars.homepage.as_deref()),
        GhField::Id => text(repo.node_id.as_deref()),
        GhField::IsArchived => repo.archived.into(),
        GhField::IsDisabled => particulars.disabled.into(),
        GhField::IsFork => repo.fork.into(),
        GhField::IsPrivate => (visibility != "public").into(),
        GhField::Language => text(repo.language.as_deref()),
        GhField::License => license(repo),
        GhField::Name => repo.name().into(),
        GhField::OpenIssuesCount => repo.open_issues.into(),
        GhField::Owner => owner(repo),
        GhField::PushedAt => time(repo.pushed_at),
        GhField::Size => repo.size.into(),
        // GitHub's `watchers_count` repeats the stars.
        GhField::StargazersCount | GhField::WatchersCount => repo.stars.into(),
        GhField::Topics => json!(repo.topics),
        GhField::UpdatedAt => time(repo.updated_at),
        GhField::Url => repo.html_url.as_str().into(),
        GhField::Visibility => visibility.into(),
    }
}

fn license(repo: &Repo) -> Value {
    let license = repo.license.as_ref();
    json!({
        "key": text(license.and_then(|license| license.key.as_deref())),
        "name": text(license.and_then(|license| license.name.as_deref())),
        "url": text(repo.particulars.license_url.as_deref()),
    })
}

fn owner(repo: &Repo) -> Value {
    let kind = repo.particulars.owner_type.as_deref();
    json!({
        "id": text(repo.particulars.owner_id.as_deref()),
        "is_bot": kind == Some("Bot"),
        "login": repo.owner(),
        "type": text(kind),
        "url": text(repo.html_url.rsplit_once('/').map(|(owner, _)| owner)),
    })
}

fn text(text: Option<&str>) -> Value {
    text.unwrap_or_default().into()
}

fn time(time: Option<Timestamp>) -> Value {
    time.map_or("0001-01-01T00:00:00Z".into(), |time| time.to_string().into())
}
