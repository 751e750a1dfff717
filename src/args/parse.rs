//! From argv to an [`Invocation`].

use std::ffi::OsString;

use lexopt::Arg;
use planner::text::{nearest, quoted};
use planner::{Keyword, Misuse, UsageError};

use super::flags::unalias;
use super::{Args, COMMANDS, Command, CommandInfo, FLAGS, Format, Kind, ManualKind, Operand, Shell, flag};

#[derive(Debug)]
pub(crate) enum Invocation {
    /// Of a command, of a group, or of everything if the topic is empty.
    Help(String),
    Completion(Shell),
    Manual(ManualKind),
    Run(Command, Box<Args>),
}

/// The arguments, sorted but not yet understood. A flag's meaning depends on the command, which may
/// come after it.
#[derive(Default)]
struct Lexed {
    words: Vec<String>,
    flags: Vec<(String, OsString)>,
    error: Option<UsageError>,
}

pub(crate) fn parse(argv: impl IntoIterator<Item = OsString>) -> Result<Invocation, UsageError> {
    let Lexed { words, flags, error } = lex(argv);
    let given = |name: &str| flags.iter().any(|(flag, _)| flag == name);
    let asks_for_help = words.first().is_some_and(|word| word == "help");
    let (path, operands) = split_command(&words[usize::from(asks_for_help)..]);
    let info = CommandInfo::named(&path);
    if given("help") || asks_for_help && operands.is_empty() {
        return Ok(Invocation::Help(path));
    }
    if let Some(error) = error {
        return Err(error);
    }
    // Before a mistyped command is blamed, rule out that it is the value of an unknown flag.
    if let Some((name, _)) = flags.iter().find(|(name, _)| kind_of(name).is_none()) {
        return Err(unknown_flag(name, info));
    }
    if info.is_none() && !given("version") && !(path.is_empty() && operands.is_empty()) {
        return Err(unknown_command(&path, operands.first()));
    }
    let mut args = Args::default();
    for (name, value) in &flags {
        let flag = flag(info.map(|info| info.command), name).ok_or_else(|| unknown_flag(name, info))?;
        flag.set(&mut args, &format!("--{name}"), value.clone())?;
    }
    Ok(match (args.completion, args.manual, info) {
        _ if given("version") => Invocation::Run(Command::Version, args.into()),
        (Some(shell), ..) => Invocation::Completion(shell),
        (_, Some(kind), _) => Invocation::Manual(kind),
        (.., None) => Invocation::Help(path),
        (.., Some(info)) => {
            if args.demo && ["auth ", "config "].iter().any(|group| info.name.starts_with(group)) {
                return Err(Misuse::Conflict.error(format!(
                    "--demo cannot be combined with {}: it uses no token and no settings",
                    info.name
                )));
            }
            args.search.query = operand(info, operands)?;
            Invocation::Run(info.command, args.into())
        }
    })
}

fn lex(argv: impl IntoIterator<Item = OsString>) -> Lexed {
    let mut parser = lexopt::Parser::from_args(argv);
    let mut lexed = Lexed::default();
    // Reading goes on after a mistake, since --help may still follow.
    loop {
        match lex_one(&mut parser, &mut lexed) {
            Ok(true) => {}
            Ok(false) => return lexed,
            Err(error) => lexed.error = lexed.error.or(Some(error)),
        }
    }
}

/// Reads one argument, and returns whether there was one.
fn lex_one(parser: &mut lexopt::Parser, lexed: &mut Lexed) -> Result<bool, UsageError> {
    let next_raw =
        |parser: &mut lexopt::Parser| Some(parser.try_raw_args()?.peek()?.to_string_lossy().into_owned());
    let raw = next_raw(parser).unwrap_or_default();
    let name = match parser.next().map_err(|error| Misuse::Parse.error(error.to_string()))? {
        None => return Ok(false),
        Some(Arg::Value(word)) => {
            let not_utf8 =
                |word: OsString| UsageError::invalid("argument", &word.to_string_lossy(), "text in UTF-8");
            lexed.words.push(word.into_string().map_err(not_utf8)?);
            return Ok(true);
        }
        Some(Arg::Long(name)) => name.to_owned(),
        Some(Arg::Short(_)) if raw == "-h" => "help".into(),
        Some(Arg::Short(_)) if raw == "-V" => "version".into(),
        Some(Arg::Short(_)) => {
            parser.optional_value();
            let hint = format!(
                "options come first, and a word to exclude goes after --, as in: -- {}",
                quoted(&raw)
            );
            return Err(Misuse::Parse.error(format!("unknown flag {}", quoted(&raw))).hint(hint));
        }
    };
    let value = match (kind_of(&name), parser.optional_value()) {
        (Some(Kind::Switch), Some(_)) => return Err(Misuse::Parse.error(format!("--{name} takes no value"))),
        (Some(Kind::Switch) | None, _) => OsString::new(),
        (_, Some(value)) => value,
        (_, None) => {
            let value =
                next_raw(parser).filter(|next| !next.starts_with("--")).and_then(|_| parser.value().ok());
            value.ok_or_else(|| {
                Misuse::Parse.error(format!("--{name} needs a value")).hint("--help lists what it takes")
            })?
        }
    };
    lexed.flags.push((name, value));
    Ok(true)
}

