//! Any README gives a few short passages, which fit the model and leave the header alone.
#![no_main]

use gitquarry_fuzz::{Text, repo};
use planner::stars::{Document, WordPiece};

const WORDS: &[&str] = &[
    "\n",
    "\n\n",
    " ",
    "# ",
    "- ",
    "> ",
    "![",
    "[",
    "](x)",
    "```",
    "<p>",
    "</p>",
    "<!--",
    "-->",
    "<script",
    "&amp;",
    "|",
    "---",
    ". ",
    "https://x",
    "~~~~~",
    ".. ",
    "::",
    "= ",
    "#+begin_src",
    "<pre>",
    "B<",
    "[[",
    "数据库数据库数据库数据库数据库数据库数据库",
    "Words enough to fill a passage before the input is long",
];

libfuzzer_sys::fuzz_target!(|input: (Text, Text)| {
    let (repo, readme) = (repo(&input.0.spell(WORDS)), input.1.spell(WORDS));
    let texts = Document::new(&repo, Some(&readme)).passages;
    assert_eq!(texts[..1], Document::new(&repo, None).passages);
    assert!(texts.len() <= 3 && texts.iter().all(|text| text.len() < 1000));
    assert!(texts[1..].iter().all(|text| !text.contains("https://x")));
    let tokenizer = WordPiece::new("w\n##o\n数");
    assert!(texts.iter().chain([&readme]).all(|text| (2..=256).contains(&tokenizer.encode(text).len())));
});
