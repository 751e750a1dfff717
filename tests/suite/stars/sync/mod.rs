mod commands;
mod faults;
mod histories;
mod pages;

use serde_json::Value;

use crate::support::{GitHub, User};

const SYNC: &str = "stars sync --with-readmes";

/// A GitHub of so many repositories and stars, and a user who has synced them with their READMEs.
fn synced(repos: usize, stars: usize) -> (GitHub, User) {
    let github = GitHub::new(repos, stars);
    let user = User::of(&github);
    user.run(SYNC).ok();
    (github, user)
}

/// Some numbers from a sync's report.
fn counts<const N: usize>(summary: &Value, keys: [&str; N]) -> [u64; N] {
    keys.map(|key| summary[key].as_u64().unwrap())
}

/// The library's README for the repository at `index`.
fn readme(github: &GitHub, user: &User, index: usize) -> Value {
    user.json(&format!("stars show {}", github.name(index)))["readme"].take()
}
