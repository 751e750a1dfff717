//! Whatever happens to an account, its library and the process, nothing that the user wrote is lost.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use hyper::Response;
use interpreter::demo::Simulation;
use interpreter::github::{Client, Transport};
use interpreter::stars::library::{ImportSource, Watch};
use interpreter::stars::{Location, Reader, SyncOptions, sync};
use interpreter::{Event, Stop};
use jiff::ToSpan;
use planner::github::{Host, Token};
use planner::stars::library::{Note, NoteEdit, Tag, TagEdit};
use planner::stars::{Order, Page};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{User, now, seeded};

/// So few that most steps meet what earlier ones left.
const REPOS: usize = 5;

#[derive(Clone, Copy, Debug)]
enum Step {
    Star(usize),
    Unstar(usize),
    Rename(usize),
    SetNote(usize),
    ClearNote(usize),
    AddTag(usize),
    RemoveTags(usize),
    Import { repo: usize, by_id: bool, mishap: Mishap },
    Sync { prune: bool, mishap: Mishap },
}

/// What goes wrong, and after how many requests or reports of progress.
#[derive(Clone, Copy, Debug)]
enum Mishap {
    None,
    Fault(usize),
    Kill(usize),
}

fn step() -> impl Strategy<Value = Step> {
    let mishap = || prop_oneof![3 => Just(Mishap::None), 1 => (0..4_usize).prop_map(Mishap::Fault), 1 => (0..4_usize).prop_map(Mishap::Kill)];
    prop_oneof![
        2 => (0..REPOS).prop_map(Step::Star),
        3 => (0..REPOS).prop_map(Step::Unstar),
        2 => (0..REPOS).prop_map(Step::Rename),
        2 => (0..REPOS).prop_map(Step::SetNote),
        1 => (0..REPOS).prop_map(Step::ClearNote),
        2 => (0..REPOS).prop_map(Step::AddTag),
        1 => (0..REPOS).prop_map(Step::RemoveTags),
        3 => (0..REPOS, any::<bool>(), mishap()).prop_map(|(repo, by_id, mishap)| Step::Import { repo, by_id, mishap }),
        5 => (any::<bool>(), mishap()).prop_map(|(prune, mishap)| Step::Sync { prune, mishap }),
    ]
}

/// Each note and tag is a word that is used once, so the words of a repository say all that it has.
type Words = BTreeSet<(usize, String)>;

struct World {
    user: User,
    github: Arc<Mutex<Simulation>>,
    location: Location,
    /// The repository behind every name that has been in use.
    names: BTreeMap<String, usize>,
    written: Words,
    tick: i64,
}

impl World {
    fn new() -> Self {
        let user = User::offline();
        let github = Simulation::new(1, REPOS, REPOS - 1, now());
        let location = Location::new(user.path("data"), Host::parse("github.example").unwrap());
        Self {
            names: github.repos.iter().map(|repo| repo.full_name()).zip(0..).collect(),
            location: with!(location, file = Some(user.path("0.db"))),
            github: Arc::new(Mutex::new(github)),
            user,
            written: Words::new(),
            tick: 0,
        }
    }

    async fn take(&mut self, step: Step) {
        self.tick += 1;
        let word = format!("w{}", self.tick);
        match step {
            Step::Star(repo) | Step::Unstar(repo) => {
                let stars = &mut self.github.lock().unwrap().stars;
                stars.retain(|star| star.0 != repo);
                if matches!(step, Step::Star(_)) {
                    stars.insert(0, (repo, now() + self.tick.seconds()));
                }
            }
            Step::Rename(repo) => {
                let renamed = &mut self.github.lock().unwrap().repos[repo];
                renamed.name = format!("{word}-renamed");
                self.names.insert(renamed.full_name(), repo);
            }
            Step::SetNote(repo) => self.set_note(repo, Some(word)),
            Step::ClearNote(repo) => self.set_note(repo, None),
            Step::AddTag(repo) => self.edit_tags(repo, Some(word)),
            Step::RemoveTags(repo) => self.edit_tags(repo, None),
            Step::Import { repo, by_id, mishap } => self.import(repo, by_id, &word, mishap),
            Step::Sync { prune, mishap } => self.sync(prune, mishap).await,
        }
    }

    fn id(&self, repo: usize) -> i64 {
        self.github.lock().unwrap().repos[repo].id
    }

    fn reader(&self) -> Reader {
        Reader::new(self.location.clone(), self.user.path("model"))
    }

    /// The library's name for `repo` and its tags, if it is among the stars.
    fn starred(&self, repo: usize) -> Option<(String, Vec<String>)> {
        let (_, entry) = self.reader().entries_by_id(&[self.id(repo)]).unwrap().pop_first()?;
        Some((entry.star.repo.full_name.to_string(), entry.marks.tags))
    }

    fn set_note(&mut self, repo: usize, word: Option<String>) {
        let Some((name, _)) = self.starred(repo) else { return };
        let saved =
            self.location.edit_note(&name, &NoteEdit::Set(word.as_deref().and_then(Note::parse))).unwrap();
        for replaced in saved.before.note.unwrap_or_default().split_whitespace() {
            self.written.remove(&(repo, replaced.into()));
        }
        self.written.extend(word.map(|word| (repo, word)));
    }

