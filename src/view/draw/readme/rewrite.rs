//! Rewrites another markup language as Markdown, by a table of rules.

use std::sync::OnceLock;

use regex::{Regex, RegexBuilder};

/// Longer than any run of backticks that code is likely to hold.
const FENCE: &str = "``````````";

/// Patterns and their replacements, applied in order. They are compiled when first used.
pub(super) struct Rules {
    table: &'static [(&'static str, &'static str)],
    compiled: OnceLock<Vec<(Regex, &'static str)>>,
}

impl Rules {
    pub(super) const fn new(table: &'static [(&'static str, &'static str)]) -> Self {
        Self { table, compiled: OnceLock::new() }
    }

    fn compiled(&self) -> &[(Regex, &'static str)] {
        self.compiled.get_or_init(|| {
            let compile = |&(pattern, replacement): &(&str, &'static str)| {
                let regex = RegexBuilder::new(pattern).multi_line(true).build();
                debug_assert!(regex.is_ok(), "{regex:?}");
                Some((regex.ok()?, replacement))
            };
            self.table.iter().filter_map(compile).collect()
        })
    }
}

/// Markdown in the making. The rules apply to its prose, and never to its code.
pub(super) struct Rewriter {
    rules: &'static Rules,
    markdown: String,
    /// The prose since the last piece of code. It is rewritten as a whole, since a link may span lines.
    prose: String,
}

impl Rewriter {
    pub(super) fn new(rules: &'static Rules) -> Self {
        Self { rules, markdown: String::new(), prose: String::new() }
    }

    pub(super) fn prose(&mut self, line: &str) {
        self.prose.push_str(line);
        self.prose.push('\n');
    }

    /// A block of code, without the indentation that its lines share.
    pub(super) fn code(&mut self, lines: &[&str]) {
        self.end_prose();
        let shared = lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indentation(line)).min();
        let lines: Vec<&str> =
            lines.iter().map(|line| line.get(shared.unwrap_or(0)..).unwrap_or("")).collect();
        self.markdown.push_str(&format!("\n{FENCE}\n{}\n{FENCE}\n", lines.join("\n")));
    }

    pub(super) fn finish(mut self) -> String {
        self.end_prose();
        self.markdown
    }

    fn end_prose(&mut self) {
        let mut prose = std::mem::take(&mut self.prose);
        for (regex, replacement) in self.rules.compiled() {
            prose = regex.replace_all(&prose, *replacement).into_owned();
        }
        self.markdown.push_str(&prose);
    }
}

/// The bytes of spaces and tabs at the start of `line`.
pub(super) fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
