//! Opening a page. `BROWSER` lists commands to try in turn, and `%s` in one stands for the address.

use std::path::Path;
use std::process::{Command, Stdio};

use super::program::{Program, attach_terminal, run, run_in_front};
use super::{Error, first_set};

/// As in `PATH`.
const SEPARATOR: char = if cfg!(windows) { ';' } else { ':' };
const TEXT_BROWSERS: [&str; 6] = ["browsh", "elinks", "links", "links2", "lynx", "w3m"];

/// Opens the web page at `address`, and waits for the command that does it.
///
/// A text browser gets the terminal and its Ctrl-C, even where stdout is captured.
pub(crate) fn open_browser(address: &str) -> Result<(), Error> {
    if !browser_needs_terminal() {
        return open_with(address, |command| run(command, |_| {}));
    }
    open_with(address, |command| {
        attach_terminal(command);
        run_in_front(command, |_| {})
    })
}

/// Like [`open_browser`], but keeps the browser away from a terminal that is in use.
pub(crate) fn open_browser_unseen(address: &str) -> Result<(), Error> {
    open_with(address, |command| {
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        // Ctrl-Z, or closing the terminal, should not take the browser with it.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        run(command, |_| {})
    })
}

/// Whether the preferred browser is one that runs in the terminal.
pub(crate) fn browser_needs_terminal() -> bool {
    let browsers = browsers().unwrap_or_default();
    let name = browsers.first().and_then(|browser| browser.path.file_stem()?.to_str());
    name.is_some_and(|name| TEXT_BROWSERS.contains(&name))
}

/// Lets `launch` try each browser until one succeeds. If none does, the error is the first one's.
fn open_with(address: &str, launch: impl Fn(&mut Command) -> Result<(), Error>) -> Result<(), Error> {
    let mut commands: Vec<Command> =
        browsers()?.into_iter().map(|browser| opening(browser, address)).collect();
    if commands.is_empty() {
        commands = open::commands(address);
    }
    let mut first_failure = None;
    for mut command in commands {
        match launch(&mut command) {
            Ok(()) => return Ok(()),
            Err(failure) => first_failure = first_failure.or(Some(failure)),
        }
    }
    first_failure.map_or(Ok(()), Err)
}

fn browsers() -> Result<Vec<Program>, Error> {
    let Some((variable, list)) = first_set(&["BROWSER"]) else { return Ok(Vec::new()) };
    let entries = if Path::new(&list).is_file() { vec![list.as_str()] } else { entries(&list) };
    entries.into_iter().map(|entry| Program::parse(variable, entry)).collect()
}

/// Splits `list` at each separator that is neither quoted nor the start of `://`.
fn entries(list: &str) -> Vec<&str> {
    let mut entries = Vec::new();
    let mut start = 0;
    let mut open_quote = None;
    for (at, c) in list.char_indices() {
        match (c, open_quote) {
            ('"' | '\'', None) => open_quote = Some(c),
            (_, Some(quote)) if c == quote => open_quote = None,
            (SEPARATOR, None) if !list[at..].starts_with("://") => {
                entries.push(list[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    entries.push(list[start..].trim());
    entries.retain(|entry| !entry.is_empty());
    entries
}

fn opening(mut browser: Program, address: &str) -> Command {
    if !browser.arguments.iter().any(|argument| argument.contains("%s")) {
        browser.arguments.push("%s".into());
    }
    for argument in &mut browser.arguments {
        *argument = argument.replace("%s", address);
    }
    browser.command()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_colon_in_an_argument_does_not_start_another_browser() {
        assert_eq!(entries(":a --via=socks://x: b 'c:d':"), ["a --via=socks://x", "b 'c:d'"]);
    }

    #[test]
    fn the_address_is_one_argument_wherever_it_goes() {
        let arguments = |text| {
            let command = opening(Program::parse("BROWSER", text).unwrap(), "https://x/?q=a b;c");
            command.get_args().map(|argument| argument.to_str().unwrap().to_owned()).collect::<Vec<_>>()
        };
        assert_eq!(arguments("b --new"), ["--new", "https://x/?q=a b;c"]);
        assert_eq!(arguments("b --app=%s --new"), ["--app=https://x/?q=a b;c", "--new"]);
    }
}
