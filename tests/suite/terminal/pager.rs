//! When output goes through a pager, and through which.

use super::{Pty, seen};
use crate::support::{User, assert_has};

const LONG: &str = "search http client --limit 5";

/// A user whose only programs are pagers that say who they are and how many lines they got.
fn user() -> User {
    let user = User::demo();
    for name in ["less", "other"] {
        user.script(&format!("bin/{name}"), &format!(r#"echo "{name} [$*] LESS=$LESS: $(grep -c ★) rows""#));
    }
    let programs = user.path("bin");
    user.with("PATH", programs)
}

#[test]
fn only_what_is_taller_than_the_terminal_is_paged() {
    assert_has(&seen(&user(), LONG, 80, 12).text(), "less [-FRX] LESS=FRX: 5 rows");
    assert_has(&seen(&user(), &format!("{LONG} --format json"), 80, 12).text(), "less [-FRX]");
    assert!(!seen(&user(), LONG, 80, 60).text().contains("less ["));
    let user = user();
    let mut piped = Pty::capture(user.command(LONG), 80, 12);
    assert_eq!(piped.end().1.matches('★').count(), 5);
}

#[test]
fn our_variable_outranks_the_usual_one_and_no_shell_reads_either() {
    let user = user().with("PAGER", "other -a");
    assert_has(&seen(&user, LONG, 80, 12).text(), "other [-a]");
    let user = user.with("GITQUARRY_PAGER", "other '$HOME x' ;b").with("LESS", "S");
    assert_has(&seen(&user, LONG, 80, 12).text(), "other [$HOME x ;b] LESS=S");
}

#[test]
fn the_flag_or_an_empty_variable_means_no_pager() {
    let with_pager = || user().with("PAGER", "other");
    for (user, flag) in [
        (with_pager(), "--no-pager"),
        (with_pager().with("GITQUARRY_PAGER", ""), ""),
        (user().with("PAGER", ""), ""),
    ] {
        assert_eq!(seen(&user, &format!("{LONG} {flag}"), 80, 12).written().matches('★').count(), 5);
    }
}

#[test]
fn a_missing_pager_loses_no_output_and_is_mentioned_only_if_it_was_named() {
    let named = seen(&user().with("PAGER", "absent"), LONG, 80, 12);
    assert_eq!(named.written().matches('★').count(), 5);
    assert_has(&named.text(), "warning: the pager failed: cannot start absent");
    let usual = seen(&user().with("PATH", "/nowhere"), LONG, 80, 12).written();
    assert!(usual.matches('★').count() == 5 && !usual.contains("warning"));
}

#[test]
fn ctrl_c_is_left_to_the_pager() {
    let user = user();
    let pager = user.script("patient", "trap '' INT; echo ready; read key </dev/tty; echo done");
    let user = user.with("PAGER", pager);
    let mut pty = Pty::run(user.command(LONG), 80, 12);
    pty.shows("ready").press("\x03").shows("^C").press("\n").shows("done");
    assert!(pty.end().0.success());
}
