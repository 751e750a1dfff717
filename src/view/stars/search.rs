//! Hits, in each format.

use jiff::Timestamp;
use planner::stars::Snippet;
use planner::stars::search::{Explanation, Found, Naming, Strength, Warning};
use planner::text::quoted;
use serde_json::{Value, json};

use super::library::{entry_item, star_table};
use crate::app::stars::search::Ranked;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, counted, grouped};
use crate::view::item::pretty::{annotate, star_lines, starred, summarise};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

impl View for Ranked {
    fn json(&self, audience: Audience) -> Value {
        json!({
            "query": self.query,
            "corrected_query": self.results.corrected_query,
            "mode": self.results.mode,
            "limit": self.page.limit,
            "offset": self.page.offset,
            "has_more": self.results.has_more,
            "items": self.items(audience.now).collect::<Value>(),
            "warnings": self.troubles(audience.caller).collect::<Value>(),
        })
    }

    fn csv(&self, audience: Audience) -> Table {
        star_table(
            self.items(audience.now),
            if self.passages { &["chunk_id", "text", "match"] } else { &["match"] },
        )
    }

    fn lines(&self, now: Timestamp) -> Lines {
        let hits = &self.results.items;
        star_lines(hits.iter().map(|hit| &hit.entry), now)
            .with_column("match", hits.iter().map(|hit| hit.strength.to_string()))
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        self.draw_heading(canvas);
        let hits = &self.results.items;
        let first_weak = hits.iter().position(|hit| hit.strength == Strength::Weak);
        for (at, hit) in hits.iter().enumerate() {
            if first_weak == Some(at) {
                canvas.gap();
                canvas.text(0, Style::Warning, self.weakness_from(at));
            }
            self.draw_hit(canvas, self.page.offset + at + 1, hit, now);
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        let correction = self.results.corrected_query.iter().map(|corrected| {
            let corrected = planner::text::quoted(corrected);
            format!("corrected the query to {corrected}; {} searches as typed", caller.option("exact"))
        });
        correction.chain(self.troubles(caller)).collect()
    }
}

impl Ranked {
    fn items(&self, now: Timestamp) -> impl Iterator<Item = Value> {
        self.results.items.iter().map(move |hit| item(hit, now))
    }

    fn troubles(&self, caller: Caller) -> impl Iterator<Item = String> {
        self.results.warnings.iter().map(move |trouble| warning(trouble, caller))
    }

    fn draw_heading(&self, canvas: &mut Canvas) {
        let results = &self.results;
        let query = results.corrected_query.as_ref().unwrap_or(&self.query);
        let shown = counted(results.items.len(), if self.passages { "passage" } else { "star" });
        let facts = [
            if results.has_more { format!("the best {shown}") } else { shown },
            format!("{} search", results.mode),
        ];
        canvas.line(0, [Style::Title.on(query), Style::Plain.on("  "), Style::Dim.list(facts)]);
        if results.items.is_empty() {
            canvas.text(0, Style::Plain, "No stars match.");
        }
    }

    /// What is said before the first weak hit of the page.
    fn weakness_from(&self, first_weak: usize) -> &'static str {
        if self.results.items[first_weak..].iter().any(|hit| hit.strength == Strength::Strong) {
            "Those marked as weak below match only a part of this."
        } else if self.page.offset + first_weak == 0 {
            "No star is a strong match. These weak ones are only the nearest."
        } else {
            "The rest are weak matches."
        }
    }

    fn draw_hit(&self, canvas: &mut Canvas, position: usize, hit: &Found, now: Timestamp) {
        let Found { entry, score, strength, snippet, passage, explain } = hit;
        let facts = [
            starred(entry.star.starred_at, now),
            (*score > 0.0).then(|| format!("score {score:.2}")),
            (*strength == Strength::Weak).then(|| strength.to_string()),
            passage.as_ref().filter(|_| self.passages).map(|(id, _)| format!("passage {id}")),
        ];
        let last = self.page.offset + self.results.items.len();
        let facts = facts.into_iter().flatten().collect();
        let indent = summarise(canvas, (position, last), &entry.star.repo, facts, now);
        annotate(canvas, indent, &entry.star.repo, &entry.health(now), Some(&entry.marks));
        if let Some(snippet) = snippet {
            canvas.quote(indent, snippet);
        }
        if let Some(explanation) = explain {
            let full_bar = self.results.items[0].score.max(1.0);
            for (label, contribution, notes) in parts(explanation, entry.star.repo.stars) {
                canvas.score(indent, label, contribution / full_bar, contribution, notes);
            }
        }
    }
}

/// The words for a warning of any list of stars, with its next step.
pub(crate) fn warning(warning: &Warning, caller: Caller) -> String {
    let repeated = |option: &str| {
        let options = format!("{} {}s", caller.option(option), caller.noun());
        format!("repeated {options} mean AND, and the library knows one value for each star")
    };
    match warning {
        Warning::NoWords | Warning::NoSuchLabel { near: None, .. } => warning.to_string(),
        Warning::NoSuchLabel { near: Some(near), .. } => format!("{warning}; did you mean {}?", quoted(near)),
        Warning::NoQualifier { meant, .. } => format!("{warning}; to filter, write {meant}"),
        Warning::SeveralLanguages => repeated("language"),
        Warning::SeveralLicenses => repeated("license"),
        Warning::KeywordOnly(_) | Warning::Unembedded { .. } => {
            format!("{warning}; run gitquarry stars embed")
        }
        Warning::Library(_) => format!("{warning}; run gitquarry stars sync"),
    }
}

fn item(Found { entry, score, strength, snippet, passage, explain }: &Found, now: Timestamp) -> Value {
    let fields = json!({
        "score": score,
        "match": strength,
        "snippet": snippet.as_ref().map(|snippet| &snippet.text),
        "explain": explain,
        "highlights": snippet.as_ref().map(highlights).unwrap_or_default(),
    });
    let passage = passage.as_ref().map(|(id, text)| json!({"chunk_id": id.to_string(), "text": text}));
    with(with(entry_item(entry, now), fields), passage.unwrap_or_default())
}

/// Where each match starts and ends, in characters.
fn highlights(snippet: &Snippet) -> Vec<[usize; 2]> {
    let in_characters = |byte: usize| snippet.text[..byte].chars().count();
    snippet.highlights.iter().map(|bytes| [bytes.start, bytes.end].map(in_characters)).collect()
}

/// Each part of a score: its label, its contribution, and what it came from.
fn parts(explanation: &Explanation, stargazers: u32) -> Vec<(&'static str, f64, Vec<String>)> {
    let Explanation { keyword, semantic, terms, renown, name, coverage } = explanation;
    let mut parts = Vec::new();
    if let Some(part) = keyword {
        let mut notes = vec![format!("BM25 {:.2}", part.value)];
        notes.extend(terms.iter().map(|term| format!("{} {:.2}", term.term, term.score)));
        notes.push(format!("covers {:.0}%", 100.0 * coverage));
        parts.push(("keyword", part.contribution, notes));
    }
    if let Some(part) = semantic {
        parts.push(("semantic", part.contribution, vec![format!("cosine {:.2}", part.value)]));
    }
    if let Some(part) = renown {
        parts.push(("renown", part.contribution, vec![format!("★ {}", grouped(stargazers))]));
    }
    if let Some(part) = name {
        let how = match part.kind {
            Naming::Start => "the start of its name",
            Naming::Former => "a former name",
            Naming::Respelled | Naming::Name => "its name",
            Naming::Address => "its address",
        };
        parts.push(("name", part.contribution, vec![how.into()]));
    }
    parts
}
