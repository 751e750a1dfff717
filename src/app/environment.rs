//! Variables, and the user's folders.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use planner::UsageError;

use super::Error;

/// An environment variable. One that is blank counts as unset.
pub(crate) fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.to_string_lossy().trim().is_empty())
}

/// Whether the variable `name` says yes.
pub(crate) fn is_on(name: &str) -> bool {
    variable(name)
        .is_some_and(|value| ["1", "true", "yes", "on"].iter().any(|yes| value.eq_ignore_ascii_case(yes)))
}

/// `path` with the home folder in place of a leading `~`. A shell leaves that alone after `=`, in quotes,
/// and in the settings of a service or an MCP client.
pub(crate) fn expand_home(path: impl AsRef<Path>) -> Result<PathBuf, Error> {
    let path = path.as_ref();
    let Ok(inside) = path.strip_prefix("~") else { return Ok(path.to_owned()) };
    let home = dirs::home_dir().ok_or(Error::NoHome { instead: "HOME" })?;
    Ok(home.join(inside))
}

/// The folder named by the variable `name`, or else gitquarry's own inside the system's `usual` one.
pub(super) fn folder(name: &'static str, usual: Option<PathBuf>) -> Result<PathBuf, Error> {
    match (variable(name), usual) {
        (Some(given), _) => expand_home(given),
        (None, Some(usual)) => Ok(usual.join("gitquarry")),
        (None, None) => Err(Error::NoHome { instead: name }),
    }
}

/// The clock's time, in whole seconds.
pub(super) fn clock() -> Timestamp {
    Timestamp::from_second(Timestamp::now().as_second()).unwrap_or_default()
}

/// The time that `GITQUARRY_NOW` fixes, if it is set.
pub(super) fn pinned_time() -> Result<Option<Timestamp>, UsageError> {
    let Some(text) = variable("GITQUARRY_NOW") else { return Ok(None) };
    let text = text.to_string_lossy();
    match text.trim().parse() {
        Ok(time) if time >= Timestamp::UNIX_EPOCH => Ok(Some(time)),
        _ => Err(UsageError::invalid("GITQUARRY_NOW", &text, "a time such as 2026-01-31T12:00:00Z")),
    }
}

/// Where the embedding model is downloaded from, or `None` if the user forbids downloads.
pub(crate) fn model_hub() -> Option<String> {
    if is_on("HF_HUB_OFFLINE") {
        return None;
    }
    Some(variable("HF_ENDPOINT").map_or("https://huggingface.co".into(), |hub| hub.to_string_lossy().into()))
}
