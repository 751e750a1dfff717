mod file;
mod histories;
mod importing;
mod notes;
mod reading;
mod upgrade;

use std::fs;
use std::path::Path;

use crate::support::User;

/// The names of the files in `folder`, by alphabet.
fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut names: Vec<_> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn set_read_only(path: &Path, read_only: bool) {
    let mut permissions = fs::metadata(path).unwrap().permissions();
    permissions.set_readonly(read_only);
    fs::set_permissions(path, permissions).unwrap();
}

/// The note and the tags of the star `name`.
fn marks(user: &User, name: &str) -> serde_json::Value {
    let star = user.json(&format!("stars show {name}"));
    serde_json::json!([star["note"], star["tags"]])
}

/// Runs `line` where no file can grow past `blocks` of 512 bytes. That fails writes as a full disk does,
/// and needs no privileges.
#[cfg(target_os = "linux")]
fn run_on_a_full_disk(user: &User, blocks: u32, line: &str) -> crate::support::Ran {
    let mut limited = user.command_within(&format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$@\""), line);
    limited.output().unwrap().into()
}
