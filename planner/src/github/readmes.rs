//! Fetching many READMEs: two GraphQL queries for each batch, and REST for whatever they leave.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::graphql::Blob;
use super::throttle::Throttle;
use super::{Answer, Batching, Facts, Failure, RepoName, api, only};
use crate::{Next, Phase, Round, Run};

/// A batch of texts stops growing at this many bytes.
const BATCH_BYTES: usize = 1_500_000;

/// A repository whose README is wanted.
#[derive(Clone, Debug)]
pub struct Wanted {
    /// The caller's name for it.
    pub key: i64,
    pub name: RepoName,
    pub node_id: Option<String>,
    /// The version that the caller has already.
    pub have: ReadmeVersion,
}

/// What tells one version of a README from the next: GraphQL's blob id, or REST's validators.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReadmeVersion {
    oid: Option<String>,
    etag: Option<String>,
    last_modified: Option<String>,
}

/// What became of one [`Wanted`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Readme {
    Text(String, ReadmeVersion),
    Unchanged,
    /// There is none, or it is not text.
    Missing,
    Failed(Failure),
}

/// A [`Wanted`] with its result.
pub type Fetched = (Wanted, Readme);

/// The run that fetches READMEs. Results pile up until they are taken, so they can be saved as it goes.
/// It ends early, with the reason, when nothing more can be fetched.
#[derive(Debug)]
pub struct ReadmeFetch {
    unlocated: VecDeque<Wanted>,
    located: VecDeque<(Wanted, Blob)>,
    by_rest: VecDeque<Wanted>,
    asked: Asked,
    fetched: Vec<Fetched>,
    batching: Batching,
    throttle: Throttle,
    stopped: Option<Failure>,
    phase: Phase,
    total: usize,
}

#[derive(Debug, Default)]
enum Asked {
    #[default]
    Nothing,
    Locations(Vec<Wanted>),
    Texts(Vec<(Wanted, Blob)>),
    Files(Vec<Wanted>),
}

impl ReadmeFetch {
    /// `concurrency` caps the REST requests in flight. Without it, their number adapts.
    pub fn new(wanted: Vec<Wanted>, concurrency: Option<usize>) -> Self {
        let total = wanted.len();
        let (unlocated, by_rest) = wanted.into_iter().partition(|wanted| wanted.node_id.is_some());
        Self {
            unlocated,
            located: VecDeque::new(),
            by_rest,
            asked: Asked::Nothing,
            fetched: Vec::new(),
            batching: Batching::new(),
            throttle: Throttle::new(concurrency),
            stopped: None,
            phase: Phase::Readmes,
            total,
        }
    }

    /// Continues a search, which may know already that GraphQL is of no use.
    pub(crate) fn for_search(wanted: Vec<Wanted>, concurrency: usize, batching: Batching) -> Self {
        Self { batching, phase: Phase::Readme, ..Self::new(wanted, Some(concurrency)) }
    }

    /// The results since the last call.
    pub fn take(&mut self) -> Vec<Fetched> {
        std::mem::take(&mut self.fetched)
    }

    /// Why READMEs are fetched one by one, once they are.
    pub fn fallback(&self) -> Option<&Failure> {
        self.batching.given_up()
    }

    fn absorb(&mut self, answers: Vec<Answer>) {
        match std::mem::take(&mut self.asked) {
            Asked::Nothing => {}
            Asked::Locations(batch) => {
                match self.batching.note(api::read_facts(only(answers), batch.len()), batch.len()) {
                    Some(nodes) => batch
                        .into_iter()
                        .zip(nodes.results)
                        .for_each(|(wanted, node)| self.locate(wanted, node)),
                    None => batch.into_iter().rev().for_each(|wanted| self.unlocated.push_front(wanted)),
                }
            }
            Asked::Texts(batch) => {
                match self.batching.note(api::read_texts(only(answers), batch.len()), batch.len()) {
                    Some(texts) => {
                        for ((wanted, blob), text) in batch.into_iter().zip(texts.results) {
                            // GraphQL has no text for UTF-16, and mangles other encodings.
                            match text.filter(|text| !text.contains(['\0', '\u{FFFD}'])) {
                                Some(text) => {
                                    let version =
                                        ReadmeVersion { oid: Some(blob.oid), ..ReadmeVersion::default() };
                                    self.fetched.push((
                                        wanted,
                                        Readme::Text(text.trim_start_matches('\u{FEFF}').into(), version),
                                    ));
                                }
                                None => self.by_rest.push_back(wanted),
                            }
                        }
                    }
                    None => self.located.extend(batch),
                }
            }
            Asked::Files(batch) => {
                self.throttle.adjust(&answers);
                for (wanted, answer) in batch.into_iter().zip(answers) {
                    match read_file(answer) {
                        Readme::Failed(failure) if failure.stops_everything() => self.stopped = Some(failure),
                        readme => self.fetched.push((wanted, readme)),
                    }
                }
            }
        }
    }

