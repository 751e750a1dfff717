//! One search of a library, from its plan to a page of results.

use std::collections::{BTreeMap, BTreeSet};

use super::keyword::{Matches, Restriction};
use super::ranking::{Placed, Ranking};
use super::readme::{Readme, tidied};
use super::syntax::{Piece, pieces};
use super::term::Role;
use super::{
    Explanation, FindMode, FindPlan, Found, Index, KeywordQuery, Page, PassageId, Results, Scored, Snippet,
    Strength, Warning, names, qualifier, rank, spelling,
};
use crate::stars::library::{self, Entry};

/// A hit is strong if it has more than this share of the query's words,
const STRONG_COVERAGE: f64 = 0.5;
/// or at least this cosine with the query.
const STRONG_COSINE: f64 = 0.45;

/// What a search needs to know of a library before it starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Condition {
    /// Whether any star has been embedded.
    pub has_vectors: bool,
    /// How many stars have text that has not been.
    pub unembedded: u32,
    /// What is amiss with the library, if anything.
    pub warning: Option<library::Warning>,
}

/// A search that is under way. Its driver calls [`Self::match_words`], embeds [`Self::text_to_embed`]
/// meanwhile, reports how that went, and then calls [`Self::finish`].
#[derive(Debug)]
pub struct Search<'a> {
    page: &'a Page,
    plan: &'a FindPlan,
    condition: Condition,
    mode: FindMode,
    /// The plan's query, with its slips mended.
    query: KeywordQuery,
    corrected_query: Option<String>,
    matches: Matches,
    cosines: Vec<(PassageId, f32)>,
    warnings: Vec<Warning>,
}

impl<'a> Search<'a> {
    /// Chooses the mode. There is no search if the plan insists on meaning and there are no vectors.
    pub fn new(plan: &'a FindPlan, page: &'a Page, condition: Condition) -> Option<Self> {
        let mode = plan.mode(condition.has_vectors);
        if mode != FindMode::Keyword && !condition.has_vectors {
            return None;
        }
        let mut warnings = general_warnings(page, condition);
        if plan.query.wanted.is_empty() && !plan.is_listing() {
            warnings.push(Warning::NoWords);
        }
        warnings.extend(pieces(&plan.text).iter().find_map(Piece::lookalike));
        Some(Self {
            page,
            plan,
            condition,
            mode,
            query: plan.query.clone(),
            corrected_query: None,
            matches: Matches::default(),
            cosines: Vec::new(),
            warnings,
        })
    }

