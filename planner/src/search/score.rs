//! The three component scores and their blend. `docs/ranking.md` gives each formula in words.

use jiff::Timestamp;
use serde::Serialize;

use super::candidate::{Candidate, Fact, Surfaces};
use super::matching::Match;
use super::{SearchPlan, Weights};
use crate::github::Contributors;
use crate::time::DAY;

/// A description of up to this many words for each query word is wholly about the query.
const WORDS_PER_TERM: f64 = 4.0;
/// The age, in days, at which recency is one half.
const HALF_LIFE: f64 = 1825.0;
/// The part of the query score's shortfall that a README can make up.
const README_LIFT: f64 = 0.25;
/// The stars at which renown is one half.
const FAMOUS: f64 = 30_000.0;
const ARCHIVED_PENALTY: f64 = 0.5;

crate::keywords! {
    /// A part of the blended score.
    pub enum Component { Query = "query", Activity = "activity", Quality = "quality" }
}

/// One input to a component's score.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Signal {
    /// The score that it counts towards.
    pub component: Component,
    /// As `docs/ranking.md` lists it.
    pub name: &'static str,
    /// In `0..=1`, or `None` if the fact is unknown.
    pub value: Option<f64>,
    /// A component's contributions add up to its score.
    pub contribution: f64,
}

/// Why a repository scores as it does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// How well its texts match the words. Like the other scores, it lies in `0..=1`.
    pub query: f64,
    /// How lately it was worked on.
    pub activity: f64,
    /// How well known and well kept it is.
    pub quality: f64,
    /// The mean of those three, by `weights`.
    pub blended: f64,
    /// The weights in effect.
    pub weights: Weights,
    /// The texts that hold a word of the query: `name`, `description`, `topics` or `readme`.
    pub matched_surfaces: Vec<&'static str>,
    /// The name of the step that found it.
    pub found_by: &'static str,
    /// Every input to the three scores.
    pub signals: Vec<Signal>,
}

/// What to assume about facts that have not been asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Assume {
    Worst,
    Best,
}

/// The signals of one candidate. Each score rises with every fact, so the two assumptions bound it.
pub(super) struct Sheet {
    signals: Vec<Signal>,
    assume: Assume,
}

impl Sheet {
    pub(super) fn new(plan: &SearchPlan, candidate: &Candidate, assume: Assume) -> Self {
        let mut sheet = Self { signals: Vec::with_capacity(16), assume };
        if let Some(surfaces) = candidate.surfaces.as_ref().filter(|_| !plan.terms.is_empty()) {
            sheet.query(surfaces);
        }
        sheet.activity(candidate, plan.now);
        sheet.quality(candidate);
        sheet
    }

    fn query(&mut self, Surfaces { name, description, topics, readme }: &Surfaces) {
        let anywhere = name.clone().or(description).or(topics);
        // The share of the query that a text holds, less if the text is mostly about other things.
        let focus = |text: &Match, words_per_term: f64| {
            text.share() * (words_per_term * text.found.len() as f64 / text.words.max(1) as f64).min(1.0)
        };
        let named = focus(name, 1.0);
        // A project that is named for the query need not repeat that in its description.
        let about = if named == 1.0 { 1.0 } else { focus(description, WORDS_PER_TERM) };
        for (name, weight, value) in [
            ("focus", 0.5, about),
            ("phrase", 0.35, f64::from(anywhere.phrase)),
            ("coverage", 0.05, anywhere.share()),
            ("name", 0.05, named),
            ("topics", 0.05, topics.share()),
        ] {
            self.add(Component::Query, name, weight, Fact::Known(value));
        }
        if let Some(readme) = readme {
            let weight = README_LIFT * (1.0 - self.score(Component::Query));
            self.add(
                Component::Query,
                "readme",
                weight,
                Fact::Known((readme.share() + f64::from(readme.phrase)) / 2.0),
            );
        }
    }

