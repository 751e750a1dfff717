//! Describes the tools to a client. Their arguments come from the same fields as the flags.

use planner::stars::search::LONGEST_QUERY;
use rmcp::model::{self, ToolAnnotations};
use serde_json::{Map, Value, json};

use super::README_OFFSET;
use crate::form::{self, Field, Kind, LIMIT};
use crate::serve::arguments::MOST_ROWS;
use crate::serve::fit::Shape;
use crate::serve::tool::{Arity, Operand, Reach, Tool};
use crate::view::Caller;

pub(super) fn describe(tool: &Tool) -> model::Tool {
    let annotations =
        ToolAnnotations::new().read_only(true).destructive(false).open_world(tool.reach == Reach::GitHub);
    model::Tool::new(tool.name, tool.description, input(tool)).with_annotations(annotations)
}

fn input(tool: &Tool) -> Map<String, Value> {
    let mut properties = Map::new();
    let mut required = Vec::new();
    for operand in tool.operands {
        let name = Caller::Client.option(operand.name());
        if operand.arity != (Arity::Query { required: false }) {
            required.push(name.clone());
        }
        properties.insert(name, of_operand(operand));
    }
    for field in form::each(tool.fields) {
        // The library's tools were released with `lang`. All accept both.
        let name = if field.name == "language" && tool.reach == Reach::Library { "lang" } else { field.name };
        properties.insert(Caller::Client.option(name), of_field(field, tool.shape));
    }
    if matches!(tool.shape, Shape::Record) {
        let description = "Where the page of the README starts: the next_readme_offset of the page before";
        properties.insert(
            README_OFFSET.into(),
            json!({"type": "integer", "minimum": 0, "description": description}),
        );
    }
    Map::from_iter([
        ("type".into(), json!("object")),
        ("properties".into(), properties.into()),
        ("required".into(), json!(required)),
    ])
}

fn of_operand(operand: &Operand) -> Value {
    let description = operand.description;
    match operand.arity {
        Arity::One => json!({"type": "string", "description": description}),
        Arity::List => json!({"type": "array", "items": {"type": "string"}, "description": description}),
        Arity::Query { .. } => {
            json!({"type": "string", "maxLength": LONGEST_QUERY, "description": description})
        }
    }
}

fn of_field(field: &Field, shape: Shape) -> Value {
    if field.name == LIMIT.name && matches!(shape, Shape::Rows) {
        let description = "How many rows to return (default: 10)";
        return json!({"type": "integer", "minimum": 1, "maximum": MOST_ROWS, "description": description});
    }
    let mut property = match field.kind {
        Kind::Switch | Kind::Truth => json!({"type": "boolean"}),
        Kind::Count => json!({"type": "integer", "minimum": 0}),
        Kind::Number => json!({"type": "number"}),
        Kind::Words(words) => json!({"type": "string", "enum": words}),
        Kind::List(_) => {
            json!({"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]})
        }
        Kind::Text(_) | Kind::Path => json!({"type": "string"}),
    };
    property["description"] = for_a_client(field.help).into();
    property
}

/// A line of help, with arguments in place of flags.
fn for_a_client(help: &str) -> String {
    let help = help
        .replace("repeat for AND", "a list means all of them")
        .replace("repeat for OR", "a list means any of them");
    let respell =
        |word: &str| word.strip_prefix("--").map_or(word.to_owned(), |name| Caller::Client.option(name));
    help.split(' ').map(respell).collect::<Vec<_>>().join(" ")
}