    /// The text whose meaning is needed, if any. It is never corrected: a word that the library lacks
    /// may still be a word, and the model knows far more of them.
    pub fn text_to_embed(&self) -> Option<&'a str> {
        let is_needed = self.mode != FindMode::Keyword && !self.plan.query.wanted.is_empty();
        is_needed.then_some(&self.plan.query.meaning)
    }

    /// Corrects the query, and finds the stars that have its words.
    pub fn match_words<I: Index>(&mut self, index: &I) -> Result<(), I::Error> {
        if self.mode == FindMode::Semantic {
            return Ok(());
        }
        let mut guesses = BTreeSet::new();
        if !self.plan.exact && !self.query.is_url() {
            // A name that is typed in pieces, as "fire cracker", is no slip.
            if let Some(correction) = spelling::correct(&self.plan.text, index)?
                && names::named(&self.query, false, index)?.is_empty()
            {
                self.query = KeywordQuery::read(&correction.text, true);
                self.corrected_query = Some(correction.text);
                guesses = correction.guesses;
            }
            spelling::split_unknown_compounds(&mut self.query, index)?;
        }
        self.matches = Matches::find(&self.query, &guesses, index)?;
        Ok(())
    }

    /// Takes the cosine of every passage with the embedded text.
    pub fn match_meaning(&mut self, cosines: Vec<(PassageId, f32)>) {
        self.cosines = cosines;
        self.warnings.extend(unembedded(self.condition, self.mode));
    }

    /// Goes on by words alone, as the model has failed. If meaning was asked for, `failure` is given back.
    pub fn fall_back<E: ToString>(&mut self, failure: E) -> Result<(), E> {
        if !self.plan.may_fall_back() {
            return Err(failure);
        }
        self.mode = FindMode::Keyword;
        self.warnings.push(Warning::KeywordOnly(failure.to_string()));
        Ok(())
    }

    /// Ranks what was matched, and reads the page's part of it.
    pub fn finish<I: Index>(self, index: &I) -> Result<Results, I::Error> {
        let restriction = Restriction::read(&self.query, index)?;
        let admits = |entry: &Entry| qualifier::all_admit(&self.plan.qualifiers, entry, self.page.now);
        let (hits, has_more) = if self.plan.is_listing() {
            let stars = if self.plan.unfinished { index.by_date()? } else { index.by_stargazers()? };
            let listed = stars.into_iter().filter(|&star| restriction.admits(star));
            read_page(
                listed.map(|star| Ok(Placed::unchanged(Scored::unmatched(star)))),
                self.page,
                admits,
                index,
            )?
        } else {
            let mut ranking = self.ranking(&restriction, index)?;
            read_page(std::iter::from_fn(|| ranking.next(index).transpose()), self.page, admits, index)?
        };
        let items = hits.into_iter().map(|(entry, placed)| self.describe(entry, &placed, index));
        let items = items.collect::<Result<_, _>>()?;
        let Self { mode, corrected_query, query, warnings, .. } = self;
        Ok(Results { mode, items, has_more, corrected_query, query, warnings })
    }

    fn ranking<I: Index>(&self, restriction: &Restriction, index: &I) -> Result<Ranking, I::Error> {
        let mut hits = rank(self.mode, self.matches.scores(), &self.cosines, self.plan.passages);
        let named = names::named(&self.query, self.may_start_a_name(), index)?;
        if !self.plan.passages {
            let mut unmatched: BTreeSet<i64> = named.keys().copied().collect();
            for hit in &hits {
                unmatched.remove(&hit.repo);
            }
            hits.extend(unmatched.into_iter().map(Scored::unmatched));
        }
        hits.retain(|hit| restriction.admits(hit.repo));
        // A lone letter that is being typed is no word yet, even if some star has it.
        let having_word = if self.ends_with_prefix() { self.matches.having_last_word() } else { &[] };
        Ranking::new(self.mode, hits, named, having_word, index)
    }

    fn may_start_a_name(&self) -> bool {
        self.mode != FindMode::Semantic
            && !self.plan.exact
            && (self.plan.unfinished || self.ends_with_prefix())
    }

    fn ends_with_prefix(&self) -> bool {
        let last_word = self.query.wanted.iter().rfind(|term| term.role == Role::Word);
        last_word.is_some_and(|term| term.prefix.is_some())
    }

    fn describe<I: Index>(&self, entry: Entry, placed: &Placed, index: &I) -> Result<Found, I::Error> {
        let star = entry.star.id;
        let passage = read_passage(&placed.matched, index)?;
        let snippet = if self.plan.unfinished {
            None
        } else {
            self.snippet(&entry, &placed.matched, passage.as_ref().map(|(_, text)| &**text), index)?
        };
        let explain = self.plan.explain.then(|| Explanation {
            keyword: placed.matched.keyword,
            semantic: placed.matched.semantic,
            terms: self.matches.terms_of(star),
            renown: placed.renown,
            name: placed.name,
            coverage: self.matches.coverage(star),
        });
        Ok(Found { entry, score: placed.score, strength: self.strength(placed), snippet, passage, explain })
    }

    fn strength(&self, placed: &Placed) -> Strength {
        if self.plan.is_listing() || placed.name.is_some() {
            Strength::Strong
        } else if self.query.is_url() {
            // An address means one repository, however alike another is.
            Strength::Weak
        } else if self.matches.coverage(placed.matched.repo) > STRONG_COVERAGE {
            Strength::Strong
        } else {
            strength_of_meaning(&placed.matched)
        }
    }

    /// The nearest passage, unless the star was found by words that only its other text shows.
    fn snippet<I: Index>(
        &self,
        entry: &Entry,
        matched: &Scored,
        passage: Option<&str>,
        index: &I,
    ) -> Result<Option<Snippet>, I::Error> {
        let is_command = self.matches.is_command_of(matched.repo);
        if let Some(snippet) = passage.map(|text| Snippet::densest(&self.query, text)) {
            let shows_why = snippet.has_match() && !is_command;
            if shows_why || matched.keyword.is_none() || self.plan.passages {
                return Ok(Some(snippet));
            }
        }
        let Readme { prose, code } =
            index.readme(matched.repo)?.as_deref().map(Readme::read).unwrap_or_default();
        let description = entry.star.repo.description.as_deref().unwrap_or_default();
        let note = entry.marks.note.as_deref().unwrap_or_default();
        let of_prose = Snippet::of_first_match(&self.query, &[&prose, description, note]);
        if of_prose.as_ref().is_some_and(Snippet::has_match) && !is_command {
            return Ok(of_prose);
        }
        let of_code = Snippet::densest(&self.query, &tidied(&code));
        Ok(if of_code.has_match() { Some(of_code) } else { of_prose })
    }
}

