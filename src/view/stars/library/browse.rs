//! `stars list`, `show`, `stats` and `diff`.

use jiff::Timestamp;
use planner::stars::library::Entry;
use serde_json::{Value, json};

use super::{entry_item, star_table, worded};
use crate::app::stars::library::{Changed, Counted, Listed, Shown};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Cell, Lines, Style, age, counted, grouped, spaces};
use crate::view::item::pretty::{annotate, describe_star, lines_with, name, star_lines, starred, summarise};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

/// The room for a label in the statistics.
const LABEL_COLUMN: usize = 18;
const LANGUAGES_DRAWN: usize = 10;
const LONGEST_BAR: usize = 20;

impl View for Listed {
    fn json(&self, audience: Audience) -> Value {
        let mut page = json!({
            "total_count": self.total,
            "offset": self.offset,
            "has_more": self.offset + self.entries.len() < self.total,
        });
        // Inside `json!`, a long list would be copied once more.
        page["items"] = self.entries.iter().map(|entry| entry_item(entry, audience.now)).collect();
        page["warnings"] = self.warnings(audience.caller).into();
        page
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let mut title = counted(self.total, "star");
        if self.entries.len() < self.total {
            title = format!("{} of {title}", grouped(self.entries.len()));
        }
        canvas.text(0, Style::Title, title);
        let last = self.offset + self.entries.len();
        for (position, entry) in (self.offset + 1..).zip(&self.entries) {
            let when = starred(entry.star.starred_at, now).into_iter().collect();
            let indent = summarise(canvas, (position, last), &entry.star.repo, when, now);
            annotate_star(canvas, indent, entry, now);
        }
    }

    fn lines(&self, now: Timestamp) -> Lines {
        star_lines(&self.entries, now)
    }

    fn csv(&self, audience: Audience) -> Table {
        star_table(self.entries.iter().map(|entry| entry_item(entry, audience.now)), &[])
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.warnings, caller)
    }
}

fn annotate_star(canvas: &mut Canvas, indent: usize, entry: &Entry, now: Timestamp) {
    annotate(canvas, indent, &entry.star.repo, &entry.health(now), Some(&entry.marks));
}

impl View for Shown {
    fn json(&self, audience: Audience) -> Value {
        let more = json!({"readme": self.readme, "warnings": self.warnings(audience.caller)});
        with(entry_item(&self.entry, audience.now), more)
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        describe_star(canvas, &self.entry, self.readme.as_deref(), now);
    }

    fn csv(&self, audience: Audience) -> Table {
        star_table([entry_item(&self.entry, audience.now)], &[])
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.warnings, caller)
    }
}

impl View for Counted {
    fn json(&self, audience: Audience) -> Value {
        with(json!(self.stats), json!({"warnings": self.warnings(audience.caller)}))
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let stats = &self.stats;
        let whose = if stats.login.is_empty() {
            "Imported stars".into()
        } else {
            format!("The stars of {}", stats.login)
        };
        canvas.text(0, Style::Title, format!("{whose} on {}", stats.host));
        canvas.gap();

        let always = [("stars", stats.count), ("with a README", stats.readmes), ("embedded", stats.embedded)];
        let if_any = [
            ("with a note", stats.notes),
            ("tags", stats.tags),
            ("lists", stats.lists),
            ("waiting", stats.waiting),
        ];
        for (label, count) in always.into_iter().chain(if_any.into_iter().filter(|&(_, count)| count > 0)) {
            canvas.field(0, LABEL_COLUMN, label, [Style::Plain.on(grouped(count))]);
        }
        let last_sync =
            stats.last_sync.map_or("never finished".into(), |time| format!("{time} ({})", age(time, now)));
        canvas.field(0, LABEL_COLUMN, "last sync", [Style::Plain.on(last_sync)]);
        canvas.gap();

        let most = stats.languages.first().map_or(1, |&(_, count)| count as usize);
        for (language, count) in stats.languages.iter().take(LANGUAGES_DRAWN) {
            let bar = "█".repeat((LONGEST_BAR * *count as usize).div_ceil(most));
            canvas.field(
                0,
                LABEL_COLUMN,
                language,
                [Style::Accent.on(bar), Style::Plain.on(format!(" {}", grouped(count)))],
            );
        }
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.warnings, caller)
    }
}

/// One star of a diff, with the time of the sync that found it gone if it was removed.
struct Change<'a>(&'a Entry, Option<Timestamp>);

impl Change<'_> {
    fn word(&self) -> &'static str {
        if self.1.is_some() { "removed" } else { "added" }
    }

    fn item(&self, now: Timestamp) -> Value {
        with(entry_item(self.0, now), json!({"change": self.word(), "removed_at": self.1}))
    }
}

impl Changed {
    fn added(&self) -> impl Iterator<Item = Change<'_>> {
        self.history.added.iter().map(|entry| Change(entry, None))
    }

    fn removed(&self) -> impl Iterator<Item = Change<'_>> {
        self.history.removed.iter().map(|(entry, time)| Change(entry, Some(*time)))
    }

    fn all(&self) -> impl Iterator<Item = Change<'_>> {
        self.added().chain(self.removed())
    }
}

impl View for Changed {
    fn json(&self, audience: Audience) -> Value {
        let item = |change: Change<'_>| change.item(audience.now);
        json!({
            "since": self.since,
            "added": self.added().map(item).collect::<Value>(),
            "removed": self.removed().map(item).collect::<Value>(),
            "warnings": self.warnings(audience.caller),
        })
    }

    fn pretty(&self, canvas: &mut Canvas, now: Timestamp) {
        let title = format!("Since {}  ", self.since.strftime("%Y-%m-%d %H:%M UTC"));
        let counts = [
            format!("{} starred", grouped(self.history.added.len())),
            format!("{} unstarred", grouped(self.history.removed.len())),
        ];
        canvas.line(0, [Style::Title.on(title), Style::Dim.list(counts)]);
        canvas.gap();
        for Change(entry, removed_at) in self.all() {
            let (sign, when) = match removed_at {
                Some(time) => ("- ", Some(format!("found gone {}", age(time, now)))),
                None => ("+ ", starred(entry.star.starred_at, now)),
            };
            canvas.hang(
                0,
                [Style::Plain.on(sign)],
                [name(&entry.star.repo), spaces(2), Style::Dim.list(when)],
            );
            canvas.prose(2, entry.star.repo.description.as_deref().unwrap_or_default());
            annotate_star(canvas, 2, entry, now);
        }
    }

    fn lines(&self, now: Timestamp) -> Lines {
        let rows = self.all().map(|change| {
            let Change(entry, removed_at) = change;
            (
                &entry.star.repo,
                vec![change.word().into(), Cell::time(removed_at.or(entry.star.starred_at), now)],
            )
        });
        lines_with(&["change", "when"], rows, now)
    }

    fn csv(&self, audience: Audience) -> Table {
        star_table(self.all().map(|change| change.item(audience.now)), &["change", "removed_at"])
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.warnings, caller)
    }
}
