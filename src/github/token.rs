//! Finds the token for a host: in variables, then the keyring, then the opt-in file.

use interpreter::Observer;
use interpreter::credentials::{Keyring, Store, StoreError, TokenFile};
use planner::github::{Host, Token, TokenError};

use crate::context::{Context, variable};
use crate::error::{Code, Report, Result};
use crate::settings;

planner::keywords! {
    pub(super) enum Source { Variable = "environment", Keyring = "keyring", File = "file" }
}

pub(super) enum Lookup {
    /// With the name of the variable, keyring or file.
    Found(Token, Source, String),
    /// With the reason, if the keyring could not be asked.
    Nothing(Option<StoreError>),
}

pub(crate) fn token(context: &Context, observer: Observer<'_>) -> Result<Token> {
    match look_up(context, observer)? {
        Lookup::Found(token, ..) => Ok(token),
        Lookup::Nothing(trouble) => {
            let required = Code::AuthRequired.report(format!(
                "auth required for host {}; run {}",
                context.host,
                login_command(&context.host)
            ));
            let file_is_ignored = !file_is_allowed() && file().is_ok_and(|file| file.0.exists());
            Err(required.hint(match trouble {
                None | Some(StoreError::Absent(_)) if file_is_ignored => {
                    "or set GITQUARRY_TOKEN; \
                     credentials.toml is read only with GITQUARRY_ALLOW_INSECURE_STORAGE=1"
                }
                None => "or set GITQUARRY_TOKEN; to look around without a token, add --demo",
                Some(StoreError::Absent(_)) if file_is_allowed() => "or set GITQUARRY_TOKEN",
                Some(StoreError::Absent(_)) => {
                    "no keyring is running here, so set GITQUARRY_TOKEN, \
                     or log in with GITQUARRY_ALLOW_INSECURE_STORAGE=1; --demo needs no token"
                }
                Some(trouble) => return Err(trouble.into()),
            }))
        }
    }
}

pub(super) fn look_up(context: &Context, observer: Observer<'_>) -> Result<Lookup> {
    if let Some((token, name)) = from_variables(&context.host)? {
        return Ok(Lookup::Found(token, Source::Variable, name));
    }
    let keyring = keyring(context, observer);
    let trouble = match keyring.get(&context.host) {
        Ok(Some(token)) => return Ok(Lookup::Found(token, Source::Keyring, keyring.name())),
        other => other.err(),
    };
    if file_is_allowed() {
        let file = file()?;
        if let Some(token) = file.get(&context.host)? {
            return Ok(Lookup::Found(token, Source::File, file.name()));
        }
    }
    Ok(Lookup::Nothing(trouble))
}

/// The token of the first variable that is set, and that variable's name.
pub(super) fn from_variables(host: &Host) -> Result<Option<(Token, String)>> {
    for name in host.token_variables() {
        match variable(&name).map(|value| Token::parse(&value.to_string_lossy())) {
            None | Some(Err(TokenError::Empty)) => {}
            Some(Ok(token)) => return Ok(Some((token, name))),
            Some(Err(error)) => return Err(unusable(&format!("in {name}"), error)),
        }
    }
    Ok(None)
}

pub(super) fn unusable(place: &str, error: TokenError) -> Report {
    Code::AuthInvalid
        .report(format!("the token {place} cannot be used: {error}"))
        .hint("copy it again, as one unbroken line")
}

pub(super) fn keyring<'a>(context: &Context, observer: Observer<'a>) -> Keyring<'a> {
    Keyring { interactive: context.interactive, observer }
}

pub(super) fn file() -> Result<TokenFile> {
    Ok(TokenFile(settings::path()?.with_file_name("credentials.toml")))
}

pub(super) fn file_is_allowed() -> bool {
    variable("GITQUARRY_ALLOW_INSECURE_STORAGE")
        .is_some_and(|value| ["1", "true", "yes"].iter().any(|yes| value.eq_ignore_ascii_case(yes)))
}

pub(super) fn login_command(host: &Host) -> String {
    let flag = if *host == Host::default() { String::new() } else { format!(" --host {}", host.argument()) };
    format!("gitquarry auth login{flag}")
}
