//! Any history of an account, and of syncs that it or the network disturbed, or that were lied to.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use hyper::header::LINK;
use hyper::{Response, Uri};
use interpreter::demo::Simulation;
use interpreter::github::{Client, Transport};
use interpreter::stars::{Location, Reader, SyncOptions, Synced, sync};
use jiff::{Timestamp, ToSpan};
use planner::github::{Fault, FaultKind, Host, Token};
use planner::stars::{FindOptions, FindPlan, Order, Page, Star};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::support::{Request, now, seeded};

const REPOS: usize = 130;

#[derive(Clone, Copy, Debug)]
enum Change {
    Star,
    Unstar,
    Rename,
    Describe,
    Push,
    /// From public to private, or back.
    Flip,
}

/// What comes instead of the true reply.
#[derive(Clone, Copy, Debug)]
enum Lie {
    Silence,
    /// A web page with this status, such as a network's sign-in form.
    Page(u16),
    /// The same, but the account and its stars are spared.
    PageForReadmes(u16),
    /// Only the README itself is not found, and GraphQL is down.
    NoReadme,
    /// GraphQL finds nothing at any path.
    NoFiles,
    /// GraphQL runs out of time, and says so with an empty 200.
    NoResult,
    NoLinks,
    NoRows,
    HalfTheRows,
    HalfTheRowsAndNoLinks,
    /// Every page of stars is the first.
    FirstPage,
    /// Every page of stars is said to be as it was.
    NotModified,
}

#[derive(Clone, Copy, Debug)]
enum Event {
    Change(Change, usize),
    /// So many replies are false.
    Lies(Lie, usize),
    Nothing,
}

/// What happens before a sync and while it runs, and how it is run.
#[derive(Clone, Debug)]
struct Chapter {
    before: Vec<Event>,
    during: Vec<Event>,
    options: SyncOptions,
}

fn chapter() -> impl Strategy<Value = Chapter> {
    use Change::*;
    use Lie::*;
    let changes = select(&[Star, Unstar, Unstar, Rename, Describe, Push, Push, Flip][..]);
    let lies = select(
        &[
            Silence,
            Page(200),
            Page(403),
            Page(404),
            Page(429),
            Page(502),
            PageForReadmes(200),
            PageForReadmes(404),
            NoReadme,
            NoFiles,
            NoResult,
            NoLinks,
            NoRows,
            HalfTheRows,
            HalfTheRowsAndNoLinks,
            FirstPage,
            NotModified,
        ][..],
    );
    let event = prop_oneof![
        4 => (changes, 0..REPOS).prop_map(|(change, index)| Event::Change(change, index)),
        2 => (lies, prop_oneof![1..4usize, Just(1000)]).prop_map(|(lie, times)| Event::Lies(lie, times)),
        1 => Just(Event::Nothing),
    ];
    let events = |most| prop::collection::vec(event.clone(), 0..most);
    (events(8), events(6), any::<bool>(), prop::bool::weighted(0.2)).prop_map(
        |(before, during, prune, quick)| {
            let options = with!(SyncOptions::default(), with_readmes = true, prune = prune, quick = quick);
            Chapter { before, during, options }
        },
    )
}

struct World {
    simulation: Simulation,
    /// One happens before each request.
    during: Vec<Event>,
    lies: Option<(Lie, usize)>,
    ever_unstarred: BTreeSet<i64>,
    ever_private: BTreeSet<i64>,
    /// Each README that a repository has ever had, by its id.
    readmes: BTreeSet<(i64, Option<String>)>,
    /// Each change, with the word that it may have brought.
    words: Vec<(Change, String)>,
}

impl World {
    fn new() -> Self {
        let simulation = Simulation::new(1, REPOS, 115, now());
        Self {
            readmes: simulation.repos.iter().map(|repo| (repo.id, repo.readme.clone())).collect(),
            simulation,
            during: Vec::new(),
            lies: None,
            ever_unstarred: BTreeSet::new(),
            ever_private: BTreeSet::new(),
            words: Vec::new(),
        }
    }

    fn apply(&mut self, event: Event) {
        match event {
            Event::Nothing => {}
            Event::Lies(lie, times) => self.lies = Some((lie, times)),
            Event::Change(change, index) => self.change(change, index),
        }
    }

