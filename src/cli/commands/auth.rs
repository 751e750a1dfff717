//! Tokens.

use std::io::{self, IsTerminal};

use interpreter::files;
use planner::github::Token;
use planner::{Mistake, Named};

use crate::app::auth::{self, StatusRequest};
use crate::app::{self, Role};
use crate::cli::flags::OUTPUT;
use crate::cli::{Command, Operands, Session, Task};
use crate::form::Kind::Switch;
use crate::form::{Field, Form, Result};
use crate::view::Code;
use crate::view::auth::{cannot_store, guide, unusable};
use crate::view::screen::say;

pub(super) const COMMANDS: &[Command] = &[
    Command {
        name: "auth login",
        operands: Operands::NONE,
        summary: "Check a token and store it for the host",
        examples: &[],
        flags: &[&[TOKEN_STDIN, FROM_GH]],
        read: login,
    },
    Command {
        name: "auth status",
        operands: Operands::NONE,
        summary: "Say where the host's token comes from",
        examples: &[],
        flags: &[&[CHECK], OUTPUT],
        read: |form| Ok(Task::show(StatusRequest { check: form.has(&CHECK) }, auth::status)),
    },
    Command {
        name: "auth logout",
        operands: Operands::NONE,
        summary: "Delete the host's stored token",
        examples: &[],
        flags: &[],
        read: |_| Ok(Task::tell((), auth::logout)),
    },
];

const TOKEN_STDIN: Field =
    Field::new("token-stdin", Switch, "Read the token from standard input, for scripts")
        .aliased(&["with-token"]);
const FROM_GH: Field = Field::new("from-gh", Switch, "Take the token that gh is logged in with");
const CHECK: Field =
    Field::new("check", Switch, "Also ask GitHub for the login, the expiry and the quota left");

fn login(form: &Form) -> Result<Task> {
    let from_stdin = form.has(&TOKEN_STDIN);
    let from_gh = form.has(&FROM_GH);
    if from_stdin && from_gh {
        return Err(form.refuse(Mistake::Excludes(Named::any(FROM_GH.name), Named::any(TOKEN_STDIN.name))));
    }
    Ok(Task::run(move |session| {
        warn_if_nowhere_to_store(session)?;
        let token =
            if from_gh { session.call((), auth::token_of_gh)? } else { read_token(session, from_stdin)? };
        session.printer.tell(&session.call(token, auth::login)?)
    }))
}

fn warn_if_nowhere_to_store(session: &Session<'_>) -> Result<()> {
    if session.context.role == (Role::Command { attended: true })
        && let Some(lack) = session.call((), |(), call| Ok::<_, app::Error>(auth::lack_of_storage(call)))?
    {
        session.printer.screen.warn(&cannot_store(&lack));
    }
    Ok(())
}

fn read_token(session: &Session<'_>, from_stdin: bool) -> Result<Token> {
    let typed = if io::stdin().is_terminal() {
        if !from_stdin {
            for line in guide(&session.context.host).lines() {
                say(line);
            }
        }
        rpassword::prompt_password("Paste the token (it stays hidden): ").map(String::into_bytes)
    } else if from_stdin {
        files::read_limited(io::stdin())
    } else {
        return Err(Code::AuthRequired
            .report("there is no terminal to ask for the token")
            .hint("to read it from a pipe, add --token-stdin"));
    };
    let typed = typed.map_err(|error| Code::AuthInvalid.report(format!("cannot read the token: {error}")))?;
    Token::from_bytes(&typed).map_err(|error| unusable("given", error))
}
