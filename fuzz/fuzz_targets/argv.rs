//! Any arguments give an error or a sound plan, and `--flag=value` means what `--flag value` does.
#![no_main]

#[allow(dead_code, unused_imports, reason = "only the parser is needed")]
#[path = "../../src/args/mod.rs"]
mod args;

use args::{Command, FLAGS, Invocation, Kind};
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

fn plan(argv: Vec<String>) -> Option<SearchPlan> {
    match args::parse(argv.into_iter().map(Into::into)) {
        Ok(Invocation::Run(Command::Search, args)) => SearchPlan::new(args.search, now()).ok(),
        _ => None,
    }
}

libfuzzer_sys::fuzz_target!(|input: (Vec<Given>, Vec<Text>)| {
    let (mut joined, mut apart) = (vec!["search".to_owned()], Vec::new());
    for (index, value) in input.0 {
        let flag = &FLAGS[usize::from(index) % FLAGS.len()];
        let value = match (value, flag.kind) {
            (Ok(n), Kind::Words(words)) => words[usize::from(n) % words.len()].into(),
            (Ok(n), _) => n.to_string(),
            (Err(text), _) => text.spell(WORDS).trim_start_matches("--").into(),
        };
        let parts: Vec<_> = [format!("--{}", flag.long)]
            .into_iter()
            .chain((flag.kind != Kind::Switch).then_some(value))
            .collect();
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
