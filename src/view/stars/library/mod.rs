//! Stars and the library, in each format.

mod errors;
pub(crate) mod export;

use interpreter::stars::{Diff, Stats};
use jiff::Timestamp;
use planner::search::Found;
use planner::stars::Star;
use serde_json::{Value, json};

use crate::app::stars::library::{Changed, Listed, Opened, Shown};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, age, counted, grouped};
use crate::view::item::pretty::{describe, lines, summarise};
use crate::view::item::{COLUMNS, item, row};
use crate::view::json::with;
use crate::view::{Audience, Caller, Message, View};

/// A search result's fields, and three more.
pub(crate) fn star_item(star: &Star) -> Value {
    with(
        item(&star.repo.clone().into()),
        json!({"starred_at": star.starred_at, "score": null, "snippet": null}),
    )
}

/// A search result's columns, then those of every star, then `more`.
pub(crate) fn star_table(items: impl IntoIterator<Item = Value>, more: &[&str]) -> Table {
    let added = || ["starred_at", "score", "snippet"].into_iter().chain(more.iter().copied());
    let cells = |item: Value| row(&item).into_iter().chain(added().map(|key| item[key].clone())).collect();
    Table::new(COLUMNS.into_iter().chain(added()), items.into_iter().map(cells))
}

pub(crate) fn starred(star: &Star, now: Timestamp) -> Vec<String> {
    star.starred_at.iter().map(|&time| format!("starred {}", age(time, now))).collect()
}

impl View for Listed {
    fn json(&self, _: Audience) -> Value {
        json!({
            "total_count": self.total,
            "offset": self.offset,
            "has_more": self.offset + self.stars.len() < self.total,
            "items": self.stars.iter().map(star_item).collect::<Value>(),
            "warnings": self.warnings,
        })
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        self.warnings.clone()
    }

    fn csv(&self, _: Audience) -> Table {
        star_table(self.stars.iter().map(star_item), &[])
    }

    fn lines(&self, now: Timestamp) -> Lines {
        lines(self.stars.iter().map(|star| &star.repo), now)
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
    fn json(&self, _: Audience) -> Value {
        with(star_item(&self.star), json!({"readme": self.readme}))
    }

    fn csv(&self, _: Audience) -> Table {
        star_table([star_item(&self.star)], &[])
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let mut found = Found::from(self.star.repo.clone());
        found.readme.clone_from(&self.readme);
        describe(canvas, &found, self.star.starred_at, now);
    }
}

impl View for Stats {
    fn json(&self, _: Audience) -> Value {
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
    fn json(&self, _: Audience) -> Value {
        let (added, removed): (Value, Value) = (self.added().collect(), self.removed().collect());
        json!({"since": self.since, "added": added, "removed": removed})
    }

    fn csv(&self, _: Audience) -> Table {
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

impl Message for Opened {
    fn text(&self) -> String {
        format!("{}\n", self.url)
    }

    fn warnings(&self) -> Vec<String> {
        self.trouble.iter().map(|error| format!("cannot start a browser: {error}")).collect()
    }
}
