//! What a caller may ask of `tree`, `code` and probes, and the checks that come before any request.

use super::globs::{BadGlob, Globs};
use super::pattern::{BadPattern, Pattern};
use super::{CodeQuery, PatternMode, ProbePlan, Reference, Selection};
use crate::{Mistake, Named};

const DEFAULT_MATCHES: usize = 100;
const DEFAULT_PROBED_PATHS: usize = 20;
const DEFAULT_FILE_BYTES: usize = 1_000_000;
/// GitHub accepts no larger file, so a higher limit would only let a false archive fill the memory.
const MOST_FILE_BYTES: usize = 100 << 20;
const MOST_CONTEXT: usize = 1000;

/// Which entries of a tree are wanted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TreeOptions {
    /// Globs, of which any may match.
    pub paths: Vec<String>,
    /// Text that a path must hold.
    pub contains: Option<String>,
    /// The deepest level, where the root's own entries are at 1.
    pub depth: Option<usize>,
}

/// What to look for in a repository's code.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CodeOptions {
    /// Patterns, of which any may match.
    pub patterns: Vec<String>,
    /// Globs, of which any may match. With none, every file is searched.
    pub paths: Vec<String>,
    /// How the patterns are read. The default is literally.
    pub mode: Option<PatternMode>,
    /// The lines to give before and after a match. The default is none.
    pub context: Option<usize>,
    /// The number of matching lines at which the search stops. The default is 100.
    pub limit: Option<usize>,
    /// A larger file is skipped. The default is 1,000,000.
    pub max_file_bytes: Option<usize>,
}

/// What to look for in each of the repositories that a search shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProbeOptions {
    /// The globs choose both the paths that are listed and the files that are searched.
    pub code: CodeOptions,
    /// How many matching paths to list for each repository. The default is 20.
    pub path_limit: Option<usize>,
}

/// What the options of a search of code are called, for errors.
struct Names {
    pattern: &'static str,
    path: &'static str,
    context: &'static str,
    limit: &'static str,
    max_file_bytes: &'static str,
}

const CODE: Names = Names {
    pattern: "pattern",
    path: "path",
    context: "context",
    limit: "limit",
    max_file_bytes: "max-file-bytes",
};
const PROBE: Names = Names {
    pattern: "probe-code",
    path: "probe-path",
    context: "probe-context",
    limit: "probe-match-limit",
    max_file_bytes: "probe-max-file-bytes",
};

impl Reference {
    /// Reads a reference that a person typed.
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        let invalid =
            || Mistake::Invalid(Named::any("reference"), text.into(), "a branch, tag or commit".into());
        Self::new(text.trim()).ok_or_else(invalid)
    }
}

impl TreeOptions {
    /// Checks the options.
    pub fn selection(&self) -> Result<Selection, Mistake> {
        Ok(Selection {
            globs: globs("path", &self.paths)?,
            contains: self.contains.clone(),
            depth: self.depth.map(|depth| at_least_one("depth", depth)).transpose()?,
        })
    }
}

impl CodeOptions {
    /// Checks the options, and compiles the patterns.
    pub fn query(&self) -> Result<CodeQuery, Mistake> {
        self.query_named(&CODE)
    }

    /// How the patterns are read.
    pub fn mode(&self) -> PatternMode {
        self.mode.unwrap_or(PatternMode::Literal)
    }

    fn query_named(&self, names: &Names) -> Result<CodeQuery, Mistake> {
        let expected = match self.mode() {
            PatternMode::Literal => "text to look for",
            PatternMode::Regex => "a regular expression",
        };
        let pattern =
            Pattern::new(&self.patterns, self.mode()).map_err(|BadPattern { pattern, reason }| {
                Mistake::Invalid(Named::any(names.pattern), pattern, format!("{expected} ({reason})"))
            })?;
        let context = self.context.unwrap_or(0);
        if context > MOST_CONTEXT {
            return Err(Mistake::OutOfRange(
                Named::with(names.context, context),
                format!("at most {MOST_CONTEXT}"),
            ));
        }
        let max_file_bytes =
            at_least_one(names.max_file_bytes, self.max_file_bytes.unwrap_or(DEFAULT_FILE_BYTES))?;
        Ok(CodeQuery {
            pattern,
            globs: globs(names.path, &self.paths)?,
            context,
            limit: at_least_one(names.limit, self.limit.unwrap_or(DEFAULT_MATCHES))?,
            max_file_bytes: max_file_bytes.min(MOST_FILE_BYTES) as u64,
        })
    }
}

impl ProbeOptions {
    /// Checks the options. There is no plan if none of them is set.
    pub fn plan(&self) -> Result<Option<ProbePlan>, Mistake> {
        let CodeOptions { patterns, paths, .. } = &self.code;
        if patterns.is_empty() && paths.is_empty() {
            let needed = vec![Named::any(PROBE.path), Named::any(PROBE.pattern)];
            return match self.first_setting() {
                Some(setting) => Err(Mistake::Requires(Named::any(setting), needed)),
                None => Ok(None),
            };
        }
        Ok(Some(ProbePlan {
            globs: globs(PROBE.path, paths)?,
            path_limit: at_least_one("probe-limit", self.path_limit.unwrap_or(DEFAULT_PROBED_PATHS))?,
            code: (!patterns.is_empty()).then(|| self.code.query_named(&PROBE)).transpose()?,
        }))
    }

    /// The first that is set of the options that only adjust a probe.
    fn first_setting(&self) -> Option<&'static str> {
        let settings = [
            ("probe-mode", self.code.mode.is_some()),
            (PROBE.context, self.code.context.is_some()),
            ("probe-limit", self.path_limit.is_some()),
            (PROBE.limit, self.code.limit.is_some()),
            (PROBE.max_file_bytes, self.code.max_file_bytes.is_some()),
        ];
        settings.into_iter().find(|&(_, is_set)| is_set).map(|(name, _)| name)
    }
}

fn globs(option: &'static str, typed: &[String]) -> Result<Globs, Mistake> {
    Globs::new(typed).map_err(|BadGlob { glob, reason }| {
        Mistake::Invalid(Named::any(option), glob, format!("a glob ({reason})"))
    })
}

fn at_least_one(option: &'static str, value: usize) -> Result<usize, Mistake> {
    if value == 0 {
        return Err(Mistake::OutOfRange(Named::with(option, value), "at least 1".into()));
    }
    Ok(value)
}
