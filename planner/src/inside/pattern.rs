//! Finding the lines of a text that match a pattern.

use std::ops::Range;

use regex::Regex;
use serde::Serialize;

/// A longer line, as minified code has them, is shortened to about this many bytes.
const LINE_BYTES: usize = 500;
/// How much of a shortened line comes before its first match.
const LEAD_BYTES: usize = 100;
const ELLIPSIS: &str = "…";

crate::keywords! {
    /// How a pattern is read.
    pub enum PatternMode {
        /// Every character stands for itself.
        Literal = "literal",
        /// The syntax of the `regex` crate, which is ripgrep's.
        Regex = "regex",
    }
}

/// A line that matches, with the lines around it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Match {
    /// The file, from the repository's root.
    pub path: String,
    /// The number of the matching line, from 1.
    pub line: usize,
    /// That line and its context, in order.
    pub lines: Vec<Line>,
}

/// One line of a [`Match`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Line {
    /// Its number, from 1.
    pub line: usize,
    /// Its text without the line end. An ellipsis stands for what was cut from a long one.
    pub text: String,
    /// Whether it is the line that the match is about, rather than context.
    pub matched: bool,
    /// The parts of `text` that match.
    #[serde(skip)]
    pub spans: Vec<Range<usize>>,
}

/// Patterns of which any may match within a line.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    regex: Regex,
    mode: PatternMode,
}

/// A pattern that cannot be used.
#[derive(Debug)]
pub(super) struct BadPattern {
    pub(super) pattern: String,
    pub(super) reason: String,
}

impl Pattern {
    pub(super) fn new(typed: &[String], mode: PatternMode) -> Result<Self, BadPattern> {
        let bad = |reason: &str, pattern: &str| BadPattern { pattern: pattern.into(), reason: reason.into() };
        let mut regexes = Vec::new();
        for text in typed {
            if text.is_empty() {
                return Err(bad("it is empty", text));
            }
            if text.contains('\n') {
                return Err(bad("it has a line break, and lines are matched one at a time", text));
            }
            // Each is checked alone, since `a)(b` would pass once it is joined to others.
            regexes.push(
                match mode {
                    PatternMode::Literal => compile(&regex::escape(text)),
                    PatternMode::Regex => compile(text),
                }
                .map_err(|reason| bad(&reason, text))?,
            );
        }
        let regex = match &regexes[..] {
            [regex] => regex.clone(),
            several => {
                let groups: Vec<_> = several.iter().map(|regex| format!("(?:{regex})")).collect();
                compile(&groups.join("|")).map_err(|reason| bad(&reason, &typed.join("|")))?
            }
        };
        Ok(Self { regex, mode })
    }

    /// The first `most` matches in `text`, each with `context` lines before and after.
    pub(super) fn find(&self, path: &str, text: &str, context: usize, most: usize) -> Vec<Match> {
        // Most files have no match, and for a literal one pass over the whole text tells.
        if self.mode == PatternMode::Literal && !self.regex.is_match(text) {
            return Vec::new();
        }
        let matching = text.lines().enumerate().filter(|(_, line)| self.regex.is_match(line));
        let indexes: Vec<usize> = matching.map(|(index, _)| index).take(most).collect();
        let Some(last) = indexes.last() else { return Vec::new() };
        let lines: Vec<&str> = text.lines().take(last + context + 1).collect();
        let with_context = |index: usize| {
            let around =
                lines.iter().enumerate().take(index + context + 1).skip(index.saturating_sub(context));
            let lines = around.map(|(other, text)| self.line(other + 1, text, other == index)).collect();
            Match { path: path.to_owned(), line: index + 1, lines }
        };
        indexes.into_iter().map(with_context).collect()
    }

