//! Where a GitHub lives.

use std::fmt;
use std::net::IpAddr;

use http::Uri;

use crate::{Misuse, UsageError, text::quoted};

/// A GitHub host in canonical form. It displays as its web name, with the port if that is unusual.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Host {
    secure: bool,
    name: String,
    port: Option<u16>,
}

impl Default for Host {
    fn default() -> Self {
        Self { secure: true, name: "github.com".into(), port: None }
    }
}

impl Host {
    /// Reads a bare name, a web URL or an API URL.
    pub fn parse(text: &str) -> Result<Self, UsageError> {
        // What precedes an @ may be a password.
        let shown = text.rsplit_once('@').map_or(text.to_owned(), |(_, rest)| format!("…@{rest}"));
        let invalid = |why: &str| {
            Misuse::Host
                .error(format!("invalid host {}: {why}", quoted(&shown)))
                .hint("give a name or URL, such as github.com or https://github.example.com")
        };
        let lower = text.trim().to_ascii_lowercase();
        let (scheme, rest) = lower.split_once("://").unwrap_or(("https", &lower));
        let (authority, path) = rest.split_once('/').unwrap_or((rest, ""));
        if !matches!(path.trim_end_matches('/'), "" | "api" | "api/v3" | "api/graphql") {
            return Err(invalid("the only path allowed is /api/v3"));
        }
        let mut host = Self::from_origin(scheme, authority).map_err(invalid)?;
        if !host.secure && !host.is_loopback() {
            return Err(invalid("plain http would expose the token, so it is allowed for loopback only"));
        }
        while let Some(("api" | "www", web)) = host.name.split_once('.')
            && is_cloud(web)
        {
            host.name = web.to_owned();
        }
        Ok(host)
    }

    fn from_origin(scheme: &str, authority: &str) -> Result<Self, &'static str> {
        let (secure, usual_port) = match scheme {
            "https" => (true, 443),
            "http" => (false, 80),
            _ => return Err("the scheme must be https"),
        };
        if authority.contains('@') {
            return Err("it must not hold a user name or password");
        }
        let (name, port) = match authority.rsplit_once(':').filter(|(_, port)| !port.ends_with(']')) {
            Some((name, port)) => {
                let number = port.parse::<u16>().ok().filter(|&n| n > 0 && !port.starts_with('+'));
                (name, number.ok_or("the port must be a number from 1 to 65535")?)
            }
            None => (authority, usual_port),
        };
        let name = name.strip_suffix('.').unwrap_or(name);
        let is_label = |label: &str| {
            (1..=63).contains(&label.len())
                && !label.starts_with('-')
                && label.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-' || b == b'_')
        };
        let is_ipv6 = name
            .strip_prefix('[')
            .and_then(|n| n.strip_suffix(']'))
            .is_some_and(|n| n.parse::<std::net::Ipv6Addr>().is_ok());
        if !(is_ipv6 || name.len() <= 253 && name.split('.').all(is_label)) {
            return Err("that is not a host name");
        }
        Ok(Self { secure, name: name.to_owned(), port: (port != usual_port).then_some(port) })
    }

    fn is_loopback(&self) -> bool {
        Self::names_loopback(&self.name)
    }

    /// Whether `name`, without a port, can only mean this machine.
    pub fn names_loopback(name: &str) -> bool {
        name.eq_ignore_ascii_case("localhost")
            || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback())
    }

    fn is_cloud(&self) -> bool {
        is_cloud(&self.name)
    }

    fn scheme(&self) -> &'static str {
        if self.secure { "https" } else { "http" }
    }

    /// The address of the website, without a trailing slash.
    pub fn web_url(&self) -> String {
        format!("{}://{self}", self.scheme())
    }

    /// What to pass to `--host` to name this host again.
    pub fn argument(&self) -> String {
        if self.secure { self.to_string() } else { self.web_url() }
    }

    pub(super) fn api_origin(&self) -> String {
        format!("{}://{}{self}", self.scheme(), if self.is_cloud() { "api." } else { "" })
    }

    pub(super) fn rest_root(&self) -> &'static str {
        if self.is_cloud() { "" } else { "/api/v3" }
    }

    pub(super) fn graphql_path(&self) -> &'static str {
        if self.is_cloud() { "/graphql" } else { "/api/graphql" }
    }

    /// Whether the absolute `url` is on the one origin that may see this host's token.
    pub(super) fn owns(&self, url: &Uri) -> bool {
        let origin = url.scheme_str().zip(url.authority()).and_then(|(scheme, authority)| {
            Self::from_origin(&scheme.to_ascii_lowercase(), &authority.as_str().to_ascii_lowercase()).ok()
        });
        origin.is_some_and(|origin| origin.web_url() == self.api_origin())
    }

    /// The variables that may hold this host's token, strongest first.
    pub fn token_variables(&self) -> Vec<String> {
        let suffix = self.to_string().to_ascii_uppercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let shared: &[&str] =
            if self.is_cloud() { &["GH_TOKEN", "GITHUB_TOKEN"] } else { &["GH_ENTERPRISE_TOKEN"] };
        let own = [format!("GITQUARRY_TOKEN_{suffix}"), "GITQUARRY_TOKEN".into()];
        own.into_iter().chain(shared.iter().map(|&name| name.into())).collect()
    }
}