    fn change(&mut self, change: Change, index: usize) {
        let tick = self.words.len() as i64 + 1;
        let word = (1_000_000 + tick).to_string();
        self.words.push((change, word.clone()));
        let Simulation { repos, stars, .. } = &mut self.simulation;
        let repo = &mut repos[index];
        match change {
            Change::Star | Change::Unstar => {
                self.ever_unstarred.insert(repo.id);
                stars.retain(|star| star.0 != index);
                if matches!(change, Change::Star) {
                    stars.insert(0, (index, now() + tick.seconds()));
                }
            }
            Change::Rename => repo.name = word,
            Change::Describe => repo.description = Some(word),
            Change::Push => {
                repo.pushed = now() + tick.seconds();
                repo.readme = (tick % 4 > 0).then_some(word);
                self.readmes.insert((repo.id, repo.readme.clone()));
            }
            Change::Flip => {
                repo.visibility = if repo.visibility == "public" { "private" } else { "public" };
                self.ever_private.insert(repo.id);
            }
        }
    }

    fn answer(&mut self, request: Request) -> Result<Response<Vec<u8>>, Fault> {
        if let Some(event) = self.during.pop() {
            self.apply(event);
        }
        let Some((lie, times @ 1..)) = self.lies else { return Ok(self.simulation.answer(&request)) };
        self.lies = Some((lie, times - 1));
        match lie {
            Lie::Silence => Err(Fault { kind: FaultKind::Dropped, detail: String::new() }),
            _ => Ok(self.falsify(lie, request)),
        }
    }

    fn falsify(&self, lie: Lie, mut request: Request) -> Response<Vec<u8>> {
        let bare = |status: u16, body: &str| Response::builder().status(status).body(body.into()).unwrap();
        let path = request.uri().path().to_owned();
        let is_stars = path.ends_with("/starred");
        let is_graphql = path.ends_with("/graphql");
        if is_stars && matches!(lie, Lie::FirstPage) {
            let first: Uri = request.uri().to_string().split("&page=").next().unwrap().parse().unwrap();
            *request.uri_mut() = first;
        }
        let mut truth = self.simulation.answer(&request);
        match lie {
            Lie::Page(status) => return bare(status, "<html>"),
            Lie::PageForReadmes(status) if !path.contains("/user") => return bare(status, "<html>"),
            Lie::NoReadme if is_graphql || path.ends_with("/readme") => return bare(404, ""),
            Lie::NoResult if is_graphql => return bare(200, ""),
            Lie::NotModified if is_stars => return bare(304, ""),
            Lie::NoFiles if request.body().contains("Objects") => edit(&mut truth, |body| {
                let repos = body["data"].as_object_mut().unwrap().values_mut();
                for object in repos.filter_map(Value::as_object_mut).flat_map(|repo| repo.values_mut()) {
                    *object = Value::Null;
                }
            }),
            Lie::NoRows if is_stars => edit(&mut truth, |rows| *rows = json!([])),
            Lie::HalfTheRows | Lie::HalfTheRowsAndNoLinks if is_stars => edit(&mut truth, |rows| {
                let rows = rows.as_array_mut().unwrap();
                rows.truncate(rows.len().div_ceil(2));
            }),
            _ => {}
        }
        if matches!(lie, Lie::NoLinks | Lie::HalfTheRowsAndNoLinks) {
            truth.headers_mut().remove(LINK);
        }
        truth
    }
}

/// Changes a reply's JSON, if it has any.
fn edit(reply: &mut Response<Vec<u8>>, change: impl FnOnce(&mut Value)) {
    if let Ok(mut body) = serde_json::from_slice(reply.body()) {
        change(&mut body);
        *reply.body_mut() = body.to_string().into();
    }
}

/// A library, and the world that it is synced from.
struct Trial {
    world: Arc<Mutex<World>>,
    location: Location,
    reader: Reader,
    all: Page,
}

impl Trial {
    async fn sync(&self, options: SyncOptions) -> Option<Synced> {
        let world = Arc::clone(&self.world);
        let transport = Transport::memory(move |request| world.lock().unwrap().answer(request));
        let mut client = Client::new(self.location.host.clone(), Token::parse("t").unwrap(), transport);
        let synced = sync(&self.location, &mut client, options, now(), &|_| {}).await.ok();
        let mut world = self.world.lock().unwrap();
        world.during.clear();
        world.lies = None;
        synced
    }

    fn stars(&self) -> Vec<Star> {
        self.reader.list(Order::Starred, &self.all).map(|(stars, _)| stars).unwrap_or_default()
    }

    /// The README of each star, by its id. They are read from the file, since asking for each is slow.
    fn readmes(&self) -> BTreeMap<i64, Option<String>> {
        let db = rusqlite::Connection::open(self.location.path()).unwrap();
        let mut query =
            db.prepare("SELECT id, text FROM current_stars LEFT JOIN readmes USING (id)").unwrap();
        let unpack =
            |bytes: Vec<u8>| std::io::read_to_string(flate2::read::ZlibDecoder::new(&bytes[..])).unwrap();
        let rows = query.query_map([], |row| Ok((row.get(0)?, row.get::<_, Option<_>>(1)?.map(unpack))));
        rows.unwrap().map(Result::unwrap).collect()
    }

