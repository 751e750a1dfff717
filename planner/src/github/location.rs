//! Following a `Location` header.

use http::Uri;

/// No request is redirected more often than this.
pub const MAX_REDIRECTS: u32 = 5;

/// Where a redirect from `from` to `location` leads, if that is an address at all.
pub fn resolve_location(from: &Uri, location: &str) -> Option<Uri> {
    let absolute = match location.as_bytes() {
        [b'/', b'/', ..] => format!("{}:{location}", from.scheme()?),
        [b'/', ..] => format!("{}://{}{location}", from.scheme()?, from.authority()?),
        _ => location.to_owned(),
    };
    absolute.parse().ok()
}
