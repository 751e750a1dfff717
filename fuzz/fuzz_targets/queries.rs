//! A query is sent as typed, every step stays public and adds no second range, and dates read back.
#![no_main]

use gitquarry_fuzz::{Text, now};
use planner::search::{Depth, Mode, SearchOptions, SearchPlan};
use planner::time::{Day, Period, parse_since};

const WORDS: &[&str] = &[
    " ",
    " pushed:",
    " stars:",
    " is:public",
    "-",
    "\"",
    "\\",
    " OR",
    " NOT",
    ">",
    "<",
    "=",
    "..",
    "*",
    "0",
    "9",
    "500",
    "2026-03-15",
    "0001-01-01",
    "9999-12-31",
    "T23:59:59",
    "Z",
    "+02:00",
    "d",
    "m",
    "y",
    "h",
    "word",
];

libfuzzer_sys::fuzz_target!(|input: (Text, Text)| {
    let (query, date) = (input.0.spell(WORDS), input.1.spell(WORDS));
    assert!(Day::parse(&date).is_none_or(|day| day.to_string() == date));
    assert!(Period::parse(&date).is_none() || parse_since(&date, now()).is_some_and(|start| start < now()));

    let mut options = SearchOptions::default();
    (options.query, options.mode, options.depth) = (query, Some(Mode::Discover), Some(Depth::Deep));
    (options.filters.pushed.within, options.filters.pushed.before) =
        (Period::parse(&date), Day::parse(&date));
    let Ok(plan) = SearchPlan::new(options.clone(), now()) else { return };
    let seed = plan.compiled_query();
    // It is sent as typed, except that `-word` becomes `NOT word`.
    assert!(options.query.contains('-') || seed.contains(options.query.trim()));
    assert!(options.query.split_whitespace().all(|word| seed.contains(word.trim_start_matches('-'))));
    // Only what stands outside quotes is a qualifier.
    let count = |query: &str, start: &str| {
        let bare = query.split('"').step_by(2).collect::<Vec<_>>().join("_").to_ascii_lowercase();
        bare.split_whitespace().filter(|word| word.starts_with(start)).count()
    };
    for query in plan.steps().into_iter().filter_map(|step| step.query) {
        assert!(count(&query, "is:public") > 0, "{query}");
        assert!(
            ["stars:", "pushed:"].iter().all(|key| count(&query, key) <= count(&seed, key).max(1)),
            "{query}"
        );
    }
});
