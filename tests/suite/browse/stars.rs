//! Browsing the library.

use super::{BACKSPACE, DOWN, ESC, LEFT, browsing, ctrl, selected, three_stars};
use crate::support::{User, assert_has, embedded_library};
use crate::terminal::Pty;

#[test]
fn the_preview_is_beside_the_list_or_below_it() {
    let user = User::demo();
    let mut screens = String::new();
    for columns in [60, 80, 140] {
        let mut pty = Pty::run(user.command("browse music player"), columns, 24);
        pty.shows("by keyword").until("a README", |pty| pty.text().contains('━'));
        screens += &format!("==== {columns} columns\n{}\n", pty.text());
    }
    snapshot!("browse", screens);
}

#[test]
fn results_follow_the_keys_forgivingly_and_cost_no_request() {
    let (github, user) = three_stars();
    github.requests();
    let mut pty = browsing(&user);
    assert_eq!(selected(pty.press("kuberntes").shows("read as “kubernetes”")), "a/kube");
    pty.press(&ctrl('u')).press("songs -edits language:").until("one row", |pty| selected(pty) == "a/tune");
    pty.press("rust").shows("No stars match.");
    assert_eq!(github.urls(), [""; 0]);
}

#[test]
fn matches_are_marked_even_without_colour() {
    let (_github, user) = three_stars();
    let user = user.with("NO_COLOR", "1");
    let mut pty = browsing(&user);
    pty.press("kube").shows("1/1");
    let cell = |column| pty.screen().cell(2, column).unwrap();
    assert_eq!((cell(4).contents(), cell(4).underline(), cell(2).underline()), ("k", true, false));
    assert!(cell(2).inverse() && !pty.written().contains("8;5;"));
}

#[test]
fn flags_filter_the_list() {
    let (_github, user) = three_stars();
    user.run("stars tag a/tune music").ok();
    let mut pty = Pty::run(user.command("browse --tag music"), 80, 24);
    assert_eq!(selected(pty.shows("1/1").shows("#music")), "a/tune");
}

#[test]
fn pasted_lines_arrive_as_text_whether_or_not_the_terminal_says_so() {
    let (_github, user) = three_stars();
    for paste in ["\x1b[200~foo\nq\n\x1b[201~", "foo\rq\r"] {
        let mut pty = browsing(&user);
        pty.press(paste).shows("❯ foo q").press("x").shows("❯ foo q x");
    }
}

#[test]
fn the_cursor_follows_display_width() {
    let (_github, user) = three_stars();
    let mut pty = browsing(&user);
    pty.press("aaa你好bbb").until("the end", |pty| pty.screen().cursor_position() == (0, 12));
    pty.press(&LEFT.repeat(3)).press(BACKSPACE).shows("❯ aaa你bbb");
    assert_eq!(pty.screen().cursor_position(), (0, 7));
}

#[test]
fn any_size_works_and_neither_a_resize_nor_a_key_beside_it_is_lost() {
    let (_github, user) = three_stars();
    let mut pty = Pty::capture(user.command("browse"), 1, 1);
    pty.until("a frame", |pty| pty.screen().alternate_screen()).press("kube");
    pty.resize(140, 30);
    pty.shows("┬─ a/kube");
    pty.resize(2, 2);
    assert!(pty.press("\r").end().1.ends_with("/a/kube\n"));
}

#[test]
fn the_mouse_selects_and_f1_lists_the_keys() {
    let (_github, user) = three_stars();
    let mut pty = browsing(&user);
    pty.press("\x1b[<65;5;4M").shows("2/3").press("\x1b[<0;5;5M").shows("3/3");
    pty.press("\x1bOP").shows("Show similar stars").press(ESC).shows("3/3");
}

