//! Finds the token for a host: in variables, then the keyring, then the opt-in file.

use interpreter::credentials::{Keyring, Store, StoreError, TokenFile};
use planner::github::{Host, Token, TokenError};

use super::environment::{is_on, variable};
use super::{Call, Error, Role, settings};

planner::keywords! {
    /// The kinds of place that hold a token.
    pub(crate) enum Source { Variable = "environment", Keyring = "keyring", File = "file" }
}

/// Where a token is.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) source: Source,
    /// Of the variable, keyring or file.
    pub(crate) name: String,
}

/// Why there is no token to use.
#[derive(Debug)]
pub(crate) enum Problem {
    Missing(Missing),
    /// The variable holds something that no token looks like.
    Unusable(String, TokenError),
}

/// No token was found. What else is on the machine decides the best way to get one.
#[derive(Debug)]
pub(crate) struct Missing {
    pub(crate) host: Host,
    pub(crate) has_keyring: bool,
    pub(crate) file: FileUse,
    pub(crate) has_gh: bool,
}

/// What `credentials.toml` is to this process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileUse {
    Allowed,
    /// It is there, but the user has not opted in.
    Ignored,
    Absent,
}

pub(super) enum Lookup {
    Found(Token, Place),
    /// With the reason, if the keyring could not be asked.
    Nothing(Option<StoreError>),
}

/// The token in effect.
pub(super) fn find(call: &Call<'_>) -> Result<Token, Error> {
    if call.context.is_demo() || call.context.tape.is_playing() {
        return Token::parse("none")
            .map_err(|error| Error::Token(Problem::Unusable("the demo".into(), error)));
    }
    match look_up(call)? {
        Lookup::Found(token, _) => Ok(token),
        Lookup::Nothing(trouble) => Err(missing(call, trouble)),
    }
}

pub(super) fn missing(call: &Call<'_>, trouble: Option<StoreError>) -> Error {
    let has_keyring = match trouble {
        None => true,
        Some(StoreError::Absent(_)) => false,
        // The token may well be in there.
        Some(trouble) => return trouble.into(),
    };
    let host = call.context.host.clone();
    Error::Token(Problem::Missing(Missing { host, has_keyring, file: file_use(), has_gh: gh_is_installed() }))
}

pub(super) fn file_use() -> FileUse {
    if file_is_allowed() {
        FileUse::Allowed
    } else if file().is_ok_and(|file| file.0.exists()) {
        FileUse::Ignored
    } else {
        FileUse::Absent
    }
}

pub(super) fn look_up(call: &Call<'_>) -> Result<Lookup, Error> {
    match from_variables(&call.context.host)? {
        Some((token, name)) => Ok(Lookup::Found(token, Place { source: Source::Variable, name })),
        None => from_stores(call),
    }
}

/// The token of the first variable that is set, and that variable's name.
pub(super) fn from_variables(host: &Host) -> Result<Option<(Token, String)>, Error> {
    for name in host.token_variables() {
        match variable(&name).map(|value| Token::parse(&value.to_string_lossy())) {
            None | Some(Err(TokenError::Empty)) => {}
            Some(Ok(token)) => return Ok(Some((token, name))),
            Some(Err(error)) => return Err(Error::Token(Problem::Unusable(name, error))),
        }
    }
    Ok(None)
}

pub(super) fn from_stores(call: &Call<'_>) -> Result<Lookup, Error> {
    let host = &call.context.host;
    let keyring = keyring(call);
    let trouble = match keyring.get(host) {
        Ok(Some(token)) => {
            return Ok(Lookup::Found(token, Place { source: Source::Keyring, name: keyring.name() }));
        }
        Ok(None) => None,
        Err(trouble) => Some(trouble),
    };
    if file_is_allowed() {
        let file = file()?;
        if let Some(token) = file.get(host)? {
            return Ok(Lookup::Found(token, Place { source: Source::File, name: file.name() }));
        }
    }
    Ok(Lookup::Nothing(trouble))
}

pub(super) fn keyring<'a>(call: &Call<'a>) -> Keyring<'a> {
    let interactive = matches!(call.context.role, Role::Command { attended: true } | Role::Browser);
    Keyring { interactive, observer: call.observer }
}

pub(super) fn file() -> Result<TokenFile, Error> {
    Ok(TokenFile(settings::path()?.with_file_name("credentials.toml")))
}

pub(super) fn file_is_allowed() -> bool {
    is_on("GITQUARRY_ALLOW_INSECURE_STORAGE")
}

fn gh_is_installed() -> bool {
    let program = format!("gh{}", std::env::consts::EXE_SUFFIX);
    variable("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join(&program).is_file()))
}