fn is_cloud(name: &str) -> bool {
    name == "github.com" || name.ends_with(".ghe.com")
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.port.map_or(Ok(()), |port| write!(f, ":{port}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_normalised() {
        let cloud = ("github.com", "https://api.github.com", "/graphql");
        let server = ("git.example.com", "https://git.example.com/api/v3", "/api/graphql");
        let tenant = ("acme.ghe.com", "https://api.acme.ghe.com", "/graphql");
        for (text, (name, rest, graphql)) in [
            ("github.com", cloud),
            (" HTTPS://GitHub.com:443/ ", cloud),
            ("api.github.com", cloud),
            ("https://www.github.com./api/v3", cloud),
            ("git.example.com/", server),
            ("https://git.example.com/api/v3/", server),
            ("acme.ghe.com", tenant),
            ("www.api.acme.ghe.com", tenant),
            ("https://api.acme.ghe.com", tenant),
            (
                "api.example.com:8443",
                ("api.example.com:8443", "https://api.example.com:8443/api/v3", "/api/graphql"),
            ),
            ("http://[::1]:8099", ("[::1]:8099", "http://[::1]:8099/api/v3", "/api/graphql")),
        ] {
            let host = Host::parse(text).unwrap();
            assert_eq!(host.to_string(), name);
            assert_eq!(host.api_origin() + host.rest_root(), rest);
            assert_eq!(host.graphql_path(), graphql);
            assert_eq!(Host::parse(&host.argument()).unwrap(), host);
        }
    }

    #[test]
    fn unsafe_or_malformed_hosts_are_refused() {
        for text in [
            "",
            "http://example.com",
            "http://127.0.0.1.example.com",
            "ftp://example.com",
            "a b",
            "example.com:0",
            "example.com:99999",
            "example.com/owner/repo",
            "example.com?x",
            "..",
            "https://",
            "[::1",
        ] {
            assert_eq!(Host::parse(text).unwrap_err().kind, Misuse::Host, "{text}");
        }
        assert!(!Host::parse("https://me:hunter2@example.com").unwrap_err().message.contains("hunter2"));
    }

    #[test]
    fn shared_variables_are_scoped_to_their_kind_of_host() {
        let variables = |host| Host::parse(host).unwrap().token_variables().join(" ");
        assert_eq!(
            variables("github.com"),
            "GITQUARRY_TOKEN_GITHUB_COM GITQUARRY_TOKEN GH_TOKEN GITHUB_TOKEN"
        );
        assert_eq!(
            variables("my-ghe.com:8443"),
            "GITQUARRY_TOKEN_MY_GHE_COM_8443 GITQUARRY_TOKEN GH_ENTERPRISE_TOKEN"
        );
    }
}
