//! `auth login`, `auth status` and `auth logout`.

use std::io;
use std::process::{Command, Stdio};

use interpreter::credentials::{Store, StoreError};
use jiff::Timestamp;
use planner::github::{Account, Failure, Host, Identify, Quota, Token};

use super::token::{self, FileUse, Lookup, Place, Source};
use super::{Call, Error};

#[derive(Debug)]
pub(crate) enum Warning {
    /// The keyring had this trouble, so the token went into the file.
    StoredInFile(StoreError),
    Unencrypted,
    /// There is a file of tokens, but the user has not opted in.
    FileIgnored,
    NoKeyring(StoreError),
    /// This variable is used instead of any stored token.
    Overridden(String),
}

#[derive(Debug)]
pub(crate) enum LoginError {
    /// The host will not take the token.
    Refused(Host, Failure),
    GhNotStarted(io::Error),
    /// With what gh said instead.
    GhHasNone(Host, String),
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

/// The token that gh has for the host.
pub(crate) fn token_of_gh((): (), call: &Call<'_>) -> Result<Token, LoginError> {
    let host = &call.context.host;
    let mut gh = Command::new("gh");
    gh.args(["auth", "token", "--hostname", &host.to_string()]).stdin(Stdio::null());
    let output = gh.output().map_err(LoginError::GhNotStarted)?;
    match Token::from_bytes(&output.stdout) {
        Ok(token) if output.status.success() => Ok(token),
        _ => Err(LoginError::GhHasNone(
            host.clone(),
            String::from_utf8_lossy(&output.stderr).trim().to_owned(),
        )),
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StatusRequest {
    /// Whether GitHub is asked about the token.
    pub(crate) check: bool,
}

pub(crate) struct Status {
    pub(crate) host: Host,
    pub(crate) place: Option<Place>,
    /// Where a stored token is, if a variable is used instead of it.
    pub(crate) hidden: Option<Place>,
    pub(crate) checked: Option<Checked>,
    pub(crate) warnings: Vec<Warning>,
}

/// What GitHub says of a token that it accepts.
pub(crate) struct Checked {
    /// An app's token belongs to nobody.
    pub(crate) login: Option<String>,
    pub(crate) expires_at: Option<Timestamp>,
    /// Empty on a host without limits.
    pub(crate) quota: Vec<Quota>,
}

pub(crate) fn status(request: StatusRequest, call: &Call<'_>) -> Result<Status, Error> {
    let host = call.context.host.clone();
    let mut status = Status { host, place: None, hidden: None, checked: None, warnings: Vec::new() };
    let (token, place) = match token::look_up(call)? {
        Lookup::Found(token, place) => (token, place),
        Lookup::Nothing(trouble) if request.check => return Err(token::missing(call, trouble)),
        Lookup::Nothing(absent @ (None | Some(StoreError::Absent(_)))) => {
            status.warnings.extend(absent.map(Warning::NoKeyring));
            status.warnings.extend((token::file_use() == FileUse::Ignored).then_some(Warning::FileIgnored));
            return Ok(status);
        }
        Lookup::Nothing(Some(trouble)) => return Err(trouble.into()),
    };
    match place.source {
        // The variable works whatever state the stores are in, so their troubles are no error here.
        Source::Variable => {
            if let Ok(Lookup::Found(_, stored)) = token::from_stores(call) {
                status.hidden = Some(stored);
            }
        }
        Source::File => status.warnings.push(Warning::Unencrypted),
        Source::Keyring => {}
    }
    status.place = Some(place);
    if request.check {
        status.checked = Some(check(token, call)?);
    }
    Ok(status)
}

fn check(token: Token, call: &Call<'_>) -> Result<Checked, Error> {
    call.github_as(token, async |client| {
        let login = match client.run(Identify, call.observer).await {
            Ok(account) => Some(account.login),
            Err(Failure::Forbidden { reason, .. }) if reason.contains("not accessible by integration") => {
                None
            }
            Err(failure) => return Err(failure.into()),
        };
        let scheduler = client.scheduler();
        Ok(Checked { login, expires_at: scheduler.token_expiry(), quota: scheduler.quota() })
    })?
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
