//! Copying the library out, and bringing notes and tags in.

use std::path::PathBuf;

use interpreter::stars::library::{self, ImportSource};
use planner::stars::library::import::Report;

use super::marks::location;
use crate::app::environment::expand_home;
use crate::app::{Call, Error};

pub(crate) struct BackedUp {
    pub(crate) library: PathBuf,
    pub(crate) copy: PathBuf,
    pub(crate) bytes: u64,
}

/// Copies the library as it is. It is not upgraded first, since this is the way out when it cannot be.
pub(crate) fn back_up(copy: PathBuf, call: &Call<'_>) -> Result<BackedUp, Error> {
    let location = if call.context.is_demo() { location(call)? } else { call.context.location()? };
    let copy = expand_home(copy)?;
    Ok(BackedUp { bytes: location.back_up(&copy)?, library: location.path(), copy })
}

pub(crate) struct Import {
    pub(crate) source: ImportSource,
    pub(crate) dry_run: bool,
}

pub(crate) struct Imported {
    pub(crate) report: Report,
    pub(crate) dry_run: bool,
}

#[derive(Debug)]
pub(crate) enum ImportError {
    Failed(ImportSource, library::ImportError),
    Other(Error),
}

pub(crate) fn import(Import { source, dry_run }: Import, call: &Call<'_>) -> Result<Imported, ImportError> {
    let source = match source {
        ImportSource::File(path) => ImportSource::File(expand_home(path).map_err(ImportError::Other)?),
        ImportSource::StandardInput => source,
    };
    match location(call).map_err(ImportError::Other)?.import(&source, dry_run, &call.watch()) {
        Ok(report) => Ok(Imported { report, dry_run }),
        Err(cause) => Err(ImportError::Failed(source, cause)),
    }
}
