//! Searching a library by word, by meaning or by both.

use std::collections::BTreeMap;

use std::{slice, thread};

use planner::github::RepoName;
use planner::stars::{
    FindMode, FindPlan, KeywordQuery, Page, Part, PassageId, Scored, Snippet, Star, VectorIndex, rank,
};
use rusqlite::Connection;
use serde::Serialize;

use super::error::{Error, Result};
use super::model::{MODEL_NAME, finish};
use super::{ModelError, Reader, keyword, rows};

/// One page of results.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hits {
    pub mode: FindMode,
    pub items: Vec<Hit>,
    pub has_more: bool,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Hit {
    pub star: Star,
    pub score: f64,
    pub snippet: Option<Snippet>,
    /// The passage nearest in meaning.
    pub passage: Option<(PassageId, String)>,
    pub explain: Option<HitExplanation>,
}

/// The parts of a hit's score.
#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct HitExplanation {
    pub keyword: Option<Part>,
    pub semantic: Option<Part>,
    /// The terms that matched. Their scores add up to the keyword value.
    pub terms: Vec<TermScore>,
}

#[derive(Debug, Serialize)]
#[non_exhaustive]
pub struct TermScore {
    pub term: String,
    pub score: f64,
}

impl Reader {
    pub fn search(&self, plan: &FindPlan, page: &Page) -> Result<Hits, Error> {
        self.location.read(|db| {
            let has_vectors =
                rows::value(db, "SELECT EXISTS (SELECT 1 FROM passages WHERE model = ?)", [MODEL_NAME])?;
            let (mut mode, mut warnings) = (plan.mode(has_vectors), Vec::new());
            if mode != FindMode::Keyword && !has_vectors {
                return Err(ModelError::NoVectors("the library".into()).into());
            }
            let (keyword, meaning) = thread::scope(|scope| -> Result<_> {
                // Loading the model takes longest, so the library is read meanwhile.
                let embedding = (mode != FindMode::Keyword)
                    .then(|| scope.spawn(|| self.warm.model()?.embed(&plan.query.meaning)));
                let keyword = if mode == FindMode::Semantic {
                    BTreeMap::new()
                } else {
                    keyword::scores(db, &plan.query.wanted, None)?
                };
                let Some(embedding) = embedding else { return Ok((keyword, None)) };
                self.warm.vectors(db, |_| Ok(()))?;
                Ok((keyword, Some(finish(embedding))))
            })?;
            let cosines = match meaning {
                None => Vec::new(),
                Some(Ok(vector)) => self.warm.vectors(db, |index| {
                    warnings.extend(unembedded(db, index, mode)?);
                    Ok(index.scan(&vector))
                })?,
                Some(Err(error)) if plan.may_fall_back() => {
                    warnings
                        .push(format!("searched by keyword only, since {error}; run gitquarry stars embed"));
                    mode = FindMode::Keyword;
                    Vec::new()
                }
                Some(Err(error)) => return Err(error.into()),
            };
            let mut ranked = rank(mode, keyword, &cosines, plan.passages);
            for (terms, wanted) in [(&plan.query.required, true), (&plan.query.excluded, false)] {
                for term in terms {
                    let having = keyword::scores(db, slice::from_ref(term), None)?;
                    ranked.retain(|hit| having.contains_key(&hit.repo) == wanted);
                }
            }
            Ok(Hits { mode, warnings, ..cut(db, ranked, page, &plan.query, plan.explain)? })
        })
    }

    /// The stars nearest in meaning to `name`. This needs its vectors but not the model.
    pub fn similar(&self, name: &RepoName, page: &Page) -> Result<Hits, Error> {
        self.location.read(|db| {
            let star = rows::star_by_name(db, name)?;
            let (cosines, warnings) = self.warm.vectors(db, |index| {
                let centre = index.centre(star.id).ok_or_else(|| ModelError::NoVectors(name.to_string()))?;
                Ok((index.scan(&centre), Vec::from_iter(unembedded(db, index, FindMode::Semantic)?)))
            })?;
            let mut ranked = rank(FindMode::Semantic, BTreeMap::new(), &cosines, false);
            ranked.retain(|hit| hit.repo != star.id);
            Ok(Hits { warnings, ..cut(db, ranked, page, &KeywordQuery::default(), false)? })
        })
    }
}

fn unembedded(db: &Connection, index: &VectorIndex, mode: FindMode) -> Result<Option<String>> {
    let count = (rows::count(db)? as usize).saturating_sub(index.repositories());
    let fate = if mode == FindMode::Hybrid { "searched by keyword only" } else { "left out" };
    let stars =
        if count == 1 { "star has no vectors yet, and was" } else { "stars have no vectors yet, and were" };
    Ok((count > 0).then(|| format!("{count} {stars} {fate}; run gitquarry stars embed")))
}

/// Reads records, best first, only until the page is full.
fn cut(
    db: &Connection,
    ranked: Vec<Scored>,
    page: &Page,
    query: &KeywordQuery,
    explain: bool,
) -> Result<Hits> {
    let above_floor = ranked.into_iter().take_while(|scored| scored.score >= page.min_score);
    let records = above_floor.map(|scored| Ok((rows::star_by_id(db, scored.repo)?, scored)));
    let mut admitted = records
        .filter(|record: &Result<_>| {
            record.as_ref().map_or(true, |(star, _)| page.filters.admits(&star.repo))
        })
        .skip(page.offset);
    let items = admitted
        .by_ref()
        .take(page.limit)
        .map(|record| record.and_then(|(star, scored)| hit(db, star, &scored, query, explain)));
    Ok(Hits {
        mode: FindMode::Semantic,
        items: items.collect::<Result<_>>()?,
        has_more: admitted.next().is_some(),
        warnings: Vec::new(),
    })
}

fn hit(db: &Connection, star: Star, scored: &Scored, query: &KeywordQuery, explain: bool) -> Result<Hit> {
    let text_of = |id: PassageId| {
        rows::value::<String>(
            db,
            "SELECT text FROM passages WHERE id = ? AND number = ?",
            (id.repo, id.number),
        )
    };
    let passage = scored.passage.map(|id| text_of(id).map(|text| (id, text))).transpose()?;
    let snippet = match &passage {
        Some((_, text)) => Some(Snippet::densest(query, text)),
        None => Snippet::best(query, star.repo.description.as_deref(), rows::readme(db, star.id)?.as_deref()),
    };
    let mut terms = Vec::new();
    for term in query.wanted.iter().filter(|_| explain && scored.keyword.is_some()) {
        let scores = keyword::scores(db, slice::from_ref(term), Some(star.id))?;
        terms.extend(scores.into_values().map(|score| TermScore { term: term.typed.clone(), score }));
    }
    let explain =
        explain.then_some(HitExplanation { keyword: scored.keyword, semantic: scored.semantic, terms });
    Ok(Hit { star, score: scored.score, snippet, passage, explain })
}
