//! The GraphQL questions, which ask about many things at once, and what their errors mean.

mod batching;
mod facts;
mod lists;
mod objects;

pub(crate) use batching::{Batch, Batching, may_pass_if_smaller};
pub(crate) use facts::*;
pub(crate) use lists::*;
pub(crate) use objects::*;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::lenient::{Lenient, List};
use super::{Answer, Failure, Request};
use crate::text::shortened;

/// The request for the operation called `name`. Anything that GitHub or the user wrote belongs in
/// `variables`, where it cannot become syntax. A new operation needs a specimen in this file's tests.
fn operation(name: &str, query: &str, variables: Value) -> Request {
    Request::graphql(json!({"operationName": name, "query": query, "variables": variables}).to_string())
}

/// Decodes a reply's data, and the errors that came beside it.
fn read<T: DeserializeOwned>(answer: Answer) -> Result<(T, Vec<Problem>), Failure> {
    #[derive(Deserialize)]
    #[serde(bound = "T: DeserializeOwned")]
    struct Body<T> {
        #[serde(default)]
        data: Lenient<T>,
        #[serde(default)]
        errors: List<Problem>,
    }
    let reply = answer?;
    if reply.body.is_empty() {
        return Err(Failure::Overloaded("the reply is empty".into()));
    }
    let body: Body<T> = reply.json("a GraphQL result")?;
    let problems: Vec<Problem> = body.errors.entries().collect();
    // Beside such an error, a null may only mean that GitHub never got that far.
    if let Some(problem) = problems.iter().find(|problem| problem.is_overload()) {
        return Err(Failure::Overloaded(problem.describe()));
    }
    match (body.data.0, problems.first()) {
        (Some(data), _) => Ok((data, problems)),
        (None, Some(problem)) => Err(Failure::Graphql(problem.describe())),
        (None, None) => Err(Failure::Overloaded("the reply has no data".into())),
    }
}

/// Drops each result that an error points into, since a null there does not mean "none". `position`
/// finds the result in an error's path. An error that points nowhere casts doubt on them all.
fn without_spoiled<T>(
    mut results: Vec<Option<T>>,
    problems: &[Problem],
    position: impl Fn(&[Value]) -> Option<usize>,
) -> Result<Batch<T>, Failure> {
    for problem in problems {
        let spoiled = position(problem.path()).and_then(|position| results.get_mut(position));
        *spoiled.ok_or_else(|| Failure::Graphql(problem.describe()))? = None;
    }
    Ok(Batch { results, error: problems.first().map(Problem::describe) })
}

/// An entry of a reply's `errors`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Problem {
    path: Lenient<Vec<Value>>,
    locations: Lenient<Vec<Value>>,
    message: Lenient<String>,
    #[serde(rename = "type")]
    kind: Lenient<String>,
}

impl Problem {
    fn path(&self) -> &[Value] {
        self.path.0.as_deref().unwrap_or_default()
    }

    fn describe(&self) -> String {
        let parts = [self.kind.0.as_deref(), self.message.0.as_deref()];
        shortened(&parts.into_iter().flatten().collect::<Vec<_>>().join(": "), 200)
    }

    /// Whether GitHub ran out of time or strength, rather than objecting to the query.
    fn is_overload(&self) -> bool {
        const KINDS: [&str; 4] = ["RESOURCE_LIMITS_EXCEEDED", "TIMEOUT", "INTERNAL", "SERVICE_UNAVAILABLE"];
        const SIGNS: [&str; 4] = ["something went wrong", "timeout", "timed out", "timedout"];
        if let Some(kind) = &self.kind.0 {
            return KINDS.contains(&kind.as_str());
        }
        // A query that the schema rejects has no type either, but its error says where the fault is.
        let points_nowhere = self.path().is_empty() && self.locations.0.is_none();
        let message = self.message.0.as_deref().unwrap_or_default().to_lowercase();
        points_nowhere || SIGNS.iter().any(|sign| message.contains(sign))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::fixtures::reply;
    use crate::github::{Host, Token};

    fn failure(body: impl ToString) -> Option<Failure> {
        read_facts(Ok(reply(200, &[], body)), 1).err()
    }

    #[test]
    fn a_time_out_is_known_in_each_of_its_disguises() {
        let wrong = json!({"message": "Something went wrong while executing your query."});
        for body in [
            String::new(),
            json!({}).to_string(),
            json!({"data": null}).to_string(),
            json!({"errors": [wrong]}).to_string(),
            json!({"errors": [{"message": "Try again"}]}).to_string(),
            json!({"data": {"nodes": [{"root": null}]}, "errors": [wrong]}).to_string(),
            json!({"data": {"nodes": [null]}, "errors": [{"type": "RESOURCE_LIMITS_EXCEEDED", "path": ["nodes", 0]}]})
                .to_string(),
        ] {
            assert!(matches!(failure(&body), Some(Failure::Overloaded(_))), "{body}");
        }
    }

    #[test]
    fn an_objection_to_the_query_is_no_time_out() {
        for error in [
            json!({"message": "Field 'size' doesn't exist on type 'TreeEntry'", "locations": [{"line": 1}]}),
            json!({"message": "Your token lacks a scope", "type": "INSUFFICIENT_SCOPES"}),
        ] {
            assert!(matches!(failure(json!({"errors": [error]})), Some(Failure::Graphql(_))), "{error}");
        }
    }

    #[test]
    fn an_error_spoils_only_the_node_that_it_points_into() {
        let body = json!({
            "data": {"nodes": [{"latestRelease": null}, {"latestRelease": null}]},
            "errors": [{"type": "FORBIDDEN", "message": "no", "path": ["nodes", 1, "latestRelease"]}],
        });
        let batch = read_facts(Ok(reply(200, &[], body)), 2).unwrap();
        assert_eq!(batch.results.iter().map(Option::is_some).collect::<Vec<_>>(), [true, false]);
        assert_eq!(batch.error.unwrap(), "FORBIDDEN: no");
    }

    /// Prints every shape of every operation, for `.ci/schema.py` to hold against GitHub's schema.
    #[test]
    #[expect(clippy::disallowed_macros, reason = "the script reads what this prints")]
    fn specimens_of_each_query_declare_the_variables_that_they_send() {
        let mut requests = vec![
            objects(&[("R_1", vec![".github", "README.md"]), ("R_2", vec![""])]),
            lists(None, 100, None),
            lists(Some("octo"), 100, Some("cursor")),
            list_items("UL_1", 100, None),
        ];
        for bits in 1..8 {
            let wanted = Facts { release: bits & 1 > 0, readme: bits & 2 > 0, languages: bits & 4 > 0 };
            requests.push(facts(vec!["R_1".into()], wanted));
        }
        for request in requests {
            let sent = request.to_http(&Host::default(), &Token::parse("t").unwrap()).unwrap().into_body();
            println!("\nspecimen {sent}");
            let body: Value = serde_json::from_str(&sent).unwrap();
            let query = body["query"].as_str().unwrap();
            assert!(query.starts_with(&format!("query {}(", body["operationName"].as_str().unwrap())));
            for name in body["variables"].as_object().unwrap().keys() {
                assert!(query.contains(&format!("${name}: ")), "{name} in {query}");
            }
        }
    }
}
