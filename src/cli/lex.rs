//! Sorts argv into words and flags. What a flag means depends on the command, which may come after it.

use std::ffi::OsString;

use lexopt::{Arg, Parser};
use planner::Keyword;

use super::command::every_flag;
use super::unknown;
use crate::form::{Field, Kind};
use crate::view::{Code, Report};

#[derive(Default)]
pub(super) struct Lexed {
    pub(super) words: Vec<String>,
    /// By long name, without its dashes. A switch has an empty value.
    pub(super) flags: Vec<(String, OsString)>,
    /// The first mistake. Reading goes on after one, since `--help` may still follow.
    pub(super) error: Option<Report>,
}

pub(super) fn lex(argv: impl IntoIterator<Item = OsString>) -> Lexed {
    let mut parser = Parser::from_args(argv);
    let mut lexed = Lexed::default();
    loop {
        match next(&mut parser) {
            Ok(None) => return lexed,
            Ok(Some(Token::Word(word))) => lexed.words.push(word),
            Ok(Some(Token::Flag(name, value))) => lexed.flags.push((name, value)),
            Err(error) => lexed.error = lexed.error.or(Some(error)),
        }
    }
}

impl Lexed {
    pub(super) fn has(&self, flag: &Field) -> bool {
        self.flags.iter().any(|(name, _)| name == flag.name)
    }
}

/// The shape of the value of the flags that have this name.
pub(super) fn kind_of(name: &str) -> Option<Kind> {
    every_flag().find(|flag| flag.answers_to(name)).map(|flag| flag.kind)
}

enum Token {
    Word(String),
    Flag(String, OsString),
}

fn next(parser: &mut Parser) -> Result<Option<Token>, Report> {
    let raw = peek(parser).unwrap_or_default();
    let name = match parser.next().map_err(|error| Code::FlagParse.report(error))? {
        None => return Ok(None),
        Some(Arg::Value(word)) => {
            let not_utf8 =
                |word: OsString| Report::invalid("argument", &word.to_string_lossy(), "text in UTF-8");
            return Ok(Some(Token::Word(word.into_string().map_err(not_utf8)?)));
        }
        Some(Arg::Long(name)) => name.to_owned(),
        Some(Arg::Short(letter)) => match short_flag(letter, &raw) {
            Some(flag) => flag.name.to_owned(),
            None => {
                parser.optional_value();
                return Err(unknown::short_flag(&raw));
            }
        },
    };
    let value = value(parser, &name)?;
    Ok(Some(Token::Flag(name, value)))
}

/// Letters are never bundled, since `-web` is far more likely a word to exclude than `-w -e -b`.
fn short_flag(letter: char, raw: &str) -> Option<&'static Field> {
    let flag = every_flag().find(|flag| flag.short == Some(letter))?;
    match raw.chars().nth(2) {
        None => Some(flag),
        Some(attached) if flag.kind != Kind::Switch && !attached.is_alphabetic() => Some(flag),
        Some(_) => None,
    }
}

fn value(parser: &mut Parser, name: &str) -> Result<OsString, Report> {
    match (kind_of(name), parser.optional_value()) {
        (Some(Kind::Switch), Some(_)) => Err(Code::FlagParse.report(format!("--{name} takes no value"))),
        (Some(Kind::Switch) | None, _) => Ok(OsString::new()),
        (Some(_), Some(value)) => Ok(value),
        (Some(kind), None) => match peek(parser).filter(|next| !next.starts_with("--")) {
            next if kind == Kind::Truth && !next.as_deref().is_some_and(is_meant_as_truth) => {
                Ok("true".into())
            }
            Some(_) => parser.value().map_err(|error| Code::FlagParse.report(error)),
            None => Err(unknown::missing_value(name)),
        },
    }
}

/// Taking `--archived no` for `--archived` and a word to search for would give the opposite of what was meant.
fn is_meant_as_truth(word: &str) -> bool {
    let word = word.trim().to_lowercase();
    bool::from_word(&word).is_some()
        || ["yes", "no", "y", "n", "on", "off", "0", "1", "only"].contains(&word.as_str())
        || word.contains("{{")
        || planner::text::nearest(&word, bool::WORDS.iter().copied()).is_some()
}

fn peek(parser: &mut Parser) -> Option<String> {
    Some(parser.try_raw_args()?.peek()?.to_string_lossy().into_owned())
}
