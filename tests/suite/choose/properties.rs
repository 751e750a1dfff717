//! What holds for every need.

use std::collections::BTreeSet;
use std::sync::Mutex;

use hyper::Response;
use interpreter::demo::Simulation;
use interpreter::github::{Client, Player, Recorder, Transport};
use planner::choose::{MOST_SEARCHES, Need, SuggestOptions, SuggestPlan, SuggestRun};
use planner::github::{Answer, Host, Token};
use planner::stars::{Vector, pool};
use planner::{Next, Run};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{now, parameter, rehearse, seeded};

/// Words of the catalogue, among text that tries to be syntax or to be too long.
fn text() -> impl Strategy<Value = String> {
    let known =
        select(&["terminal", "file", "manager", "markdown", "parser", "http", "fast", "the", "git"][..]);
    let awkward =
        select(&["OR", "AND", "NOT", "or", "-", "--x", "(a)", "c++", "x:y", "\\", "İİİ", "数据库"][..]);
    let piece = prop_oneof![
        6 => known.prop_map(String::from),
        3 => awkward.prop_map(String::from),
        1 => "[^\"]{1,12}",
        1 => "[a-z]{30,300}",
    ];
    prop::collection::vec(piece, 1..30).prop_map(|pieces| pieces.join(" "))
}

/// A plan with a filter and a raw qualifier, and its need, if `text` has a word.
fn plan(text: &str, by_meaning: bool) -> Option<(SuggestPlan, Need)> {
    let mut options = SuggestOptions::default();
    options.filters.stars.low = Some(3);
    let (plan, mut need) = SuggestPlan::for_text(&format!("-topic:toy {text}"), options, now()).ok()?;
    if by_meaning {
        need.weigh(&pretend_vectors(&need.texts()));
    }
    Some((plan, need))
}

/// Vectors by which texts with the same letters mean the same.
fn pretend_vectors(texts: &[String]) -> Vec<Vector> {
    let counts = |text: &String| {
        std::array::from_fn(|at| text.bytes().filter(|&byte| usize::from(byte) == at).count() as f32)
    };
    texts.iter().map(|text| pool([&counts(text)])).collect()
}

/// A run that is given such vectors.
struct Pretending(SuggestRun);

impl Run for Pretending {
    type Output = <SuggestRun as Run>::Output;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        self.0.take_vectors(pretend_vectors(&self.0.texts()));
        self.0.advance(answers)
    }
}

#[track_caller]
fn assert_sound(queries: &[String]) {
    assert!((1..=MOST_SEARCHES).contains(&queries.len()), "{queries:?}");
    for query in queries {
        let words =
            query.strip_suffix(" -topic:toy stars:>=3 is:public").unwrap_or_else(|| panic!("{query}"));
        let operators = words.split(' ').filter(|word| matches!(*word, "AND" | "OR" | "NOT")).count();
        assert!(operators <= 5 && words.replace(" OR ", " ").len() <= 256, "{query}");
        assert!(!words.is_empty() && !words.contains([':', '"', '(', '-', '\\']), "{query}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_plan_exceeds_the_limits_or_loses_a_filter(text in prop_oneof![text(), "\\PC{0,400}"], by_meaning: bool) {
        if let Some((plan, need)) = plan(&text, by_meaning) {
            let queries: Vec<String> = plan.planned(Some(&need)).steps.into_iter().filter_map(|step| step.query).collect();
            assert_sound(&queries);
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn nor_does_any_run_and_its_scores_add_up(text in text(), by_meaning: bool, seed: u64, size in 0..400_usize) {
        let Some((plan, need)) = plan(&text, by_meaning) else { return Ok(()) };
        let simulation = Simulation::new(seed, size, 0, now());
        let mut requests = Vec::new();
        let run = Pretending(SuggestRun::new(plan, need, None));
        let found = rehearse(run, seed, |_, request| {
            requests.push(request.clone());
            Ok(simulation.answer(&request))
        })
        .unwrap();

        let queries: Vec<String> = requests.iter().filter_map(|request| parameter(request, "q")).collect();
        assert_sound(&queries);
        prop_assert!(requests.len() <= queries.len() + 8);
        prop_assert!(found.items.is_sorted_by(|a, b| a.score >= b.score));
        let names: BTreeSet<_> = found.items.iter().map(|item| &item.repo.full_name).collect();
        prop_assert_eq!(names.len(), found.items.len());
        for item in &found.items {
            let sum: f64 = item.parts.iter().map(|part| part.contribution).sum();
            prop_assert!((0.0..=1.0).contains(&item.score) && (sum - item.score).abs() < 1e-9);
            prop_assert!(found.trace.iter().any(|search| search.name == item.found_by));
        }
    }

    #[test]
    fn replay_equals_the_recorded_run(
        text in text(),
        by_meaning: bool,
        statuses in prop::collection::vec(select(&[200, 200, 200, 200, 404, 422, 502_u16][..]), 1..20),
    ) {
        let Some((plan, need)) = plan(&text, by_meaning) else { return Ok(()) };
        let host = Host::parse("github.example").unwrap();
        let suggest = |transport: Transport| {
            let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
            runtime.block_on(async {
                let run = Pretending(SuggestRun::new(plan.clone(), need.clone(), None));
                Client::new(host.clone(), Token::parse("t").unwrap(), transport).run(run, &|_| {}).await
            })
        };
        let simulation = Simulation::new(3, 60, 0, now());
        let statuses = Mutex::new(statuses.into_iter().cycle());
        let live = Transport::memory(move |request| match statuses.lock().unwrap().next() {
            Some(200) | None => Ok(simulation.answer(&request)),
            Some(status) => Ok(Response::builder().status(status).body(Vec::new()).unwrap()),
        });

        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.jsonl");
        let recorder = Recorder::new(&path, host.clone(), now()).unwrap();
        let recorded = suggest(live.recorded_by(&recorder));
        recorder.save().unwrap();
        prop_assert_eq!(suggest(Player::open(&path).unwrap().transport()), recorded);
    }
}
