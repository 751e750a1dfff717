//! Any README, in any format, renders as lines that fit and that cannot act on a terminal.
#![no_main]

use gitquarry::fuzzing::{Rendered, is_active, render};
use gitquarry_fuzz::Text;

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "\n", "\n\n", " ", "    ", "word", "数据库", "👨‍👩‍👧‍👦", ":zap:", "\x1b", "&#27;", "&#x9b;", "https://x/",
    "# ", "- ", "1. ", "> ", "```", "`", "*", "[", "![", "]", "](", ")", "[^", "|", "|-|-|", "---",
    "<table>", "</table>", "<tr>", "<td>", "<th>", "</td>", "<ul>", "<li>", "<pre>", "<br>", "<hr>", "<h1>",
    "<a href=", "<img alt=", ">", "<script>", "<!--",
    ".. ", "::", "code", "image", "note", "~~~~~", "== ", "|===", "----", "#+begin_src", "[[", "h1. ", "=head1 ",
];

libfuzzer_sys::fuzz_target!(|input: (u8, Text)| {
    let width = usize::from(input.0);
    let Rendered { widths, plain, styled } = render(&input.1.spell(WORDS), width);
    assert!(widths.iter().all(|line| *line <= width));
    assert_eq!(plain.matches(is_active).count(), widths.len(), "only line ends are active");

    for sequence in styled.split('\x1b').skip(1) {
        if let Some(target) = sequence.strip_prefix("]8;;") {
            assert!(target.bytes().all(|byte| byte.is_ascii_graphic()));
        } else if let Some(style) = sequence.strip_prefix('[') {
            assert!(style.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m'));
        } else {
            assert!(sequence.starts_with('\\'));
        }
    }
});
