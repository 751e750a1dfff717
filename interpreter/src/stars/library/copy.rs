//! Whole copies of a library. A copy gets its name only once it is complete.

use std::ffi::OsString;
use std::path::Path;
use std::{fs, io};

use rusqlite::Connection;
use rusqlite::backup::{Backup, StepResult};
use tempfile::TempPath;

use super::error::{Error, LibraryProblem, Result, Trouble};
use super::{Location, file, format};
use crate::files;

/// A new file under a name that nothing else has. It is deleted unless it is given its real name.
/// On Unix only its owner can read it, since it may hold notes.
pub(super) struct Draft(TempPath);

impl Draft {
    /// An empty file that can be moved to `path` in one step.
    pub(super) fn beside(path: &Path) -> io::Result<Self> {
        let draft = tempfile::Builder::new().prefix(&Self::prefix(path)).tempfile_in(folder_of(path))?;
        Ok(Self(draft.into_temp_path()))
    }

    /// Deletes the drafts that a killed process left beside the library at `path`. The caller has its lock.
    pub(super) fn sweep(path: &Path) {
        let path = files::real(path);
        let prefix = Self::prefix(&path);
        for entry in fs::read_dir(folder_of(&path)).into_iter().flatten().flatten() {
            if entry.file_name().as_encoded_bytes().starts_with(prefix.as_encoded_bytes()) {
                // One that stays only takes up room.
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn prefix(path: &Path) -> OsString {
        let mut prefix = OsString::from(".");
        prefix.push(path.file_name().unwrap_or_default());
        prefix.push(".gitquarry-draft-");
        prefix
    }

    pub(super) fn path(&self) -> &Path {
        &self.0
    }

    /// Fills the draft with every page of the snapshot `source`, those in its log included.
    pub(super) fn fill_from(&self, source: &Connection) -> Result<()> {
        let mut copy = file::connect(self.path(), "mode=rw")?;
        copy.execute_batch("PRAGMA journal_mode = OFF")?;
        if Backup::new(source, &mut copy)?.step(-1)? != StepResult::Done {
            return Err(LibraryProblem::Busy.into());
        }
        Ok(copy.close().map_err(|(_, error)| error)?)
    }

    /// Moves the draft to `path`, in place of what is there.
    pub(super) fn replace(self, path: &Path) -> io::Result<()> {
        Ok(self.0.persist(path)?)
    }

    /// Moves the draft to `path`, unless something is there.
    pub(super) fn keep_as(self, path: &Path) -> io::Result<()> {
        Ok(self.0.persist_noclobber(path)?)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Whether a copy could go to `path` without replacing anything, or having a stray log replayed into it.
pub(super) fn is_free(path: &Path) -> bool {
    fs::symlink_metadata(path).is_err() && !file::has_log(path)
}

impl Location {
    /// Writes a whole, consistent copy of the library to `destination`, and returns its size in bytes.
    /// It works during a sync, replaces nothing, and leaves an older format as it is.
    #[doc(hidden)]
    pub fn back_up(&self, destination: &Path) -> Result<u64, Error> {
        self.read_any_format(|db| {
            if !is_free(destination) {
                return Err(Trouble::Other(Trouble::from(LibraryProblem::Occupied).at(destination)));
            }
            // A copy of a damaged library would be no use on the day that it is needed.
            format::check(db)?;
            write_copy(db, &files::real(destination)).map_err(|trouble| match trouble {
                Trouble::Library(LibraryProblem::Io(detail)) => {
                    Trouble::Other(Trouble::from(LibraryProblem::NotCopied(detail)).at(destination))
                }
                other => other,
            })
        })
    }
}

fn write_copy(source: &Connection, destination: &Path) -> Result<u64> {
    fs::create_dir_all(folder_of(destination))?;
    let draft = Draft::beside(destination)?;
    draft.fill_from(source)?;
    draft.keep_as(destination)?;
    Ok(fs::metadata(destination)?.len())
}
