//! The stars that are no longer looked after, and what else in the library could take their place.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;

use super::{Entry, Sort};
use crate::choose::{Health, Status};
use crate::github::RepoName;
use crate::stars::search::{Page, Vector, dot};
use crate::text::words::{is_filler, words};

/// Below this cosine of their words, two stars have only a stray word in common.
const LEAST_LIKENESS: f64 = 0.15;

/// A star that is not active.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    /// The star.
    pub entry: Entry,
    /// Why it is not active, and its successor if it names one.
    pub health: Health,
    /// The active star that is most like it.
    pub nearest: Option<RepoName>,
}

/// The stars of a library, parted by their health.
#[derive(Debug)]
pub struct Triage {
    /// Every active star. Filters choose what is reviewed, but any of these may be offered in a
    /// project's place.
    pub active: Vec<Entry>,
    /// One page of the others: the archived, then the deprecated, then the quiet.
    pub ailing: Vec<Entry>,
    /// How many that are not active pass the filters.
    pub total: usize,
    /// How many stars pass the filters, active or not.
    pub reviewed: usize,
}

impl Triage {
    /// Judges `entries` at the time `now`. Those of one status stand in the order of `sort`.
    pub fn new(mut entries: Vec<Entry>, sort: Sort, page: &Page, now: Timestamp) -> Self {
        sort.apply(&mut entries);
        let reviewed = entries.iter().filter(|entry| page.admits(entry)).count();
        let (active, mut ailing): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|entry| entry.health(now).status == Status::Active);
        ailing.retain(|entry| page.admits(entry));
        ailing.sort_by_cached_key(|entry| entry.health(now).status);
        let total = ailing.len();
        let ailing = ailing.into_iter().skip(page.offset).take(page.limit).collect();
        Self { active, ailing, total, reviewed }
    }
}

/// The active stars, arranged to find the one that is most like another: by meaning where there are
/// vectors, and otherwise by the words of their names, descriptions and topics.
pub struct Neighbours<'a> {
    active: &'a [Entry],
    centres: &'a BTreeMap<i64, Vector>,
    /// For each word, the places in `active` of the stars that have it.
    holders: BTreeMap<String, Vec<usize>>,
    /// For each active star, the length of the vector of its words' weights.
    lengths: Vec<f64>,
}

impl<'a> Neighbours<'a> {
    /// So many vectors stay in the processor's cache while all the active ones stream past.
    pub const BATCH: usize = 64;

    /// `centres` has one vector for each star that has been embedded.
    pub fn new(active: &'a [Entry], centres: &'a BTreeMap<i64, Vector>) -> Self {
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for (place, entry) in active.iter().enumerate() {
            for word in telling_words(entry) {
                holders.entry(word).or_default().push(place);
            }
        }
        let mut squares = vec![0.0; active.len()];
        for places in holders.values() {
            for &place in places {
                squares[place] += weight(places.len(), active.len()).powi(2);
            }
        }
        Self { active, centres, holders, lengths: squares.into_iter().map(f64::sqrt).collect() }
    }

    /// A finding for each of `ailing`, which are best given [`Self::BATCH`] at a time.
    pub fn review(&self, ailing: &[Entry], now: Timestamp) -> Vec<Finding> {
        let finding = |(entry, by_meaning): (&Entry, Option<&Entry>)| Finding {
            nearest: by_meaning
                .or_else(|| self.by_words(entry))
                .map(|other| other.star.repo.full_name.clone()),
            health: entry.health(now),
            entry: entry.clone(),
        };
        ailing.iter().zip(self.by_meaning(ailing)).map(finding).collect()
    }

    fn by_meaning(&self, ailing: &[Entry]) -> Vec<Option<&'a Entry>> {
        let wanted: Vec<_> = ailing.iter().map(|entry| self.centres.get(&entry.star.id)).collect();
        let mut best = vec![(0.0, None); ailing.len()];
        for candidate in self.active {
            let Some(centre) = self.centres.get(&candidate.star.id) else { continue };
            for (wanted, best) in wanted.iter().zip(&mut best) {
                let cosine = wanted.map_or(0.0, |wanted| dot(wanted, centre));
                if cosine > best.0 {
                    *best = (cosine, Some(candidate));
                }
            }
        }
        best.into_iter().map(|(_, nearest)| nearest).collect()
    }

    fn by_words(&self, entry: &Entry) -> Option<&'a Entry> {
        let mut products = vec![0.0; self.active.len()];
        let mut own_square = 0.0;
        for word in telling_words(entry) {
            let places = self.holders.get(&word).map_or(&[][..], Vec::as_slice);
            let square = weight(places.len(), self.active.len()).powi(2);
            own_square += square;
            for &place in places {
                products[place] += square;
            }
        }
        let own_length = f64::sqrt(own_square);
        let sharing = products.into_iter().enumerate().filter(|&(_, product)| product > 0.0);
        let cosines = sharing.map(|(place, product)| (place, product / (own_length * self.lengths[place])));
        let (place, cosine) = cosines.rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
        (cosine >= LEAST_LIKENESS).then(|| &self.active[place])
    }
}

/// The rarer a word is among the active stars, the more it says.
fn weight(holders: usize, stars: usize) -> f64 {
    (1.0 + stars as f64 / holders.max(1) as f64).ln()
}

fn telling_words(entry: &Entry) -> BTreeSet<String> {
    let repo = &entry.star.repo;
    let texts = repo.topics.iter().chain(&repo.description).map(String::as_str).chain([repo.name()]);
    texts.flat_map(words).filter(|word| !is_filler(word)).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::filters::FilterOptions;
    use crate::github::Repo;
    use crate::stars::{Order, Star};

    fn now() -> Timestamp {
        "2026-03-31T12:00:00Z".parse().unwrap()
    }

    fn nearest(centres: &BTreeMap<i64, Vector>) -> Vec<(i64, Option<String>)> {
        let entries = [
            (1, "Plays songs in the terminal", "2020", false),
            (2, "A tapir for the garden", "2026", true),
            (3, "Tracks the budget", "2026", false),
            (4, "Plays songs and albums", "2026", false),
        ]
        .map(|(id, description, pushed, archived)| {
            let repo = Repo::from_json(&json!({
                "full_name": format!("a/r{id}"), "description": description, "archived": archived,
                "pushed_at": format!("{pushed}-01-01T00:00:00Z"),
            }));
            Entry::from(Star { id, repo, starred_at: None })
        });
        let page = Page::new(FilterOptions::default(), None, 0, 10, now()).unwrap();
        let Triage { active, ailing, .. } = Triage::new(entries.into(), Order::Name.into(), &page, now());
        let findings = Neighbours::new(&active, centres).review(&ailing, now());
        findings
            .into_iter()
            .map(|found| (found.entry.star.id, found.nearest.map(|name| name.to_string())))
            .collect()
    }

    #[test]
    fn without_vectors_only_a_star_with_words_in_common_is_offered() {
        assert_eq!(nearest(&BTreeMap::new()), [(2, None), (1, Some("a/r4".into()))]);
    }

    #[test]
    fn meaning_goes_before_words_and_only_active_stars_are_offered() {
        let towards = |x: f32| std::array::from_fn(|i| [x, (1.0 - x * x).sqrt(), 0.0][i.min(2)]);
        let centres = [(1, 1.0), (2, 1.0), (3, 0.9), (4, 0.5)].map(|(id, x)| (id, towards(x))).into();
        assert_eq!(nearest(&centres), [(2, Some("a/r3".into())), (1, Some("a/r3".into()))]);
    }
}
