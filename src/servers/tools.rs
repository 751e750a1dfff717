//! The MCP tools. Their schemas come from the flag table.

use rmcp::model::{Tool, ToolAnnotations};
use serde_json::{Map, Value, json};

use super::arguments::{LONGEST_QUERY, MOST_ROWS, offered, operand_name};
use crate::args::{Command, Flag, Kind};

pub(super) const TOOLS: &[(&str, Command, &str)] = &[
    (
        "search_stars",
        Command::StarsSearch,
        "Search the repositories that the user has starred on GitHub, offline, by name, description, topics and README. \
         Plain words or a description of what it does both work: any word may match, a \"phrase\" is required and a -word excluded.",
    ),
    (
        "show_star",
        Command::StarsShow,
        "Get one starred repository's full record and a page of its README, offline.",
    ),
    (
        "list_stars",
        Command::StarsList,
        "List the user's starred repositories a page at a time, the most starred first unless sorted otherwise.",
    ),
    (
        "stats",
        Command::StarsStats,
        "Count the user's stars, READMEs and languages, and tell when the library was last synced.",
    ),
    (
        "similar_stars",
        Command::StarsSimilar,
        "List the user's stars that are nearest in meaning to one of them.",
    ),
    (
        "search_repositories",
        Command::Search,
        "Search all public repositories on GitHub. Every word must match a name, description or topic, so use two or three; \
         GitHub's qualifiers work too. The default is one request in GitHub's order. For a better ranking at a few more \
         requests, set mode to discover, which depth, rank and explain also need.",
    ),
    (
        "inspect_repository",
        Command::Inspect,
        "Get a public GitHub repository's record, latest release and contributor count, and a page of its README if asked.",
    ),
];

/// Whether the tool gives one repository, whose README it pages.
pub(super) fn pages_readme(command: Command) -> bool {
    matches!(command, Command::StarsShow | Command::Inspect)
}

pub(super) fn list() -> Vec<Tool> {
    let tool = |&(name, command, description): &(&'static str, Command, &'static str)| {
        let online = matches!(command, Command::Search | Command::Inspect);
        Tool::new(name, description, schema(command))
            .with_annotations(ToolAnnotations::new().read_only(true).destructive(false).open_world(online))
    };
    TOOLS.iter().map(tool).collect()
}

fn schema(command: Command) -> Map<String, Value> {
    let operand = operand_name(command).map(|name| match name {
        "query" => (
            name.to_owned(),
            json!({"type": "string", "maxLength": LONGEST_QUERY, "description": "What to look for"}),
        ),
        _ => (name.to_owned(), json!({"type": "string", "description": "The repository, as owner/name"})),
    });
    // The library's tools call it `lang`, and accept both.
    let name = |flag: &Flag| {
        if flag.long == "language" && command != Command::Search {
            "lang".into()
        } else {
            flag.long.replace('-', "_")
        }
    };
    let mut properties: Map<_, _> =
        operand.into_iter().chain(offered(command).map(|flag| (name(flag), property(flag)))).collect();
    if pages_readme(command) {
        let description = "Where the page of the README starts: the next_readme_offset of the page before";
        properties.insert(
            "readme_offset".into(),
            json!({"type": "integer", "minimum": 0, "description": description}),
        );
    }
    // Discover mode can search by filters alone.
    let required = Vec::from_iter(operand_name(command).filter(|_| command != Command::Search));
    [("type", json!("object")), ("properties", properties.into()), ("required", json!(required))]
        .into_iter()
        .map(|(key, value)| (key.into(), value))
        .collect()
}

fn property(flag: &Flag) -> Value {
    let mut property = match flag.kind {
        Kind::Count if flag.long == "limit" => {
            let description = "How many rows to return (default: 10)";
            return json!({"type": "integer", "minimum": 1, "maximum": MOST_ROWS, "description": description});
        }
        Kind::Switch | Kind::Words(["true", "false"]) => json!({"type": "boolean"}),
        Kind::Count => json!({"type": "integer", "minimum": 0}),
        Kind::Number => json!({"type": "number"}),
        Kind::Words(words) => json!({"type": "string", "enum": words}),
        Kind::List(_) => {
            json!({"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]})
        }
        Kind::Text(_) | Kind::Path => json!({"type": "string"}),
    };
    let help = flag.help.split(" (alias").next().unwrap_or_default();
    property["description"] =
        help.replace("repeat for AND", "a list means all of them").replace("--", "").into();
    property
}
