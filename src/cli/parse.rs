//! From argv to an [`Invocation`].

use std::ffi::OsString;

use planner::text::quoted;

use super::command::flags_of;
use super::flags::{self, COMPLETION, DEMO, HELP, MANUAL, VERSION};
use super::lex::{kind_of, lex};
use super::{Command, Task, commands, foreign, manual, unknown};
use crate::app::Setup;
use crate::form::{Form, Given, Result};
use crate::view::screen::Manners;
use crate::view::{Caller, Code, Printing};

/// Everything that the arguments say, checked.
pub(crate) struct Invocation {
    pub(crate) task: Task,
    pub(crate) setup: Setup,
    pub(crate) manners: Manners,
    pub(crate) printing: Printing,
}

/// What the arguments ask for, before any value is read.
pub(crate) enum Wish {
    /// The help of the command or group that has this name.
    Help(String),
    Work(Option<&'static Command>, Form),
}

pub(crate) fn parse(argv: impl IntoIterator<Item = OsString>) -> Result<Invocation> {
    let (task, form) = match sort(argv)? {
        Wish::Help(path) => (Task::Print(manual::help(&path)), Form::new(Caller::Terminal, Vec::new())),
        Wish::Work(command, form) => (task(command, &form)?, form),
    };
    Ok(Invocation {
        task,
        setup: flags::setup(&form)?,
        manners: flags::manners(&form)?,
        printing: flags::printing(&form)?,
    })
}

/// Finds the command, and puts each flag in its place in that command's form.
pub(crate) fn sort(argv: impl IntoIterator<Item = OsString>) -> Result<Wish> {
    let mut lexed = lex(argv);
    let error = lexed.error.take();
    let asks_for_help = lexed.words.first().is_some_and(|word| word == "help");
    let (path, operands) = split_command(&lexed.words[usize::from(asks_for_help)..]);
    let command = Command::named(&path);
    // Whatever else is wrong with such a line, this is the news.
    if let Some(report) = lexed.words.first().and_then(|word| unknown::foreign_command(word)) {
        return Err(report);
    }
    // After `help`, only a word that names no command is a mistake. The operands of a command are left unread.
    if lexed.has(&HELP) || asks_for_help && (command.is_some() || operands.is_empty()) {
        return Ok(Wish::Help(path));
    }
    if let Some(error) = error {
        return Err(error);
    }
    // Before a mistyped command is blamed, rule out that it is the value of an unknown flag.
    if let Some((name, _)) = lexed.flags.iter().find(|(name, _)| kind_of(name).is_none()) {
        return Err(unknown::flag(name, command));
    }
    if command.is_none() && !lexed.has(&VERSION) && !lexed.words.is_empty() {
        return Err(unknown::command(&path, operands.first()));
    }
    let mut form = Form::new(Caller::Terminal, operands.to_vec());
    for (name, value) in &lexed.flags {
        if let Some(report) = unknown::foreign_value(name, &value.to_string_lossy()) {
            return Err(report);
        }
        let flag = flags_of(command)
            .find(|flag| flag.answers_to(name))
            .ok_or_else(|| unknown::flag(name, command))?;
        form.fill(flag, format!("--{name}"), value.clone());
    }
    Ok(Wish::Work(command, form))
}

fn task(command: Option<&Command>, form: &Form) -> Result<Task> {
    if form.has(&VERSION) {
        return Ok(commands::version());
    }
    if let Some(shell) = form.get(&COMPLETION, Given::keyword)? {
        return Ok(Task::Print(manual::completion(shell)));
    }
    if let Some(kind) = form.get(&MANUAL, Given::keyword)? {
        return Ok(Task::Print(manual::reference(kind)));
    }
    let Some(command) = command else { return Ok(Task::Print(manual::start_page())) };
    if form.has(&DEMO) && ["auth ", "config "].iter().any(|group| command.name.starts_with(group)) {
        let name = command.name;
        return Err(Code::FlagConflict
            .report(format!("--demo cannot be combined with {name}: it uses no token and no settings")));
    }
    check_operands(command, form.rest(0))?;
    (command.read)(form)
}

/// The longest start of `words` that names a command or a group, and the rest.
fn split_command(words: &[String]) -> (String, &[String]) {
    let mut path = String::new();
    let mut rest = words;
    while let [word, after @ ..] = rest {
        let word = if word == "serve" { "mcp" } else { word };
        let is_unlisted = path.is_empty() && word == commands::COMPLETE.name;
        if !is_unlisted && !Command::words_after(&path).contains(&word) {
            break;
        }
        path = format!("{path} {word}").trim_start().to_owned();
        rest = after;
    }
    (path, rest)
}

fn check_operands(command: &Command, given: &[String]) -> Result<()> {
    let required = command.operands.required;
    let extra = given.get(required.len()).filter(|_| command.operands.rest.is_none());
    let message = match (required.get(given.len()), extra) {
        (None, None) => return Ok(()),
        (Some(missing), _) => format!("{} needs {missing}", command.name),
        // The word may be a token.
        (None, Some(_)) if command.name == "auth login" => return Err(unknown::token_argument()),
        (None, Some(extra)) => format!("unexpected argument {}", quoted(extra)),
    };
    let usage = format!("usage: {}", command.usage());
    let hint = if command.name == "stars export" { foreign::INSTEAD_OF_A_FILE } else { &usage };
    Err(Code::FlagParse.report(message).hint(hint))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::{Field, Kind};

    /// Parses `command` with something for each operand, and `flag` set to `value`.
    fn with_flag(command: &Command, flag: &Field, value: &str) -> Result<Invocation> {
        let operands = command.operands.required.iter().map(|_| "a/b");
        let needed = (command.name == "stars diff").then_some("--since=1d");
        let flag = format!("--{}={value}", flag.name);
        parse(
            command.name.split(' ').chain(operands).chain(needed).chain([flag.as_str()]).map(OsString::from),
        )
    }

    fn words(line: &str) -> impl Iterator<Item = OsString> {
        line.split(' ').map(OsString::from)
    }

    #[test]
    fn help_never_carries_out_the_command_that_follows_it() {
        assert!(
            matches!(sort(words("help stars note a/b text")), Ok(Wish::Help(path)) if path == "stars note")
        );
        assert_eq!(sort(words("help stars nope")).err().unwrap().message, "unknown command \"stars nope\"");
    }

    #[test]
    fn a_plan_is_not_printed_as_an_empty_list_of_repositories() {
        for line in ["search x --plan --json url", "suggest x --plan --json url"] {
            assert_eq!(parse(words(line)).err().unwrap().message, "--json cannot be combined with --plan");
        }
    }

    /// A flag that a command lists but never reads would take this too.
    #[test]
    fn every_flag_with_a_typed_value_refuses_nonsense() {
        for command in commands::all() {
            for flag in flags_of(Some(command)) {
                if matches!(flag.kind, Kind::Count | Kind::Number | Kind::Words(_) | Kind::Truth) {
                    let refusal = with_flag(command, flag, "nonsense").err().map(|report| report.message);
                    assert!(
                        refusal.is_some_and(|said| said.contains("nonsense")),
                        "{} --{}",
                        command.name,
                        flag.name
                    );
                }
            }
        }
    }

    #[test]
    fn every_listed_word_is_accepted_in_any_case() {
        for command in commands::all() {
            for flag in flags_of(Some(command)) {
                for word in flag.kind.words() {
                    let refusal = with_flag(command, flag, &word.to_uppercase()).err();
                    assert!(
                        refusal.is_none_or(|report| !report.message.contains("expected one of")),
                        "--{} {word}",
                        flag.name
                    );
                }
            }
        }
    }
}
