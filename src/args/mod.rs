//! The command line. Two tables, of commands and of flags, feed the parser, help, completions, the
//! manual, the settings file and the servers' arguments.

mod commands;
mod flag;
mod flags;
mod keywords;
mod parse;

use std::net::SocketAddr;
use std::path::PathBuf;

pub(crate) use commands::{COMMANDS, Command, CommandInfo, Operand};
pub(crate) use flag::{Flag, Group, Kind};
pub(crate) use flags::{FLAGS, flag};
pub(crate) use keywords::{Color, ExportFormat, Format, ManualKind, ProgressMode, Shell};
pub(crate) use parse::{Invocation, parse};
use planner::github::Host;
use planner::search::SearchOptions;
use planner::stars::{FindOptions, GroupBy, Order};

/// What was typed. Defaults are applied and conflicts found later, by the planner.
#[derive(Clone, Debug, Default)]
pub(crate) struct Args {
    pub(crate) host: Option<Host>,
    pub(crate) demo: bool,
    pub(crate) format: Option<Format>,
    pub(crate) color: Option<Color>,
    pub(crate) progress: Option<ProgressMode>,
    /// Also holds the operand, filters, limit and switches that other commands share with `search`.
    pub(crate) search: SearchOptions,
    pub(crate) plan: bool,
    pub(crate) token_stdin: bool,

    pub(crate) db: Option<PathBuf>,
    pub(crate) login: Option<String>,

    pub(crate) with_readmes: bool,
    pub(crate) embed: bool,
    pub(crate) prune: bool,
    pub(crate) force: bool,
    pub(crate) find: FindOptions,
    pub(crate) min_score: Option<f64>,

    pub(crate) offset: usize,
    pub(crate) order: Option<Order>,
    pub(crate) since: Option<String>,
    pub(crate) export: Option<ExportFormat>,
    pub(crate) group_by: Option<GroupBy>,

    pub(crate) bind: Option<SocketAddr>,
    pub(crate) api_key: Option<String>,
    pub(crate) threads: Option<usize>,
    pub(crate) cors: Vec<String>,

    pub(crate) completion: Option<Shell>,
    pub(crate) manual: Option<ManualKind>,
}

impl Args {
    /// The positional words: a query or a repository.
    pub(crate) fn operand(&self) -> &str {
        &self.search.query
    }
}
