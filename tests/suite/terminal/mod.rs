//! What a person sees on a real terminal.
#![cfg(unix)]

mod pager;
mod pty;
mod rendering;

use std::os::unix::fs::PermissionsExt;

pub(crate) use pty::Pty;

use crate::support::User;

/// Writes a shell script into the user's home folder, and returns its path.
pub(crate) fn script(user: &User, name: &str, body: &str) -> String {
    let path = user.write(name, format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{body}\n"));
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755)).unwrap();
    path.to_str().unwrap().to_owned()
}

/// What `line` leaves on a terminal of this size, once it has succeeded.
#[track_caller]
pub(crate) fn seen(user: &User, line: &str, columns: u16, rows: u16) -> Pty {
    let mut pty = Pty::run(user.command(line), columns, rows);
    assert!(pty.end().0.success(), "{}", pty.text());
    pty
}