    fn activity(&mut self, candidate: &Candidate, now: Timestamp) {
        let recency = |time: Timestamp| {
            let days = (now.as_second() - time.as_second()).max(0) as f64 / DAY as f64;
            HALF_LIFE / (HALF_LIFE + days)
        };
        let dated = |time: Option<Timestamp>| time.map_or(Fact::Unknown, |time| Fact::Known(recency(time)));
        let published = candidate
            .release
            .map(|release| release.as_ref().and_then(|r| r.published_at).map_or(0.0, recency));
        self.add(Component::Activity, "pushed", 0.88, dated(candidate.repo.pushed_at));
        // Any stranger's star moves this date, so it says next to nothing.
        self.add(Component::Activity, "updated", 0.02, dated(candidate.repo.updated_at));
        self.add(Component::Activity, "release", 0.1, published);
        let penalty = -ARCHIVED_PENALTY * self.score(Component::Activity);
        self.add(Component::Activity, "archived", penalty, Fact::Known(candidate.repo.archived.into()));
    }

    fn quality(&mut self, Candidate { repo, contributors, has_readme, .. }: &Candidate) {
        let magnitude = |count: u32, full: f64| (f64::from(count).ln_1p() / full.ln_1p()).min(1.0);
        let contributors = contributors.map(|&contributors| match contributors {
            Contributors::Counted(count) => magnitude(count, 1e3),
            Contributors::TooMany => 1.0,
        });
        for (name, weight, value) in [
            // The logarithm tells ten stars from a thousand, but hardly the standard tool from its rivals.
            ("stars", 0.25, Fact::Known(magnitude(repo.stars, 1e5))),
            ("renown", 0.5, Fact::Known(f64::from(repo.stars) / (f64::from(repo.stars) + FAMOUS))),
            ("forks", 0.05, Fact::Known(magnitude(repo.forks, 1e4))),
            ("contributors", 0.05, contributors),
            ("license", 0.05, Fact::Known(repo.license.is_some().into())),
            ("has_readme", 0.05, has_readme.map(|&has| has.into())),
            ("not_template", 0.05, Fact::Known((!repo.is_template).into())),
        ] {
            self.add(Component::Quality, name, weight, value);
        }
    }

    fn add(&mut self, component: Component, name: &'static str, weight: f64, fact: Fact<f64>) {
        let assumed = f64::from(fact.is_unasked() && self.assume == Assume::Best);
        let value = fact.known().copied();
        // Adding zero turns the -0.0 of an unapplied penalty into 0.0.
        self.signals.push(Signal {
            component,
            name,
            value,
            contribution: weight * value.unwrap_or(assumed) + 0.0,
        });
    }

    fn score(&self, component: Component) -> f64 {
        let signals = self.signals.iter().filter(|signal| signal.component == component);
        signals.fold(0.0, |sum, signal| sum + signal.contribution).clamp(0.0, 1.0)
    }

    pub(super) fn blend(&self, weights: Weights) -> f64 {
        let total = weights.query + weights.activity + weights.quality;
        let part = |weight: f64, component| weight / total * self.score(component);
        (part(weights.query, Component::Query)
            + part(weights.activity, Component::Activity)
            + part(weights.quality, Component::Quality))
        .min(1.0)
    }
}

impl Explanation {
    pub(super) fn new(plan: &SearchPlan, candidate: &Candidate) -> Self {
        let sheet = Sheet::new(plan, candidate, Assume::Worst);
        Self {
            query: sheet.score(Component::Query),
            activity: sheet.score(Component::Activity),
            quality: sheet.score(Component::Quality),
            blended: sheet.blend(plan.weights),
            weights: plan.weights,
            matched_surfaces: candidate.surfaces.as_ref().map(Surfaces::matched).unwrap_or_default(),
            found_by: candidate.found_by,
            signals: sheet.signals,
        }
    }
}
