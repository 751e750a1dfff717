//! From what was typed to a plan that is known to make sense, and the searches that it starts out to make.

use jiff::Timestamp;
use serde::Serialize;

use super::Need;
use super::ladder::{self, FEW_MATCHES, MOST_SEARCHES, Rung, Search, Tried};
use super::vocabulary::{Word, words};
use crate::filters::{FilterOptions, Filters};
use crate::github::Repo;
use crate::github::api::FULL_PAGE;
use crate::search::{Mode, SearchOptions, SearchPlan, Sort, Typed};
use crate::{Mistake, Misuse, Named, UsageError};

/// The most rows that the searches can return.
const POOL_CAP: usize = MOST_SEARCHES * FULL_PAGE;
/// Besides its searches, a run makes this many requests for READMEs and records. With the searches, they
/// keep it under six seconds of GitHub's time.
pub(super) const LOOK_UPS: usize = 8;

/// What `suggest` and `alternatives` both take, as it was typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SuggestOptions {
    /// They hold in every search.
    pub filters: FilterOptions,
    /// How many rows to show; ten if not given.
    pub limit: Option<usize>,
    /// Whether an Enterprise host's internal repositories count too.
    pub include_internal: bool,
}

/// The bounds within which a need is looked for, checked, and with every relative date fixed.
#[derive(Clone, Debug, PartialEq)]
pub struct SuggestPlan {
    /// The qualifiers that end every query.
    scope: String,
    pub(super) filters: Filters,
    /// Words and phrases that no row may have. They are not sent, since each would cost an operator.
    pub(super) excluded: Vec<Vec<Word>>,
    pub(super) limit: usize,
    pub(super) include_internal: bool,
    pub(super) now: Timestamp,
}

/// What a run sets out to do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Planned {
    /// The most rows that can be collected.
    pub pool_target: usize,
    /// The most READMEs that are read.
    pub readme_window: usize,
    /// The searches, and the look-up of languages if there is one.
    pub steps: Vec<Step>,
}

/// One search of a plan, or its look-up of languages.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Step {
    /// What the trace will call it.
    pub name: String,
    /// `None` for the look-up. A word that only a reply can give stands in angle brackets.
    pub query: Option<String>,
    /// The order asked of GitHub.
    pub sort: Option<Sort>,
    /// When it runs, in words.
    pub condition: String,
}

impl SuggestPlan {
    /// The plan for a need in the user's words, which may hold qualifiers and `-exclusions`.
    pub fn for_text(text: &str, options: SuggestOptions, now: Timestamp) -> Result<(Self, Need), UsageError> {
        let Typed { mut wanted, excluded, qualifiers } = Typed::read(text);
        // In a sentence, `size: small` is no qualifier, and `--force` is no exclusion.
        let (prose, qualifiers): (Vec<_>, Vec<_>) =
            qualifiers.into_iter().partition(|text| text.ends_with(':'));
        let (flags, excluded): (Vec<_>, Vec<_>) =
            excluded.into_iter().partition(|text| text.starts_with("--"));
        wanted.extend(prose.into_iter().chain(flags));

        let mut plan = Self::within(&qualifiers.join(" "), options, now)?;
        plan.excluded = excluded.into_iter().map(words).filter(|words| !words.is_empty()).collect();
        let need = Need::new(&wanted.join(" ")).ok_or_else(|| {
            Misuse::QueryRequired
                .error("the need has no words")
                .hint("say what you are looking for, as in: resize images in bulk")
        })?;
        Ok((plan, need))
    }

    /// The plan for a need that will be taken from a repository.
    pub fn for_alternatives(options: SuggestOptions, now: Timestamp) -> Result<Self, UsageError> {
        Self::within("", options, now)
    }

    fn within(qualifiers: &str, options: SuggestOptions, now: Timestamp) -> Result<Self, UsageError> {
        let limit = options.limit.unwrap_or(10);
        if !(1..=POOL_CAP).contains(&limit) {
            return Err(
                Mistake::OutOfRange(Named::with("limit", limit), format!("from 1 to {POOL_CAP}")).into()
            );
        }
        // Of the two modes, only discover can do without words.
        let search = SearchOptions {
            query: qualifiers.to_owned(),
            filters: options.filters.clone(),
            mode: Some(Mode::Discover),
            include_internal: options.include_internal,
            ..SearchOptions::default()
        };
        Ok(Self {
            scope: SearchPlan::new(search, now)?.compiled_query(),
            filters: Filters::new(options.filters, now)?,
            excluded: Vec::new(),
            limit,
            include_internal: options.include_internal,
            now,
        })
    }

