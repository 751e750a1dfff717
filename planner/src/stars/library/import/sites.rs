//! Whose addresses and ids a library can take for its own.

use crate::github::Host;
use crate::stars::library::address;

/// The sites of a library, each in the form of [`address::site`].
#[derive(Clone, Debug, Default)]
pub struct Sites {
    host: Option<String>,
    /// Where its stars' pages are, if it has any. That need not be the name of the API's host.
    pages: Option<String>,
}

impl Sites {
    /// The sites of a library of the host at `host_url`, one of whose stars has the address `page`.
    pub fn new(host_url: &str, page: Option<&str>) -> Self {
        Self { host: address::site(host_url), pages: page.and_then(address::site) }
    }

    /// Whether a repository's name on `site` means the same to the library. Mirrors keep github.com's names.
    pub(super) fn share_names_with(&self, site: &str) -> bool {
        site == "github.com" || self.include(site)
    }

    /// Whether a repository's id on `site` means the same to the library. Each host counts for itself, but a
    /// loopback address may lead to any of them.
    pub(super) fn share_ids_with(&self, site: &str) -> bool {
        self.include(site) || Host::names_loopback(site) || self.own().all(Host::names_loopback)
    }

    fn include(&self, site: &str) -> bool {
        self.own().any(|own| own == site)
    }

    fn own(&self) -> impl Iterator<Item = &str> {
        self.host.iter().chain(&self.pages).map(String::as_str)
    }
}
