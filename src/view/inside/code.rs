//! Matches in a repository's code, laid out as ripgrep does.

use std::collections::BTreeMap;

use jiff::Timestamp;
use planner::inside::{Line, Match, Warning};
use serde_json::{Value, json};

use super::{heading, items, title, word};
use crate::app::inside::Code;
use crate::view::csv::Table;
use crate::view::draw::{Canvas, Cell, Lines, Span, Style, counted, grouped};
use crate::view::json::with;
use crate::view::{Audience, Caller, View};

impl View for Code {
    fn json(&self, audience: Audience) -> Value {
        let Self { host, revision, pattern: (pattern, mode), findings, page } = self;
        let summary = json!({
            "pattern": pattern,
            "mode": mode,
            "searched_files": findings.searched_files,
            "skipped_files": findings.skipped_files,
            "total_count": findings.matches.len().min(page.map_or(usize::MAX, |page| page.end())),
            "limit_reached": findings.limit_reached,
        });
        let parts =
            [summary, items(&findings.matches, *page), json!({"warnings": self.warnings(audience.caller)})];
        parts.into_iter().fold(heading(host, revision), with)
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        let findings = &self.findings;
        if !canvas.is_terminal() {
            return draw_for_a_program(canvas, &findings.matches);
        }
        let matches = counted(findings.matches.len(), "match");
        let searched = format!("{} searched", counted(findings.searched_files, "file"));
        let skipped =
            (findings.skipped_files > 0).then(|| format!("{} skipped", grouped(findings.skipped_files)));
        canvas.line(0, title(&self.revision, [matches, searched].into_iter().chain(skipped)));
        for matches in by_file(&findings.matches) {
            canvas.gap();
            draw_file(canvas, 0, matches);
        }
    }

    fn lines(&self, _: Timestamp) -> Lines {
        let row = |(path, line): (&str, &Line)| {
            let text = Cell::differing(Style::Plain.on(line.text.trim()), &line.text);
            vec![path.into(), Cell::count(line.line), text]
        };
        Lines::new(&["path", "line", "text"], every_line(&self.findings.matches).map(row).collect())
    }

    fn csv(&self, _: Audience) -> Table {
        let row = |(path, line): (&str, &Line)| {
            vec![json!(path), json!(line.line), json!(line.text), json!(line.matched)]
        };
        Table::new(["path", "line", "text", "matched"], every_line(&self.findings.matches).map(row))
    }

    fn warnings(&self, caller: Caller) -> Vec<String> {
        let Self { revision, findings, page, .. } = self;
        let mut warnings = Vec::new();
        if !findings.left_out.is_empty() {
            let left_out = Warning::LeftOut {
                repository: revision.repository.clone(),
                paths: findings.left_out.clone(),
            };
            warnings.push(word(&left_out, caller));
        }
        if findings.searched_files + findings.skipped_files == 0 {
            warnings
                .push(format!("no file was searched; a {} must match a whole path", caller.option("path")));
        }
        // A page says by itself that another follows.
        if findings.limit_reached && page.is_none() {
            let limit = caller.setting("limit", findings.matches.len());
            warnings.push(format!("the search stopped at {limit}, so there may be more matches"));
        }
        warnings
    }
}

pub(super) fn by_file(matches: &[Match]) -> impl Iterator<Item = &[Match]> {
    matches.chunk_by(|one, next| one.path == next.path)
}

/// The lines of one file's `matches`, each once, though the contexts of neighbours overlap.
fn merged(matches: &[Match]) -> impl Iterator<Item = &Line> {
    let mut lines = BTreeMap::new();
    for line in matches.iter().flat_map(|found| &found.lines) {
        if line.matched || !lines.contains_key(&line.line) {
            lines.insert(line.line, line);
        }
    }
    lines.into_values()
}

fn every_line(matches: &[Match]) -> impl Iterator<Item = (&str, &Line)> {
    by_file(matches).flat_map(|matches| merged(matches).map(|line| (matches[0].path.as_str(), line)))
}

/// Whether `--` is to stand between lines that are not neighbours. Without context, every line is a match.
fn has_context(matches: &[Match]) -> bool {
    matches.iter().any(|found| found.lines.len() > 1)
}

/// One file's `matches` under its path.
pub(super) fn draw_file(canvas: &mut Canvas, indent: usize, matches: &[Match]) {
    let Some(first) = matches.first() else { return };
    canvas.text(indent, Style::Accent, &first.path);
    let marks_gaps = has_context(matches);
    let mut next = None;
    for line in merged(matches) {
        if marks_gaps && next.is_some_and(|next| next != line.line) {
            canvas.text(indent, Style::Dim, "--");
        }
        canvas.hang(indent, [Style::Dim.on(format!("{}{}", line.line, separator(line)))], highlighted(line));
        next = Some(line.line + 1);
    }
}

/// Every line with its own path, as `path:line:text`.
fn draw_for_a_program(canvas: &mut Canvas, matches: &[Match]) {
    let marks_gaps = has_context(matches);
    let mut next = None;
    for (path, line) in every_line(matches) {
        if marks_gaps && next.is_some_and(|next| next != (path, line.line)) {
            canvas.text(0, Style::Dim, "--");
        }
        let place = [Style::Accent.on(path), Style::Dim.on(format!("{0}{1}{0}", separator(line), line.line))];
        canvas.line(0, place.into_iter().chain(highlighted(line)));
        next = Some((path, line.line + 1));
    }
}

fn separator(line: &Line) -> char {
    if line.matched { ':' } else { '-' }
}

fn highlighted(Line { text, spans, .. }: &Line) -> Vec<Span> {
    let piece = |style: Style, text: &str| style.on(text.replace('\t', "    "));
    let mut pieces = Vec::new();
    let mut end = 0;
    for span in spans {
        pieces.push(piece(Style::Plain, &text[end..span.start]));
        pieces.push(piece(Style::Match, &text[span.clone()]));
        end = span.end;
    }
    pieces.push(piece(Style::Plain, &text[end..]));
    pieces
}
