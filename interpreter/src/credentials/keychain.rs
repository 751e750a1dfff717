//! The macOS Keychain. Any call to it may put a prompt on the screen.

use security_framework::base::Error;
use security_framework::passwords::{delete_generic_password, get_generic_password, set_generic_password};

use super::{Entry, SERVICE, StoreError};

pub(super) const NAME: &str = "the macOS Keychain";

const CANCELLED: i32 = -128;
const NOT_AVAILABLE: i32 = -25291;
const AUTH_FAILED: i32 = -25293;
const NOT_FOUND: i32 = -25300;
const NO_DEFAULT_KEYCHAIN: i32 = -25307;
const INTERACTION_NOT_ALLOWED: i32 = -25308;

pub(super) fn get(entry: &Entry) -> Result<Option<Vec<u8>>, StoreError> {
    (entry.prompting)();
    optional(get_generic_password(SERVICE, &entry.account))
}

pub(super) fn set(entry: &Entry, secret: &[u8]) -> Result<(), StoreError> {
    (entry.prompting)();
    set_generic_password(SERVICE, &entry.account, secret).map_err(store_error)
}

pub(super) fn delete(entry: &Entry) -> Result<bool, StoreError> {
    (entry.prompting)();
    Ok(optional(delete_generic_password(SERVICE, &entry.account))?.is_some())
}

fn optional<T>(result: Result<T, Error>) -> Result<Option<T>, StoreError> {
    result
        .map(Some)
        .or_else(|error| if error.code() == NOT_FOUND { Ok(None) } else { Err(store_error(error)) })
}

fn store_error(error: Error) -> StoreError {
    match error.code() {
        NOT_AVAILABLE | NO_DEFAULT_KEYCHAIN => StoreError::Absent(error.to_string()),
        CANCELLED | AUTH_FAILED | INTERACTION_NOT_ALLOWED => StoreError::Locked,
        _ => StoreError::Failed(error.to_string()),
    }
}
