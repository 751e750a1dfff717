//! What has happened to the made-up repositories, and what happens to them from day to day.

use std::collections::BTreeSet;

use fastrand::Rng;
use jiff::Timestamp;

use super::{Fiction, HOST, Simulation};

/// One project in so many is deprecated.
const DEPRECATED_EVERY: usize = 41;

impl Simulation {
    /// Has some projects say that they are deprecated, in each of three usual ways.
    pub(super) fn deprecate_some(&mut self) {
        for (turn, index) in (16..self.repos.len()).step_by(DEPRECATED_EVERY).enumerate() {
            let notice = match self.successor_of(&self.repos[index]).filter(|_| turn % 3 != 2) {
                Some(name) => {
                    format!("**This project is deprecated.** Use [{name}](https://{HOST}/{name}) instead.")
                }
                None => "**This project is no longer maintained.**".to_owned(),
            };
            let repo = &mut self.repos[index];
            repo.readme =
                repo.readme.take().map(|text| text.replacen("\n\n", &format!("\n\n{notice}\n\n"), 1));
            if turn % 3 == 1 {
                repo.description = repo.description.take().map(|text| format!("DEPRECATED: {text}"));
            }
        }
    }

    /// The best-known project with the same first two topics that was pushed to since.
    fn successor_of(&self, old: &Fiction) -> Option<String> {
        let topics = old.topics.get(..2).unwrap_or(&old.topics);
        let is_fit =
            |repo: &&Fiction| repo.topics.starts_with(topics) && repo.pushed > old.pushed && !repo.archived;
        self.repos.iter().filter(is_fit).max_by_key(|repo| repo.stars).map(Fiction::full_name)
    }

    /// Sorts some of the account's stars into Lists.
    pub(super) fn make_lists(&mut self) {
        let starred = || self.stars.iter().map(|&(index, _)| index);
        let about = |topic: &str| {
            starred().filter(|&index| self.repos[index].topics.iter().any(|its| its == topic)).collect()
        };
        self.lists = vec![
            ("Terminal tools".into(), about("terminal")),
            ("Databases".into(), about("database")),
            ("To try".into(), starred().step_by(25).collect()),
        ];
    }

    /// Lets a day pass that ends at `now`, at the rates seen on GitHub: strangers star half of the account's
    /// stars, a quarter are pushed to, and a tenth of those get a new README. The account stars three more.
    pub fn pass_a_day(&mut self, now: Timestamp) {
        self.now = now;
        let mut rng = Rng::with_seed(now.as_second().unsigned_abs());
        for &(index, _) in &self.stars {
            let repo = &mut self.repos[index];
            if rng.bool() {
                repo.stars += 1;
                repo.updated = now;
            }
            if rng.u8(..4) == 0 {
                repo.pushed = now;
                repo.updated = now;
                if let Some(text) = repo.readme.as_mut().filter(|_| rng.u8(..10) == 0) {
                    *text += &format!("\nRevised at {now}.\n");
                }
            }
        }
        let starred: BTreeSet<usize> = self.stars.iter().map(|&(index, _)| index).collect();
        let new = (0..self.repos.len()).filter(|index| !starred.contains(index)).take(3);
        self.stars.splice(..0, new.map(|index| (index, now)));
    }
}
