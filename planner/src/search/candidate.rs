//! A repository that a search returned, and what is known about it so far.

use super::SearchPlan;
use super::matching::{Match, Terms};
use crate::github::{Contributors, Release, Repo};
use crate::text::split_humps;

/// Something that costs a request to learn.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Fact<T> {
    #[default]
    Unasked,
    /// Asked for in vain.
    Unknown,
    Known(T),
}

impl<T> Fact<T> {
    pub(super) fn known(&self) -> Option<&T> {
        match self {
            Self::Known(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn is_unasked(&self) -> bool {
        matches!(self, Self::Unasked)
    }

    pub(super) fn map<U>(&self, f: impl FnOnce(&T) -> U) -> Fact<U> {
        match self {
            Self::Unasked => Fact::Unasked,
            Self::Unknown => Fact::Unknown,
            Self::Known(value) => Fact::Known(f(value)),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) repo: Repo,
    /// The step that put it in the pool, or else the first that returned it.
    pub(super) found_by: &'static str,
    /// `None` in a native search, which scores nothing.
    pub(super) surfaces: Option<Surfaces>,
    pub(super) release: Fact<Option<Release>>,
    pub(super) has_readme: Fact<bool>,
    pub(super) contributors: Fact<Contributors>,
    pub(super) languages: Fact<Vec<String>>,
    pub(super) readme: Option<String>,
}

/// How each of a repository's texts answers the query.
#[derive(Clone, Debug)]
pub(super) struct Surfaces {
    pub(super) name: Match,
    pub(super) description: Match,
    pub(super) topics: Match,
    pub(super) readme: Option<Match>,
}

impl Surfaces {
    fn new(terms: &Terms, repo: &Repo) -> Self {
        Self {
            name: terms.find_in(&split_humps(repo.name())),
            description: terms.find_in(repo.description.as_deref().unwrap_or_default()),
            topics: repo
                .topics
                .iter()
                .fold(terms.find_in(""), |found, topic| found.or(&terms.find_in(topic))),
            readme: None,
        }
    }

    /// The names of those that hold a word of the query.
    pub(super) fn matched(&self) -> Vec<&'static str> {
        let all = [
            ("name", Some(&self.name)),
            ("description", Some(&self.description)),
            ("topics", Some(&self.topics)),
            ("readme", self.readme.as_ref()),
        ];
        all.into_iter()
            .filter(|(_, text)| text.is_some_and(|text| text.count() > 0))
            .map(|(name, _)| name)
            .collect()
    }
}

impl Candidate {
    pub(super) fn new(plan: &SearchPlan, repo: Repo, found_by: &'static str) -> Self {
        let surfaces = plan.depth.map(|_| Surfaces::new(&plan.terms, &repo));
        Self {
            repo,
            found_by,
            surfaces,
            release: Fact::Unasked,
            has_readme: Fact::Unasked,
            contributors: Fact::Unasked,
            languages: Fact::Unasked,
            readme: None,
        }
    }

    pub(super) fn read(&mut self, plan: &SearchPlan, readme: String) {
        if let Some(surfaces) = &mut self.surfaces {
            surfaces.readme =
                Some(plan.terms.find_in(crate::text::prefix(&readme, crate::stars::README_BYTES)));
        }
        self.readme = Some(readme);
    }
}
