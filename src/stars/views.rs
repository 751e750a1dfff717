//! What the library gives, in each format.

use interpreter::stars::{Diff, Hit, HitExplanation, Hits, Stats};
use jiff::Timestamp;
use planner::search::Found;
use planner::stars::{Page, Star};
use serde_json::{Value, json};

use crate::output::{
    COLUMNS, Canvas, Style, Table, View, age, counted, describe, grouped, item, row, summarise,
};

pub(crate) struct Ranked {
    pub(super) query: String,
    pub(super) hits: Hits,
    pub(super) passages: bool,
    pub(super) page: Page,
}

pub(crate) struct Listed {
    pub(super) stars: Vec<Star>,
    pub(super) total: usize,
    pub(super) offset: usize,
    pub(super) warnings: Vec<String>,
}

pub(crate) struct Shown {
    pub(super) star: Star,
    pub(super) readme: Option<String>,
}

pub(super) struct Changed {
    pub(super) since: Timestamp,
    pub(super) diff: Diff,
}

/// A search result's fields, and three more.
pub(super) fn star_item(star: &Star) -> Value {
    with(
        item(&star.repo.clone().into()),
        json!({"starred_at": star.starred_at, "score": null, "snippet": null}),
    )
}

/// `object` with the fields of `more` added or replaced.
pub(super) fn with(mut object: Value, more: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut object, more) {
        fields.extend(more);
    }
    object
}

/// A search result's columns, then those of every star, then `more`.
pub(super) fn star_table(items: impl IntoIterator<Item = Value>, more: &[&str]) -> Table {
    let added = || ["starred_at", "score", "snippet"].into_iter().chain(more.iter().copied());
    let cells = |item: Value| row(&item).into_iter().chain(added().map(|key| item[key].clone())).collect();
    Table::new(COLUMNS.into_iter().chain(added()), items.into_iter().map(cells))
}

fn starred(star: &Star, now: Timestamp) -> Vec<String> {
    star.starred_at.iter().map(|&time| format!("starred {}", age(time, now))).collect()
}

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
    fn json(&self) -> Value {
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

    fn table(&self) -> Table {
        star_table(self.items(), if self.passages { &["chunk_id", "text"] } else { &[] })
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

    fn warnings(&self) -> &[String] {
        &self.hits.warnings
    }
}

impl View for Listed {
    fn json(&self) -> Value {
        json!({
            "total_count": self.total,
            "offset": self.offset,
            "has_more": self.offset + self.stars.len() < self.total,
            "items": self.stars.iter().map(star_item).collect::<Value>(),
            "warnings": self.warnings,
        })
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn table(&self) -> Table {
        star_table(self.stars.iter().map(star_item), &[])
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let part = if self.stars.len() < self.total {
            format!("{} of ", grouped(self.stars.len()))
        } else {
            String::new()
        };
        canvas.text(0, Style::Title, part + &counted(self.total, "star"));
        for (position, star) in (self.offset + 1..).zip(&self.stars) {
            summarise(
                canvas,
                (position, self.offset + self.stars.len()),
                &star.repo,
                starred(star, now),
                now,
            );
        }
    }
}

impl View for Shown {
    fn json(&self) -> Value {
        with(star_item(&self.star), json!({"readme": self.readme}))
    }

    fn table(&self) -> Table {
        star_table([star_item(&self.star)], &[])
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let mut found = Found::from(self.star.repo.clone());
        found.readme.clone_from(&self.readme);
        describe(canvas, &found, self.star.starred_at, now);
    }
}

impl View for Stats {
    fn json(&self) -> Value {
        json!(self)
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        canvas.text(0, Style::Title, format!("The stars of {} on {}", self.login, self.host));
        canvas.gap();
        let last_sync =
            self.last_sync.map_or("never finished".into(), |time| format!("{time} ({})", age(time, now)));
        let counts = [("stars", self.count), ("with a README", self.readmes), ("embedded", self.embedded)]
            .map(|(label, count)| (label, grouped(count)));
        for (label, value) in counts.into_iter().chain([("last sync", last_sync)]) {
            canvas.field(0, 18, label, [Style::Plain.on(value)]);
        }
        canvas.gap();
        for (language, count) in self.languages.iter().take(10) {
            let bar = "█".repeat((20 * *count as usize).div_ceil(self.languages[0].1 as usize));
            canvas.field(
                0,
                18,
                language,
                [Style::Accent.on(bar), Style::Plain.on(format!(" {}", grouped(count)))],
            );
        }
    }
}

impl Changed {
    fn added(&self) -> impl Iterator<Item = Value> {
        self.diff
            .added
            .iter()
            .map(|star| with(star_item(star), json!({"change": "added", "removed_at": null})))
    }

    fn removed(&self) -> impl Iterator<Item = Value> {
        self.diff
            .removed
            .iter()
            .map(|(star, time)| with(star_item(star), json!({"change": "removed", "removed_at": time})))
    }
}

impl View for Changed {
    fn json(&self) -> Value {
        let (added, removed): (Value, Value) = (self.added().collect(), self.removed().collect());
        json!({"since": self.since, "added": added, "removed": removed})
    }

    fn table(&self) -> Table {
        star_table(self.added().chain(self.removed()), &["change", "removed_at"])
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let Diff { added, removed, .. } = &self.diff;
        let counts =
            [format!("{} starred", grouped(added.len())), format!("{} unstarred", grouped(removed.len()))];
        canvas.line(
            0,
            [
                Style::Title.on(format!("Since {}  ", self.since.strftime("%Y-%m-%d %H:%M UTC"))),
                Style::Dim.list(counts),
            ],
        );
        canvas.gap();
        let added = added.iter().map(|star| ("+ ", star, starred(star, now)));
        let removed =
            removed.iter().map(|(star, time)| ("- ", star, vec![format!("found gone {}", age(*time, now))]));
        for (sign, star, when) in added.chain(removed) {
            canvas.hang(
                0,
                [Style::Plain.on(sign)],
                [Style::Title.on(star.repo.full_name.as_str()), Style::Plain.on("  "), Style::Dim.list(when)],
            );
            canvas.text(2, Style::Plain, star.repo.description.as_deref().unwrap_or_default());
        }
    }
}
