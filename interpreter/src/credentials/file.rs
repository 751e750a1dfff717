//! `credentials.toml`: tokens in plain text, for machines without a keyring.

use std::collections::BTreeMap;
use std::path::PathBuf;

use planner::github::{Host, Token};
use planner::toml;
use serde::{Deserialize, Serialize};

use super::{Store, StoreError};
use crate::files;

/// The opt-in file. Only its owner can read it.
#[derive(Debug)]
pub struct TokenFile(pub PathBuf);

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    #[serde(default, alias = "Hosts", alias = "HOSTS")]
    hosts: BTreeMap<String, String>,
}

impl TokenFile {
    fn error(&self, reason: impl ToString) -> StoreError {
        StoreError::File { path: self.0.clone(), reason: reason.to_string() }
    }

    fn read(&self) -> Result<Contents, StoreError> {
        let bytes = files::read_settings(&self.0).map_err(|error| self.error(error))?.unwrap_or_default();
        // The parser's own message may quote a token.
        toml::parse(&bytes).map_err(|error| {
            let place = error.line.map(|line| format!(" (see line {line})")).unwrap_or_default();
            self.error(format!("expected a [hosts] table of lines such as \"github.com\" = \"TOKEN\"{place}"))
        })
    }

    /// Sets or removes the host's line, and returns whether it had one.
    fn update(&self, host: &Host, token: Option<&Token>) -> Result<bool, StoreError> {
        let mut contents = self.read()?;
        let had_one = contents.hosts.extract_if(.., |name, _| names(name, host)).count() > 0;
        contents.hosts.extend(token.map(|token| (host.to_string(), token.expose().to_owned())));
        if had_one || token.is_some() {
            let text = toml::render(&contents).map_err(|error| self.error(error))?;
            files::replace(&self.0, text.as_bytes()).map_err(|error| self.error(error))?;
        }
        Ok(had_one)
    }
}

/// Whether a key, which may have been typed by hand, stands for `host`.
fn names(key: &str, host: &Host) -> bool {
    Host::parse(key).is_ok_and(|named| named.to_string() == host.to_string())
}

impl Store for TokenFile {
    fn name(&self) -> String {
        self.0.display().to_string()
    }

    fn get(&self, host: &Host) -> Result<Option<Token>, StoreError> {
        let unusable = |error| self.error(format!("the token for {host} is not usable: {error}"));
        self.read()?
            .hosts
            .iter()
            .find(|(name, _)| names(name, host))
            .map(|(_, token)| Token::parse(token).map_err(unusable))
            .transpose()
    }

    fn set(&self, host: &Host, token: &Token) -> Result<(), StoreError> {
        self.update(host, Some(token)).map(drop)
    }

    fn delete(&self, host: &Host) -> Result<bool, StoreError> {
        self.update(host, None)
    }
}
