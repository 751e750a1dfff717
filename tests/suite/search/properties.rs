//! What holds for every plan over every catalogue.

use std::collections::BTreeSet;

use hyper::Response;
use interpreter::demo::Simulation;
use planner::Keyword;
use planner::search::*;
use planner::time::Period;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::support::{Request, names, now, parameter, rehearse, seeded};

fn options() -> impl Strategy<Value = SearchOptions> {
    let words = select(
        &["terminal", "file manager", "a", "http OR markdown", "a NOT terminal", "\"git client\""][..],
    );
    let raw = select(
        &["", "", "", "stars:>10", "pushed:>=2025-06-01", "pushed:2020-01-01..2026-03-15", "-topic:cli"][..],
    );
    let filters = (
        select(&[None, None, Some(3), Some(700)][..]),
        select(&["", "", "12h", "20d", "6m", "3y"][..]),
        0..8,
    );
    let ranking = (select(Depth::ALL), select(Rank::ALL), select(Sort::ALL), select(&[0.0, 1.0, 3.0][..]));
    let options = (words, raw, filters, ranking, 1..30usize, prop::bool::weighted(0.2));
    let build = |(words, raw, (low, period, extra), (depth, rank, sort, weight), limit, readme)| {
        let mut options = SearchOptions::default();
        options.query = format!("{words} {raw}");
        (options.mode, options.depth, options.rank, options.sort) =
            (Some(Mode::Discover), Some(depth), Some(rank), Some(sort));
        (options.limit, options.readme, options.filters.stars.low) = (Some(limit), readme, low);
        options.weight_quality = (rank == Rank::Blended).then_some(weight);
        match extra {
            0 => options.filters.languages = vec!["Rust".into(), "Shell".into()],
            1 => options.filters.updated.within = Period::parse(period),
            _ => options.filters.pushed.within = Period::parse(period),
        }
        options
    };
    options
        .prop_map(build)
        .prop_filter("a valid plan", |options| SearchPlan::new(options.clone(), now()).is_ok())
}

/// A seed and a size, which read better in a failure than the catalogue would.
fn catalogue() -> impl Strategy<Value = (u64, usize)> {
    (any::<u64>(), prop_oneof![0..60usize, 200..500usize])
}

fn simulate((seed, size): (u64, usize)) -> Simulation {
    Simulation::new(seed, size, 0, now())
}

fn plan(options: &SearchOptions) -> SearchPlan {
    SearchPlan::new(options.clone(), now()).unwrap()
}

fn search(
    options: &SearchOptions,
    arrival: u64,
    mut answer: impl FnMut(Request) -> Response<Vec<u8>>,
) -> Outcome {
    rehearse(SearchRun::new(plan(options)), arrival, |_, request| Ok(answer(request))).unwrap()
}

fn order(outcome: &Outcome) -> Vec<&str> {
    outcome.items.iter().map(|found| found.repo.full_name.as_str()).collect()
}

fn body(response: &Response<Vec<u8>>) -> Value {
    serde_json::from_slice(response.body()).unwrap()
}