fn kind_of(name: &str) -> Option<Kind> {
    FLAGS.iter().find(|flag| flag.long == unalias(name)).map(|flag| flag.kind)
}

/// The longest start of `words` that names a command or a group, and the rest.
fn split_command(words: &[String]) -> (String, &[String]) {
    let (mut path, mut rest) = (String::new(), words);
    while let [word, after @ ..] = rest {
        let word = if word == "serve" { "mcp" } else { word };
        if !CommandInfo::words_after(&path).contains(&word) {
            break;
        }
        (path, rest) = (format!("{path} {word}").trim_start().to_owned(), after);
    }
    (path, rest)
}

fn operand(info: &CommandInfo, words: &[String]) -> Result<String, UsageError> {
    let message = match (info.operand, words) {
        (Operand::Query, _) | (Operand::None, []) | (Operand::One(_), [_]) => return Ok(words.join(" ")),
        (Operand::One(name), []) => format!("{} needs {name}", info.name),
        // The word may be a token.
        _ if info.command == Command::AuthLogin => return Err(no_token_argument()),
        (Operand::None, [extra, ..]) | (Operand::One(_), [_, extra, ..]) => {
            format!("unexpected argument {}", quoted(extra))
        }
    };
    Err(Misuse::Parse.error(message).hint(format!("usage: {}", info.usage())))
}

fn no_token_argument() -> UsageError {
    Misuse::Parse
        .error("there is no --token flag or argument, because arguments show up in ps and in shell history")
        .hint(
            "set GITQUARRY_TOKEN, run gitquarry auth login, \
             or pipe the token to gitquarry auth login --token-stdin",
        )
}

fn unknown_flag(name: &str, info: Option<&CommandInfo>) -> UsageError {
    if name == "token" {
        return no_token_argument();
    }
    let own = FLAGS.iter().filter(|flag| info.is_none_or(|info| flag.belongs_to(Some(info.command))));
    let owners: Vec<_> =
        COMMANDS.iter().filter(|other| flag(other.command, name).is_some()).map(|other| other.name).collect();
    let command = info.map(|info| format!(" {}", info.name)).unwrap_or_default();
    let error =
        Misuse::Parse.error(format!("unknown flag {} for gitquarry{command}", quoted(&format!("--{name}"))));
    error.hint(match nearest(name, own.map(|flag| flag.long)) {
        _ if !owners.is_empty() => format!("it belongs to {}", owners.join(", ")),
        _ if Format::from_word(name).is_some() => format!("did you mean --format {name}?"),
        _ if kind_of(&format!("min-{name}")).is_some() => {
            format!("did you mean --min-{name} or --max-{name}?")
        }
        Some(near) => format!("did you mean --{near}?"),
        None => format!("gitquarry{command} --help lists the flags"),
    })
}

fn unknown_command(group: &str, word: Option<&String>) -> UsageError {
    let choices = CommandInfo::words_after(group);
    let Some(word) = word else {
        return Misuse::Parse
            .error(format!("{group} needs a subcommand"))
            .hint(format!("choose from {}", choices.join(", ")));
    };
    let in_a_group =
        COMMANDS.iter().find(|info| info.name.split_once(' ').is_some_and(|(_, last)| last == word));
    let near = in_a_group.map(|info| info.name).or_else(|| nearest(word, choices.iter().copied()));
    Misuse::Parse.error(format!("unknown command {}", quoted(format!("{group} {word}").trim_start()))).hint(
        match near {
            Some(near) => format!("did you mean {near}?"),
            None => format!("choose from {}", choices.join(", ")),
        },
    )
}
