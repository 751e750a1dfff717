//! The full-screen browser, on a pseudo-terminal.
#![cfg(unix)]

mod github;
mod leaving;
mod stars;

use crate::support::{GitHub, User, library};
use crate::terminal::Pty;

const ESC: &str = "\x1b";
const DOWN: &str = "\x1b[B";
const LEFT: &str = "\x1b[D";
const BACKSPACE: &str = "\x7f";

/// Ctrl and `letter`.
fn ctrl(letter: char) -> String {
    char::from(letter as u8 & 0x1f).into()
}

fn three_stars() -> (GitHub, User) {
    library(&[("kube", "Kubernetes dashboard"), ("tune", "Plays songs"), ("chord", "Edits songs")])
}

/// Opens the browser on [`three_stars`] as `$(gitquarry browse)` would, and waits for them.
fn browsing(user: &User) -> Pty {
    let mut pty = Pty::capture(user.command("browse"), 80, 24);
    pty.shows("1/3");
    pty
}

/// The name on the selected row.
fn selected(pty: &Pty) -> String {
    let text = pty.text();
    let row = text.lines().find_map(|line| line.strip_prefix("› ")).unwrap_or_default();
    row.split_whitespace().find(|word| word.contains('/')).unwrap_or_default().to_owned()
}
