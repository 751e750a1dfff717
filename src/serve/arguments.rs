//! Turns a client's named arguments into the [`Form`] that the same flags would give.

use planner::Keyword;
use planner::stars::search::LONGEST_QUERY;
use planner::text::{nearest, quoted};
use serde_json::Value;

use super::tool::{Arity, Operand, Tool};
use crate::form::{self, Field, Form, Given, Kind, LIMIT, Result};
use crate::view::{Caller, Code, Report};

pub(super) const MOST_ROWS: usize = 1000;

/// One value of one argument.
struct Argument {
    /// As the client spelled it.
    typed: String,
    /// As a field would be.
    name: String,
    text: String,
}

pub(super) fn read(tool: &Tool, arguments: impl IntoIterator<Item = (String, Value)>) -> Result<Form> {
    let mut arguments: Vec<Argument> = arguments.into_iter().flat_map(split).collect();
    let mut operands = Vec::new();
    for operand in tool.operands {
        let given = arguments.extract_if(.., |argument| operand.names.contains(&argument.name.as_str()));
        operands.extend(words(operand, given.map(|argument| argument.text).collect())?);
    }
    let mut form = Form::new(Caller::Client, operands);
    for Argument { typed, name, text } in arguments {
        let field = field(tool, &name).ok_or_else(|| unknown(tool, &typed, &name))?;
        if field.kind != Kind::Switch || is_on(&typed, &text)? {
            form.fill(field, typed, text.into());
        }
    }
    match form.get(&LIMIT, Given::count::<usize>)? {
        Some(limit) if limit > MOST_ROWS => {
            Err(Code::FlagConflict.report(format!("limit {limit} is above {MOST_ROWS} rows a page")))
        }
        _ => Ok(form),
    }
}

/// Gives the argument `name` this value, if the tool has such an argument and the client left it out.
pub(super) fn default_to(form: &mut Form, tool: &Tool, name: &str, value: impl ToString) {
    if let Some(field) = field(tool, name).filter(|field| !form.has(field)) {
        form.fill(field, name.into(), value.to_string().into());
    }
}

fn field(tool: &Tool, name: &str) -> Option<&'static Field> {
    // A list is as naturally named in the plural.
    let is_plural_of =
        |field: &Field| matches!(field.kind, Kind::List(_)) && name.strip_suffix('s') == Some(field.name);
    form::each(tool.fields).find(|field| field.answers_to(name) || is_plural_of(field))
}

/// The values of one argument. Clients send null or nothing for one that they do not mean to set.
fn split((typed, value): (String, Value)) -> Vec<Argument> {
    let values = if let Value::Array(values) = value { values } else { vec![value] };
    let texts = values.iter().map(as_text).filter(|text| !text.trim().is_empty());
    texts.map(|text| Argument { typed: typed.clone(), name: hyphenated(&typed), text }).collect()
}

fn words(operand: &Operand, given: Vec<String>) -> Result<Vec<String>> {
    let name = Caller::Client.option(operand.name());
    match operand.arity {
        Arity::Query { .. } => {
            let query = given.join(" ").trim().to_owned();
            if query.chars().count() > LONGEST_QUERY {
                return Err(Code::FlagConflict
                    .report(format!("the {name} is longer than the limit of {LONGEST_QUERY} characters")));
            }
            Ok(vec![query])
        }
        Arity::One | Arity::List if given.is_empty() => {
            Err(Code::FlagParse.report(format!("the argument {name} is missing")).hint(operand.description))
        }
        Arity::One if given.len() > 1 => Err(Code::FlagParse.report(format!("{name} takes one value"))),
        Arity::One | Arity::List => Ok(given),
    }
}

/// A field's spelling of a name in snake_case or camelCase.
fn hyphenated(typed: &str) -> String {
    let mut name = String::new();
    let mut after_lower_case = false;
    for c in typed.chars() {
        if c.is_uppercase() && after_lower_case {
            name.push('-');
        }
        name.push(if c == '_' { '-' } else { c.to_ascii_lowercase() });
        after_lower_case = c.is_lowercase();
    }
    name
}

pub(super) fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        // Some clients have only floats, and send 5.0 for 5.
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    }
}

fn is_on(name: &str, text: &str) -> Result<bool> {
    match text {
        "1" | "0" => Ok(text == "1"),
        _ => bool::from_word(text).ok_or_else(|| Report::invalid(name, text, "true or false")),
    }
}

fn unknown(tool: &Tool, typed: &str, name: &str) -> Report {
    let operands = tool.operands.iter().map(Operand::name);
    let known: Vec<_> = operands.chain(form::each(tool.fields).map(|field| field.name)).collect();
    let hint = match nearest(name, known.iter().copied()) {
        Some(near) => format!("did you mean {near}?"),
        None if known.is_empty() => "it takes no arguments".into(),
        None => format!("choose from {}", known.join(", ")),
    };
    Code::FlagParse.report(format!("unknown argument {}", quoted(typed))).hint(hint.replace('-', "_"))
}
