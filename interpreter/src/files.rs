//! Small files, read within a limit and replaced in one step.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// No settings file has reason to be larger.
const SETTINGS_BYTES: u64 = 64 * 1024;

/// The bytes of a settings file, or `None` if there is none.
pub fn read_settings(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match File::open(path) {
        Ok(file) => read_limited(file).map(Some),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Reads `source` to its end, if that comes within the limit of a settings file.
pub fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(SETTINGS_BYTES + 1).read_to_end(&mut bytes)? as u64 > SETTINGS_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, "it is larger than the limit of 64 KiB"));
    }
    Ok(bytes)
}

/// Gives `path` these contents, or leaves it as it was. On Unix, the file has mode 0600 from the start.
pub(crate) fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Replace what a symbolic link points to, not the link.
    let path = real(path);
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}

/// The absolute path that `path` leads to, through any symbolic link. Nothing need be there.
pub(crate) fn real(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned())
}

pub(crate) fn remove_if_present(path: &Path) -> io::Result<()> {
    fs::remove_file(path)
        .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })
}
