//! The options of `tree`, `code` and probes.

use planner::inside::{CodeOptions, Locate, PatternMode, ProbeOptions, ProbePlan, Reference, TreeOptions};
use planner::{Keyword, Mistake, Named};

use super::Kind::{Count, List, Text, Words};
use super::search::INCLUDE_INTERNAL;
use super::{Field, Form, Given, Group, Kind, LIMIT, Result};
use crate::app::inside::{ListFiles, Page, SearchCode};
use crate::view::Report;

const FILES_PER_PAGE: usize = 100;
const MATCHES_PER_PAGE: usize = 20;

pub(crate) const TREE: &[Field] = &[REFERENCE, PATH, CONTAINS, DEPTH, INCLUDE_INTERNAL];
pub(crate) const TREE_PAGE: &[Field] = &[LIMIT.meaning("The most entries to return (default: 100)"), OFFSET];

pub(crate) fn tree(form: &Form) -> Result<ListFiles> {
    let options = TreeOptions {
        paths: form.all(&PATH, Given::verbatim)?,
        contains: form.only(&CONTAINS, Given::verbatim)?,
        depth: form.get(&DEPTH, Given::count)?,
    };
    let selection = options.selection().map_err(|mistake| form.refuse(mistake))?;
    Ok(ListFiles { target: target(form)?, selection, page: None })
}

pub(crate) fn tree_page(form: &Form) -> Result<ListFiles> {
    Ok(ListFiles { page: Some(page(form, FILES_PER_PAGE)?), ..tree(form)? })
}

pub(crate) const CODE: &[Field] = &[
    REFERENCE,
    PATH.meaning("Search only the files that match this glob; repeat for OR"),
    MODE,
    CONTEXT,
    MAX_FILE_BYTES,
    INCLUDE_INTERNAL,
];
pub(crate) const CODE_LIMIT: &[Field] = &[LIMIT.meaning("Stop at this many matching lines (default: 100)")];
pub(crate) const CODE_PAGE: &[Field] =
    &[LIMIT.meaning("The most matching lines to return (default: 20)"), OFFSET];

pub(crate) fn code(form: &Form) -> Result<SearchCode> {
    code_up_to(form.get(&LIMIT, Given::count)?, form)
}

pub(crate) fn code_page(form: &Form) -> Result<SearchCode> {
    let page = page(form, MATCHES_PER_PAGE)?;
    // One more match tells whether there is another page.
    Ok(SearchCode { page: Some(page), ..code_up_to(Some(page.end().saturating_add(1)), form)? })
}

fn code_up_to(limit: Option<usize>, form: &Form) -> Result<SearchCode> {
    let pattern = form.operand(1).to_owned();
    let options = CodeOptions {
        patterns: vec![pattern.clone()],
        paths: form.all(&PATH, Given::verbatim)?,
        mode: form.get(&MODE, Given::keyword)?,
        context: form.get(&CONTEXT, Given::count)?,
        limit,
        max_file_bytes: form.get(&MAX_FILE_BYTES, Given::count)?,
    };
    let query = options.query().map_err(|mistake| match mistake {
        // It is an operand, and so has no dashes.
        Mistake::Invalid(option, value, expected) if option.name == "pattern" => {
            Report::invalid(&option.name, &value, &expected)
        }
        other => form.refuse(other),
    })?;
    Ok(SearchCode { target: target(form)?, query, pattern: (pattern, options.mode()), page: None })
}

pub(crate) const PROBES: &[Field] = &[
    PROBE_PATH,
    PROBE_CODE,
    PROBE_MODE,
    PROBE_CONTEXT,
    PROBE_LIMIT,
    PROBE_MATCH_LIMIT,
    PROBE_MAX_FILE_BYTES,
];

/// What to look for inside each shown repository, if anything.
pub(crate) fn probes(form: &Form) -> Result<Option<ProbePlan>> {
    let code = CodeOptions {
        patterns: form.all(&PROBE_CODE, Given::verbatim)?,
        paths: form.all(&PROBE_PATH, Given::verbatim)?,
        mode: form.get(&PROBE_MODE, Given::keyword)?,
        context: form.get(&PROBE_CONTEXT, Given::count)?,
        limit: form.get(&PROBE_MATCH_LIMIT, Given::count)?,
        max_file_bytes: form.get(&PROBE_MAX_FILE_BYTES, Given::count)?,
    };
    let options = ProbeOptions { code, path_limit: form.get(&PROBE_LIMIT, Given::count)? };
    options.plan().map_err(|mistake| form.refuse(mistake))
}

fn target(form: &Form) -> Result<Locate> {
    let reference = |given: &Given| Reference::parse(&given.text()?).map_err(|mistake| form.refuse(mistake));
    Ok(Locate {
        name: form.repository(0)?,
        reference: form.get(&REFERENCE, reference)?,
        include_internal: form.has(&INCLUDE_INTERNAL),
    })
}

fn page(form: &Form, usual_limit: usize) -> Result<Page> {
    let limit = form.get(&LIMIT, Given::count)?.unwrap_or(usual_limit);
    if limit == 0 {
        return Err(form.refuse(Mistake::OutOfRange(Named::with(LIMIT.name, limit), "at least 1".into())));
    }
    Ok(Page { offset: form.get(&OFFSET, Given::count)?.unwrap_or(0), limit })
}

const REFERENCE: Field =
    Field::new("reference", Text("REF"), "A branch, tag or commit (default: the default branch)")
        .aliased(&["ref"]);
const PATH: Field = Field::new(
    "path",
    List("GLOB"),
    "Keep the paths that match this glob, such as *.rs or tests; repeat for OR",
);
const CONTAINS: Field = Field::new("contains", Text("TEXT"), "Keep the paths that hold this text");
const DEPTH: Field = Field::new("depth", Count, "Go no deeper than this; the root's own entries are at 1");
const OFFSET: Field =
    Field::new("offset", Count, "Where the page starts: the next_offset of the page before");
const MODE: Field = Field::new(
    "mode",
    Words(PatternMode::WORDS),
    "How to read the pattern; in a regex, (?i) ignores case (default: literal)",
);
const CONTEXT: Field =
    Field::new("context", Count, "Lines to show before and after each match (default: 0)").short('C');
const MAX_FILE_BYTES: Field = Field::new("max-file-bytes", Count, "Skip larger files (default: 1000000)");

const PROBE_PATH: Field = probe(
    "probe-path",
    List("GLOB"),
    "List each result's paths that match, and search only those for code; repeat for OR",
);
const PROBE_CODE: Field = probe(
    "probe-code",
    List("PATTERN"),
    "Search each result's code, which may download its archive; repeat for OR",
);
const PROBE_MODE: Field =
    probe("probe-mode", Words(PatternMode::WORDS), "How to read --probe-code (default: literal)");
const PROBE_CONTEXT: Field =
    probe("probe-context", Count, "Lines to show before and after each match (default: 0)");
const PROBE_LIMIT: Field =
    probe("probe-limit", Count, "The most paths to list for each result (default: 20)");
const PROBE_MATCH_LIMIT: Field =
    probe("probe-match-limit", Count, "The most matching lines for each result (default: 100)");
const PROBE_MAX_FILE_BYTES: Field =
    probe("probe-max-file-bytes", Count, "Skip larger files (default: 1000000)");

const fn probe(name: &'static str, kind: Kind, help: &'static str) -> Field {
    Field::new(name, kind, help).under(Group::Probes)
}
