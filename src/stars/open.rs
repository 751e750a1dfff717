//! `stars open`.

use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::process::Command;

use planner::github::{Host, Repo};
use planner::stars::{Star, matching_names};
use planner::text::quoted;

use crate::context::{Context, variable};
use crate::error::{Code, Result};
use crate::output::Screen;

pub(super) fn open(stars: &[Star], name: &str, context: &Context, screen: &Screen) -> Result<()> {
    let url = match &matching_names(stars, name)[..] {
        [star] => web_url(&star.repo, &context.host),
        [] => {
            return Err(Code::NotFound
                .report(format!("no star is named {}", quoted(name)))
                .hint("gitquarry stars search finds one by what it does"));
        }
        several => {
            let names: Vec<_> = several.iter().take(8).map(|star| star.repo.full_name.as_str()).collect();
            let message = format!("{} stars match {}", several.len(), quoted(name));
            return Err(Code::FlagConflict
                .report(message)
                .hint(format!("give a full name, such as {}", names.join(", "))));
        }
    };
    screen.print(&format!("{url}\n"))?;
    let opened = match variable("BROWSER") {
        _ if context.demo => Ok(()),
        Some(browser) => start(&browser, &url),
        None => open::that(&url),
    };
    opened.err().iter().for_each(|error| screen.warn(&format!("cannot start a browser: {error}")));
    Ok(())
}

/// `browser` is a program, perhaps with arguments. No shell sees it.
fn start(browser: &OsStr, url: &str) -> io::Result<()> {
    let text = browser.to_string_lossy();
    let words: Vec<&str> =
        if Path::new(browser).exists() { vec![&text] } else { text.split_whitespace().collect() };
    let [program, arguments @ ..] = &words[..] else { return Ok(()) };
    let status = Command::new(program).args(arguments).arg(url).status()?;
    if status.success() { Ok(()) } else { Err(io::Error::other(format!("{program} ended with {status}"))) }
}

/// The repository's page, as an address that is safe to hand to a program or to put in markup.
pub(super) fn web_url(repo: &Repo, host: &Host) -> String {
    let is_plain = |rest: &str| rest.bytes().all(|b| b.is_ascii_alphanumeric() || b"-._:/".contains(&b));
    let is_safe =
        ["https://", "http://"].iter().any(|scheme| repo.html_url.strip_prefix(scheme).is_some_and(is_plain));
    if is_safe { repo.html_url.clone() } else { format!("{}/{}", host.web_url(), repo.full_name) }
}
