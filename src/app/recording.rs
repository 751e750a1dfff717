//! Saving a run's exchanges, and answering a later run from them.

use std::path::PathBuf;

use interpreter::github::{Player, Recorder, RecordingError, Transport};
use jiff::Timestamp;
use planner::github::Host;
use planner::recording::Missing;

use super::Error;
use super::environment::{clock, expand_home};

/// What the user wants done with a recording.
#[derive(Clone, Debug)]
pub(crate) enum Taping {
    Record(PathBuf),
    Replay(PathBuf),
}

impl Taping {
    /// The same, with the home folder in place of a leading `~`.
    pub(super) fn expanded(&self) -> Result<Self, Error> {
        Ok(match self {
            Self::Record(path) => Self::Record(expand_home(path)?),
            Self::Replay(path) => Self::Replay(expand_home(path)?),
        })
    }
}

/// All that a recording stands in for.
pub(super) struct World {
    pub(super) host: Host,
    pub(super) transport: Transport,
    /// The time, if it is not the clock's.
    pub(super) pinned_time: Option<Timestamp>,
}

/// The recording that is being made or played.
pub(crate) enum Tape {
    Absent,
    Recording(Recorder),
    Playing(Player),
}

impl Tape {
    /// Opens the recording, and puts it between the operations and `world`.
    pub(super) fn insert(taping: Option<Taping>, world: World) -> Result<(Self, World), RecordingError> {
        match taping {
            None => Ok((Self::Absent, world)),
            Some(Taping::Record(path)) => {
                // The clock is stopped, or a replay could not tell the same ages and scores.
                let time = world.pinned_time.unwrap_or_else(clock);
                let recorder = Recorder::new(&path, world.host.clone(), time)?;
                let transport = world.transport.recorded_by(&recorder);
                Ok((
                    Self::Recording(recorder),
                    World { host: world.host, transport, pinned_time: Some(time) },
                ))
            }
            Some(Taping::Replay(path)) => {
                let player = Player::open(&path)?;
                let world = World {
                    host: player.host.clone(),
                    transport: player.transport(),
                    pinned_time: Some(player.time),
                };
                Ok((Self::Playing(player), world))
            }
        }
    }

    /// Whether replies come from a file, so that no token is needed.
    pub(crate) fn is_playing(&self) -> bool {
        matches!(self, Self::Playing(_))
    }

    /// Saves what was recorded, or tells the first reply that a replay lacked.
    pub(crate) fn finish(&self, succeeded: bool) -> Result<Option<Missing>, RecordingError> {
        match self {
            Self::Absent => Ok(None),
            // A slip in the arguments must not cost an earlier recording.
            Self::Recording(recorder) if !succeeded && recorder.is_empty() => Ok(None),
            Self::Recording(recorder) => recorder.save().map(|()| None),
            Self::Playing(player) => Ok(player.first_missing()),
        }
    }
}