    /// Adds `word` as a tag, or else removes them all.
    fn edit_tags(&mut self, repo: usize, word: Option<String>) {
        let Some((name, tags)) = self.starred(repo) else { return };
        let mut edit = TagEdit::default();
        if let Some(word) = word {
            edit.add.push(Tag::parse(&word).unwrap());
            self.written.insert((repo, word));
        } else {
            for tag in tags {
                edit.remove.push(Tag::parse(&tag).unwrap());
                self.written.remove(&(repo, tag));
            }
        }
        self.location.edit_tags(&name, &edit).unwrap();
    }

    fn import(&mut self, repo: usize, by_id: bool, word: &str, mishap: Mishap) {
        let (note, tag) = (format!("{word}n"), format!("{word}t"));
        let name = self.github.lock().unwrap().repos[repo].full_name();
        let entry =
            json!({"id": by_id.then(|| self.id(repo)), "full_name": name, "note": note, "tags": [tag]});
        let source = ImportSource::File(self.user.write("import.json", entry.to_string()));

        let stop = Stop::default();
        let imported = {
            let observer = self.observer(mishap, &stop);
            self.location.import(&source, false, &Watch::new(&observer, &stop))
        };
        if !self.resume_after_kill() && imported.is_ok() {
            self.written.extend([(repo, note), (repo, tag)]);
        }
    }

    async fn sync(&mut self, prune: bool, mishap: Mishap) {
        let github = Arc::clone(&self.github);
        let requests = AtomicUsize::new(0);
        let transport = Transport::memory(move |request| match mishap {
            Mishap::Fault(after) if requests.fetch_add(1, Ordering::Relaxed) >= after => {
                Ok(Response::builder().status(502).body(Vec::new()).unwrap())
            }
            _ => Ok(github.lock().unwrap().answer(&request)),
        });
        let mut client = Client::new(self.location.host.clone(), Token::parse("t").unwrap(), transport);
        let options = with!(SyncOptions::default(), with_readmes = true, prune = prune);
        let synced =
            sync(&self.location, &mut client, options, now(), &self.observer(mishap, &Stop::default())).await;
        assert!(synced.is_ok() || matches!(mishap, Mishap::Fault(_)), "{synced:?}");
        self.resume_after_kill();
    }

    /// Brings about `mishap`. A kill leaves the files as they are at that moment, so it copies them.
    fn observer(&self, mishap: Mishap, stop: &Stop) -> impl Fn(Event) + Sync + use<> {
        let (library, wreck) = (self.location.path(), self.wreck());
        let (events, stop) = (AtomicUsize::new(0), stop.clone());
        move |_| match (mishap, events.fetch_add(1, Ordering::Relaxed)) {
            (Mishap::Fault(after), seen) if seen == after => stop.request(),
            (Mishap::Kill(after), seen) if seen == after => {
                fs::copy(&library, &wreck).unwrap();
                let log = |path: &Path| path.with_extension("db-wal");
                fs::write(log(&wreck), fs::read(log(&library)).unwrap_or_default()).unwrap();
            }
            _ => {}
        }
    }

    fn wreck(&self) -> std::path::PathBuf {
        self.user.path(&format!("{}.db", self.tick))
    }

    /// Goes on from what a kill left, and returns whether there was one.
    fn resume_after_kill(&mut self) -> bool {
        let was_killed = self.wreck().exists();
        if was_killed {
            self.location.file = Some(self.wreck());
        }
        was_killed
    }

    /// What the library holds, for its stars and for those that it waits for.
    fn kept(&self) -> Words {
        let all = Page::new(Default::default(), None, 0, REPOS, now()).unwrap();
        let (entries, waiting) = self.reader().export(Order::Name.into(), &all).unwrap();
        let by_id = |id| (0..REPOS).find(|&repo| self.id(repo) == id).unwrap();
        let starred =
            entries.into_iter().map(|entry| (by_id(entry.star.id), entry.marks.note, entry.marks.tags));
        let waiting = waiting.into_iter().map(|marks| {
            let repo = marks.id.map_or_else(|| self.names[marks.full_name.unwrap().as_str()], by_id);
            (repo, marks.note, marks.tags)
        });
        let mut words = Words::new();
        for (repo, note, tags) in starred.chain(waiting) {
            words.extend(note.unwrap_or_default().split_whitespace().map(|word| (repo, word.to_owned())));
            words.extend(tags.into_iter().map(|tag| (repo, tag)));
        }
        words
    }
}

#[tokio::main(flavor = "current_thread", start_paused = true)]
async fn check(steps: Vec<Step>) {
    let mut world = World::new();
    world.take(Step::Sync { prune: false, mishap: Mishap::None }).await;
    for step in steps {
        world.take(step).await;
        assert_eq!(world.kept(), world.written, "after {step:?}");
    }

    let library = world.location.path();
    let export = world.user.run(&format!("stars export --format json --db '{}'", library.display())).ok();
    world.user.pipe(&export, "stars import - --db restored.db").ok();
    world.location.file = Some(world.user.path("restored.db"));
    assert_eq!(world.kept(), world.written, "after an export and an import");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn every_note_and_tag_stays_until_the_user_removes_it(steps in prop::collection::vec(step(), 10..30)) {
        check(steps);
    }
}
