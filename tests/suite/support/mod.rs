mod github;
mod rehearsal;
pub(crate) mod server;
mod user;

pub(crate) use github::{Act, GitHub, Request, parameter, reply};
use interpreter::demo::Fiction;
use jiff::Timestamp;
use proptest::test_runner::{Config, RngSeed};
pub(crate) use rehearsal::rehearse;
use serde_json::Value;
pub(crate) use user::{Ran, TOKEN, User};

/// Compares `$text` with `snapshots/$name.snap`.
macro_rules! snapshot {
    ($name:expr, $text:expr) => {
        insta::with_settings!({
            snapshot_path => concat!(env!("CARGO_MANIFEST_DIR"), "/snapshots"),
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, { insta::assert_snapshot!($name, $text) })
    };
}

/// `$options` with some fields set, since options may gain fields and so have no literals.
macro_rules! with {
    ($options:expr, $($field:ident = $value:expr),+) => {{
        let mut options = $options;
        $(options.$field = $value;)+
        options
    }};
}

/// The moment at which every test happens.
pub(crate) fn now() -> Timestamp {
    "2026-03-31T12:00:00Z".parse().unwrap()
}

/// The same cases in every run. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` ask for others.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn items(result: &Value) -> &[Value] {
    result["items"].as_array().unwrap_or_else(|| panic!("no items in {result}"))
}

pub(crate) fn names(result: &Value) -> Vec<&str> {
    items(result).iter().map(|item| item["full_name"].as_str().unwrap()).collect()
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}

/// Lets Ctrl-C reach `command` even if the tests are a shell's background job, which ignores it.
#[cfg(unix)]
#[expect(unsafe_code, reason = "the standard library cannot reset a signal")]
pub(crate) fn heed_ctrl_c(command: &mut std::process::Command) {
    // SAFETY: `signal` is async-signal-safe, so it may run between fork and exec.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        });
    }
}

#[cfg(unix)]
pub(crate) fn signal(child: &std::process::Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Leaves `repo` no words but these, and its language.
pub(crate) fn describe(repo: &mut Fiction, owner: &str, name: &str, description: &str) {
    (repo.owner, repo.name, repo.description) = (owner.into(), name.into(), Some(description.into()));
    (repo.topics, repo.languages, repo.readme) = (Vec::new(), vec!["Zig"], None);
}

/// A user who has synced stars with these names, under the owner `a`, and these descriptions.
pub(crate) fn library(stars: &[(&str, &str)]) -> (GitHub, User) {
    let github = GitHub::new(stars.len(), stars.len());
    for (repo, &(name, description)) in github.state().simulation.repos.iter_mut().zip(stars) {
        describe(repo, "a", name, description);
    }
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    (github, user)
}

pub(crate) fn model_folder() -> std::path::PathBuf {
    std::env::var_os("GITQUARRY_MODEL_DIR").unwrap().into()
}

/// A small library with vectors from the real model.
pub(crate) fn embedded_library() -> (GitHub, User) {
    let (github, user) = library(&[
        ("gateway", "Serves REST endpoints generated from Postgres tables"),
        ("tune", "Plays songs and albums"),
        ("chord", "Edits audio recordings and melodies"),
        ("ledger", "Tracks household spending and budgets"),
    ]);
    let user = user.with("GITQUARRY_MODEL_DIR", model_folder());
    assert_eq!(user.json("stars embed")["embedded"], 4);
    (github, user)
}
