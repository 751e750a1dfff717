//! The many ways to write down where a repository is.

use crate::github::RepoName;

/// GitHub's own pages, whose paths look like `owner/name`. No account can have one of these names.
#[rustfmt::skip]
const SITE_PAGES: &[&str] = &[
    "about", "account", "advisories", "apps", "codespaces", "collections", "contact", "customer-stories",
    "enterprise", "enterprises", "events", "explore", "features", "issues", "login", "marketplace", "new",
    "notifications", "organizations", "orgs", "pricing", "pulls", "readme", "resources", "search", "security",
    "sessions", "settings", "site", "solutions", "sponsors", "stars", "topics", "trending",
    "user-attachments", "users",
];

/// Hosts that serve github.com's repositories under the same `owner/name`.
const GITHUB_ALIASES: &[&str] = &["codeload.github.com", "raw.githubusercontent.com", "github.dev"];

/// A repository, and the site that its address puts it on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// In lower case, without a port, `www.` or `api.`. A bare `owner/name` has none.
    pub site: Option<String>,
    /// The repository, in the letter case that was written.
    pub name: RepoName,
}

/// The repository that `text` names: as `owner/name`, a clone address, or the URL of any of its pages.
pub fn parse(text: &str) -> Option<RepoName> {
    Address::parse(text).map(|address| address.name)
}

/// The site of a URL, in the form of [`Address::site`], whether or not it leads to a repository.
pub fn site(url: &str) -> Option<String> {
    split(url).0.map(site_of_authority)
}

impl Address {
    /// Reads `text` as one address. See [`parse`].
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().trim_matches(['<', '>', '"', '\'']);
        if text.contains(char::is_whitespace) {
            return None;
        }
        let (authority, path) = split(text);
        let path = path.split(['?', '#']).next()?;
        let path = match authority {
            Some(authority) if authority.to_ascii_lowercase().starts_with("api.") => {
                path.strip_prefix("repos/")?
            }
            Some(_) => path.strip_prefix("api/v3/repos/").unwrap_or(path),
            None => path,
        };

        let mut segments = path.split('/').filter(|segment| !segment.is_empty());
        let owner = segments.next()?;
        let name = segments.next()?;
        let is_repository = match authority {
            Some(_) => !SITE_PAGES.iter().any(|page| page.eq_ignore_ascii_case(owner)),
            None => segments.next().is_none() && !path.starts_with('/'),
        };
        if !is_repository {
            return None;
        }
        let name = RepoName::try_from(format!("{owner}/{}", without_git_suffix(name))).ok()?;
        Some(Self { site: authority.map(site_of_authority), name })
    }
}

/// The part of `text` that names a machine, if any, and the path on it.
fn split(text: &str) -> (Option<&str>, &str) {
    if let Some((_scheme, rest)) = text.split_once("://") {
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        return (Some(authority), path);
    }
    let (first, rest) = text.split_once('/').unwrap_or((text, ""));
    match first.split_once(':') {
        // As in `git@github.com:owner/name`, where a login may be all digits.
        Some((authority, _)) if authority.contains('@') => (Some(authority), &text[authority.len() + 1..]),
        Some((_, port)) if port.parse::<u16>().is_ok() => (Some(first), rest),
        Some((authority, _)) if authority.contains('.') => (Some(authority), &text[authority.len() + 1..]),
        // No login has a dot.
        None if first.contains('.') && !first.starts_with('.') => (Some(first), rest),
        _ => (None, text),
    }
}

fn site_of_authority(authority: &str) -> String {
    let host = authority.rsplit('@').next().unwrap_or(authority).to_ascii_lowercase();
    let host = match host.rsplit_once(':') {
        Some((name, port)) if !port.ends_with(']') => name,
        _ => &host,
    };
    let host = ["www.", "api.", "ssh."].iter().find_map(|prefix| host.strip_prefix(prefix)).unwrap_or(host);
    if GITHUB_ALIASES.contains(&host) { "github.com".into() } else { host.into() }
}

fn without_git_suffix(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, suffix)) if suffix.eq_ignore_ascii_case("git") => stem,
        _ => name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_address_of_a_repository_gives_its_name() {
        for text in [
            "https://github.com/acme/kit.js",
            " <HTTP://WWW.GitHub.com/acme/kit.js/> ",
            "github.com/acme/kit.js/issues/3?q=a#top",
            "https://github.com/acme/kit.js#readme",
            "git@github.com:acme/kit.js.git",
            "github.com:acme/kit.js",
            "ssh://git@ssh.github.com:443/acme/kit.js.GIT",
            "git+https://me:secret@github.com/acme/kit.js.git",
            "https://api.github.com/repos/acme/kit.js/releases",
            "https://raw.githubusercontent.com/acme/kit.js/main/README.md",
        ] {
            let Address { site, name } = Address::parse(text).unwrap();
            assert_eq!((site.as_deref(), name.as_str()), (Some("github.com"), "acme/kit.js"), "{text}");
        }
    }

    #[test]
    fn other_sites_and_bare_names_are_told_apart() {
        let site = |text| Address::parse(text).unwrap().site;
        assert_eq!(site("acme/kit"), None);
        assert_eq!(site("localhost:8099/acme/kit").unwrap(), "localhost");
        assert_eq!(site("https://git.example/api/v3/repos/acme/kit").unwrap(), "git.example");
        assert_eq!(parse("git@github.com:42/kit").unwrap().as_str(), "42/kit");
    }

    #[test]
    fn what_is_no_repository_has_no_name() {
        for text in [
            "kit",
            "a b/c",
            "a/b/c",
            "/etc/hosts",
            "../kit",
            "topic:a/b",
            "github.com/acme",
            "https://github.com/topics/cli",
            "https://github.com/acme?tab=stars/x",
            "https://api.github.com/users/acme",
            "https://github.com/acme/..",
        ] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
