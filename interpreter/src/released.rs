//! The released shape of search results, which has no notes, strength or corrections.

use planner::github::RepoName;
use planner::stars::search::{Explanation, Found, Results, TermScore};
use planner::stars::{FindMode, FindPlan, Page, Part, PassageId, Snippet, Star};
use serde::Serialize;

use crate::stars::{Error, Reader};

/// One page of results.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hits {
    /// How the library was searched in the end.
    pub mode: FindMode,
    /// The best first.
    pub items: Vec<Hit>,
    /// Whether another page follows.
    pub has_more: bool,
    /// What the reader of these results should know.
    pub warnings: Vec<String>,
}

/// A star that was found, or one of its passages.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hit {
    /// What GitHub says of it.
    pub star: Star,
    /// Higher is better. It compares only with the scores of the same search.
    pub score: f64,
    /// The words that show why it matched.
    pub snippet: Option<Snippet>,
    /// The passage nearest in meaning.
    pub passage: Option<(PassageId, String)>,
    /// The parts of the score, if they were asked for.
    pub explain: Option<HitExplanation>,
}

/// The parts of a hit's score.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct HitExplanation {
    /// What its words earned.
    pub keyword: Option<Part>,
    /// What its meaning earned.
    pub semantic: Option<Part>,
    /// The terms that matched. Their scores add up to the keyword value.
    pub terms: Vec<TermScore>,
    /// The rest of the score, which it earned by its renown and by being named.
    pub standing: f64,
}

impl Reader {
    /// One page of the stars that answer `plan`.
    pub fn search(&self, plan: &FindPlan, page: &Page) -> Result<Hits, Error> {
        self.find(plan, page).map(hits)
    }

    /// The stars nearest in meaning to `name`. This needs its vectors but not the model.
    pub fn similar(&self, name: &RepoName, page: &Page) -> Result<Hits, Error> {
        // This refuses a part of a name, which `find_similar` would take.
        let star = self.star(name)?;
        self.find_similar(star.repo.full_name.as_str(), page).map(|(_, results)| hits(results))
    }
}

fn hits(Results { mode, items, has_more, warnings, .. }: Results) -> Hits {
    let items = items.into_iter().map(hit).collect();
    Hits { mode, items, has_more, warnings: warnings.iter().map(ToString::to_string).collect() }
}

fn hit(Found { entry, score, snippet, passage, explain, .. }: Found) -> Hit {
    let explain = explain.map(|Explanation { keyword, semantic, terms, renown, name, .. }| {
        let standing =
            renown.map_or(0.0, |part| part.contribution) + name.map_or(0.0, |part| part.contribution);
        HitExplanation { keyword, semantic, terms, standing }
    });
    Hit { star: entry.star, score, snippet, passage, explain }
}
