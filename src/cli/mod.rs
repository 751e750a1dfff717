//! The command line. One table of commands, each with its flags, feeds the parser, help, completions and
//! the manual.

mod command;
mod commands;
mod flags;
mod foreign;
mod lex;
mod manual;
mod parse;
mod session;
mod unknown;

pub(crate) use command::every_flag;
use command::{Command, Operands};
pub(crate) use parse::{Invocation, Wish, parse, sort};
pub(crate) use session::{Session, Task};
