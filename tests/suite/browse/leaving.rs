//! Every way out leaves the terminal as it was.

use std::os::unix::process::CommandExt;

use super::{DOWN, ESC, browsing, ctrl, selected, three_stars};
use crate::support::{Ran, User};
use crate::terminal::Pty;

#[test]
fn enter_prints_the_address_and_nothing_else() {
    let (_github, user) = three_stars();
    let mut pty = browsing(&user);
    assert!(!pty.is_restored());
    let name = selected(pty.press(DOWN).shows("2/3"));
    let (status, printed) = pty.press("\r").end();
    assert!(status.success() && pty.is_restored());
    assert!(printed.starts_with("http") && printed.ends_with(&format!("/{name}\n")), "{printed:?}");
    assert_eq!(printed.lines().count(), 1);
}

#[test]
fn escape_and_ctrl_c_end_with_130_and_print_nothing() {
    let (_github, user) = three_stars();
    for key in [ESC, &ctrl('c')] {
        let mut pty = browsing(&user);
        let (status, printed) = pty.press(key).end();
        assert_eq!((status.code(), printed.as_str(), pty.is_restored()), (Some(130), "", true));
    }
}

#[test]
fn a_signal_restores_the_terminal() {
    let (_github, user) = three_stars();
    for signal in [libc::SIGTERM, libc::SIGHUP, libc::SIGINT, libc::SIGQUIT] {
        let mut pty = browsing(&user);
        pty.signal(signal);
        assert_eq!(pty.end().0.code(), Some(128 + signal));
        assert!(pty.is_restored());
    }
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_until_fg() {
    let (_github, user) = three_stars();
    let shell = user.command_within(r#"set -m; "$@"; echo stopped; read line; fg"#, "browse");
    let mut pty = Pty::run(shell, 80, 24);
    pty.shows("1/3").press(&ctrl('z')).shows("stopped");
    assert!(pty.is_restored());
    pty.press("\n").shows("1/3").press(DOWN).shows("2/3").press(ESC).end();
    assert!(pty.is_restored());
}

#[test]
#[expect(unsafe_code, reason = "the standard library cannot leave a terminal")]
fn without_a_terminal_it_says_so_at_once() {
    let user = User::offline();
    let mut command = user.command("browse");
    // SAFETY: `setsid` is async-signal-safe, so it may run between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::setsid();
            Ok(())
        });
    }
    Ran::from(command.output().unwrap()).fails("E_OUTPUT", "browse needs a terminal");
}

#[test]
fn an_error_before_the_view_opens_stays_readable() {
    let user = User::offline();
    user.write("notes.txt", "not a library");
    for (line, code) in
        [("browse --min-stars 9 --max-stars 1", "E_FLAG_CONFLICT"), ("browse --db notes.txt", "E_LIBRARY")]
    {
        let mut pty = Pty::run(user.command(line), 80, 24);
        assert_eq!(pty.end().0.code(), Some(1));
        assert!(pty.text().starts_with(code) && pty.is_restored(), "{}", pty.text());
    }
}
