//! Where tokens are kept: the operating system's store, or a file for those who ask for one.

mod file;
#[cfg_attr(target_os = "macos", path = "keychain.rs")]
#[cfg_attr(windows, path = "credential_manager.rs")]
#[cfg_attr(not(any(target_os = "macos", windows)), path = "secret_service.rs")]
mod system;

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

pub use file::TokenFile;
use planner::github::{Host, Token};

use crate::{Event, Observer};

const SERVICE: &str = "gitquarry";
const MACHINE_TIME: Duration = Duration::from_secs(4);
const PERSON_TIME: Duration = Duration::from_secs(120);

/// A place that keeps one token for each host.
pub trait Store {
    /// What people call it.
    fn name(&self) -> String;
    /// The host's token, if it has one.
    fn get(&self, host: &Host) -> Result<Option<Token>, StoreError>;
    /// Keeps `token` for the host, in place of any other.
    fn set(&self, host: &Host, token: &Token) -> Result<(), StoreError>;
    /// Returns whether there was a token.
    fn delete(&self, host: &Host) -> Result<bool, StoreError>;
}

/// Why a store could not be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// This machine has no such store.
    #[error("no keyring is available ({0})")]
    Absent(String),
    /// It asked for its password, and nobody gave it.
    #[error("the keyring is locked")]
    Locked,
    /// It neither answered nor asked for its password.
    #[error("the keyring did not answer in time")]
    Silent,
    /// It refused, for this reason.
    #[error("the keyring failed: {0}")]
    Failed(String),
    /// The opt-in file cannot be read or written.
    #[error("cannot use {}: {reason}", path.display())]
    File {
        /// Where it is.
        path: PathBuf,
        /// What is wrong, in words that never quote a token.
        reason: String,
    },
}

/// The operating system's store. No call to it can hang.
pub struct Keyring<'a> {
    /// Whether someone is there to answer an unlock prompt.
    pub interactive: bool,
    /// Hears when the store asks for its password.
    pub observer: Observer<'a>,
}

/// One call's view of the store.
struct Entry {
    account: String,
    /// Tells the caller that a prompt may be on the screen.
    #[cfg_attr(windows, expect(dead_code, reason = "the Credential Manager never prompts"))]
    prompting: Box<dyn Fn() + Send>,
}

impl Keyring<'_> {
    /// Makes `call` on a thread of its own, which is abandoned if it takes too long.
    fn call<T: Send + 'static>(
        &self,
        host: &Host,
        call: impl FnOnce(&Entry) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, StoreError> {
        let (done, results) = mpsc::channel();
        let notices = done.clone();
        let entry =
            Entry { account: host.to_string(), prompting: Box::new(move || drop(notices.send(None))) };
        std::thread::spawn(move || done.send(Some(call(&entry))));
        let mut prompted = false;
        let mut patience = MACHINE_TIME;
        loop {
            match results.recv_timeout(patience) {
                Ok(Some(result)) => return result,
                Ok(None) => prompted = true,
                Err(RecvTimeoutError::Timeout) if prompted && self.interactive && patience < PERSON_TIME => {
                    (self.observer)(Event::Unlocking);
                    patience = PERSON_TIME;
                }
                Err(_) => return Err(if prompted { StoreError::Locked } else { StoreError::Silent }),
            }
        }
    }
}

impl Store for Keyring<'_> {
    fn name(&self) -> String {
        system::NAME.into()
    }

    fn get(&self, host: &Host) -> Result<Option<Token>, StoreError> {
        let unusable =
            |error| StoreError::Failed(format!("what it holds for {host} is not a token: {error}"));
        self.call(host, system::get)?.map(|secret| Token::from_bytes(&secret).map_err(unusable)).transpose()
    }

    fn set(&self, host: &Host, token: &Token) -> Result<(), StoreError> {
        let token = token.clone();
        self.call(host, move |entry| system::set(entry, token.expose().as_bytes()))
    }

    fn delete(&self, host: &Host) -> Result<bool, StoreError> {
        self.call(host, system::delete)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "writes to the real credential store; the scripts in .ci run it against a throwaway one"]
    fn the_system_store_keeps_one_token_for_each_host() {
        let keyring = Keyring { interactive: false, observer: &|_| {} };
        let [host, other] = ["one.invalid", "two.invalid"].map(|name| Host::parse(name).unwrap());
        for secret in ["first", "second"] {
            keyring.set(&host, &Token::parse(secret).unwrap()).unwrap();
            assert_eq!(keyring.get(&host).unwrap().unwrap().expose(), secret);
        }
        assert!(keyring.get(&other).unwrap().is_none());
        assert_eq!([keyring.delete(&host).unwrap(), keyring.delete(&host).unwrap()], [true, false]);
        assert!(keyring.get(&host).unwrap().is_none());
    }
}