    fn line(&self, number: usize, text: &str, matched: bool) -> Line {
        let first = self.regex.find(text).map_or(0, |found| found.start());
        let kept = window(text, first);
        let before = if kept.start > 0 { ELLIPSIS } else { "" };
        let after = if kept.end < text.len() { ELLIPSIS } else { "" };
        let shift = |offset: usize| offset.min(kept.end) - kept.start + before.len();
        let found = self.regex.find_iter(text).take_while(|found| matched && found.start() < kept.end);
        let spans =
            found.filter(|found| !found.is_empty()).map(|found| shift(found.start())..shift(found.end()));
        Line {
            line: number,
            text: [before, &text[kept.clone()], after].concat(),
            matched,
            spans: spans.collect(),
        }
    }
}

/// The regular expression, or one line on why `source` is none.
fn compile(source: &str) -> Result<Regex, String> {
    Regex::new(source).map_err(|error| match error {
        // The lines above the last repeat the pattern and point into it.
        regex::Error::Syntax(report) => {
            report.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
        }
        _ => "it is too complex".into(),
    })
}

/// The part of `line` to show, which includes the place `focus`.
fn window(line: &str, focus: usize) -> Range<usize> {
    let latest_start = line.len().saturating_sub(LINE_BYTES);
    let start = line.ceil_char_boundary(focus.saturating_sub(LEAD_BYTES).min(latest_start));
    start..line.floor_char_boundary(start + LINE_BYTES)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(patterns: &[&str], mode: PatternMode, text: &str, context: usize) -> Vec<Match> {
        let patterns: Vec<_> = patterns.iter().map(ToString::to_string).collect();
        Pattern::new(&patterns, mode).unwrap().find("f", text, context, 100)
    }

    fn numbers(patterns: &[&str], mode: PatternMode, text: &str) -> Vec<usize> {
        find(patterns, mode, text, 0).iter().map(|found| found.line).collect()
    }

    #[test]
    fn lines_are_matched_one_at_a_time_without_their_ends() {
        let text = "a.c\r\nabc\r\n\r\nb\nc";
        assert_eq!(numbers(&["a.c"], PatternMode::Literal, text), [1]);
        assert_eq!(numbers(&["^a.c$"], PatternMode::Regex, text), [1, 2]);
        assert_eq!(numbers(&["^$", r"\Ac\z"], PatternMode::Regex, text), [3, 5]);
        assert_eq!(numbers(&[r"b\sc"], PatternMode::Regex, text), [0; 0]);
        assert_eq!(numbers(&["(?i)ABC", "B"], PatternMode::Regex, text), [2]);
    }

    #[test]
    fn context_stops_at_the_ends_of_the_file() {
        let outline =
            |found: &Match| found.lines.iter().map(|line| (line.line, line.matched)).collect::<Vec<_>>();
        let found = find(&["x"], PatternMode::Literal, "x\nb\nx\n", 1);
        assert_eq!(outline(&found[0]), [(1, true), (2, false)]);
        assert_eq!(outline(&found[1]), [(2, false), (3, true)]);
    }

    #[test]
    fn a_long_line_is_shortened_around_its_match() {
        for (before, after) in [(0, 9000), (9000, 0), (9000, 9000), (33, 135), (160, 7)] {
            let text = format!("{}needle{}", "語".repeat(before), "語".repeat(after));
            let line = find(&["needle"], PatternMode::Literal, &text, 0).remove(0).lines.remove(0);
            assert!(line.text.len() <= LINE_BYTES + 2 * ELLIPSIS.len());
            assert_eq!(&line.text[line.spans[0].clone()], "needle");
            assert!(line.text.contains(ELLIPSIS));
        }
    }

    #[test]
    fn a_bad_pattern_says_why_in_one_line() {
        for (text, reason) in [("a(", "unclosed group"), ("a)(b", "unopened group"), ("", "it is empty")] {
            let error = Pattern::new(&["ok".into(), text.into()], PatternMode::Regex).unwrap_err();
            assert_eq!((error.pattern.as_str(), error.reason.as_str()), (text, reason));
        }
    }
}