    fn locate(&mut self, wanted: Wanted, node: Option<api::Node>) {
        match node.map(api::Node::readme) {
            Some(None) => self.fetched.push((wanted, Readme::Missing)),
            Some(Some(blob)) if wanted.have.oid.as_ref() == Some(&blob.oid) => {
                self.fetched.push((wanted, Readme::Unchanged))
            }
            Some(Some(blob)) if !blob.is_symlink => self.located.push_back((wanted, blob)),
            // REST follows symbolic links, and says why a repository cannot be read.
            _ => self.by_rest.push_back(wanted),
        }
    }

    fn ask(&mut self) -> Option<Vec<super::Request>> {
        let size = self.batching.size().unwrap_or_else(|| {
            self.by_rest
                .extend(self.located.drain(..).map(|(wanted, _)| wanted).chain(self.unlocated.drain(..)));
            0
        });
        let id = |wanted: &Wanted| wanted.node_id.clone().unwrap_or_default();
        if !self.located.is_empty() && (self.located.len() >= size || self.unlocated.is_empty()) {
            let totals = self.located.iter().scan(0usize, |bytes, (_, blob)| {
                Some(std::mem::replace(bytes, bytes.saturating_add(blob.size)))
            });
            let count = totals.take(size).take_while(|&bytes| bytes < BATCH_BYTES).count();
            let batch: Vec<_> = self.located.drain(..count).collect();
            let request = api::texts(batch.iter().map(|(wanted, blob)| (id(wanted), blob.path.as_str())));
            self.asked = Asked::Texts(batch);
            Some(vec![request])
        } else if !self.unlocated.is_empty() {
            let batch: Vec<_> = self.unlocated.drain(..size.min(self.unlocated.len())).collect();
            let request =
                api::facts(batch.iter().map(id).collect(), Facts { readme: true, ..Facts::default() });
            self.asked = Asked::Locations(batch);
            Some(vec![request])
        } else {
            let batch: Vec<_> = self.by_rest.drain(..Throttle::WINDOW.min(self.by_rest.len())).collect();
            let file = |Wanted { name, have, .. }: &Wanted| {
                api::readme(name)
                    .unless_tagged(have.etag.as_deref())
                    .unless_dated(have.last_modified.as_deref())
            };
            let requests: Vec<_> = batch.iter().map(file).collect();
            self.asked = Asked::Files(batch);
            (!requests.is_empty()).then_some(requests)
        }
    }
}

impl Run for ReadmeFetch {
    type Output = Result<(), Failure>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        self.absorb(answers);
        if let Some(failure) = self.stopped.take() {
            return Next::Done(Err(failure));
        }
        let left = self.unlocated.len() + self.located.len() + self.by_rest.len();
        let progress = self.phase.at(self.total - left, Some(self.total));
        match self.ask() {
            Some(requests) => {
                Next::Send(Round { requests, concurrency: self.throttle.concurrency, progress })
            }
            None => Next::Done(Ok(())),
        }
    }
}

fn read_file(answer: Answer) -> Readme {
    let header = |name| answer.as_ref().ok()?.header(name).map(str::to_owned);
    let version = ReadmeVersion { oid: None, etag: header("etag"), last_modified: header("last-modified") };
    if answer.as_ref().is_ok_and(super::Reply::is_unchanged) {
        return Readme::Unchanged;
    }
    match api::read_readme(answer) {
        Ok(Some(text)) => Readme::Text(text, version),
        Ok(None) => Readme::Missing,
        Err(failure) => Readme::Failed(failure),
    }
}