/// Everything that the simulation matches, by its own reading of `query`.
fn matches(simulation: &Simulation, query: &str) -> BTreeSet<String> {
    let query: String = form_urlencoded::byte_serialize(query.as_bytes()).collect();
    let page = |page| {
        let request =
            hyper::Request::get(format!("/api/v3/search/repositories?q={query}&per_page=100&page={page}"));
        body(&simulation.answer(&request.body(String::new()).unwrap()))
    };
    let pages = (1..).map(page).take_while(|page| !names(page).is_empty());
    pages.flat_map(|page| names(&page).into_iter().map(String::from).collect::<Vec<_>>()).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    /// So that a plan printed in the morning is the one that runs at night.
    #[test]
    fn the_steps_stay_the_same_all_day(options in options(), hours in -12..12i64) {
        prop_assume!(options.filters.pushed.within != Period::parse("12h"));
        let later = SearchPlan::new(options.clone(), now() + jiff::SignedDuration::from_hours(hours));
        prop_assert_eq!(later.unwrap().steps(), plan(&options).steps());
    }

    #[test]
    fn no_shard_is_wider_than_the_query_or_repeats_a_range(options in options(), seed: u64) {
        let (plan, simulation) = (plan(&options), simulate((seed, 120)));
        let whole = matches(&simulation, &plan.compiled_query());
        for query in plan.steps().into_iter().filter_map(|step| step.query) {
            prop_assert!(matches(&simulation, &query).is_subset(&whole), "{query}");
            prop_assert!(["stars:", "pushed:"].iter().all(|key| query.matches(key).count() <= 1), "{query}");
        }
    }

    #[test]
    fn searches_follow_the_plan_until_a_stop_condition_holds(options in options(), catalogue in catalogue()) {
        let (plan, simulation) = (plan(&options), simulate(catalogue));
        let (mut sent, mut seen, mut seen_before) = (Vec::new(), BTreeSet::new(), Vec::new());
        let outcome = search(&options, 0, |request| {
            let response = simulation.answer(&request);
            if let Some(query) = parameter(&request, "q") {
                sent.push((Some(query), Sort::from_word(&parameter(&request, "sort").unwrap_or("best-match".into()))));
                seen_before.push(seen.len() as u64);
                seen.extend(names(&body(&response)).into_iter().map(String::from));
            }
            response
        });
        let steps: Vec<_> = plan.steps().into_iter().map(|step| (step.query, step.sort)).collect();
        prop_assert_eq!(&sent[..], &steps[..sent.len()]);
        let target = plan.pool_target().unwrap();
        for (position, &count) in seen_before.iter().enumerate().skip(1) {
            prop_assert!(count < outcome.total_count, "every match had been seen");
            prop_assert!(outcome.trace[..position].iter().map(|step| step.added).sum::<usize>() < target);
        }
        let pool: usize = outcome.trace.iter().map(|step| step.added + step.topped_up).sum();
        prop_assert!(pool <= target.min(seen.len()));
        prop_assert!(outcome.trace.len() == 1 || outcome.trace[0].added <= target / 2);
    }

    #[test]
    fn the_whole_pool_is_distinct_and_its_scores_add_up_within_0_and_1(options in options(), catalogue in catalogue()) {
        let (simulation, cap) = (simulate(catalogue), 100 << options.depth.unwrap() as usize);
        let outcome = search(&with!(options, limit = Some(cap), explain = true), 0, |request| simulation.answer(&request));
        let pool: usize = outcome.trace.iter().map(|step| step.added + step.topped_up).sum();
        prop_assert!(pool <= cap);
        prop_assert_eq!(BTreeSet::from_iter(order(&outcome)).len(), pool);
        for explanation in outcome.items.into_iter().map(|found| found.explain.unwrap()) {
            let Explanation { query, activity, quality, blended, signals, .. } = explanation;
            prop_assert!([query, activity, quality, blended].iter().all(|score| (0.0..=1.0).contains(score)));
            for (&component, score) in Component::ALL.iter().zip([query, activity, quality]) {
                let own = signals.iter().filter(|signal| signal.component == component);
                prop_assert!((own.map(|signal| signal.contribution).sum::<f64>() - score).abs() < 1e-9);
            }
        }
    }

    #[test]
    fn the_order_of_arrival_changes_nothing(options in options(), catalogue in catalogue(), arrivals: [u64; 2]) {
        let (simulation, options) = (simulate(catalogue), with!(options, concurrency = Some(8), explain = true));
        let [first, second] = arrivals.map(|arrival| search(&options, arrival, |request| simulation.answer(&request)));
        prop_assert_eq!(first, second);
    }

    #[test]
    fn concurrency_explain_and_rest_leave_the_ranking_alone(options in options(), catalogue in catalogue(), concurrency in 2..20usize) {
        let simulation = simulate(catalogue);
        let usual = |request: Request| simulation.answer(&request);
        let without_graphql = |request: Request| match request.uri().path() {
            "/api/graphql" => Response::builder().status(404).body(Vec::new()).unwrap(),
            _ => simulation.answer(&request),
        };
        let plain = search(&options, 0, usual);
        for other in [
            search(&with!(options.clone(), concurrency = Some(concurrency)), 1, usual),
            search(&with!(options.clone(), explain = true), 0, usual),
            search(&options, 0, without_graphql),
        ] {
            prop_assert_eq!(order(&other), order(&plain));
        }
    }

    /// Explaining every row of a pool fetches every fact. Two limits share a pool when it holds every
    /// match, or when both take it to its cap.
    #[test]
    fn lazy_look_ups_rank_as_exhaustive_ones_do(options in options(), seed: u64, at_the_cap: bool) {
        prop_assume!(options.rank != Some(Rank::Native));
        let (reaching, cap) = [(34, 100), (40, 200), (50, 400)][options.depth.unwrap() as usize];
        let simulation = simulate((seed, if at_the_cap { 500 } else { cap / 4 }));
        let limit = if at_the_cap { reaching } else { options.limit.unwrap() };
        let options = with!(options.clone(), limit = Some(limit), readme = options.readme && limit >= 10);
        let lazy = search(&options, 0, |request| simulation.answer(&request));
        let everything = with!(options.clone(), limit = Some(cap), explain = true, concurrency = Some(100));
        let mut exhaustive = search(&everything, 0, |request| simulation.answer(&request));
        prop_assert!(exhaustive.items.iter().all(|found| found.contributor_count.is_some()));
        exhaustive.items.sort_by_cached_key(|Found { repo, explain, .. }| {
            let score = serde_json::json!(explain)[options.rank.unwrap().word()].as_f64().unwrap();
            (std::cmp::Reverse((score.to_bits(), repo.stars)), repo.full_name.clone())
        });
        exhaustive.items.truncate(limit);
        prop_assert_eq!(order(&lazy), order(&exhaustive));
    }
}
