//! Results, warnings and errors as text, tables, JSON and CSV. All wording is here, and nothing here reads
//! the network or the library.

mod aside;
pub(crate) mod auth;
mod caller;
pub(crate) mod choose;
pub(crate) mod csv;
pub(crate) mod draw;
mod errors;
pub(crate) mod gh;
pub(crate) mod inside;
pub(crate) mod item;
pub(crate) mod jq;
pub(crate) mod json;
mod printer;
mod quota;
pub(crate) mod recording;
mod report;
pub(crate) mod screen;
pub(crate) mod search;
pub(crate) mod settings;
pub(crate) mod stars;
mod steps;
mod web;

pub(crate) use aside::asides;
pub(crate) use caller::{Audience, Caller};
use csv::Table;
use draw::{Canvas, Lines};
use jiff::Timestamp;
use planner::github::Repo;
pub(crate) use printer::{Printer, Printing};
pub(crate) use report::{Code, Explain, Report};
use serde_json::Value;

/// A result that can be printed in every format.
pub(crate) trait View {
    /// For `json` and `compact`, and for both servers.
    fn json(&self, audience: Audience) -> Value;

    /// For `pretty`.
    fn pretty(&self, canvas: &mut Canvas, now: Timestamp);

    /// For `table`. Unless the result is a list, the JSON's fields will do, one to a line.
    fn lines(&self, now: Timestamp) -> Lines {
        let json = self.json(Audience { caller: Caller::Terminal, now });
        let fields = json.as_object().into_iter().flatten();
        let given = fields
            .filter(|(name, value)| !value.is_null() && !matches!(name.as_str(), "warnings" | "readme"));
        Lines::new(
            &["field", "value"],
            given.map(|(name, value)| vec![name.clone(), csv::plain(value)]).collect(),
        )
    }

    /// For `csv`. Unless the result is a list, the JSON's fields will do, as one row.
    fn csv(&self, audience: Audience) -> Table {
        Table::of_fields(&self.json(audience))
    }

    /// What went wrong without stopping the operation.
    fn warnings(&self, _: Caller) -> Vec<String> {
        Vec::new()
    }

    /// For `--json`: the repositories listed, if the command takes that flag.
    fn repositories(&self) -> Vec<&Repo> {
        Vec::new()
    }
}

/// A result that is a few words, the same in every format.
pub(crate) trait Message {
    /// Whole lines. Other people's text in them must have been cleaned.
    fn text(&self) -> String;

    /// What went wrong without stopping the operation.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }
}
