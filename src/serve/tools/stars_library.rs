//! Browsing the library.

use serde_json::{Map, Value};

use crate::app::stars::library;
use crate::form::stars::search::STAR_FILTERS;
use crate::form::{self, filters};
use crate::serve::fit::{Cutter, Shape};
use crate::serve::tool::{Operand, Reach, Tool, answer};

pub(super) const TOOLS: &[Tool] = &[SHOW, LIST, STATS];

pub(in crate::serve) const SHOW: Tool = Tool {
    name: "show_star",
    aliases: &[],
    description: "Get one starred repository's full record, the user's note and tags, and a page of its README, offline.",
    operands: &[Operand {
        description: "The star: its owner/name, a former name, an address, or a part of its name that fits no other",
        ..Operand::REPOSITORY
    }],
    fields: &[],
    reach: Reach::Library,
    shape: Shape::Record,
    read: |form| Ok(answer(form.operand(0).to_owned(), library::show)),
};

pub(in crate::serve) const LIST: Tool = Tool {
    name: "list_stars",
    aliases: &[],
    description: "List the user's starred repositories a page at a time, the most starred first unless sorted otherwise.",
    operands: &[],
    fields: &[form::stars::library::LIST, filters::FIELDS, STAR_FILTERS],
    reach: Reach::Library,
    shape: Shape::Rows,
    read: |form| Ok(answer(form::stars::library::list(form)?, library::list)),
};

pub(in crate::serve) const STATS: Tool = Tool {
    name: "stats",
    aliases: &[],
    description: "Count the user's stars, READMEs and languages, and tell when the library was last synced.",
    operands: &[],
    fields: &[],
    reach: Reach::Library,
    shape: Shape::Own(fewer_languages),
    read: |_| Ok(answer((), library::stats)),
};

/// Keeps the most common languages, which come first.
fn fewer_languages(stats: &mut Map<String, Value>, cutter: &mut Cutter) {
    if let Some(Value::Object(languages)) = stats.get_mut("languages") {
        let kept = cutter.text_bytes / 4;
        cutter.has_cut |= languages.len() > kept;
        *languages = std::mem::take(languages).into_iter().take(kept).collect();
    }
}
