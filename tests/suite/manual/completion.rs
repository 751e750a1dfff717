//! The completion scripts.

use crate::support::{User, assert_has, library};

#[test]
fn completions_hold_subcommands_flags_and_keyword_values() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = User::offline().run(&format!("--generate-completion {shell}")).ok();
        ["login status logout", "--min-stars --max-stars", "quick balanced deep"]
            .into_iter()
            .for_each(|words| assert_has(&script, words));
    }
}

/// What bash offers after `gitquarry` and the `typed` words, the last of which is unfinished.
#[cfg(unix)]
fn offered_by_bash(user: &User, typed: &str) -> String {
    let script = user.run("--generate-completion bash").ok();
    let words = format!(
        "'{}' {} {typed}",
        env!("CARGO_BIN_EXE_gitquarry"),
        user.target.join(" ").replace(':', " : ")
    );
    let ask = "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _gitquarry; echo \"${COMPREPLY[*]}\"";
    user.shell("bash", &format!("{script}\nCOMP_WORDS=({words}); {ask}")).ok().trim().into()
}

#[cfg(unix)]
#[test]
fn bash_completes_by_position() {
    for (typed, offered) in [
        ("st", "stars"),
        ("--host x stars s", "sync search similar show stats"),
        ("search x --de", "--depth --demo"),
        ("search --mode ''", "native discover"),
        ("search --archived --ord", "--order"),
        ("stars search --mode = h", "hybrid"),
        ("stars show ''", ""),
    ] {
        assert_eq!(offered_by_bash(&User::offline(), typed), offered, "{typed}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_the_librarys_words_and_runs_none_of_them() {
    let (github, user) = library(&[("zorb", ""), ("Zebra", ""), ("kit", "")]);
    github.state().simulation.lists = vec![("$(touch ran)".into(), vec![0])];
    user.run("stars sync").ok();
    user.run("stars tag kit 'to read' work lang:zig").ok();
    for (typed, offered) in [
        ("stars show a/k", "a/kit"),
        ("stars open --no-pager ze", "Zebra"),
        ("alternatives a/zo", "a/zorb"),
        ("alternatives zo", ""),
        ("stars tag kit w", "work"),
        ("stars list --tag lang : z", "zig"),
        ("stars list --tag t", r"to\ read"),
        ("stars list --list ''", r"\$\(touch\ ran\)"),
    ] {
        assert_eq!(offered_by_bash(&user, typed), offered, "{typed}");
    }
    assert!(!user.path("ran").exists());
}
