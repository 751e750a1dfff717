//! What gitquarry assumes of GitHub without its documentation saying so, checked against a real host.
//! Everything here only reads. `docs/live.md` says how to run it.

use std::env;
use std::time::Instant;

use interpreter::github::{Client, Transport};
use planner::github::{Answer, Fetched, Host, Identify, Readme, ReadmeFetch, Repo, Token, Wanted};
use planner::search::{Inspect, Mode, Outcome, SearchOptions, SearchPlan, SearchRun};
use planner::stars::Listing;
use planner::stars::sync::ReadLists;
use planner::{Next, Run};

use crate::support::{GitHub, User, items};

/// The most requests that each test may make, apart from retries.
mod allowance {
    pub(super) const TOKEN: usize = 4;
    pub(super) const STARS: usize = 9;
    pub(super) const BATCH: usize = 10;
    pub(super) const CHOICE: usize = 14;
    pub(super) const FACTS: usize = 8;
    pub(super) const CONTRIBUTORS: usize = 4;
    pub(super) const WORDS: usize = 2;
    pub(super) const ORDER: usize = 1;
    /// These are made by the binary, whose own tests count them.
    const FILES: usize = 7;
    const _: () = assert!(TOKEN + STARS + BATCH + CHOICE + FACTS + CONTRIBUTORS + WORDS + ORDER + FILES < 60);
}

/// A README in the root; one beside translations in `.github`; one in `.github`; and a symbolic link.
/// A host that lacks some of them must have the first.
const SPECIMENS: [&str; 4] =
    ["BurntSushi/ripgrep", "kubetail-org/kubetail", "crmne/archspec", "colinhacks/zod"];

fn variable(name: &str) -> Option<String> {
    env::var(format!("GITQUARRY_LIVE_{name}")).ok().filter(|value| !value.is_empty())
}

fn token() -> String {
    variable("TOKEN").unwrap_or_else(|| panic!("set GITQUARRY_LIVE_TOKEN"))
}

fn host() -> String {
    variable("HOST").unwrap_or_else(|| "github.com".into())
}

/// One test's conversation with the host.
struct Live {
    client: Client,
    allowance: usize,
}

/// A run that is cut off before it would make more than `left` requests.
struct Capped<'a, R> {
    run: &'a mut R,
    left: &'a mut usize,
}

impl<R: Run> Run for Capped<'_, R> {
    type Output = Option<R::Output>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        match self.run.advance(answers) {
            Next::Done(output) => Next::Done(Some(output)),
            Next::Send(round) if round.requests.len() > *self.left => Next::Done(None),
            Next::Send(round) => {
                *self.left -= round.requests.len();
                Next::Send(round)
            }
        }
    }
}

impl Live {
    fn new(allowance: usize) -> Self {
        let token = Token::parse(&token()).unwrap();
        Self { client: Client::new(Host::parse(&host()).unwrap(), token, Transport::network()), allowance }
    }

    /// Runs `run` for no more than `most` requests, and gives its result if it ended by then.
    async fn start<R: Run>(&mut self, run: &mut R, most: usize) -> Option<R::Output> {
        let mut left = most.min(self.allowance);
        self.allowance -= left;
        let output = self.client.run(Capped { run, left: &mut left }, &|_| {}).await;
        self.allowance += left;
        output
    }

    async fn run<R: Run>(&mut self, run: &mut R) -> R::Output {
        self.start(run, usize::MAX)
            .await
            .unwrap_or_else(|| panic!("the test ran out of its allowance of requests"))
    }

    async fn search(&mut self, options: SearchOptions) -> Outcome {
        let plan = SearchPlan::new(options, jiff::Timestamp::now()).unwrap();
        self.run(&mut SearchRun::new(plan)).await.unwrap()
    }

    async fn repos(&mut self, query: &str, limit: usize) -> Vec<Repo> {
        let options = with!(SearchOptions::default(), query = query.into(), limit = Some(limit));
        let start = Instant::now();
        let repos: Vec<Repo> = self.search(options).await.items.into_iter().map(|found| found.repo).collect();
        report("a search", start, 0.7);
        assert!(!repos.is_empty(), "nothing matches {query}");
        repos
    }