    /// How many rows are shown.
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// The moment that dates and health are measured from.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// The searches for `need` if no reply changes them, or their outline for a need that is not known yet.
    pub fn planned(&self, need: Option<&Need>) -> Planned {
        let unknown = |kind: &str, number: usize| {
            let text = format!("<{kind}{number}>");
            Word { stem: text.clone(), text }
        };
        let words = need.map_or_else(|| (1..=6).map(|number| unknown("word", number)).collect(), Need::words);
        let related: Vec<[Word; 2]> = (1..MOST_SEARCHES)
            .map(|pair| [2 * pair - 1, 2 * pair].map(|number| unknown("related", number)))
            .collect();

        let mut tried = Vec::new();
        let mut steps = Vec::new();
        while let Some(search) = ladder::next(&words, &related, &tried) {
            steps.push(Step {
                name: search.name(&tried),
                query: Some(self.query(&search)),
                sort: Some(search.sort()),
                condition: self.condition(search.rung),
            });
            tried.push(Tried { search, matches: None, came_by_stars: false });
        }
        if self.filters.has_several_languages() {
            let languages = self.filters.languages.join(" and ");
            let condition =
                format!("one batched look-up of the leading rows, to keep those that have {languages}");
            steps.push(Step { name: "languages".to_owned(), query: None, sort: None, condition });
        }
        Planned { pool_target: POOL_CAP, readme_window: LOOK_UPS, steps }
    }

    fn condition(&self, rung: Rung) -> String {
        if self.filters.has_clashing_licenses() {
            return "never: no repository has two licences".to_owned();
        }
        match rung {
            Rung::Together => {
                format!("always; past {FULL_PAGE} matches it is repeated by stars, and with any fourth word")
            }
            Rung::ByStars | Rung::Narrower => format!("if the first search has over {FULL_PAGE} matches"),
            Rung::Any => format!("unless the first search has over {FULL_PAGE} matches"),
            Rung::Pair => {
                format!(
                    "if some match is unseen; once a pair has under {FEW_MATCHES}, single words come first"
                )
            }
            Rung::Single => "if some match is unseen".to_owned(),
            Rung::Related => "if the best rows so far have two words in common".to_owned(),
        }
    }

    /// `search` as GitHub receives it.
    pub(super) fn query(&self, search: &Search) -> String {
        format!("{} {}", search.text(), self.scope).trim_end().to_owned()
    }

    /// Whether `repo` passes the filters, though no search returned it.
    pub(super) fn admits_unsearched(&self, repo: &Repo) -> bool {
        // Several languages are checked later, by the breakdown.
        let mut filters = self.filters.clone();
        if filters.has_several_languages() {
            filters.languages.clear();
        }
        filters.admits(repo)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plan(text: &str) -> Result<(SuggestPlan, Need), UsageError> {
        SuggestPlan::for_text(text, SuggestOptions::default(), Timestamp::UNIX_EPOCH)
    }

    fn first_query(text: &str) -> String {
        let (plan, need) = plan(text).unwrap();
        plan.planned(Some(&need)).steps.remove(0).query.unwrap()
    }

    #[test]
    fn qualifiers_are_sent_as_typed_and_exclusions_are_kept_back() {
        assert_eq!(
            first_query("language:\"Common Lisp\" a parser -topic:toy for JSON -slow NOT beta"),
            "parser json language:\"Common Lisp\" -topic:toy is:public"
        );
    }

    #[test]
    fn the_punctuation_of_a_sentence_is_no_syntax() {
        assert_eq!(first_query("--force - size: huge"), "huge size force is:public");
    }

    #[test]
    fn a_need_without_words_or_for_private_repositories_is_refused() {
        assert_eq!(plan("language:go -old ?").unwrap_err().kind, Misuse::QueryRequired);
        assert_eq!(plan("parser is:private").unwrap_err().kind, Misuse::Conflict);
    }
}
