//! `auth login`, `auth status` and `auth logout`.

use interpreter::credentials::{Store, StoreError};
use planner::github::{Account, Failure, Host, Identify, Token};

use super::token::{self, Lookup, Place, Source};
use super::{Call, Error};

#[derive(Debug)]
pub(crate) enum Warning {
    /// The keyring had this trouble, so the token went into the file.
    StoredInFile(StoreError),
    Unencrypted,
    NoKeyring(StoreError),
    /// This variable is used instead of any stored token.
    Overridden(String),
}

#[derive(Debug)]
pub(crate) enum LoginError {
    /// The host will not take the token.
    Refused(Host, Failure),
    Other(Error),
}

impl<E: Into<Error>> From<E> for LoginError {
    fn from(error: E) -> Self {
        Self::Other(error.into())
    }
}

pub(crate) struct LoggedIn {
    pub(crate) host: Host,
    pub(crate) account: Account,
    /// The name of the store.
    pub(crate) place: String,
    pub(crate) warnings: Vec<Warning>,
}

/// Why a token could not be stored, if that is known already. It is better heard before making one than after.
pub(crate) fn lack_of_storage(call: &Call<'_>) -> Option<StoreError> {
    if token::file_is_allowed() {
        return None;
    }
    token::keyring(call).get(&call.context.host).err().filter(|error| matches!(error, StoreError::Absent(_)))
}

/// Stores `token`, once GitHub has accepted it.
pub(crate) fn login(token: Token, call: &Call<'_>) -> Result<LoggedIn, LoginError> {
    let host = call.context.host.clone();
    let account =
        match call.github_as(token.clone(), async |client| client.run(Identify, call.observer).await)? {
            Ok(account) => account,
            Err(failure @ (Failure::Unauthorized(_) | Failure::Forbidden { .. })) => {
                return Err(LoginError::Refused(host, failure));
            }
            Err(failure) => return Err(failure.into()),
        };
    let mut warnings = Vec::new();
    let keyring = token::keyring(call);
    let place = match keyring.set(&host, &token) {
        Ok(()) => keyring.name(),
        Err(trouble) if token::file_is_allowed() => {
            let file = token::file()?;
            file.set(&host, &token)?;
            warnings.push(Warning::StoredInFile(trouble));
            file.name()
        }
        Err(trouble) => return Err(trouble.into()),
    };
    warnings.extend(overriding_variable(&host));
    Ok(LoggedIn { host, account, place, warnings })
}

pub(crate) struct Status {
    pub(crate) host: Host,
    pub(crate) place: Option<Place>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn status((): (), call: &Call<'_>) -> Result<Status, Error> {
    let mut status = Status { host: call.context.host.clone(), place: None, warnings: Vec::new() };
    match token::look_up(call)? {
        Lookup::Found(_, place) => {
            if place.source == Source::File {
                status.warnings.push(Warning::Unencrypted);
            }
            status.place = Some(place);
        }
        Lookup::Nothing(None) => {}
        Lookup::Nothing(Some(absent @ StoreError::Absent(_))) => {
            status.warnings.push(Warning::NoKeyring(absent))
        }
        Lookup::Nothing(Some(trouble)) => return Err(trouble.into()),
    }
    Ok(status)
}

pub(crate) struct LoggedOut {
    pub(crate) host: Host,
    pub(crate) had_token: bool,
    pub(crate) warnings: Vec<Warning>,
}

/// Deletes the token from the file even without the opt-in, so that none lingers there.
pub(crate) fn logout((): (), call: &Call<'_>) -> Result<LoggedOut, Error> {
    let host = call.context.host.clone();
    let from_keyring = token::keyring(call).delete(&host);
    let from_file = token::file()?.delete(&host)?;
    let had_token = match from_keyring {
        Err(StoreError::Absent(_)) => from_file,
        other => other? || from_file,
    };
    let warnings = overriding_variable(&host).into_iter().collect();
    Ok(LoggedOut { host, had_token, warnings })
}

fn overriding_variable(host: &Host) -> Option<Warning> {
    let (_, name) = token::from_variables(host).ok()??;
    Some(Warning::Overridden(name))
}
