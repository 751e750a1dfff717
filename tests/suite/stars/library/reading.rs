//! Browsing and exporting, which need no token and no network.

use crate::support::{assert_has, library};

#[test]
fn exports_escape_what_they_hold() {
    let (_, user) = library(&[("one", "<script>&\"quoted\" [link](x) *bold*"), ("two", "=cmd()")]);
    snapshot!(
        "export",
        user.transcript(&[
            "stars export",
            "stars export --format opml --group-by language",
            "stars export --format csv --group-by topic",
        ])
    );
}

#[cfg(unix)]
#[test]
fn open_needs_a_name_that_fits_one_star() {
    let (_, user) = library(&[("tool", ""), ("toolkit", ""), ("kit-bag", "")]);
    let user = user.with("BROWSER", "/bin/echo opened");
    assert_has(&user.run("stars open TOOL").ok(), "opened https://demo.invalid/a/tool\n");
    assert_has(&user.run("stars open bag").ok(), "/a/kit-bag\n");
    user.run("stars open kit").fails("E_FLAG_CONFLICT", "a/toolkit");
    user.run("stars open saw").fails("E_NOT_FOUND", "saw");
}
