//! SQLite takes any query as text, a description is found by its own words, and highlights are sound.
#![no_main]

use gitquarry_fuzz::{Text, repo};
use planner::stars::{Document, KeywordQuery, Snippet};
use rusqlite::Connection;

const WORDS: &[&str] = &[
    " ", "\"", "-", "AND", "NEAR(", "*", "c++", "c#", "::", ".", "数据", "é", "\u{301}", "the", "parsers",
    "\n", "ﷺ", "⑴",
];

thread_local! {
    static DB: Connection = {
        let db = Connection::open_in_memory().unwrap();
        db.execute_batch(include_str!("../../interpreter/src/stars/format-1.sql")).unwrap();
        db
    };
}

libfuzzer_sys::fuzz_target!(|input: (Text, Text)| {
    let (text, other) = (input.0.spell(WORDS), input.1.spell(WORDS));
    let (query, whole) =
        (KeywordQuery::parse(&text), KeywordQuery::parse(&format!("\"{}\"", text.replace('"', " "))));
    DB.with(|db| {
        let [_, description, ..] = Document::new(&repo(&text), None).summary;
        db.execute("REPLACE INTO summary_terms (rowid, description) VALUES (1, ?)", [description]).unwrap();
        let finds = |phrase: String| {
            db.prepare_cached("SELECT 1 FROM summary_terms(?)").unwrap().exists([phrase]).unwrap()
        };
        query.wanted.iter().for_each(|term| _ = finds(term.phrase()));
        assert!(
            whole
                .required
                .iter()
                .chain(&query.required)
                .chain(&query.excluded)
                .all(|term| finds(term.phrase()))
        );
    });
    if let Some(Snippet { text, highlights, .. }) = Snippet::best(&query, Some(&text), Some(&other)) {
        assert!(highlights.iter().all(|span| text.get(span.clone()).is_some_and(|part| !part.is_empty())));
        assert!(highlights.is_sorted_by(|a, b| a.end < b.start) && !text.contains('\n'));
    }
});
