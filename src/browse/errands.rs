//! The view's questions and changes, as calls of the same `app` functions that the commands use.

use planner::choose::{Health, SuggestOptions};
use planner::github::{Repo, RepoName};
use planner::search::SearchOptions;
use planner::stars::library::{Entry, TagEdit};
use planner::stars::search::{Strength, Warning};
use planner::stars::{FindMode, FindOptions, KeywordQuery};

use super::event::{Event, Message};
use super::listing::{Answer, Question, Row, Starred};
use super::state::{Library, Source};
use crate::app::choose::{Suggest, Wanted};
use crate::app::stars::library::{self, Noted, Tagging};
use crate::app::stars::search::{self, Find, Ranked, Selection, Similar};
use crate::app::web::web_url;
use crate::app::{self, Call, Error};
use crate::form::browse::Browse;
use crate::view::screen::complain;
use crate::view::{Caller, Explain, View};

/// One request gives this many as cheaply as it gives ten.
const SEARCH_ROWS: usize = 50;
const SUGGESTED_ROWS: usize = 20;

/// The flags that hold for every question.
pub(super) struct Errands {
    selection: Selection,
    include_internal: bool,
}

impl Errands {
    pub(super) fn new(request: &Browse) -> Self {
        Self { selection: request.selection.clone(), include_internal: request.include_internal }
    }

    /// Checks the filters, and finds out what there is to search.
    pub(super) fn open_library(&self, call: &Call<'_>) -> Result<Library, Error> {
        self.selection.clone().page(1, call.context.now())?;
        match call.library().and_then(|library| Ok(library.has_vectors()?)) {
            Ok(true) => Ok(Library::ByMeaningToo),
            Ok(false) => Ok(Library::ByKeyword),
            Err(error) if error.is_lack_of_library() => Ok(Library::Missing),
            Err(error) => Err(error),
        }
    }

    pub(super) fn answer(&self, question: Question, rows: usize, call: &Call<'_>) -> Result<Answer, Message> {
        let selection = Selection { limit: Some(rows), ..self.selection.clone() };
        match question {
            Question::Keywords(text) => find(text, FindMode::Keyword, selection, call).map_err(problem),
            Question::Hybrid(text) => find(text, FindMode::Hybrid, selection, call).map_err(problem),
            Question::Similar(name) => {
                let ranked =
                    search::similar(Similar { name: name.to_string(), selection }, call).map_err(problem)?;
                Ok(of_stars(ranked, call))
            }
            Question::Search(text) => self.search(text, call),
            Question::Suggest(text) => self.suggest(text, call),
        }
    }

    fn search(&self, text: String, call: &Call<'_>) -> Result<Answer, Message> {
        let words = KeywordQuery::parse(&text);
        let mut options = SearchOptions::default();
        options.query = text;
        options.filters = self.selection.filters.clone();
        options.limit = Some(SEARCH_ROWS);
        options.include_internal = self.include_internal;
        let searched = app::search::search(options.into(), call).map_err(problem)?;

        let warning = first_warning(&searched);
        let items = searched.outcome.items.into_iter().zip(searched.healths);
        let rows = items.map(|(found, health)| row(health, found.repo, call)).collect();
        let total = usize::try_from(searched.outcome.total_count).ok();
        Ok(Answer { rows: with_stars(rows, call), total, words, warning, ..Answer::default() })
    }

    fn suggest(&self, text: String, call: &Call<'_>) -> Result<Answer, Message> {
        let words = KeywordQuery::parse(&text);
        let options = SuggestOptions {
            filters: self.selection.filters.clone(),
            limit: Some(SUGGESTED_ROWS),
            include_internal: self.include_internal,
        };
        let request =
            Suggest { wanted: Wanted::Need(text), options, literal: false, explain: false, probes: None };
        let suggested = app::choose::suggest(request, call).map_err(problem)?;

        let warning = first_warning(&suggested);
        let items = suggested.found.items.into_iter();
        let rows = items.map(|item| Row {
            is_weak: item.strength == Strength::Weak,
            ..row(item.health, item.repo, call)
        });
        Ok(Answer { rows: with_stars(rows.collect(), call), words, warning, ..Answer::default() })
    }
}

