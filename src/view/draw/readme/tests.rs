use super::super::fit::line_width;
use super::super::span::{Escapes, plain_text};
use super::render;

#[track_caller]
fn check(width: usize, source: &str, expected: &[&str]) {
    let lines: Vec<String> = render(source, width).iter().map(|line| plain_text(line)).collect();
    assert_eq!(lines, expected);
}

#[test]
fn headings_and_paragraphs_lose_their_markup() {
    check(
        24,
        "---\ntitle: x\n---\n# Zorb :white_check_mark:\r\n\r\nA *fast*, **small** [ball](https://x.example) for `:zap:` &amp; more.\n### Why",
        &["Zorb ✅", "━━━━━━━", "", "A fast, small ball for", ":zap: & more.", "", "Why"],
    );
}

#[test]
fn a_placeholder_is_not_taken_for_html() {
    check(60, "Run zorb <some file> for a Vec<String>.", &["Run zorb <some file> for a Vec<String>."]);
    check(60, "Run zorb <your-token> <FILE>", &["Run zorb <your-token> <FILE>"]);
    check(60, "A <mark>big</mark><wbr> <x-y z=1>ball<!-- c --><x/>", &["A big ball"]);
}

#[test]
fn lists_nest_and_hang() {
    check(
        20,
        "9. one two three four five\n10. two\n    - [x] done\n    - [ ] open\n\nAfter",
        &["9. one two three", "   four five", "10. two", "    ◦ ☑ done", "    ◦ ☐ open", "", "After"],
    );
}

#[test]
fn quotes_and_code_keep_their_shape() {
    check(
        30,
        "> [!WARNING]\n> Hot.\n\n```rust\nfn a() {\n\n\tb::<T>(); // **c**\n}\n```",
        &["│ Warning", "│", "│ Hot.", "", "    fn a() {", "", "        b::<T>(); // **c**", "    }"],
    );
}

#[test]
fn a_table_wraps_its_cells_and_becomes_a_list_when_it_must() {
    let table = "| Flag | Does | Cost |\n|---|---|--:|\n| `-a` | Shows all of the hidden files | 5 |\n| -b | Less | 10 |";
    check(
        50,
        table,
        &[
            "Flag │ Does                          │ Cost",
            "─────┼───────────────────────────────┼─────",
            "-a   │ Shows all of the hidden files │    5",
            "-b   │ Less                          │   10",
        ],
    );
    check(
        30,
        table,
        &[
            "Flag │ Does             │ Cost",
            "─────┼──────────────────┼─────",
            "-a   │ Shows all of the │    5",
            "     │ hidden files     │",
            "─────┼──────────────────┼─────",
            "-b   │ Less             │   10",
        ],
    );
    check(
        22,
        table,
        &[
            "Flag: -a",
            "Does: Shows all of the",
            "hidden files",
            "Cost: 5",
            "",
            "Flag: -b",
            "Does: Less",
            "Cost: 10",
        ],
    );
}

#[test]
fn html_is_read_like_markdown_even_when_left_open() {
    check(
        40,
        "<h2 align=center>Zorb</h2>\n<p>Fast&nbsp;&lt;3<br>and <b>small<!-- a > b --></p>\n<script>if (a<b) go()</script>\n\
         <ul><li>one<li>two</ul>\n<table><tr><th>A<th>B<tr><td>\n\n*x*\n\n<td><table><td>y<td>z</table>",
        &[
            "Zorb",
            "────",
            "",
            "Fast <3",
            "and small",
            "",
            "• one",
            "• two",
            "",
            "A │ B",
            "──┼──",
            "x │ y",
            "  │ z",
        ],
    );
}

#[test]
fn images_are_their_alt_text_and_badges_are_nothing() {
    check(
        40,
        "[![ci](https://ci.example/b.svg)](https://ci.example) ![v1](https://img.shields.io/v) [![CI][lost]][too]\n\n\
         ![A *red* ball](ball.png) <img src=x.png alt=Logo> <img src=y.png> m[i][j]",
        &["A red ball Logo m[i][j]"],
    );
}

#[test]
fn no_control_character_survives_as_an_entity_or_in_a_target() {
    let source = "a&#27;[2J\x07 [b](https://x.example/&#27;&#7;) <a href='https://x.example/\x1b\\'>c</a>\n\n    \u{9b}d";
    let painted = Escapes::ColorAndLinks.paint(&render(source, 40));
    assert!(
        painted.contains("https://x.example/%1B%07\x1b\\") && painted.contains("/%1B\\\x1b\\"),
        "{painted:?}"
    );
    check(40, source, &["a[2J b c", "", "    d"]);
}

#[test]
fn any_depth_fits_any_width() {
    for opener in
        ["> ", "- ", "<blockquote>", "<table><td>", "<ol start=18446744073709551615><li>", "![", "<b>"]
    {
        for width in [0, 1, 7, 40] {
            let lines = render(&format!("{}👨‍👩‍👧‍👦 end", opener.repeat(2000)), width);
            assert!(lines.iter().all(|line| line_width(line) <= width), "{opener} at {width}");
            assert!(width < 40 || lines.iter().any(|line| plain_text(line).contains("end")), "{opener}");
        }
    }
}

#[test]
fn other_formats_read_like_markdown() {
    let sources = [
        ".. image:: https://img.shields.io/x\n   :alt: build\n\n|ci| |docs|\n\n====\nZorb\n====\n\nUsage\n~~~~~\n\
         See `the\nguide <https://x.example>`_ and ``run``::\n\n    zorb *a*\n\n.. _guide: https://x.example\n",
        "= Zorb\n:toc:\n\nimage:https://img.shields.io/x[build]\n\n== Usage\n\nSee https://x.example[the guide] and `run`:\n\n\
         [source,sh]\n----\nzorb *a*\n----\n",
        "#+TITLE: Zorb\n#+author: A\n[[https://x.example][https://x.example/b.svg]]\n* Usage :toc:\n\
         See [[https://x.example][the\nguide]] and =run=:\n#+BEGIN_SRC sh\n  zorb *a*\n#+END_SRC\n",
        "h1. Zorb\n\nh2. Usage\n\nSee \"the guide\":https://x.example and @run@:\n\nbc. zorb *a*\n",
        "= Zorb =\n== Usage ==\nSee [https://x.example the guide] and '''run''':\n<pre>\nzorb *a*\n</pre>\n",
        "= Zorb\n\n== Usage\n\nSee {the guide}[https://x.example] and +run+:\n\n  zorb *a*\n",
        "=pod\n\n# Zorb\n\n=head1 Usage\n\nSee L<the guide|https://x.example> and C<run>:\n\n zorb *a*\n\n=cut\n",
    ];
    for source in sources {
        let lines: Vec<String> =
            render(source, 40).iter().map(|line| plain_text(line).trim().to_owned()).collect();
        let expected = ["Zorb", "━━━━", "", "Usage", "─────", "", "See the guide and run:", "", "zorb *a*"];
        assert_eq!(lines, expected, "{source}");
    }
}

#[test]
fn tildes_underline_a_title_unless_they_fence_code() {
    check(40, "Usage\n~~~~~\nAbout tapir.", &["Usage", "━━━━━", "", "About tapir."]);
    check(40, "Run it:\n~~~\ntapir\n~~~", &["Run it:", "", "    tapir"]);
}

#[test]
fn an_asciidoc_table_may_spread_its_rows() {
    check(40, "== T\n|===\n|A |B\n\n|1\n|2\n|===", &["T", "─", "", "A │ B", "──┼──", "1 │ 2"]);
}
