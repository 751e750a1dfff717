//! What a person sees on a real terminal.
#![cfg(unix)]

mod pager;
mod pty;
mod rendering;

pub(crate) use pty::Pty;

use crate::support::User;

/// What `line` leaves on a terminal of this size, once it has succeeded.
#[track_caller]
pub(crate) fn seen(user: &User, line: &str, columns: u16, rows: u16) -> Pty {
    let mut pty = Pty::run(user.command(line), columns, rows);
    assert!(pty.end().0.success(), "{}", pty.text());
    pty
}
