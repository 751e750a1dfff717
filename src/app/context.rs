//! What lasts as long as the process: the settings, the host, the connections and the library's reader.

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};

use interpreter::demo;
use interpreter::github::Transport;
use interpreter::stars::{Location, Reader};
use jiff::Timestamp;
use planner::github::Host;
use tempfile::TempDir;
use tokio::runtime::{Builder, Runtime};

use super::Error;
use super::environment::{clock, expand_home, folder, pinned_time, variable};
use super::recording::{Tape, Taping, World};
use super::settings::Settings;

const MODEL_VARIABLE: &str = "GITQUARRY_MODEL_DIR";

/// Which GitHub and which library the user means.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setup {
    pub(crate) host: Option<Host>,
    pub(crate) demo: bool,
    pub(crate) db: Option<PathBuf>,
    /// The account whose public stars are meant, if not the token's own.
    pub(crate) login: Option<String>,
    pub(crate) taping: Option<Taping>,
}

/// What the process is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// One operation. It is `attended` if someone can answer a keyring's prompt.
    Command { attended: bool },
    /// Many operations for a person, who can see a wait and end it.
    Browser,
    /// Many operations for a program, which would rather be told to come back later than be kept waiting.
    Server,
}

/// Something that the user should hear once, whichever operation met it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Aside {
    /// The library was upgraded, and the old one is kept at this path.
    Upgraded(PathBuf),
    /// The token has under a week to live.
    TokenExpires(Timestamp),
}

/// The surroundings of every operation. Whatever costs time is set up when it is first needed.
pub(crate) struct Context {
    pub(crate) settings: Settings,
    pub(crate) host: Host,
    pub(crate) role: Role,
    pub(crate) tape: Tape,
    pub(super) transport: Transport,
    setup: Setup,
    pinned_time: Option<Timestamp>,
    runtime: OnceLock<Runtime>,
    reader: OnceLock<Reader>,
    /// Holds the demo's library.
    scratch: OnceLock<TempDir>,
    /// Set once the library is known to be in today's format, or for the demo, to have its stars.
    pub(super) library_ready: OnceLock<()>,
    /// Set once the demo's stars have their vectors.
    pub(super) demo_embedded: OnceLock<()>,
    /// Each with whether it has been told.
    asides: Mutex<Vec<(Aside, bool)>>,
}

impl Context {
    pub(crate) fn new(setup: Setup, role: Role) -> Result<Self, Error> {
        let pinned_time = pinned_time()?;
        let (settings, host, transport) = if setup.demo {
            let transport = demo::transport(pinned_time.unwrap_or_else(Timestamp::now));
            (Settings::default(), Host::parse(demo::HOST)?, transport)
        } else {
            let settings = Settings::load()?;
            let host = setup.host.clone().or_else(|| settings.host.clone()).unwrap_or_default();
            (settings, host, Transport::network())
        };
        let taping = setup.taping.as_ref().map(Taping::expanded).transpose()?;
        let (tape, World { host, transport, pinned_time }) =
            Tape::insert(taping, World { host, transport, pinned_time }).map_err(Error::Recording)?;
        Ok(Self {
            settings,
            host,
            role,
            tape,
            transport,
            setup,
            pinned_time,
            runtime: OnceLock::new(),
            reader: OnceLock::new(),
            scratch: OnceLock::new(),
            library_ready: OnceLock::new(),
            demo_embedded: OnceLock::new(),
            asides: Mutex::default(),
        })
    }

    pub(crate) fn is_demo(&self) -> bool {
        self.setup.demo
    }

    /// Whether the host is an Enterprise one, where most repositories are internal rather than public.
    pub(crate) fn may_have_internal(&self) -> bool {
        self.host != Host::default() && !self.is_demo()
    }

    /// The time, in whole seconds.
    pub(crate) fn now(&self) -> Timestamp {
        self.pinned_time.unwrap_or_else(clock)
    }

    /// Drives the network. Any thread may block on it, and all then share its connections.
    pub(crate) fn runtime(&self) -> Result<&Runtime, Error> {
        get_or_make(&self.runtime, || {
            Builder::new_current_thread().enable_all().build().map_err(Error::NoRuntime)
        })
    }

    /// Where the library is, whether or not there is one yet.
    pub(crate) fn location(&self) -> Result<Location, Error> {
        let data_folder = match &self.setup {
            Setup { demo: true, .. } => self.scratch()?,
            Setup { db: Some(_), .. } => PathBuf::new(),
            Setup { db: None, .. } => folder("GITQUARRY_DATA_DIR", dirs::data_local_dir())?,
        };
        let mut location = Location::new(data_folder, self.host.clone());
        location.file = self.setup.db.as_ref().map(expand_home).transpose()?;
        location.login.clone_from(&self.setup.login);
        Ok(location)
    }

    /// Where the embedding model is or belongs. The demo uses one that is there, but adds to no folder
    /// of the user's that it was not given.
    pub(crate) fn model_folder(&self) -> Result<PathBuf, Error> {
        if let Some(given) = variable(MODEL_VARIABLE) {
            return expand_home(given);
        }
        let usual = folder(MODEL_VARIABLE, dirs::cache_dir()).map(|cache| cache.join("model"));
        // The vocabulary is downloaded last.
        let is_installed = usual.as_ref().is_ok_and(|usual| usual.join("vocab.txt").exists());
        if self.setup.demo && !is_installed { self.scratch() } else { usual }
    }

    /// What operations have met since the last call, and the user has not heard yet.
    pub(crate) fn take_asides(&self) -> Vec<Aside> {
        let mut asides = self.asides.lock().unwrap_or_else(PoisonError::into_inner);
        let mut news = Vec::new();
        for (aside, told) in asides.iter_mut() {
            if !std::mem::replace(told, true) {
                news.push(aside.clone());
            }
        }
        news
    }

    pub(super) fn mention(&self, aside: Aside) {
        let mut asides = self.asides.lock().unwrap_or_else(PoisonError::into_inner);
        if !asides.iter().any(|(known, _)| *known == aside) {
            asides.push((aside, false));
        }
    }

    /// Deletes the demo's library. A thread that still hangs in a request may keep the context from being dropped.
    pub(crate) fn tidy(&self) {
        if let Some(scratch) = self.scratch.get() {
            let _ = std::fs::remove_dir_all(scratch.path());
        }
    }

    /// The reader, whatever state the library is in. Most operations want [`Call::library`](super::Call::library).
    pub(super) fn reader(&self) -> Result<&Reader, Error> {
        get_or_make(&self.reader, || {
            let mut reader = Reader::new(self.location()?, self.model_folder()?);
            if !matches!(self.role, Role::Command { .. }) {
                reader.expect_many_searches();
            }
            Ok(reader)
        })
    }

    fn scratch(&self) -> Result<PathBuf, Error> {
        let scratch = get_or_make(&self.scratch, || TempDir::new().map_err(Error::NoScratch))?;
        Ok(scratch.path().to_owned())
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // A name look-up that hangs must not hold up the exit.
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

fn get_or_make<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    if let Some(made) = cell.get() {
        return Ok(made);
    }
    let made = make()?;
    Ok(cell.get_or_init(|| made))
}
