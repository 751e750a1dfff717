//! Finding a star.

use crate::app;
use crate::form::filters;
use crate::form::stars::search::{self, STAR_FILTERS};
use crate::serve::fit::Shape;
use crate::serve::tool::{Operand, Reach, Tool, answer};

pub(super) const TOOLS: &[Tool] = &[SEARCH, SIMILAR];

pub(in crate::serve) const SEARCH: Tool = Tool {
    name: "search_stars",
    aliases: &[],
    description: "Search the repositories that the user has starred on GitHub, offline, by name, description, topics, \
        README and their own notes. A name, an address, plain words or what it does all work, and slips are corrected. \
        Any word may match, a \"phrase\" is required and a -word excluded. Qualifiers such as language:rust, stars:>100 \
        and tag:NAME filter. A hit whose match is weak is only the nearest thing there is.",
    operands: &[Operand::QUERY],
    fields: &[search::FIND, filters::FIELDS, STAR_FILTERS],
    reach: Reach::Library,
    shape: Shape::Rows,
    read: |form| Ok(answer(search::find(form)?, app::stars::search::find)),
};

const SIMILAR: Tool = Tool {
    name: "similar_stars",
    aliases: &[],
    description: "List the user's stars that are nearest in meaning to one of them.",
    operands: &[Operand {
        description: "The star, by its name, an address or a part of its name",
        ..Operand::REPOSITORY
    }],
    fields: &[search::SIMILAR, filters::FIELDS, STAR_FILTERS],
    reach: Reach::Library,
    shape: Shape::Rows,
    read: |form| Ok(answer(search::similar(form)?, app::stars::search::similar)),
};
