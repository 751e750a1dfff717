//! `auth login`, `auth status` and `auth logout`.

use std::io::{self, IsTerminal};

use interpreter::credentials::{Store, StoreError};
use interpreter::files;
use interpreter::github::Client;
use jiff::Timestamp;
use planner::github::{Failure, Host, Identify, Token};
use serde_json::{Value, json};

use super::token::{
    Lookup, Source, file, file_is_allowed, from_variables, keyring, login_command, look_up, unusable,
};
use crate::args::Args;
use crate::context::Context;
use crate::error::{Code, Report, Result};
use crate::output::{Canvas, Screen, Style, View, clean, say};

pub(crate) async fn login(args: &Args, context: &Context, screen: &Screen) -> Result<()> {
    let (host, observer) = (&context.host, screen.observer());
    let keyring = keyring(context, &observer);
    // Better to learn this before making a token than after pasting it.
    if context.interactive
        && !file_is_allowed()
        && let Err(absent @ StoreError::Absent(_)) = keyring.get(host)
    {
        screen.warn(&format!(
            "{absent}, so the token cannot be stored; \
             put it in GITQUARRY_TOKEN, or log in with GITQUARRY_ALLOW_INSECURE_STORAGE=1"
        ));
    }
    let token = read_token(host, args.token_stdin)?;
    let identified =
        Client::new(host.clone(), token.clone(), context.transport.clone()).run(Identify, &observer).await;
    let account = identified.map_err(|failure| match failure {
        Failure::Unauthorized(_) | Failure::Forbidden { .. } => Code::AuthInvalid
            .report(failure)
            .hint(format!("nothing was stored; check that the token is a current personal token for {host}")),
        _ => Report::from(failure),
    })?;
    let place = match keyring.set(host, &token) {
        Ok(()) => keyring.name(),
        Err(trouble) if file_is_allowed() => {
            let file = file()?;
            file.set(host, &token)?;
            screen.warn(&format!(
                "{trouble}, so the token is stored unencrypted; \
                 this is insecure if others can read your files"
            ));
            file.name()
        }
        Err(trouble) => return Err(trouble.into()),
    };
    warn_of_variable(host, screen);
    screen.print(&format!("Logged in to {host} as {}. The token is in {}.\n", account.login, clean(&place)))
}

fn read_token(host: &Host, from_stdin: bool) -> Result<Token> {
    let typed = match (io::stdin().is_terminal(), from_stdin) {
        (false, true) => files::read_limited(io::stdin()),
        (false, false) => {
            return Err(Code::AuthRequired
                .report("there is no terminal to ask for the token")
                .hint("to read it from a pipe, add --token-stdin"));
        }
        (true, _) => {
            guide(host).lines().filter(|_| !from_stdin).for_each(say);
            rpassword::prompt_password("Paste the token (it stays hidden): ").map(String::into_bytes)
        }
    };
    let typed = typed.map_err(|error| Code::AuthInvalid.report(format!("cannot read the token: {error}")))?;
    Token::from_bytes(&typed).map_err(|error| unusable("given", error))
}

fn guide(host: &Host) -> String {
    format!(
        "gitquarry needs a personal access token for {host}. It only ever reads.\n\n\
         1. Open this form, which is filled in for a fine-grained token:\n   \
         {}/settings/personal-access-tokens/new?name=gitquarry&expires_in=90&starring=read\n\
         2. Keep \"Public repositories\". The one permission, \"Starring: read\", is for your star library.\n\
         3. Choose \"Generate token\", and copy it.\n\n",
        host.web_url()
    )
}

fn warn_of_variable(host: &Host, screen: &Screen) {
    if let Ok(Some((_, name))) = from_variables(host) {
        screen.warn(&format!("{name} is set, and is used instead of any stored token"));
    }
}

struct Status {
    host: Host,
    found: Option<(Source, String)>,
    warnings: Vec<String>,
}

pub(crate) fn status(context: &Context, screen: &Screen) -> Result<()> {
    let (found, warning) = match look_up(context, &screen.observer())? {
        Lookup::Found(_, source, name) => (
            Some((source, name)),
            (source == Source::File).then(|| "the token is stored unencrypted".to_owned()),
        ),
        Lookup::Nothing(trouble @ (None | Some(StoreError::Absent(_)))) => {
            (None, trouble.map(|trouble| trouble.to_string()))
        }
        Lookup::Nothing(Some(trouble)) => return Err(trouble.into()),
    };
    screen.show(&Status { host: context.host.clone(), found, warnings: warning.into_iter().collect() })
}

impl View for Status {
    fn json(&self) -> Value {
        let (source, name) = self.found.clone().unzip();
        json!({"host": self.host.to_string(), "has_token": source.is_some(), "source": source, "source_name": name})
    }

    fn pretty(&self, canvas: &mut Canvas, _: Timestamp) {
        canvas.text(0, Style::Title, self.host.to_string());
        canvas.text(
            0,
            Style::Plain,
            match &self.found {
                Some((Source::Variable, name)) => {
                    format!("The token comes from the environment variable {name}.")
                }
                Some((Source::File, name)) => format!("The token comes from the file {name}."),
                Some((Source::Keyring, name)) => format!("The token comes from {name}."),
                None => {
                    format!("There is no token. Run {}, or set GITQUARRY_TOKEN.", login_command(&self.host))
                }
            },
        );
    }

    fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Deletes the token from the file even without the opt-in, so that none lingers there.
pub(crate) fn logout(context: &Context, screen: &Screen) -> Result<()> {
    let host = &context.host;
    let from_keyring = keyring(context, &screen.observer()).delete(host);
    let from_file = file()?.delete(host)?;
    let deleted = match from_keyring {
        Err(StoreError::Absent(_)) => from_file,
        other => other? || from_file,
    };
    warn_of_variable(host, screen);
    screen.print(&if deleted {
        format!("Logged out of {host}.\n")
    } else {
        format!("No token was stored for {host}.\n")
    })
}
