//! What a tool is: an operation, as a client names it and its arguments.

use serde_json::Value;

use super::fit::Shape;
use crate::app::Call;
use crate::form::{self, Fields, Form};
use crate::view::{Audience, Caller, Explain, Report, View};

/// One entry of the table. The HTTP routes stand on the same entries.
pub(super) struct Tool {
    pub(super) name: &'static str,
    /// Names that are answered but not listed.
    pub(super) aliases: &'static [&'static str],
    pub(super) description: &'static str,
    /// The arguments that the command line takes by position, in that order.
    pub(super) operands: &'static [Operand],
    pub(super) fields: Fields,
    pub(super) reach: Reach,
    /// How a result that is too large for an MCP client is cut.
    pub(super) shape: Shape,
    /// Builds the typed request, and names the operation that takes it.
    pub(super) read: fn(&Form) -> form::Result<Work>,
}

/// What a tool reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Library,
    GitHub,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    /// In lower case with hyphens, like a field's. The first is the one listed.
    pub(super) names: &'static [&'static str],
    pub(super) description: &'static str,
    pub(super) arity: Arity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arity {
    One,
    /// One or more. Only the last operand may be a list.
    List,
    /// Words, whose lack is for the operation to explain.
    Query {
        required: bool,
    },
}

impl Operand {
    pub(super) const QUERY: Self = Self {
        names: &["query", "q"],
        description: "What to look for",
        arity: Arity::Query { required: true },
    };
    pub(super) const REPOSITORY: Self = Self {
        names: &["full-name", "repo", "repository", "name"],
        description: "The repository, as owner/name",
        arity: Arity::One,
    };

    /// The name that is listed, as a field would spell it.
    pub(super) fn name(&self) -> &'static str {
        self.names.first().copied().unwrap_or_default()
    }
}

/// A request, bound to the operation that takes it.
pub(super) type Work = Box<dyn FnOnce(&Call<'_>) -> Result<Value, Report> + Send>;

/// Binds `request` to `operation`, whose result will be given as JSON.
pub(super) fn answer<R: Send + 'static, T: View + 'static, E: Explain + 'static>(
    request: R,
    operation: fn(R, &Call<'_>) -> Result<T, E>,
) -> Work {
    Box::new(move |call| match operation(request, call) {
        Ok(result) => Ok(result.json(Audience { caller: Caller::Client, now: call.context.now() })),
        Err(error) => Err(error.explain(Caller::Client)),
    })
}
