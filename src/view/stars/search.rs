//! Hits, in each format.

use interpreter::stars::{Hit, HitExplanation, Hits};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::library::{star_item, star_table, starred};
use crate::app::stars::search::Ranked;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, counted};
use crate::view::item::pretty::{lines, summarise};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

impl Ranked {
    fn items(&self) -> impl Iterator<Item = Value> {
        self.hits.items.iter().map(|Hit { star, score, snippet, passage, explain, .. }| {
            let in_characters =
                |byte: usize| snippet.as_ref().map(|snippet| snippet.text[..byte].chars().count());
            let highlights = snippet
                .iter()
                .flat_map(|snippet| &snippet.highlights)
                .map(|span| json!([span.start, span.end].map(in_characters)));
            let fields = json!({
                "score": score,
                "snippet": snippet.as_ref().map(|snippet| &snippet.text),
                "explain": explain,
                "highlights": highlights.collect::<Value>(),
            });
            let passage =
                passage.as_ref().map(|(id, text)| json!({"chunk_id": id.to_string(), "text": text}));
            with(with(star_item(star), fields), passage.unwrap_or_default())
        })
    }
}

impl View for Ranked {
    fn json(&self, _: Audience) -> Value {
        json!({
            "query": self.query,
            "mode": self.hits.mode,
            "limit": self.page.limit,
            "offset": self.page.offset,
            "has_more": self.hits.has_more,
            "items": self.items().collect::<Value>(),
            "warnings": self.hits.warnings,
        })
    }

    fn csv(&self, _: Audience) -> Table {
        star_table(self.items(), if self.passages { &["chunk_id", "text"] } else { &[] })
    }

    fn lines(&self, now: Timestamp) -> Lines {
        lines(self.hits.items.iter().map(|hit| &hit.star.repo), now)
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let Hits { items, mode, has_more, .. } = &self.hits;
        let shown = counted(items.len(), if self.passages { "passage" } else { "star" });
        let facts = [if *has_more { format!("the best {shown}") } else { shown }, format!("{mode} search")];
        canvas.line(0, [Style::Title.on(&self.query), Style::Plain.on("  "), Style::Dim.list(facts)]);
        if items.is_empty() {
            canvas.text(0, Style::Plain, "No stars match.");
        }
        for (position, hit) in (self.page.offset + 1..).zip(items) {
            let passage =
                hit.passage.as_ref().filter(|_| self.passages).map(|(id, _)| format!("passage {id}"));
            let more =
                starred(&hit.star, now).into_iter().chain([format!("score {:.2}", hit.score)]).chain(passage);
            let indent = summarise(
                canvas,
                (position, self.page.offset + items.len()),
                &hit.star.repo,
                more.collect(),
                now,
            );
            hit.snippet.iter().for_each(|snippet| canvas.quote(indent, snippet));
            let Some(HitExplanation { keyword, semantic, terms, .. }) = &hit.explain else { continue };
            let share = |contribution: f64| contribution / items[0].score.max(1.0);
            if let Some(part) = keyword {
                let terms = terms.iter().map(|term| format!("{} {:.2}", term.term, term.score));
                let notes = [format!("BM25 {:.2}", part.value)].into_iter().chain(terms);
                canvas.score(indent, "keyword", share(part.contribution), part.contribution, notes);
            }
            if let Some(part) = semantic {
                canvas.score(
                    indent,
                    "semantic",
                    share(part.contribution),
                    part.contribution,
                    [format!("cosine {:.2}", part.value)],
                );
            }
        }
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.hits.warnings.clone()
    }
}
