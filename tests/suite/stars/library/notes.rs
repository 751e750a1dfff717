//! Notes and tags, from the command line.

use serde_json::json;

use super::marks;
use crate::support::{GitHub, User, assert_has, library, names};

fn three_stars() -> (GitHub, User) {
    library(&[("kit", "A kit"), ("saw", "A saw"), ("axe", "An axe")])
}

#[test]
fn notes_and_tags_are_shown_wherever_a_star_is() {
    let (_github, user) = three_stars();
    snapshot!(
        "notes",
        user.transcript(&[
            "stars note kit",
            "stars tags",
            "stars note kit Try it",
            "stars note kit 'For the <shed>,\nnot the house'",
            "stars note kit",
            "stars tag kit 'To read' 工具 cli",
            "stars tag saw 'to READ'",
            "stars tag kit CLI other --remove",
            "stars tag kit",
            "stars tag kit ''",
            "stars tags",
            "stars tags --format csv",
            "stars list --tag 'TO READ' --sort name --reverse",
            "stars list --tag 工具 --format csv",
            "stars list --tag 工具 --format table",
            "stars show kit",
            "stars export --group-by tag --sort name",
            "stars export --format opml --tag 工具",
            "stars note kit --clear --format compact",
            "stars note kit text --clear",
        ])
    );
}

#[test]
fn a_printed_note_keeps_its_paragraphs() {
    let (_github, user) = three_stars();
    user.run("stars note kit 'One\n\n  two'").ok();
    assert_eq!(user.run("stars note kit").ok(), "One\n\n  two\n");
}

#[test]
fn a_note_or_tag_finds_its_star_at_once_and_no_longer_than_it_is_there() {
    let (_github, user) = three_stars();
    user.run("stars note kit wombat").ok();
    user.run("stars tag saw quokka").ok();
    assert_eq!(names(&user.json("stars search wombat")), ["a/kit"]);
    assert_eq!(names(&user.json("stars search quokka")), ["a/saw"]);
    user.run("stars note kit --clear").ok();
    user.run("stars tag saw quokka --remove").ok();
    assert_eq!(names(&user.json("stars search wombat quokka")), [""; 0]);
}

#[test]
fn they_come_back_with_a_star_that_was_pruned() {
    let (github, user) = three_stars();
    user.run("stars note kit keep this").ok();
    user.run("stars tag kit cli").ok();
    let all = github.state().simulation.stars.clone();
    github.state().simulation.stars.retain(|star| star.0 != 0);
    assert_eq!(user.json("stars sync --prune")["pruned"], 1);

    user.run("stars show kit").fails("E_NOT_FOUND", "kit");
    assert_eq!(user.json("stars tags")["items"], json!([]));
    let waiting = &user.json("stars export --language none")["waiting"][0];
    assert_eq!([&waiting["full_name"], &waiting["note"]], ["a/kit", "keep this"]);

    github.state().simulation.stars = all;
    user.run("stars sync").ok();
    assert_eq!(marks(&user, "kit"), json!(["keep this", ["cli"]]));
    assert_eq!(names(&user.json("stars search keep")), ["a/kit"]);
}

#[test]
fn a_star_answers_to_its_former_names() {
    let (github, user) = three_stars();
    for name in ["chest", "box"] {
        github.state().simulation.repos[0].name = name.into();
        user.run("stars sync").ok();
    }
    for typed in ["a/kit", "chest", "https://github.com/a/kit/issues/3", "git@github.com:a/box.git", "bo"] {
        let star = user.json(&format!("stars show {typed}"));
        assert_eq!(
            (&star["full_name"], &star["former_names"]),
            (&json!("a/box"), &json!(["a/kit", "a/chest"]))
        );
    }
    for command in ["show x", "note x words", "tag x cli", "open x", "similar x"] {
        user.run(&format!("stars {command}")).fails("E_FLAG_CONFLICT", "a/axe, a/box");
    }
}

