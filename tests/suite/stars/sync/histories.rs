//! Any history of an account, and of syncs that it or the network disturbed.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use hyper::Response;
use interpreter::demo::Simulation;
use interpreter::github::{Client, Transport};
use interpreter::stars::{Location, Reader, SyncOptions, Synced, sync};
use jiff::ToSpan;
use planner::github::{Fault, FaultKind, Host, Token};
use planner::stars::{FindOptions, FindPlan, Order, Page};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{now, seeded};

const REPOS: usize = 130;

#[derive(Clone, Copy, Debug)]
enum Change {
    Star,
    Unstar,
    Rename,
    Describe,
    Push,
}

#[derive(Clone, Copy, Debug)]
enum Event {
    Change(Change, usize),
    /// Requests fail with this status, or without one, for this many tries.
    Outage(Option<u16>, usize),
    Nothing,
}

fn event() -> impl Strategy<Value = Event> {
    use Change::*;
    prop_oneof![
        5 => (select(&[Star, Unstar, Unstar, Rename, Describe, Push][..]), 0..REPOS).prop_map(|(change, index)| Event::Change(change, index)),
        1 => (select(&[None, Some(200), Some(403), Some(429), Some(502)][..]), 1..12usize).prop_map(|(status, tries)| Event::Outage(status, tries)),
        2 => Just(Event::Nothing),
    ]
}

struct World {
    simulation: Simulation,
    /// One happens before each request.
    during: Vec<Event>,
    outage: (Option<u16>, usize),
    ever_unstarred: BTreeSet<i64>,
    tick: i64,
}

impl World {
    fn apply(&mut self, event: Event) {
        self.tick += 1;
        let (Simulation { repos, stars, .. }, tick) = (&mut self.simulation, self.tick);
        match event {
            Event::Nothing => {}
            Event::Outage(status, tries) => self.outage = (status, tries),
            Event::Change(change @ (Change::Star | Change::Unstar), index) => {
                self.ever_unstarred.insert(repos[index].id);
                stars.retain(|star| star.0 != index);
                stars.splice(..0, matches!(change, Change::Star).then(|| (index, now() + tick.seconds())));
            }
            Event::Change(Change::Rename, index) => repos[index].name = format!("renamed{tick}"),
            Event::Change(Change::Describe, index) => {
                repos[index].description = Some(format!("described{tick}"))
            }
            Event::Change(Change::Push, index) => {
                (repos[index].pushed, repos[index].readme) =
                    (now() + tick.seconds(), (tick % 4 > 0).then(|| format!("pushed{tick}")));
            }
        }
    }
}

async fn sync_with(world: &Arc<Mutex<World>>, location: &Location, prune: bool) -> Option<Synced> {
    let world = Arc::clone(world);
    let transport = Transport::memory(move |request| {
        let mut world = world.lock().unwrap();
        let event = world.during.pop();
        world.apply(event.unwrap_or(Event::Nothing));
        let (status, tries) = world.outage;
        world.outage.1 = tries.saturating_sub(1);
        match status {
            _ if tries == 0 => Ok(world.simulation.answer(&request)),
            // A README may hold any text, so only other replies can be told to be garbage.
            Some(200) if request.uri().path().ends_with("/readme") => Ok(world.simulation.answer(&request)),
            Some(status) => Ok(Response::builder().status(status).body(b"<html>".into()).unwrap()),
            None => Err(Fault { kind: FaultKind::Dropped, detail: String::new() }),
        }
    });
    let mut client = Client::new(location.host.clone(), Token::parse("t").unwrap(), transport);
    sync(
        location,
        &mut client,
        with!(SyncOptions::default(), with_readmes = true, prune = prune),
        now(),
        &|_| {},
    )
    .await
    .ok()
}

#[tokio::main(flavor = "current_thread", start_paused = true)]
async fn check(history: Vec<(Vec<Event>, Vec<Event>, bool)>) {
    let folder = tempfile::tempdir().unwrap();
    let location = Location::new(folder.path().into(), Host::parse("github.example").unwrap());
    let (reader, all) = (
        Reader::new(location.clone(), folder.path().into()),
        Page::new(Default::default(), None, 0, REPOS, now()).unwrap(),
    );
    let simulation = Simulation::new(1, REPOS, 115, now());
    let world = Arc::new(Mutex::new(World {
        simulation,
        during: Vec::new(),
        outage: (None, 0),
        ever_unstarred: BTreeSet::new(),
        tick: 0,
    }));
    let stored = || reader.list(Order::Starred, &all).map(|(stars, _)| stars).unwrap_or_default();
    let ids = || stored().iter().map(|star| star.id).collect::<BTreeSet<_>>();

    for (before, during, prune) in history {
        before.into_iter().for_each(|event| world.lock().unwrap().apply(event));
        world.lock().unwrap().during = during;
        let had = ids();
        sync_with(&world, &location, prune).await;
        assert!((&had - &ids()).is_subset(&world.lock().unwrap().ever_unstarred), "a star was lost");
    }
    world.lock().map(|mut world| (world.during, world.outage) = Default::default()).unwrap();
    assert!(sync_with(&world, &location, false).await.unwrap().stopped.is_none());

    let Simulation { repos, stars, .. } = &world.lock().unwrap().simulation;
    assert_eq!(stored().len(), stars.len());
    for (star, &(index, starred_at)) in stored().iter().zip(stars) {
        let repo = &repos[index];
        assert_eq!(
            (star.repo.full_name.to_string(), &star.repo.description, star.starred_at),
            (repo.full_name(), &repo.description, Some(starred_at))
        );
        assert_eq!(reader.show(&star.repo.full_name).unwrap().1, repo.readme);
    }
    // Each word that an edit brought is found exactly where it still stands.
    for word in (1..100)
        .flat_map(|tick| ["renamed", "described", "pushed"].map(|verb| format!("{verb}{tick}")))
        .take(120)
    {
        let plan = FindPlan::new(&with!(FindOptions::default(), query = word.clone())).unwrap();
        let found: Vec<_> = reader.search(&plan, &all).unwrap().items.iter().map(|hit| hit.star.id).collect();
        let holders = stars.iter().map(|star| &repos[star.0]).filter(|repo| {
            [Some(&repo.name), repo.description.as_ref(), repo.readme.as_ref()].contains(&Some(&word))
        });
        assert_eq!(found, holders.map(|repo| repo.id).collect::<Vec<_>>(), "{word}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn one_clean_sync_makes_the_library_equal_the_account(
        history in prop::collection::vec((prop::collection::vec(event(), 0..6), prop::collection::vec(event(), 0..10), any::<bool>()), 1..5),
    ) {
        check(history);
    }
}
