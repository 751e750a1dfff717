//! Writes and reads the files of `--record` and `--replay`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use jiff::Timestamp;
use planner::github::Host;
use planner::recording::{Damage, Exchange, MOST_BYTES, Missing, Recording, Replay, TooLarge, is_recording};

use super::transport::Route;
use super::{Transport, locked};
use crate::files;

/// Why a recording cannot be made or played.
#[derive(Debug, thiserror::Error)]
pub enum RecordingError {
    /// Something else is where the recording should go.
    #[error("cannot record to {}: it exists, and is not a recording", .0.display())]
    Occupied(PathBuf),
    /// The file cannot be written.
    #[error("cannot record to {}: {}", .0.display(), .1)]
    Unwritable(PathBuf, io::Error),
    /// The run's exchanges are more than a recording holds.
    #[error("cannot save the recording to {}: {}", .0.display(), .1)]
    TooLarge(PathBuf, TooLarge),
    /// The file cannot be read.
    #[error("cannot replay {}: {}", .0.display(), .1)]
    Unreadable(PathBuf, io::Error),
    /// The file is not a whole recording.
    #[error("cannot replay {}: {}", .0.display(), .1)]
    Damaged(PathBuf, Damage),
}

/// Collects the exchanges of a run, to save them at its end. Clones share what they collect.
#[derive(Clone, Debug)]
pub struct Recorder {
    path: PathBuf,
    tape: Arc<Mutex<Tape>>,
}

#[derive(Debug)]
struct Tape {
    recording: Recording,
    /// The size of all the bodies so far. Past the limit, nothing more is kept.
    bytes: usize,
}

impl Recorder {
    /// Checks that a recording can go to `path`, so that no request is spent in vain. Nothing is written yet.
    pub fn new(path: &Path, host: Host, time: Timestamp) -> Result<Self, RecordingError> {
        check_vacant(path)?;
        let target = files::real(path);
        let folder = target.parent().unwrap_or(&target);
        // The trial's own error would name its temporary file.
        let trial = |_| tempfile::tempfile_in(folder).map_err(|error| error.kind().into());
        fs::metadata(folder)
            .and_then(trial)
            .map_err(|error| RecordingError::Unwritable(path.into(), error))?;
        let tape = Tape { recording: Recording { time, host, exchanges: Vec::new() }, bytes: 0 };
        Ok(Self { path: path.into(), tape: Arc::new(Mutex::new(tape)) })
    }

    /// Whether no request has been tried.
    pub fn is_empty(&self) -> bool {
        let tape = locked(&self.tape);
        tape.recording.exchanges.is_empty() && tape.bytes == 0
    }

    /// Writes the file in one step.
    pub fn save(&self) -> Result<(), RecordingError> {
        let tape = locked(&self.tape);
        let bytes = if tape.bytes > MOST_BYTES { Err(TooLarge) } else { tape.recording.to_bytes() };
        let bytes = bytes.map_err(|error| RecordingError::TooLarge(self.path.clone(), error))?;
        check_vacant(&self.path)?;
        files::replace(&self.path, &bytes)
            .map_err(|error| RecordingError::Unwritable(self.path.clone(), error))
    }

    pub(super) fn note(&self, body_bytes: usize, exchange: impl FnOnce() -> Exchange) {
        let mut tape = locked(&self.tape);
        tape.bytes = tape.bytes.saturating_add(body_bytes);
        if tape.bytes <= MOST_BYTES {
            tape.recording.exchanges.push(exchange());
        }
    }
}

/// Passes if replacing `path` loses nothing but an earlier recording.
fn check_vacant(path: &Path) -> Result<(), RecordingError> {
    let is_vacant = || -> io::Result<bool> {
        let metadata = match fs::metadata(path) {
            // A link that leads nowhere is still somebody's link.
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(!path.is_symlink()),
            found => found?,
        };
        let mut start = Vec::new();
        if metadata.is_file() {
            File::open(path)?.take(64).read_to_end(&mut start)?;
        }
        // An empty file is what `mktemp` makes.
        Ok(metadata.is_file() && (start.is_empty() || is_recording(&start)))
    };
    match is_vacant() {
        Ok(true) => Ok(()),
        Ok(false) => Err(RecordingError::Occupied(path.into())),
        Err(error) => Err(RecordingError::Unwritable(path.into(), error)),
    }
}

/// A recording that has been read and checked, and stands in for its host.
#[derive(Debug)]
pub struct Player {
    /// The GitHub that was recorded.
    pub host: Host,
    /// What the recorded run took for the present.
    pub time: Timestamp,
    replay: Arc<Mutex<Replay>>,
}

impl Player {
    /// Reads the recording at `path`.
    pub fn open(path: &Path) -> Result<Self, RecordingError> {
        let bytes = read(path).map_err(|error| RecordingError::Unreadable(path.into(), error))?;
        let recording =
            Recording::from_bytes(&bytes).map_err(|damage| RecordingError::Damaged(path.into(), damage))?;
        Ok(Self {
            host: recording.host.clone(),
            time: recording.time,
            replay: Arc::new(Mutex::new(Replay::new(recording))),
        })
    }

    /// A transport that answers from the recording. It opens no connection, and never waits.
    pub fn transport(&self) -> Transport {
        Transport(Route::Replay(Arc::clone(&self.replay)))
    }

    /// The first reply that was needed in vain.
    pub fn first_missing(&self) -> Option<Missing> {
        locked(&self.replay).first_missing().cloned()
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if File::open(path)?.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)? > MOST_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, TooLarge));
    }
    Ok(bytes)
}