    /// Whatever a sync is told, all that it takes away must truly have gone.
    async fn lose_nothing_in(&self, Chapter { before, during, options }: Chapter) {
        let had = self.readmes();
        {
            let mut world = self.world.lock().unwrap();
            for event in before {
                world.apply(event);
            }
            world.during = during;
        }
        self.sync(options).await;
        let has = self.readmes();
        let world = self.world.lock().unwrap();
        for (&id, old) in &had {
            match has.get(&id) {
                None => assert!(
                    world.ever_unstarred.contains(&id) || world.ever_private.contains(&id),
                    "star {id}"
                ),
                Some(new) => {
                    assert!(new == old || world.readmes.contains(&(id, new.clone())), "README {id}: {new:?}")
                }
            }
        }
        let db = rusqlite::Connection::open(self.location.path()).unwrap();
        let mut query = db.prepare("SELECT id FROM stars WHERE removed_at IS NOT NULL").unwrap();
        for id in query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap) {
            assert!(world.ever_unstarred.contains(&id), "star {id} is said to be unstarred");
        }
    }

    fn assert_equal_to_the_account(&self) {
        let world = self.world.lock().unwrap();
        let starred =
            world.simulation.stars.iter().map(|&(index, time)| (&world.simulation.repos[index], time));
        let public: Vec<_> = starred.filter(|(repo, _)| repo.visibility == "public").collect();
        let stored: Vec<(String, Option<String>, Option<Timestamp>)> = self
            .stars()
            .into_iter()
            .map(|star| (star.repo.full_name.to_string(), star.repo.description, star.starred_at))
            .collect();
        let expected: Vec<_> = public
            .iter()
            .map(|(repo, time)| (repo.full_name(), repo.description.clone(), Some(*time)))
            .collect();
        assert_eq!(stored, expected);
        assert_eq!(self.readmes(), public.iter().map(|(repo, _)| (repo.id, repo.readme.clone())).collect());
        // Each word that a change brought is found exactly where it still stands.
        for (change, word) in &world.words {
            let plan =
                FindPlan::new(&with!(FindOptions::default(), query = word.clone(), exact = true)).unwrap();
            let found: Vec<i64> = self
                .reader
                .find(&plan, &self.all)
                .unwrap()
                .items
                .iter()
                .map(|hit| hit.entry.star.id)
                .collect();
            let holders = public.iter().map(|(repo, _)| repo).filter(|repo| {
                [Some(&repo.name), repo.description.as_ref(), repo.readme.as_ref()].contains(&Some(word))
            });
            let holders: Vec<i64> = holders.map(|repo| repo.id).collect();
            // A star is also found by a former name, if a sync saw that one.
            let is_former_name = matches!(change, Change::Rename) && holders.is_empty();
            assert!(found == holders || is_former_name, "{word}: {found:?}, not {holders:?}");
        }
    }
}

#[tokio::main(flavor = "current_thread", start_paused = true)]
async fn check(history: Vec<Chapter>, starts_with_readmes: bool) {
    let folder = tempfile::tempdir().unwrap();
    let location = Location::new(folder.path().into(), Host::parse("github.example").unwrap());
    let trial = Trial {
        world: Arc::new(Mutex::new(World::new())),
        reader: Reader::new(location.clone(), folder.path().into()),
        all: Page::new(Default::default(), None, 0, REPOS, now()).unwrap(),
        location,
    };
    trial.sync(with!(SyncOptions::default(), with_readmes = starts_with_readmes)).await.unwrap();
    for chapter in history {
        trial.lose_nothing_in(chapter).await;
    }
    let last = trial.sync(with!(SyncOptions::default(), with_readmes = true)).await.unwrap();
    assert!(last.stopped.is_none() && last.listed.is_complete && last.warnings.is_empty(), "{last:?}");
    trial.assert_equal_to_the_account();
}

proptest! {
    #![proptest_config(with!(seeded(16), max_shrink_iters = 40))]

    #[test]
    fn no_lie_costs_a_star_or_a_readme_and_one_clean_sync_makes_the_library_equal_the_account(
        history in prop::collection::vec(chapter(), 1..10),
        starts_with_readmes in prop::bool::weighted(0.8),
    ) {
        check(history, starts_with_readmes);
    }
}