#[test]
fn other_peoples_text_in_a_note_stays_text() {
    let (_github, user) = three_stars();
    user.pipe(r#"{"full_name": "a/kit", "note": "=1+1\u001b[2J", "tags": ["@x"]}"#, "stars import -").ok();
    for command in ["note kit", "show kit", "list", "export", "export --format opml", "export --format csv"] {
        assert!(!user.run(&format!("stars {command}")).ok().contains('\x1b'), "{command}");
    }
    assert_has(&user.run("stars export --format csv").ok(), ",'=1+1[2J,'@x,");
}

#[cfg(unix)]
mod editor {
    use std::fs;

    use super::*;
    use crate::stars::library::{files_in, set_read_only};
    use crate::terminal::Pty;

    /// The editor records its first argument in the draft, and ends with its second as the status.
    fn edit(user: User, arguments: &str) -> (User, bool, String) {
        let script = user.write("editor.sh", r#"echo "$1" >> "$3"; exit "$2""#);
        let drafts = user.path("drafts");
        fs::create_dir_all(&drafts).unwrap();
        let user =
            user.with("VISUAL", format!("/bin/sh {} {arguments}", script.display())).with("TMPDIR", drafts);
        let mut terminal = Pty::run(user.command("stars note kit --no-pager"), 400, 24);
        let (status, _) = terminal.end();
        (user, status.success(), terminal.text())
    }

    #[track_caller]
    fn assert_kept(user: &User, shown: &str, typed: &str) {
        let [draft] = &files_in(&user.path("drafts"))[..] else { panic!("not one draft: {shown}") };
        assert_has(shown, draft);
        assert_eq!(fs::read_to_string(user.path("drafts").join(draft)).unwrap(), typed);
    }

    #[test]
    fn it_opens_with_the_note_and_what_it_leaves_is_saved() {
        let (_github, user) = three_stars();
        user.run("stars note kit first").ok();
        let (user, succeeded, shown) = edit(user, "second 0");
        assert!(succeeded, "{shown}");
        assert_eq!(marks(&user, "kit"), json!(["first\nsecond", []]));
        assert_eq!(files_in(&user.path("drafts")), [""; 0]);
    }

    #[test]
    fn the_text_is_kept_when_the_editor_fails() {
        let (_github, user) = three_stars();
        let (user, succeeded, shown) = edit(user, "precious 1");
        assert!(!succeeded);
        assert_kept(&user, &shown, "precious\n");
    }

    #[test]
    fn the_text_is_kept_when_the_save_fails() {
        let (_github, user) = three_stars();
        let library = user.json("stars sync")["path"].as_str().unwrap().to_owned();
        set_read_only(library.as_ref(), true);
        let (user, succeeded, shown) = edit(user, "precious 0");
        assert!(!succeeded);
        assert_has(&shown, "read-only");
        assert_kept(&user, &shown, "precious\n");
    }
}

#[test]
fn a_dash_takes_the_note_from_a_pipe() {
    let (_github, user) = three_stars();
    user.pipe("\u{FEFF}one\r\ntwo\r\n", "stars note kit -").ok();
    user.pipe("\n", "stars note kit -").fails("E_FLAG_PARSE", "is empty");
    user.pipe(&"x".repeat((1 << 20) + 1), "stars note kit -").fails("E_FLAG_PARSE", "longer than 1 MiB");
    assert_eq!(marks(&user, "kit"), json!(["one\ntwo", []]));
}

#[test]
fn a_filter_that_cannot_do_what_it_seems_to_says_so() {
    let (_github, user) = three_stars();
    user.run("stars tag kit Work").ok();
    user.run("stars tag saw home,shed").warns("\"home,shed\" is one tag");
    for line in ["stars list --tag wrok", "stars search kit --tag wrok", "stars search tag:wrok"] {
        user.run(line).warns("your stars have no tag \"wrok\"; did you mean \"work\"?");
    }
    user.run("stars export --list later").warns("your stars have no List \"later\"");
    user.run("stars search kit Lang:zig").warns("lang: is no qualifier, so it was searched for as text");
    for line in ["stars list --tag WORK", "stars search --exact 'kit lang::item \"owner:me\" tags: tag:work'"]
    {
        assert_eq!(user.run(line).stderr, "", "{line}");
    }
}