/// The stars nearest in meaning to `star`, given the `cosines` of every passage with its centre.
pub fn similar<I: Index>(
    star: i64,
    cosines: &[(PassageId, f32)],
    page: &Page,
    condition: Condition,
    index: &I,
) -> Result<Results, I::Error> {
    let mode = FindMode::Semantic;
    let query = KeywordQuery::default();
    let others = rank(mode, BTreeMap::new(), cosines, false).into_iter().filter(|hit| hit.repo != star);
    let (hits, has_more) = read_page(others.map(|hit| Ok(Placed::unchanged(hit))), page, |_| true, index)?;

    let mut items = Vec::new();
    for (entry, Placed { score, matched, .. }) in hits {
        let passage = read_passage(&matched, index)?;
        let snippet = passage.as_ref().map(|(_, text)| Snippet::densest(&query, text));
        items.push(Found {
            entry,
            score,
            strength: strength_of_meaning(&matched),
            snippet,
            passage,
            explain: None,
        });
    }
    let mut warnings = general_warnings(page, condition);
    warnings.extend(unembedded(condition, mode));
    Ok(Results { mode, items, has_more, corrected_query: None, query, warnings })
}

/// A star that has passed the filters, with its score.
type Hit = (Entry, Placed);

/// The page's part of `ranked`, and whether more follow. Entries are read only until it is full.
fn read_page<I: Index>(
    ranked: impl Iterator<Item = Result<Placed, I::Error>>,
    page: &Page,
    admits: impl Fn(&Entry) -> bool,
    index: &I,
) -> Result<(Vec<Hit>, bool), I::Error> {
    let read = |placed: Result<Placed, I::Error>| {
        let placed = placed?;
        let entry = index.entry(placed.matched.repo)?;
        Ok((page.admits(&entry) && admits(&entry)).then_some((entry, placed)))
    };
    let is_too_low = |placed: &Placed| placed.score < page.min_score;
    let high_enough = ranked.take_while(|placed| !placed.as_ref().is_ok_and(is_too_low));
    page.cut(high_enough.map(read).filter_map(Result::transpose))
}

fn read_passage<I: Index>(matched: &Scored, index: &I) -> Result<Option<(PassageId, String)>, I::Error> {
    matched.passage.map(|id| Ok((id, index.passage(id)?))).transpose()
}

fn strength_of_meaning(matched: &Scored) -> Strength {
    match matched.semantic {
        Some(cosine) if cosine.value >= STRONG_COSINE => Strength::Strong,
        _ => Strength::Weak,
    }
}

fn general_warnings(page: &Page, condition: Condition) -> Vec<Warning> {
    condition.warning.map(Warning::Library).into_iter().chain(page.contradiction()).collect()
}

fn unembedded(condition: Condition, mode: FindMode) -> Option<Warning> {
    let stars = condition.unembedded;
    (stars > 0).then_some(Warning::Unembedded { stars, left_out: mode == FindMode::Semantic })
}
