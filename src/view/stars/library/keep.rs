//! `stars backup` and `stars import`.

use jiff::Timestamp;
use planner::stars::library::import::{Reason, Shape, Tally, Warning};
use serde_json::{Value, json};

use crate::app::stars::library::{BackedUp, Imported};
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Lines, Style, counted, grouped, spaces};
use crate::view::{Audience, Caller, View};

/// The room for a label in a report.
const LABEL_COLUMN: usize = 10;
/// The fields of an import's report that fit one row.
const SUMMARY: [&str; 8] =
    ["dry_run", "shape", "matched", "waiting", "skipped", "stars_added", "notes_added", "tags_added"];

impl View for BackedUp {
    fn json(&self, _: Audience) -> Value {
        json!({"path": self.copy.to_string_lossy(), "bytes": self.bytes, "library": self.library.to_string_lossy()})
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let size = format!("{:.1} MB", self.bytes as f64 / 1e6);
        canvas.line(0, [Style::Title.on("Backed up"), spaces(2), Style::Dim.on(size)]);
        for (label, path) in [("library", &self.library), ("copy", &self.copy)] {
            canvas.field(0, LABEL_COLUMN, label, [Style::Plain.on(path.to_string_lossy())]);
        }
    }
}

impl View for Imported {
    fn json(&self, audience: Audience) -> Value {
        let report = &self.report;
        let skip = |(reason, tally): (Reason, &Tally)| json!({"reason": reason, "count": tally.count, "lines": tally.lines});
        json!({
            "dry_run": self.dry_run,
            "shape": report.shape,
            "matched": report.matched,
            "waiting": report.waiting,
            "skipped": report.skipped.count(),
            "stars_added": report.stars_added,
            "notes_added": report.notes_added,
            "tags_added": report.tags_added,
            "skips": report.skipped.by_reason().map(skip).collect::<Value>(),
            "warnings": self.warnings(audience.caller),
        })
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let report = &self.report;
        let (title, added) = if self.dry_run { ("Dry run", "to add") } else { ("Imported", "added") };
        canvas.line(0, [Style::Title.on(title), spaces(2), Style::Dim.on(shape(report.shape))]);
        let mut field = |label, text| canvas.field(0, LABEL_COLUMN, label, [Style::Plain.on(text)]);

        field("matched", counted(report.matched, "star"));
        field(
            "waiting",
            match report.waiting {
                0 => "0".into(),
                count => format!("{}, kept until starred and synced", grouped(count)),
            },
        );
        field("skipped", grouped(report.skipped.count()));
        for (reason, tally) in report.skipped.by_reason() {
            field("", format!("{} {} ({})", grouped(tally.count), why(reason), first_lines(tally)));
        }
        let gains = [(report.stars_added, "star"), (report.notes_added, "note"), (report.tags_added, "tag")];
        let gains: Vec<_> =
            gains.iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect();
        field(added, if gains.is_empty() { "nothing new".into() } else { gains.join(", ") });
    }

    fn lines(&self, now: Timestamp) -> Lines {
        let json = self.json(Audience { caller: Caller::Terminal, now });
        let row = |field: &&str| vec![field.to_string(), crate::view::csv::plain(&json[field])];
        Lines::new(&["field", "value"], SUMMARY.iter().map(row).collect())
    }

    fn csv(&self, audience: Audience) -> Table {
        Table::of_objects(&SUMMARY, &json!([self.json(audience)]))
    }

    fn warnings(&self, _: Caller) -> Vec<String> {
        let word = |warning: &Warning| match warning {
            Warning::GuessedEncoding { .. } => format!("{warning}; if that is wrong, save the file as UTF-8"),
            Warning::OnlyAddresses => {
                format!("{warning}; a first row such as url,note,tags says what each holds")
            }
            Warning::UnreadColumn { .. } => format!("{warning}; if it holds your notes, head it note"),
            Warning::MarksInMarkdown => format!("{warning}; import a JSON or CSV export instead"),
            Warning::GuessedColumn { .. } => format!("{warning}; the heading url says which it is"),
            Warning::PartlyRescued | Warning::BadTags { .. } => warning.to_string(),
        };
        self.report.warnings.iter().map(word).collect()
    }
}

fn shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Json => "JSON",
        Shape::Bookmarks => "bookmarks",
        Shape::Table => "a table",
        Shape::Markdown => "a Markdown list",
        Shape::Addresses => "a list of addresses",
        Shape::Library => "a library",
    }
}

fn why(reason: Reason) -> &'static str {
    match reason {
        Reason::NothingToKeep => "not starred, with no note or tag",
        Reason::Private => "private",
        Reason::OtherSite => "on another site",
        Reason::NoRepository => "naming no repository",
    }
}

fn first_lines(tally: &Tally) -> String {
    let numbers: Vec<_> = tally.lines.iter().map(ToString::to_string).collect();
    let noun = if numbers.len() == 1 { "line" } else { "lines" };
    let more = if numbers.len() > 1 && tally.count > numbers.len() { ", …" } else { "" };
    format!("{noun} {}{more}", numbers.join(", "))
}
