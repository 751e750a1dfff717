//! Finding repositories on GitHub.

use crate::app;
use crate::form::{filters, inside, search};
use crate::serve::fit::Shape;
use crate::serve::tool::{Arity, Operand, Reach, Tool, answer};

pub(super) const TOOLS: &[Tool] = &[
    Tool {
        name: "search_repositories",
        aliases: &["gitquarry_search"],
        description: "Search all public repositories on GitHub. Every word must match a name, description or topic, \
            so use two or three; GitHub's qualifiers work too. The default is one request in GitHub's order. For a \
            better ranking at a few more requests, set mode to discover, which depth, rank and explain also need.",
        // Discover mode can search by filters alone.
        operands: &[Operand { arity: Arity::Query { required: false }, ..Operand::QUERY }],
        fields: &[search::SEARCH, inside::PROBES, filters::ON_GITHUB, filters::FIELDS],
        reach: Reach::GitHub,
        shape: Shape::Rows,
        read: |form| Ok(answer(search::search(form)?, app::search::search)),
    },
    Tool {
        name: "inspect_repository",
        aliases: &["gitquarry_inspect"],
        description: "Get a public GitHub repository's record, latest release and contributor count, and a page of \
            its README if asked.",
        operands: &[Operand::REPOSITORY],
        fields: &[search::INSPECT],
        reach: Reach::GitHub,
        shape: Shape::Record,
        read: |form| Ok(answer(search::inspect(form)?, app::search::inspect)),
    },
];
