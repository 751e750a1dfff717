//! READMEs, tables, emoji and links in a terminal, and the same text in a pipe.

use super::seen;
use crate::support::{GitHub, User, assert_has};

const WIDTHS: [u16; 3] = [60, 80, 140];
/// Enough for nothing to scroll away or to be paged.
const ROWS: u16 = 90;

const DESCRIPTION: &str = ":giraffe: A fast tool for tall necks, 长颈鹿 included, which goes on for long enough that \
    no narrow terminal has room for all of its many words";

const README: &str = r#"<h1 align="center"><img src="logo.png" alt=""> Giraffe</h1>
<p align="center"><a href="https://ci.example"><img src="https://img.shields.io/ci" alt="build"></a></p>

Reaches **the highest leaves** without a ladder :deciduous_tree:, as [the guide](https://x.example/guide&#27;[2J) explains at length.

![A giraffe at work](work.png)

## Usage

1. Install it:
   ```sh
   cargo install giraffe
   ```
2. Choose a tree.
   - Acacias are best, since their thorns keep every shorter animal away from the leaves.

> Do not stand <b>underneath</b>.

| Flag | Meaning | Default |
|---|---|--:|
| `--height` | How far up to reach before giving up on a branch, in metres | 5.5 |
| `--quiet` | Hum less | off |
"#;

/// A library of four stars, of which one is `a/giraffe`.
fn giraffe() -> (GitHub, User) {
    let github = GitHub::new(4, 4);
    {
        let simulation = &mut github.state().simulation;
        let repo = &mut simulation.repos[0];
        repo.owner = "a".into();
        repo.name = "giraffe".into();
        repo.description = Some(DESCRIPTION.into());
        repo.readme = Some(README.into());
    }
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    (github, user)
}

/// What `line` shows at each width, none of which it may overrun.
fn at_each_width(user: &User, line: &str, from: &str) -> String {
    let mut screens = String::new();
    for columns in WIDTHS {
        let pty = seen(user, &format!("{line} --progress off"), columns, ROWS);
        assert!((0..ROWS).all(|row| !pty.screen().row_wrapped(row)), "{}", pty.text());
        let text = pty.text();
        screens += &format!("==== {columns} columns\n{}\n", &text[text.find(from).unwrap()..]);
    }
    screens
}

#[test]
fn a_readme_is_rendered_alike_by_both_commands() {
    let (_github, user) = giraffe();
    let shown = at_each_width(&user, "stars show a/giraffe", "README");
    assert_eq!(at_each_width(&user, "inspect a/giraffe --readme", "README"), shown);
    snapshot!("terminal_readme", shown);
}

#[test]
fn a_table_has_one_fitted_line_for_each_result() {
    let (_github, user) = giraffe();
    snapshot!("terminal_table", at_each_width(&user, "stars list --format table", "REPOSITORY"));
}

#[test]
fn a_pipe_gets_text_whole_and_as_it_was_written() {
    let (_github, user) = giraffe();
    let table = user.run("stars list --format table").ok();
    assert_eq!(table.lines().count(), 4);
    assert_has(&table, &format!("\t{DESCRIPTION}\n"));
    assert!(!user.run("stars show a/giraffe").ok().contains(DESCRIPTION), "COLUMNS asks for wrapping");

    let shown = user.with("COLUMNS", "").run("stars show a/giraffe").ok();
    assert_has(&shown, DESCRIPTION);
    assert_has(&shown, README);
}

#[test]
fn emoji_codes_are_drawn_in_lists_and_records() {
    let (_github, user) = giraffe();
    for line in ["stars list", "stars show a/giraffe", "stars search giraffe", "search giraffe"] {
        let text = seen(&user, line, 80, ROWS).text();
        assert!(text.contains("🦒 A fast tool") && !text.contains(":giraffe:"), "{text}");
    }
}

#[test]
fn names_are_links_only_where_the_terminal_has_them() {
    let (_github, user) = giraffe();
    let written = |user: &User| seen(user, "stars show a/giraffe", 80, ROWS).written();
    assert!(!written(&user).contains("\x1b]"));

    let user = user.with("TERM", "xterm-kitty");
    let linked = written(&user);
    assert_has(&linked, "/a/giraffe\x1b\\\x1b[1;38;5;27ma/giraffe\x1b[0m\x1b]8;;\x1b\\");
    assert_has(&linked, "\x1b]8;;https://x.example/guide%1B[2J\x1b\\");
    assert!(!user.run("stars show a/giraffe --color always").ok().contains("\x1b]"));
    assert!(!written(&user.with("NO_COLOR", "1")).contains('\x1b'));
}
