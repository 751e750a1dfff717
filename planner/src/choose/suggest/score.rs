//! How well a row answers the need, as parts that add up to its score.

use serde::Serialize;

use super::Need;
use super::pool::{Has, Pool, Row};
use crate::choose::Status;
use crate::stars::Vector;
use crate::stars::search::dot;

/// The weights of what counts in a row's favour. Each set adds up to 1.
#[derive(Clone, Copy)]
struct Weights {
    meaning: f64,
    words: f64,
    focus: f64,
    phrases: f64,
    renown: f64,
}

const WITH_MODEL: Weights = Weights { meaning: 0.5, words: 0.2, focus: 0.1, phrases: 0.05, renown: 0.15 };
const LITERAL: Weights = Weights { meaning: 0.0, words: 0.5, focus: 0.3, phrases: 0.05, renown: 0.15 };
/// A word that only the README has counts for this part of one in the record.
const README_SHARE: f64 = 0.5;
/// What it costs to be dead, or to be something to read.
const PENALTY: f64 = 0.1;
/// The part of the penalty that a quiet project pays, since it may just be finished.
const QUIET_SHARE: f64 = 0.2;
/// A living tool with this many stars leads, if its score is this close to that of one that is not.
const ESTABLISHED: u32 = 100;
const CLOSE: f64 = 0.05;
/// Enough to break a tie.
const NOSE: f64 = 0.001;
/// With this many stars, a project is as well known as any.
const FAMOUS: f64 = 100_000.0;
/// A row is a strong match if its meaning is this near the need's, or it has this share of the words.
const STRONG_MEANING: f64 = 0.55;
const STRONG_WORDS: f64 = 0.75;

/// One reason for a score.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Part {
    /// The larger matter that it belongs to.
    pub component: Component,
    /// What it measures.
    pub name: Ground,
    /// In `0..=1`, or `None` if it was not measured.
    pub value: Option<f64>,
    /// The contributions of a row add up to its score.
    pub contribution: f64,
}

crate::keywords! {
    /// What a [`Part`] measures.
    pub enum Ground {
        /// How near its description is in meaning.
        Meaning = "meaning",
        /// The share of the need's words that its record has.
        Words = "words",
        /// The share that only the opening of its README has.
        Readme = "readme",
        /// The share of its name and description that those words make up.
        Focus = "focus",
        /// The share of the need's neighbouring words that are neighbours in its description.
        Phrases = "phrases",
        /// Its stars.
        Renown = "renown",
        /// How far it is from being looked after.
        Neglect = "neglect",
        /// Whether it is the living tool that comes closest to a leader that is not looked after.
        Living = "living",
        /// Whether it is a list or a tutorial, where software is wanted.
        ReadingMatter = "reading-matter",
        /// Whether the project being replaced names it.
        Successor = "successor",
    }
}

crate::keywords! {
    /// The matters that a row is judged by.
    pub enum Component {
        /// Whether it means the same as the need.
        Meaning = "meaning",
        /// Whether it says so in the same words.
        Words = "words",
        /// Whether it is well known.
        Renown = "renown",
        /// Whether it is looked after.
        Health = "health",
        /// Whether it is the kind of thing that is wanted.
        Kind = "kind",
    }
}

impl Ground {
    fn component(self) -> Component {
        match self {
            Self::Meaning => Component::Meaning,
            Self::Words | Self::Readme | Self::Focus | Self::Phrases => Component::Words,
            Self::Renown => Component::Renown,
            Self::Neglect | Self::Living => Component::Health,
            Self::ReadingMatter | Self::Successor => Component::Kind,
        }
    }
}

/// Scores the rows of one pool.
pub(super) struct Scorer<'a> {
    need: &'a Need,
    /// The meaning that rows are measured against.
    aim: Option<&'a Vector>,
    shares: Vec<f64>,
    rows: &'a [Row],
}

impl<'a> Scorer<'a> {
    /// A scorer that aims at the need's own meaning, unless it is given a `refined` one.
    pub(super) fn new(need: &'a Need, pool: &'a Pool, refined: Option<&'a Vector>) -> Self {
        Self { need, aim: refined.or(need.meaning.as_deref()), shares: pool.shares(need), rows: &pool.rows }
    }

    /// The index of every row, the best first. Ties go to stars, then name.
    pub(super) fn ranking(&self) -> Vec<usize> {
        let scores: Vec<f64> = self.rows.iter().map(|row| total(&self.parts(row))).collect();
        let mut order: Vec<usize> = (0..self.rows.len()).collect();
        order.sort_by(|&a, &b| {
            let [first, second] = [&self.rows[a].repo, &self.rows[b].repo];
            let by_score = scores[b].total_cmp(&scores[a]);
            by_score.then(second.stars.cmp(&first.stars)).then(first.full_name.cmp(&second.full_name))
        });
        order
    }