/// A failure here comes again in the first search by meaning, which reports it.
pub(super) fn load_model(call: &Call<'_>) {
    if let Ok(library) = call.library() {
        let _ = library.warm_up();
    }
}

pub(super) fn readme(source: Source, name: RepoName, call: &Call<'_>) -> Event {
    let readme = match source {
        Source::Stars => library::show(name.to_string(), call).map(|shown| shown.readme).map_err(problem),
        Source::GitHub => app::search::readme(name.clone(), call).map_err(problem),
    };
    Event::Readme(source, name, readme)
}

pub(super) fn save_tags(star: &RepoName, edit: TagEdit, call: &Call<'_>) -> Event {
    match library::tag(Tagging { name: star.to_string(), edit }, call) {
        Ok(tagged) => marked(tagged.star.entry),
        Err(error) => Event::Told(problem(error)),
    }
}

/// Runs the user's editor, so the terminal must be free.
pub(super) fn edit_note(star: &RepoName, call: &Call<'_>) -> Event {
    match library::edit_note(star.to_string(), call) {
        Ok(Noted::Saved(saved)) => marked(saved.entry),
        Ok(Noted::Read(entry)) => marked(entry),
        Err(error) => {
            // The status line may be cut, and is gone at the next key. The ordinary screen outlasts the view.
            if error.leads_to_unsaved_text() {
                complain(&error.explain(Caller::Terminal));
            }
            Event::Told(problem(error))
        }
    }
}

fn find(query: String, mode: FindMode, selection: Selection, call: &Call<'_>) -> Result<Answer, Error> {
    let mut options = FindOptions::default();
    options.query = query;
    options.mode = Some(mode);
    options.unfinished = true;
    let ranked = search::find(Find { options, selection }, call)?;
    let is_everything = ranked.query.is_empty() && !ranked.page.is_filtered();
    let total = if is_everything { Some(call.library()?.newest(0)?.1) } else { None };
    Ok(Answer { total, ..of_stars(ranked, call) })
}

fn of_stars(Ranked { results, .. }: Ranked, call: &Call<'_>) -> Answer {
    let now = call.context.now();
    let rows = results.items.into_iter().map(|found| Row {
        star: Some(starred(&found.entry)),
        is_weak: found.strength == Strength::Weak,
        ..row(found.entry.health(now), found.entry.star.repo, call)
    });
    // A query with no word yet is only half typed.
    let warning = results.warnings.iter().find(|&warning| *warning != Warning::NoWords);
    Answer {
        rows: rows.collect(),
        has_more: results.has_more,
        total: None,
        corrected: results.corrected_query,
        words: results.query,
        warning: warning.map(|warning| crate::view::stars::search::warning(warning, Caller::Terminal)),
    }
}

fn row(health: Health, repo: Repo, call: &Call<'_>) -> Row {
    Row { address: web_url(&repo, &call.context.host), repo, health, star: None, is_weak: false }
}

/// Adds what the library knows to rows from GitHub. Without a library, they are good as they are.
fn with_stars(mut rows: Vec<Row>, call: &Call<'_>) -> Vec<Row> {
    let ids: Vec<i64> = rows.iter().filter_map(|row| row.repo.id).collect();
    let entries =
        call.library().ok().and_then(|library| library.entries_by_id(&ids).ok()).unwrap_or_default();
    for row in &mut rows {
        if let Some(entry) = row.repo.id.and_then(|id| entries.get(&id)) {
            row.star = Some(starred(entry));
            // The library has read its README, which may say that it is deprecated.
            if entry.notice.is_some() {
                row.health = Health::of(&row.repo, entry.notice.as_ref(), call.context.now());
            }
        }
    }
    rows
}

fn starred(entry: &Entry) -> Starred {
    Starred { id: entry.star.id, at: entry.star.starred_at, marks: entry.marks.clone() }
}

fn marked(entry: Entry) -> Event {
    Event::Marked(entry.star.id, entry.marks)
}

fn first_warning(result: &impl View) -> Option<String> {
    result.warnings(Caller::Terminal).into_iter().next()
}

fn problem(error: impl Explain) -> Message {
    Message::Problem(error.explain(Caller::Terminal).to_string().replace("\nhint:", ";"))
}