#[test]
fn tags_are_saved_for_the_commands_to_see() {
    let (_github, user) = three_stars();
    user.run("stars tag a/kube old").ok();
    let mut pty = browsing(&user);
    pty.press("kube").press(&ctrl('t')).shows("tags ❯ old,");
    pty.press(&ctrl('u')).press("to try, ops\r").shows("#ops #to try");
    assert_eq!(user.json("stars show a/kube")["tags"], serde_json::json!(["ops", "to try"]));
}

#[test]
fn the_editor_gets_the_terminal_and_its_keys_and_the_view_returns() {
    let (_github, user) = three_stars();
    let editor = user.script("editor", r#"test -t 1 && echo "editing $1"; read line; echo "$line" > "$2""#);
    let user = user.with("EDITOR", format!("{editor} --wait"));
    let mut pty = browsing(&user);
    pty.press(&format!("kube{}", ctrl('e'))).shows("editing --wait");
    assert!(pty.is_restored());
    pty.press("For the cluster\n").shows("note   For the cluster");
    assert_eq!(user.json("stars show a/kube")["note"], "For the cluster");
    assert_eq!(pty.press(ESC).end().1, "");
}

#[test]
fn where_an_unsaved_note_is_kept_can_still_be_read_after_leaving() {
    let (_github, user) = three_stars();
    let editor = user.script("editor", r#"echo precious > "$1"; exit 1"#);
    let drafts = user.path("");
    let user = user.with("EDITOR", editor).with("TMPDIR", drafts);
    let mut pty = Pty::capture(user.command("browse"), 400, 24);
    pty.shows("1/3").press(&ctrl('e')).shows("! E_LIBRARY");
    pty.press(ESC).end();
    assert!(pty.is_restored());
    assert_has(&pty.text(), "what you wrote is kept in");
}

#[test]
fn ctrl_o_tries_each_browser_and_keeps_their_output_off_the_screen() {
    let (_github, user) = three_stars();
    let browser = user.script("browser", r#"echo noise; echo noise >&2; echo "$@" > part; mv part opened"#);
    let user = user.with("BROWSER", format!("/nowhere/absent:{browser} --new-tab"));
    let mut pty = browsing(&user);
    let name = selected(pty.press(DOWN).shows("2/3"));
    pty.press(&ctrl('o')).until("the browser", |_| user.path("opened").exists());
    let arguments = std::fs::read_to_string(user.path("opened")).unwrap();
    assert!(
        arguments.starts_with("--new-tab http") && arguments.ends_with(&format!("/{name}\n")),
        "{arguments}"
    );
    assert!(pty.press(ESC).end().1.is_empty() && !pty.written().contains("noise"));
}

#[test]
fn ctrl_c_in_a_text_browser_is_for_it_alone() {
    let (_github, user) = three_stars();
    let browser = user.script("lynx", "trap 'exit 0' INT; echo reading; while :; do sleep 0.05; done");
    let user = user.with("BROWSER", browser);
    let mut pty = browsing(&user);
    pty.press(&ctrl('o')).shows("reading").press(&ctrl('c')).shows("1/3");
    pty.press("kube").shows("1/1");
    assert!(pty.press("\r").end().0.success());
}

#[test]
fn similar_stars_without_vectors_say_how_to_get_them() {
    let (_github, user) = three_stars();
    let mut pty = browsing(&user);
    assert_has(&pty.press(&ctrl('s')).shows("embed").text(), "1/3");
}

#[test]
#[ignore = "needs the model"]
fn meaning_joins_in_when_typing_pauses_and_finds_similar_stars() {
    let (_github, user) = embedded_library();
    let mut pty = Pty::run(user.command("browse"), 80, 24);
    assert_eq!(selected(pty.shows("1/4").press("money").shows("by keyword and meaning")), "a/ledger");
    pty.press(&ctrl('u')).press("albums").press(&ctrl('s')).shows("similar to a/tune");
    assert_eq!(selected(&pty), "a/chord");
    pty.press(&ctrl('x')).until("the way back", |pty| selected(pty) == "a/tune");
}
