//! What every command starts from: the settings, the host, the clock and the user's folders.

use std::ffi::OsString;
use std::path::PathBuf;

use interpreter::github::{Client, Transport};
use interpreter::stars::Location;
use interpreter::{Observer, demo};
use jiff::Timestamp;
use planner::github::{Host, Token};
use planner::{Misuse, UsageError};
use tempfile::TempDir;

use crate::args::Args;
use crate::error::{Code, Result};
use crate::{github, output, settings};

pub(crate) struct Context {
    pub(crate) settings: Args,
    pub(crate) host: Host,
    pub(crate) transport: Transport,
    /// Whether someone can answer a keyring's prompt.
    pub(crate) interactive: bool,
    pub(crate) demo: bool,
    pinned_time: Option<Timestamp>,
    /// Holds the demo's library for as long as the process needs it.
    scratch: std::sync::OnceLock<std::io::Result<TempDir>>,
}

impl Context {
    pub(crate) fn new(args: &Args) -> Result<Self> {
        let pinned_time = variable("GITQUARRY_NOW").map(|text| {
            let text = text.to_string_lossy();
            let time = text.trim().parse().ok().filter(|&time| time >= Timestamp::UNIX_EPOCH);
            time.ok_or_else(|| {
                UsageError::invalid("GITQUARRY_NOW", &text, "a time such as 2026-01-31T12:00:00Z")
            })
        });
        let pinned_time = pinned_time.transpose()?;
        let (settings, host, transport) = if args.demo {
            output::say("demo: every repository shown is fictional, and GitHub is not contacted");
            (
                Args::default(),
                Host::parse(demo::HOST)?,
                demo::transport(pinned_time.unwrap_or_else(Timestamp::now)),
            )
        } else {
            let settings = settings::load()?;
            let host = args.host.clone().or_else(|| settings.host.clone()).unwrap_or_default();
            (settings, host, Transport::network())
        };
        let interactive = std::io::IsTerminal::is_terminal(&std::io::stderr());
        Ok(Self {
            settings,
            host,
            transport,
            interactive,
            demo: args.demo,
            pinned_time,
            scratch: std::sync::OnceLock::new(),
        })
    }

    pub(crate) fn now(&self) -> Timestamp {
        self.pinned_time
            .unwrap_or_else(|| Timestamp::from_second(Timestamp::now().as_second()).unwrap_or_default())
    }

    /// The flag's limit, or else the saved one.
    pub(crate) fn limit(&self, args: &Args) -> Option<usize> {
        args.search.limit.or(self.settings.search.limit)
    }

    /// Looks up the token. Call it only once everything else has been checked.
    pub(crate) fn client(&self, observer: Observer<'_>) -> Result<Client> {
        let token = if self.demo {
            Token::parse("demo").map_err(|error| Code::AuthInvalid.report(error))?
        } else {
            github::token(self, observer)?
        };
        Ok(Client::new(self.host.clone(), token, self.transport.clone()))
    }

    pub(crate) fn location(&self, args: &Args) -> Result<Location> {
        let data_folder = match (self.demo, &args.db) {
            (true, Some(_)) => {
                return Err(Misuse::Conflict
                    .error("--db cannot be combined with --demo, which touches none of your files")
                    .into());
            }
            (true, None) => self.scratch()?,
            (false, Some(_)) => PathBuf::new(),
            (false, None) => folder("GITQUARRY_DATA_DIR", dirs::data_local_dir())?,
        };
        let mut location = Location::new(data_folder, self.host.clone());
        (location.file, location.login) = (args.db.clone(), args.login.clone());
        Ok(location)
    }

    pub(crate) fn model_folder(&self) -> Result<PathBuf> {
        match variable("GITQUARRY_MODEL_DIR") {
            Some(given) => Ok(given.into()),
            None if self.demo => self.scratch(),
            None => Ok(folder("GITQUARRY_MODEL_DIR", dirs::cache_dir())?.join("model")),
        }
    }

    fn scratch(&self) -> Result<PathBuf> {
        let scratch = self.scratch.get_or_init(TempDir::new).as_ref();
        scratch
            .map(|folder| folder.path().into())
            .map_err(|error| Code::Library.report(format!("cannot make a temporary folder: {error}")))
    }
}

/// An environment variable. One that is blank counts as unset.
pub(crate) fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.to_string_lossy().trim().is_empty())
}

/// The folder named by the variable `name`, or else gitquarry's own inside the system's `usual` one.
pub(crate) fn folder(name: &str, usual: Option<PathBuf>) -> Result<PathBuf> {
    let found = variable(name).map(PathBuf::from).or_else(|| Some(usual?.join("gitquarry")));
    found.ok_or_else(|| Code::ConfigIo.report("cannot find your home folder").hint(format!("set {name}")))
}