    pub(super) fn parts(&self, row: &Row) -> Vec<Part> {
        let weights = if self.aim.is_some() { WITH_MODEL } else { LITERAL };
        let mut sheet = Sheet::default();
        if let Some(aim) = self.aim {
            sheet.add(Ground::Meaning, likeness(aim, row), weights.meaning);
        }
        sheet.add(Ground::Words, Some(self.share(row, Has::InRecord)), weights.words);
        if row.has.contains(&Has::InReadme) {
            sheet.add(Ground::Readme, Some(self.share(row, Has::InReadme)), weights.words * README_SHARE);
        }
        sheet.add(Ground::Focus, Some(row.focus), weights.focus);
        sheet.add(Ground::Phrases, Some(row.phrases), weights.phrases);
        sheet.add(Ground::Renown, Some(renown(row.repo.stars)), weights.renown);
        sheet.deduct(Ground::Neglect, neglect(row.health.status));
        if self.is_unwanted_reading(row) {
            sheet.deduct(Ground::ReadingMatter, 1.0);
        }
        if let Some(lift) = row.lift {
            sheet.add(Ground::Living, Some(1.0), lift);
        }
        if row.is_successor {
            sheet.add(Ground::Successor, Some(1.0), 1.0 - total(&sheet.0));
        }
        sheet.0
    }

    /// The row that should take the lead from one that is not looked after, and the lift that it needs.
    /// A penalty large enough to do the same would sweep finished software from the whole list.
    pub(super) fn living_rival(&self) -> Option<(usize, f64)> {
        let ranking = self.ranking();
        let leader = &self.rows[*ranking.first()?];
        if leader.health.status == Status::Active || leader.is_successor {
            return None;
        }
        let fits = |row: &Row| {
            let is_living_tool = row.health.status == Status::Active && !self.is_unwanted_reading(row);
            is_living_tool && row.repo.stars >= ESTABLISHED && self.is_strong(row)
        };
        let rival = ranking.into_iter().find(|&index| fits(&self.rows[index]))?;
        let gap = total(&self.parts(leader)) - total(&self.parts(&self.rows[rival]));
        (gap <= CLOSE).then_some((rival, gap + NOSE))
    }

    fn is_unwanted_reading(&self, row: &Row) -> bool {
        row.is_reading_matter && !self.need.wants_reading_matter
    }

    /// Whether `row` answers the need, rather than being the nearest thing that there is.
    pub(super) fn is_strong(&self, row: &Row) -> bool {
        let meaning = self.need.meaning.as_deref().and_then(|meaning| likeness(meaning, row));
        let words = 1.0 - self.share(row, Has::Nowhere);
        row.is_successor || meaning.is_some_and(|meaning| meaning >= STRONG_MEANING) || words >= STRONG_WORDS
    }

    /// The share of the need that `row` has in this `place`.
    fn share(&self, row: &Row, place: Has) -> f64 {
        let shares = row.has.iter().zip(&self.shares).filter(|&(&has, _)| has == place);
        shares.fold(0.0, |sum, (_, share)| sum + share).min(1.0)
    }
}

/// The score that `parts` add up to.
pub(super) fn total(parts: &[Part]) -> f64 {
    parts.iter().map(|part| part.contribution).sum::<f64>().clamp(0.0, 1.0)
}

#[derive(Default)]
struct Sheet(Vec<Part>);

impl Sheet {
    fn add(&mut self, name: Ground, value: Option<f64>, weight: f64) {
        self.0.push(Part {
            component: name.component(),
            name,
            value,
            contribution: value.unwrap_or(0.0) * weight,
        });
    }

    /// Takes off this `share` of the penalty, as far as there is any score to take it from.
    fn deduct(&mut self, name: Ground, share: f64) {
        // Unlike negation, subtraction gives no minus zero.
        let contribution = 0.0 - (share * PENALTY).min(total(&self.0));
        self.0.push(Part { component: name.component(), name, value: Some(share), contribution });
    }
}

fn likeness(meaning: &Vector, row: &Row) -> Option<f64> {
    row.meaning.as_deref().map(|own| f64::from(dot(meaning, own)).clamp(0.0, 1.0))
}

/// The first stars say the most: three give 0.35, a hundred 0.63, and ten thousand 0.89.
fn renown(stars: u32) -> f64 {
    (f64::from(stars).ln_1p() / FAMOUS.ln_1p()).min(1.0).sqrt()
}

fn neglect(status: Status) -> f64 {
    match status {
        Status::Archived | Status::Deprecated => 1.0,
        Status::Quiet => QUIET_SHARE,
        Status::Active => 0.0,
    }
}
