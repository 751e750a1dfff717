//! `stars note`, `tag`, `tags` and `lists`.

use interpreter::stars::library::{Annotated, Label};
use jiff::Timestamp;
use planner::stars::library::{Entry, LabelKind};
use planner::text::quoted;
use serde_json::{Value, json};

use super::worded;
use crate::app::stars::library::{Labels, Noted, Tagged};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Cell, Lines, Style, counted, grouped, spaces};
use crate::view::item::pretty::name;
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

/// The room for a label under the line that says what was done.
const LABEL_COLUMN: usize = 6;

fn marks_of(Entry { star, marks, .. }: &Entry) -> Value {
    with(json!({"full_name": star.repo.full_name}), json!(marks))
}

impl Noted {
    /// The note that is gone now. Showing it makes a slip easy to undo.
    fn replaced(&self) -> Option<&str> {
        let Self::Saved(Annotated { entry, before }) = self else { return None };
        before.note.as_deref().filter(|old| !entry.marks.note.as_ref().is_some_and(|new| new.contains(old)))
    }
}

impl View for Noted {
    fn json(&self, _: Audience) -> Value {
        let (Self::Read(entry) | Self::Saved(Annotated { entry, .. })) = self;
        with(marks_of(entry), json!({"replaced": self.replaced()}))
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let (entry, before) = match self {
            Self::Saved(Annotated { entry, before }) => (entry, before),
            Self::Read(entry) => return canvas.document(entry.marks.note.as_deref().unwrap_or_default()),
        };
        let outcome = match (&before.note, &entry.marks.note) {
            (None, None) => "has no note",
            (Some(_), None) => "note removed",
            (old, new) if old == new => "note unchanged",
            (_, Some(_)) => "note saved",
        };
        canvas.line(0, [name(&entry.star.repo), spaces(2), Style::Plain.on(outcome)]);
        for (number, line) in self.replaced().into_iter().flat_map(str::lines).enumerate() {
            canvas.field(0, LABEL_COLUMN, if number == 0 { "was" } else { "" }, [Style::Plain.on(line)]);
        }
    }
}

impl Tagged {
    fn added(&self) -> impl Iterator<Item = &String> {
        let Annotated { entry, before } = &self.star;
        entry.marks.tags.iter().filter(|tag| !before.has_tag(tag))
    }
}

impl View for Tagged {
    fn json(&self, audience: Audience) -> Value {
        let Annotated { entry, before } = &self.star;
        let added: Vec<_> = self.added().collect();
        let removed: Vec<_> = before.tags.iter().filter(|tag| !entry.marks.has_tag(tag)).collect();
        with(
            marks_of(entry),
            json!({"added": added, "removed": removed, "warnings": self.warnings(audience.caller)}),
        )
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let Entry { star, marks, .. } = &self.star.entry;
        let tags = if marks.tags.is_empty() {
            Style::Plain.on("has no tags")
        } else {
            Style::Accent.on(marks.tags.join(", "))
        };
        canvas.line(0, [name(&star.repo), spaces(2), tags]);
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        let star = &self.star.entry.star.repo.full_name;
        let absent = self.absent.iter().map(|tag| format!("{star} did not have the tag {}", quoted(tag)));
        let lists = self.added().filter(|tag| tag.contains(','));
        let lists =
            lists.map(|tag| format!("{} is one tag; to give several, put spaces between them", quoted(tag)));
        absent.chain(lists).collect()
    }
}

impl Labels {
    /// The fields of each item. Only a List has a description.
    fn fields(&self) -> &'static [&'static str] {
        match self.kind {
            LabelKind::Tag => &["name", "count"],
            LabelKind::List => &["name", "count", "description"],
        }
    }

    fn items(&self) -> Value {
        let item = |label: &Label| match self.kind {
            LabelKind::Tag => json!({"name": label.name, "count": label.count}),
            LabelKind::List => json!(label),
        };
        self.labels.iter().map(item).collect()
    }
}

impl View for Labels {
    fn json(&self, audience: Audience) -> Value {
        json!({"total_count": self.labels.len(), "items": self.items(), "warnings": self.warnings(audience.caller)})
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let (noun, where_from) = match self.kind {
            LabelKind::Tag => ("tag", "To add one: gitquarry stars tag NAME TAG"),
            LabelKind::List => ("List", "Each full sync reads the Lists that you keep on GitHub."),
        };
        canvas.text(0, Style::Title, counted(self.labels.len(), noun));
        canvas.gap();
        let Some(most_used) = self.labels.first() else { return canvas.text(0, Style::Plain, where_from) };
        let digits = grouped(most_used.count).len();
        for Label { name, count, description } in &self.labels {
            canvas.hang(
                0,
                [Style::Dim.on(format!("{:>digits$}  ", grouped(count)))],
                [Style::Accent.on(name)],
            );
            canvas.prose(digits + 2, description.as_deref().unwrap_or_default());
        }
    }

    fn lines(&self, _: Timestamp) -> Lines {
        let row = |Label { name, count, description }: &Label| {
            let mut cells = vec![name.as_str().into(), Cell::count(count)];
            if self.kind == LabelKind::List {
                cells.push(Cell::prose(description.as_deref().unwrap_or_default()));
            }
            cells
        };
        Lines::new(self.fields(), self.labels.iter().map(row).collect())
    }

    fn csv(&self, _: Audience) -> Table {
        Table::of_objects(self.fields(), &self.items())
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        worded(&self.warnings, caller)
    }
}
