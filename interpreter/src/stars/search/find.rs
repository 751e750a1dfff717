//! Searching a library by word, by meaning or by both.

use std::collections::BTreeMap;

use std::{slice, thread};

use planner::github::RepoName;
use planner::stars::{FindMode, FindPlan, KeywordQuery, Page, Part, PassageId, Scored, Snippet, Star, rank};
use rusqlite::Connection;
use serde::Serialize;

use super::keyword;
use crate::model::{MODEL_NAME, finish};
use crate::stars::library::error::{Error, Result};
use crate::stars::library::rows;
use crate::stars::{ModelError, Reader};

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
            let (mut mode, mut warnings) =
                (plan.mode(has_vectors), Vec::from_iter(plan.warning().or(page.warning())));
            if mode != FindMode::Keyword && !has_vectors {
                return Err(ModelError::NoVectors("the library".into()).into());
            }
            let (keyword, meaning) = thread::scope(|scope| -> Result<_> {
                // Loading the model takes longest, so the library is read meanwhile.
                let embedding = (mode != FindMode::Keyword)
                    .then(|| scope.spawn(|| self.warm.model()?.embed(&plan.query.meaning)));
                let keyword =
                    keyword::scores(db, if mode == FindMode::Semantic { &[] } else { &plan.query.wanted })?;
                let Some(embedding) = embedding else { return Ok((keyword, None)) };
                self.warm.preload(db)?;
                Ok((keyword, Some(finish(embedding))))
            })?;
            let cosines = match meaning {
                None => Vec::new(),
                Some(Ok(vector)) => {
                    warnings.extend(unembedded(db, mode)?);
                    self.warm.vectors(db, |index| Ok(index.scan(&vector)))?
                }
                Some(Err(error)) if plan.may_fall_back() => {
                    warnings
                        .push(format!("searched by keyword only, since {error}; run gitquarry stars embed"));
                    mode = FindMode::Keyword;
                    Vec::new()
                }
                Some(Err(error)) => return Err(error.into()),
            };
            let mut ranked = rank(mode, keyword, &cosines, plan.passages);
            plan.query.restrict(&mut ranked, |term| keyword::scores(db, slice::from_ref(term)))?;
            let (mut items, has_more) = hits(db, ranked, page, &plan.query, plan.explain)?;
            for term in plan.query.wanted.iter().filter(|_| plan.explain && mode != FindMode::Semantic) {
                let scores = keyword::scores(db, slice::from_ref(term))?;
                for Hit { star, explain, .. } in &mut items {
                    if let Some((explain, &score)) = explain.as_mut().zip(scores.get(&star.id)) {
                        explain.terms.push(TermScore { term: term.typed.clone(), score });
                    }
                }
            }
            Ok(Hits { mode, items, has_more, warnings })
        })
    }

    /// The stars nearest in meaning to `name`. This needs its vectors but not the model.
    pub fn similar(&self, name: &RepoName, page: &Page) -> Result<Hits, Error> {
        self.location.read(|db| {
            let (star, mode) = (rows::star_by_name(db, name)?, FindMode::Semantic);
            let cosines =
                self.warm.vectors(db, |index| Ok(index.centre(star.id).map(|centre| index.scan(&centre))))?;
            let cosines = cosines.ok_or_else(|| ModelError::NoVectors(name.to_string()))?;
            let mut ranked = rank(mode, BTreeMap::new(), &cosines, false);
            ranked.retain(|hit| hit.repo != star.id);
            let (items, has_more) = hits(db, ranked, page, &KeywordQuery::default(), false)?;
            let warnings = page.warning().into_iter().chain(unembedded(db, mode)?).collect();
            Ok(Hits { mode, items, has_more, warnings })
        })
    }
}

fn unembedded(db: &Connection, mode: FindMode) -> Result<Option<String>> {
    let count: u32 = rows::value(db, "SELECT count(DISTINCT id) FROM pending", [])?;
    let fate = if mode == FindMode::Hybrid { "searched by keyword only" } else { "left out" };
    let stars = if count == 1 { "star has" } else { "stars have" };
    Ok((count > 0).then(|| {
        format!("{count} {stars} text with no vectors yet, which was {fate}; run gitquarry stars embed")
    }))
}

/// The page's part of `ranked`, and whether more follow.
fn hits(
    db: &Connection,
    ranked: Vec<Scored>,
    page: &Page,
    query: &KeywordQuery,
    explain: bool,
) -> Result<(Vec<Hit>, bool)> {
    let text_of = |id: PassageId| {
        rows::value::<String>(
            db,
            "SELECT text FROM passages WHERE id = ? AND number = ?",
            (id.repo, id.number),
        )
    };
    let hit = |(star, Scored { score, passage, keyword, semantic, .. }): (Star, Scored)| {
        let passage = passage.map(|id| text_of(id).map(|text| (id, text))).transpose()?;
        let snippet = match &passage {
            Some((_, text)) => Some(Snippet::densest(query, text)),
            None => {
                Snippet::best(query, star.repo.description.as_deref(), rows::readme(db, star.id)?.as_deref())
            }
        };
        let explain = explain.then_some(HitExplanation { keyword, semantic, terms: Vec::new() });
        Ok(Hit { star, score, snippet, passage, explain })
    };
    let (found, has_more) = page.of_hits(ranked, |id| rows::star_by_id(db, id))?;
    Ok((found.into_iter().map(hit).collect::<Result<_>>()?, has_more))
}
