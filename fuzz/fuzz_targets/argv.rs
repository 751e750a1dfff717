//! Any arguments give an error or a sound plan, and `--flag=value` means what `--flag value` does.
#![no_main]

use std::sync::LazyLock;

use gitquarry::fuzzing::{Flag, flags, search_options};
use gitquarry_fuzz::{Text, now};
use planner::search::SearchPlan;

const WORDS: &[&str] = &[
    "1",
    "0",
    "100",
    "-",
    "--",
    "=",
    "2.5",
    "30d",
    "2026-01-31",
    "rust",
    " ",
    "\"",
    "stars:>5",
    "stars",
    "help",
];

/// The number of a flag, with the number of a valid value or else any text.
type Given = (u8, Result<u8, Text>);

static FLAGS: LazyLock<Vec<Flag>> = LazyLock::new(flags);

fn plan(argv: Vec<String>) -> Option<SearchPlan> {
    SearchPlan::new(search_options(&argv)?, now()).ok()
}

libfuzzer_sys::fuzz_target!(|input: (Vec<Given>, Vec<Text>)| {
    let (mut joined, mut apart) = (vec!["search".to_owned()], Vec::new());
    for (index, value) in input.0 {
        let flag = &FLAGS[usize::from(index) % FLAGS.len()];
        let value = match value {
            Ok(n) if flag.words.is_empty() => n.to_string(),
            Ok(n) => flag.words[usize::from(n) % flag.words.len()].into(),
            Err(text) => text.spell(WORDS).trim_start_matches("--").into(),
        };
        // Apart from `--archived` and its like, any other word is one to search for.
        if flag.words.contains(&"true") && !flag.words.contains(&value.as_str()) {
            continue;
        }
        let parts: Vec<_> =
            [format!("--{}", flag.name)].into_iter().chain(flag.takes_value.then_some(value)).collect();
        joined.push(parts.join("="));
        apart.extend(parts);
    }
    apart.push("search".into());
    let [joined, apart] = [joined, apart]
        .map(|argv| plan(argv.into_iter().chain(input.1.iter().map(|text| text.spell(WORDS))).collect()));
    assert_eq!(joined, apart);
    if let Some(plan) = joined {
        assert!((1..=plan.pool_target().unwrap_or(1000)).contains(&plan.limit()));
        assert_eq!(plan.steps()[0].query, Some(plan.compiled_query()));
    }
});
