//! The Windows Credential Manager.

#![allow(unsafe_code, reason = "the Credential Manager has only a C interface")]

use std::{io, ptr, slice};

use windows_sys::Win32::Security::Credentials::{
    CRED_PERSIST_LOCAL_MACHINE, CRED_TYPE_GENERIC, CREDENTIALW, CredDeleteW, CredFree, CredReadW, CredWriteW,
};

use super::{Entry, SERVICE, StoreError};

pub(super) const NAME: &str = "the Windows Credential Manager";

const ERROR_NOT_FOUND: i32 = 1168;
const ERROR_NO_SUCH_LOGON_SESSION: i32 = 1312;

pub(super) fn get(entry: &Entry) -> Result<Option<Vec<u8>>, StoreError> {
    let target = target(entry);
    let mut credential: *mut CREDENTIALW = ptr::null_mut();
    // SAFETY: `target` ends in NUL, and `credential` is a place for one pointer.
    if !found(unsafe { CredReadW(target.as_ptr(), CRED_TYPE_GENERIC, 0, &raw mut credential) })? {
        return Ok(None);
    }
    // SAFETY: after a successful read, `credential` is valid until it is freed here, and a blob that is
    // not null has the stated size.
    unsafe {
        let CREDENTIALW { CredentialBlob: blob, CredentialBlobSize: size, .. } = *credential;
        let secret =
            if blob.is_null() { Vec::new() } else { slice::from_raw_parts(blob, size as usize).to_vec() };
        CredFree(credential.cast());
        Ok(Some(secret))
    }
}

pub(super) fn set(entry: &Entry, secret: &[u8]) -> Result<(), StoreError> {
    let mut target = target(entry);
    let mut user = wide(&entry.account);
    let credential = CREDENTIALW {
        Type: CRED_TYPE_GENERIC,
        TargetName: target.as_mut_ptr(),
        UserName: user.as_mut_ptr(),
        CredentialBlob: secret.as_ptr().cast_mut(),
        CredentialBlobSize: secret.len() as u32,
        Persist: CRED_PERSIST_LOCAL_MACHINE,
        ..CREDENTIALW::default()
    };
    // SAFETY: both strings end in NUL, and they and the blob outlive the call, which only reads them.
    match unsafe { CredWriteW(&raw const credential, 0) } {
        0 => Err(store_error(&io::Error::last_os_error())),
        _ => Ok(()),
    }
}

pub(super) fn delete(entry: &Entry) -> Result<bool, StoreError> {
    let target = target(entry);
    // SAFETY: `target` ends in NUL.
    found(unsafe { CredDeleteW(target.as_ptr(), CRED_TYPE_GENERIC, 0) })
}

fn target(entry: &Entry) -> Vec<u16> {
    wide(&format!("{SERVICE}:{}", entry.account))
}

fn wide(text: &str) -> Vec<u16> {
    text.encode_utf16().chain([0]).collect()
}

/// Reads the `BOOL` of the call that was just made.
fn found(succeeded: i32) -> Result<bool, StoreError> {
    match io::Error::last_os_error() {
        _ if succeeded != 0 => Ok(true),
        error if error.raw_os_error() == Some(ERROR_NOT_FOUND) => Ok(false),
        error => Err(store_error(&error)),
    }
}

fn store_error(error: &io::Error) -> StoreError {
    match error.raw_os_error() {
        Some(ERROR_NO_SUCH_LOGON_SESSION) => StoreError::Absent(error.to_string()),
        _ => StoreError::Failed(error.to_string()),
    }
}
