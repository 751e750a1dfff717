//! Where a request for an archive may be led.

use http::Uri;

use crate::github::{Host, resolve_location};

/// What a redirect means for the download of an archive.
///
/// It has no `Debug`, since the address of an archive may hold a token of its own.
pub enum Redirect {
    /// The repository has a new name, and the API is to be asked again.
    Renamed,
    /// The archive is at this address, which gets no token of ours.
    Archive(Uri),
    /// The address is unreadable, or others could read what is sent to it.
    Unusable,
}

impl Redirect {
    /// Reads the `location` that a request for `from` was answered with.
    pub fn read(from: &Uri, location: &str) -> Self {
        let Some(to) = resolve_location(from, location) else { return Self::Unusable };
        let is_same_origin = to.scheme() == from.scheme() && to.authority() == from.authority();
        let api_path = to.path().strip_prefix("/api/v3").unwrap_or(to.path());
        if is_same_origin
            && to.query().is_none()
            && ["/repos/", "/repositories/"].iter().any(|root| api_path.starts_with(root))
        {
            return Self::Renamed;
        }
        let is_local = |address: &Uri| address.host().is_some_and(Host::names_loopback);
        match to.scheme_str() {
            Some("https") => Self::Archive(to),
            Some("http") if is_local(from) && is_local(&to) => Self::Archive(to),
            _ => Self::Unusable,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_rename_stays_with_the_api_and_plain_http_stays_on_loopback() {
        for (from, location, expected) in [
            ("https://api.example", "https://api.example/repositories/7/tarball/main", "renamed"),
            ("https://api.example", "/api/v3/repos/a/b/tarball/main", "renamed"),
            ("https://api.example", "https://load.example/repos/b/x", "https://load.example/repos/b/x"),
            ("https://api.example", "/_codeload/a/b?token=T", "https://api.example/_codeload/a/b?token=T"),
            ("https://api.example", "/repos/a/b?token=T", "https://api.example/repos/a/b?token=T"),
            ("https://api.example", "//load.example/a", "https://load.example/a"),
            ("http://127.0.0.1:1", "http://localhost:1/a", "http://localhost:1/a"),
            ("http://127.0.0.1:1", "http://load.example/a", "unusable"),
            ("https://api.example", "http://localhost/a", "unusable"),
            ("https://api.example", "file:///a", "unusable"),
            ("https://api.example", "", "unusable"),
        ] {
            let meaning = match Redirect::read(&from.parse().unwrap(), location) {
                Redirect::Renamed => "renamed".into(),
                Redirect::Archive(address) => address.to_string(),
                Redirect::Unusable => "unusable".into(),
            };
            assert_eq!(meaning, expected, "{location}");
        }
    }
}
