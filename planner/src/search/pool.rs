//! Every row that the searches returned, and the pool that is chosen from them.

use std::collections::{BTreeMap, BTreeSet};

use super::candidate::Candidate;
use super::ranking::Ranking;
use super::{Rank, SearchPlan, Sort};
use crate::github::{Repo, RepoName};

#[derive(Debug, Default)]
pub(super) struct Pool {
    /// Each repository once, in the order first seen. Everything else is an index into this.
    pub(super) seen: Vec<Candidate>,
    by_name: BTreeMap<String, usize>,
    by_id: BTreeMap<i64, usize>,
    pub(super) members: BTreeSet<usize>,
    /// The internal repositories that came though they were not asked for.
    pub(super) internal: BTreeSet<RepoName>,
}

impl Pool {
    /// Remembers the rows of a reply that may be shown, and returns where each is.
    pub(super) fn see(&mut self, plan: &SearchPlan, repos: Vec<Repo>, step: &'static str) -> Vec<usize> {
        let mut rows = Vec::new();
        for repo in repos {
            if !repo.is_visible(plan.include_internal) {
                if repo.is_internal() {
                    self.internal.insert(repo.full_name);
                }
                continue;
            }
            let name = repo.full_name.as_str().to_ascii_lowercase();
            // A repository that is renamed between two searches keeps its id.
            let known = self.by_name.get(&name).or_else(|| self.by_id.get(&repo.id?)).copied();
            let index = known.unwrap_or_else(|| {
                let index = self.seen.len();
                self.by_name.insert(name, index);
                self.by_id.extend(repo.id.map(|id| (id, index)));
                self.seen.push(Candidate::new(plan, repo, step));
                index
            });
            if !rows.contains(&index) {
                rows.push(index);
            }
        }
        rows
    }

    /// Adds the most promising `places` of `rows` that pass the filters, and returns them.
    pub(super) fn admit(
        &mut self,
        plan: &SearchPlan,
        rows: impl IntoIterator<Item = usize>,
        places: usize,
    ) -> Vec<usize> {
        let check_language = self.stray_languages(plan).is_none_or(|strays| strays.len() > 1);
        let eligible = rows.into_iter().filter(|index| {
            !self.members.contains(index) && passes(plan, &self.seen[*index], check_language)
        });
        let chosen: Vec<usize> = Ranking::new(plan, &self.seen, eligible).leaders(places).collect();
        self.members.extend(&chosen);
        chosen
    }

    /// The languages returned, if none is the one asked for.
    pub(super) fn stray_languages(&self, plan: &SearchPlan) -> Option<BTreeSet<Option<&str>>> {
        plan.filters.stray_languages(self.seen.iter().map(|candidate| &candidate.repo))
    }

    /// The members, in GitHub's order as far as that is known.
    pub(super) fn into_members(self, plan: &SearchPlan) -> Vec<Candidate> {
        let seen = self.seen.into_iter().enumerate();
        let mut members: Vec<_> =
            seen.filter(|(index, _)| self.members.contains(index)).map(|(_, candidate)| candidate).collect();
        if plan.rank == Rank::Native {
            // Later steps each come sorted, but not against each other.
            let seeded = members.iter().take_while(|candidate| candidate.found_by == "seed").count();
            let direction = if plan.ascending { 1 } else { -1 };
            members[seeded..].sort_by_key(|candidate| direction * sort_key(plan.sort, &candidate.repo));
        }
        members
    }
}

/// What GitHub sorts by, as far as a repository's record shows it.
fn sort_key(sort: Sort, repo: &Repo) -> i64 {
    match sort {
        Sort::BestMatch | Sort::HelpWanted => 0,
        Sort::Stars => repo.stars.into(),
        Sort::Forks => repo.forks.into(),
        Sort::Updated => repo.pushed_at.map_or(0, |time| time.as_second()),
    }
}

/// Applies the filters that GitHub cannot, or may not have.
fn passes(plan: &SearchPlan, candidate: &Candidate, check_language: bool) -> bool {
    let repo = &candidate.repo;
    let breakdown = candidate.languages.known().map_or(&[][..], Vec::as_slice);
    plan.filters.updated.admits(repo.updated_at.map(|time| time.as_second()))
        && (!check_language || plan.filters.admits_languages(repo, breakdown))
}
