//! Looking inside a repository.

use serde_json::{Map, Value};

use crate::app;
use crate::form::inside;
use crate::serve::fit::{Cutter, Shape};
use crate::serve::tool::{Arity, Operand, Reach, Tool, answer};

/// The rows of a page may take this many times as many bytes as one text.
const PAGE_SHARE: usize = 10;

pub(super) const TOOLS: &[Tool] = &[
    Tool {
        name: "list_files",
        aliases: &["gitquarry_tree"],
        description: "List the files and folders of a public GitHub repository with their sizes, a page at a time, \
            without cloning it. Start with depth 1, or use path to see whether it has tests, examples or a manifest.",
        operands: &[Operand::REPOSITORY],
        fields: &[inside::TREE, inside::TREE_PAGE],
        reach: Reach::GitHub,
        shape: Shape::Own(end_page_early),
        read: |form| Ok(answer(inside::tree_page(form)?, app::inside::tree)),
    },
    Tool {
        name: "search_code",
        aliases: &["gitquarry_code"],
        description: "Find the lines of one public GitHub repository that hold some text or match a regular \
            expression, as grep would, without cloning it. Each call may download the repository's archive, so \
            narrow it with path rather than read many pages.",
        operands: &[
            Operand::REPOSITORY,
            Operand {
                names: &["pattern", "query"],
                description: "What a line must hold. Letter case matters.",
                arity: Arity::One,
            },
        ],
        fields: &[inside::CODE, inside::CODE_PAGE],
        reach: Reach::GitHub,
        shape: Shape::Own(end_page_early),
        read: |form| Ok(answer(inside::code_page(form)?, app::inside::code)),
    },
];

/// Leaves the rows that do not fit to the next page, since a path or a line is of little use unless it is whole.
fn end_page_early(result: &mut Map<String, Value>, cutter: &mut Cutter) {
    for key in ["pattern", "reference", "warnings"] {
        if let Some(value) = result.get_mut(key) {
            cutter.shorten(value);
        }
    }
    let offset = result.get("offset").and_then(Value::as_u64).unwrap_or(0);
    let Some(Value::Array(rows)) = result.get_mut("items") else { return };
    let room = cutter.text_bytes * PAGE_SHARE;
    if let Some(first) = rows.first_mut() {
        squeeze(first, room, cutter);
    }
    let totals = rows.iter().scan(0, |total, row| {
        *total += size(row);
        Some(*total)
    });
    let kept = totals.take_while(|&total| total <= room).count().max(1);
    if kept < rows.len() {
        rows.truncate(kept);
        cutter.has_cut = true;
        result.insert("has_more".into(), true.into());
        result.insert("next_offset".into(), (offset + kept as u64).into());
    }
}

/// Makes a row fit on a page of its own: first by less context around its line, then by shorter texts.
fn squeeze(row: &mut Value, room: usize, cutter: &mut Cutter) {
    let middle = row["line"].as_u64().unwrap_or(0);
    let mut reach = row["lines"].as_array().map_or(0, Vec::len) as u64;
    while size(row) > room
        && reach > 0
        && let Some(Value::Array(lines)) = row.get_mut("lines")
    {
        reach /= 2;
        lines.retain(|line| line["line"].as_u64().is_some_and(|number| number.abs_diff(middle) <= reach));
        cutter.has_cut = true;
    }
    if size(row) > room {
        cutter.shorten(row);
    }
}

fn size(value: &Value) -> usize {
    value.to_string().len()
}