    /// The results in the order of their keys. GraphQL must not have been given up.
    async fn readmes(&mut self, wanted: Vec<Wanted>) -> Vec<Fetched> {
        let mut fetch = ReadmeFetch::new(wanted, Some(1));
        self.run(&mut fetch).await.unwrap();
        assert_eq!(fetch.fallback(), None);
        let mut fetched = fetch.take();
        fetched.sort_by_key(|(wanted, _)| wanted.key);
        fetched
    }
}

fn wanted(repos: &[Repo]) -> Vec<Wanted> {
    let wanted = |(key, repo): (i64, &Repo)| Wanted {
        key,
        name: repo.full_name.clone(),
        node_id: repo.node_id.clone(),
        have: Default::default(),
    };
    (0..).zip(repos).map(wanted).collect()
}

/// Prints the real time since `start` beside the modelled one. A slow day is no failure.
fn report(what: &str, start: Instant, modelled: f64) {
    println!("{what}: {:.2} s, modelled {modelled:.2} s", start.elapsed().as_secs_f64());
}

fn graphql_seconds(repos: usize, look_ups: usize) -> f64 {
    0.3 + repos as f64 * (0.02 + 0.03 * look_ups as f64)
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn the_token_may_read_its_account_its_stars_and_its_lists_with_our_api_version() {
    let mut live = Live::new(allowance::TOKEN);
    let start = Instant::now();
    live.run(&mut Identify).await.unwrap();
    report("the account, on a new connection", start, 0.18);
    assert_eq!(live.client.tally().retries, 0);
    let scheduler = live.client.scheduler();
    println!("expiry: {:?}; quota: {:?}", scheduler.token_expiry(), scheduler.quota());

    // A run that was cut off had got past its first request.
    let listed = live.start(&mut Listing::new(None, [].into(), [].into()), 1).await;
    assert_eq!(listed.and_then(|listed| listed.stopped), None);
    let lists = live.start(&mut ReadLists::new(None), 2).await;
    assert_eq!(lists.and_then(Result::err), None);
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn pages_of_stars_may_be_read_four_at_once_and_add_up_to_the_count() {
    let mut live = Live::new(allowance::STARS);
    let login = variable("USER").unwrap_or_else(|| "octocat".into());
    let start = Instant::now();
    let listed = live.run(&mut Listing::new(Some(login), [].into(), [].into())).await;
    let page = |rows: usize| 0.3 + 0.025 * rows.min(100) as f64;
    let rounds: f64 = (100..listed.added).step_by(400).map(|done| page(listed.added - done)).sum();
    report(&format!("{} stars", listed.added), start, page(listed.added) + rounds + page(1));
    assert!(listed.added > 0 && listed.is_complete && listed.warnings.is_empty(), "{listed:?}");
    assert_eq!(live.client.tally().rate_limit_hits, 0);
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn a_batch_of_readmes_comes_in_time_and_their_ids_tell_that_they_are_unchanged() {
    let mut live = Live::new(allowance::BATCH);
    let repos = live.repos("parser stars:>1000", 25).await;
    let mut fetch = ReadmeFetch::new(wanted(&repos), Some(1));
    let start = Instant::now();
    live.start(&mut fetch, 1).await;
    report(&format!("{} READMEs in one query", repos.len()), start, graphql_seconds(repos.len(), 2));
    let mut have = Vec::new();
    for (wanted, readme) in fetch.take() {
        if let Readme::Text(_, version) = readme {
            have.push(Wanted { have: version, ..wanted });
        }
    }
    assert!(have.len() * 2 > repos.len(), "the first query brought only {} READMEs", have.len());

    let points = |live: &mut Live| {
        live.client
            .scheduler()
            .quota()
            .iter()
            .find(|quota| quota.resource == "graphql")
            .map(|quota| quota.remaining)
    };
    let before = points(&mut live);
    let start = Instant::now();
    let checked = live.readmes(have).await;
    report(&format!("{} roots", checked.len()), start, graphql_seconds(checked.len(), 1));
    println!("GraphQL points: {before:?}, then {:?}", points(&mut live));
    assert!(checked.iter().all(|(_, readme)| *readme == Readme::Unchanged));
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn the_readme_that_we_choose_is_the_one_that_github_does() {
    let mut live = Live::new(allowance::CHOICE);
    let repos = live.repos(&SPECIMENS.map(|name| format!("repo:{name}")).join(" "), 10).await;
    let ours = live.readmes(wanted(&repos)).await;
    let start = Instant::now();
    let theirs = live
        .readmes(wanted(&repos).into_iter().map(|wanted| Wanted { node_id: None, ..wanted }).collect())
        .await;
    report(&format!("{} READMEs by REST", repos.len()), start, 0.18 * repos.len() as f64);
    for ((wanted, ours), (_, theirs)) in ours.iter().zip(&theirs) {
        let is_same =
            matches!((ours, theirs), (Readme::Text(ours, _), Readme::Text(theirs, _)) if ours == theirs);
        assert!(is_same, "{}", wanted.name);
    }
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn graphql_gives_the_facts_of_a_discover_search() {
    let mut live = Live::new(allowance::FACTS);
    let query = format!("repo:{}", SPECIMENS[0]);
    let options = with!(SearchOptions::default(), query = query, mode = Some(Mode::Discover), explain = true);
    let start = Instant::now();
    let outcome = live.search(options).await;
    report("a discover search of one", start, 0.7 + graphql_seconds(1, 2) + 0.18);
    assert_eq!(outcome.warnings, [""; 0]);
    assert!(outcome.items[0].contributor_count > Some(0));
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn the_last_page_of_contributors_is_their_count() {
    let mut live = Live::new(allowance::CONTRIBUTORS);
    let name = planner::github::RepoName::parse(SPECIMENS[0]).unwrap();
    let start = Instant::now();
    let (found, _) = live.run(&mut Inspect::new(name, false)).await.unwrap();
    report("an inspection", start, 3.0 * 0.18);
    assert!(found.contributor_count > Some(1));
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn an_excluded_word_is_excluded_and_or_joins_single_words() {
    let mut live = Live::new(allowance::WORDS);
    let says = |repo: &Repo, word: &str| {
        let text = format!(
            "{} {} {}",
            repo.name(),
            repo.description.as_deref().unwrap_or(""),
            repo.topics.join(" ")
        );
        text.split(|c: char| !c.is_alphanumeric()).any(|its| its.eq_ignore_ascii_case(word))
    };
    let either = live.repos("json OR yaml", 100).await;
    assert!(either.iter().any(|repo| says(repo, "json") && !says(repo, "yaml")));
    assert!(either.iter().any(|repo| says(repo, "yaml") && !says(repo, "json")));
    assert!(!live.repos("parser -json", 100).await.iter().any(|repo| says(repo, "json")));
}

#[tokio::test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
async fn sorting_by_updated_puts_what_was_lately_touched_first() {
    let mut live = Live::new(allowance::ORDER);
    let sort = planner::Keyword::from_word("updated");
    let options =
        with!(SearchOptions::default(), query = "parser stars:>100".into(), sort = sort, limit = Some(50));
    let repos: Vec<Repo> = live.search(options).await.items.into_iter().map(|found| found.repo).collect();
    // The index lags a little, so a few rows may be out of place.
    let misplaced =
        |time: fn(&Repo) -> _| repos.windows(2).filter(|pair| time(&pair[0]) < time(&pair[1])).count();
    let by_push = misplaced(|repo| repo.pushed_at);
    let by_update = misplaced(|repo| repo.updated_at);
    println!(
        "of {} rows, {by_push} are out of order by pushed_at and {by_update} by updated_at",
        repos.len()
    );
    assert!(repos.len() > 20 && by_push.min(by_update) < repos.len() / 4);
}

#[test]
#[ignore = "needs GITQUARRY_LIVE_TOKEN"]
fn head_names_a_tree_and_an_archive_comes_without_the_token() {
    let mut user = User::of(&GitHub::new(0, 0)).with("GITQUARRY_TOKEN", token());
    user.target = vec!["--host".into(), host()];
    let start = Instant::now();
    let tree = user.json(&format!("tree {} --reference HEAD", SPECIMENS[0]));
    assert!(items(&tree).iter().any(|item| item["path"].as_str().unwrap().to_lowercase().contains("readme")));
    assert!(!items(&user.json(&format!("code {} e --limit 1", SPECIMENS[0]))).is_empty());
    report("a tree and an archive", start, 4.0 * 0.18 + 1.0);
}
