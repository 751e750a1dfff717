//! Makes up repositories by combining subjects, kinds and qualities.

use std::collections::BTreeSet;

use fastrand::Rng;
use jiff::{SignedDuration, Timestamp};

/// A field, and the kinds of project in it.
const SUBJECTS: &[(&str, &[&str])] = &[
    (
        "terminal",
        &[
            "file manager",
            "file manager",
            "emulator",
            "multiplexer",
            "text editor",
            "music player",
            "dashboard",
        ],
    ),
    (
        "terminal",
        &["file manager", "file browser", "markdown viewer", "git client", "database browser", "http client"],
    ),
    ("terminal", &["file manager"]),
    ("database", &["engine", "migration tool", "client", "backup tool", "query builder", "proxy"]),
    ("http", &["client", "server", "router", "proxy", "load tester", "mock server"]),
    ("markdown", &["parser", "editor", "linter", "static site generator", "note manager", "slide maker"]),
    ("web", &["framework", "crawler", "file manager", "terminal", "api gateway", "testing library"]),
    ("git", &["hook manager", "history viewer", "server", "diff tool"]),
    ("docker", &["image builder", "log viewer", "container manager", "registry"]),
    ("cli", &["argument parser", "task runner", "password manager", "search tool", "json formatter", "sdk"]),
    ("machine learning", &["toolkit", "model server", "vector database", "data labeller"]),
];
const QUALITIES: &[&str] = &[
    "A fast",
    "A tiny",
    "A friendly",
    "A modern",
    "An embeddable",
    "A secure",
    "An async",
    "A minimal",
    "A self-hosted",
    "An experimental",
];
const FEATURES: &[&str] = &[
    "plugins",
    "vim keys",
    "image previews",
    "fuzzy search",
    "live reload",
    "no dependencies",
    "themes",
    "offline support",
    "Postgres support",
    "end-to-end encryption",
    "a scripting language",
    "syntax highlighting",
    "streaming output",
    "a REST API",
];
const AUDIENCES: &[&str] =
    &["small teams", "busy people", "old laptops", "home servers", "large projects", "beginners"];
const LANGUAGES: &[&str] = &[
    "Rust",
    "Rust",
    "Go",
    "Go",
    "Python",
    "TypeScript",
    "JavaScript",
    "C",
    "C++",
    "C#",
    "Zig",
    "Shell",
    "Jupyter Notebook",
];
const LICENSES: &[&str] = &["MIT", "MIT", "MIT", "Apache-2.0", "GPL-3.0", "BSD-3-Clause"];
const PRETENCES: &[&str] = &["fictional", "imaginary", "madeup", "pretend", "mythical", "invented"];
const ANIMALS: &[&str] =
    &["otter", "heron", "newt", "lynx", "moth", "yak", "wren", "gecko", "badger", "squid", "tapir", "vole"];
const SYLLABLES: &[&str] =
    &["zor", "bli", "quo", "fen", "mux", "tal", "vim", "dro", "pel", "wug", "nix", "sko", "lum", "yarb"];

/// A made-up repository.
#[derive(Clone, Debug)]
pub struct Fiction {
    /// Its place in the catalogue, from one.
    pub id: i64,
    /// The login of its owner.
    pub owner: String,
    /// Its name, without the owner.
    pub name: String,
    /// One line about it.
    pub description: Option<String>,
    /// Its field, kind and feature, or some of them.
    pub topics: Vec<String>,
    /// The main one first.
    pub languages: Vec<&'static str>,
    /// An SPDX identifier.
    pub license: Option<&'static str>,
    /// How many people have starred it.
    pub stars: i64,
    /// How many forks it has.
    pub forks: i64,
    /// In kilobytes.
    pub size: i64,
    /// How many people have committed to it.
    pub contributors: i64,
    /// When it was made.
    pub created: Timestamp,
    /// When it was last starred or edited.
    pub updated: Timestamp,
    /// When it was last pushed to.
    pub pushed: Timestamp,
    /// When its latest release came out.
    pub released: Option<Timestamp>,
    /// Whether it is read-only.
    pub archived: bool,
    /// Whether it is a template.
    pub template: bool,
    /// Whether it is a fork.
    pub fork: bool,
    /// The text of its README.
    pub readme: Option<String>,
    /// Listed, but answered with 451 when asked for.
    pub blocked: bool,
    /// Where GraphQL finds the README.
    pub readme_path: &'static str,
    /// `public`, `internal` or `private`.
    pub visibility: &'static str,
    /// Any GraphQL query of its files runs out of time.
    pub heavy: bool,
    /// Its organisation answers only requests that have no token.
    pub refuses_tokens: bool,
}

impl Fiction {
    /// `owner/name`.
    pub fn full_name(&self) -> String {
        format!("{}/{}", self.owner, self.name)
    }
}

pub(super) fn generate(seed: u64, count: usize, now: Timestamp) -> Vec<Fiction> {
    let mut rng = Rng::with_seed(seed);
    let mut names = BTreeSet::new();
    let endless =
        std::iter::repeat_with(|| invent(&mut rng, now)).filter(|repo| names.insert(repo.full_name()));
    (1..).zip(endless).take(count).map(|(id, repo)| Fiction { id, ..repo }).collect()
}

pub(super) fn hours_before(now: Timestamp, hours: i64) -> Timestamp {
    Timestamp::from_second(now.as_second())
        .and_then(|now| now.checked_sub(SignedDuration::from_hours(hours)))
        .unwrap_or(Timestamp::MIN)
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}

fn invent(rng: &mut Rng, now: Timestamp) -> Fiction {
    let (field, kinds) = pick(rng, SUBJECTS);
    let kind = pick(rng, kinds);
    let quality = pick(rng, QUALITIES);
    let language = pick(rng, LANGUAGES);
    let feature = pick(rng, FEATURES);
    let second_feature = pick(rng, FEATURES);
    let audience = pick(rng, AUDIENCES);
    let word = [pick(rng, SYLLABLES), pick(rng, SYLLABLES)].concat();
    let slug = |text: &str| text.to_lowercase().replace(' ', "-");
    let name = if rng.u8(..4) == 0 { format!("{word}-{}", slug(kind)) } else { word };
    let description = match rng.u8(..4) {
        0 => format!("{quality} {field} {kind} written in {language}"),
        1 => format!("{quality} {field} {kind} with {feature}"),
        2 => format!("{quality} {kind} for {field} work, with {feature}, made for {audience}"),
        _ => format!("{quality} {field} {kind} for {audience}, with {feature}"),
    };
    let readme = format!(
        "# {name}\n\n![build](https://demo.invalid/badge.svg)\n\n{description}. This project is fictional.\n\n## Why\n\n\
         {name} began as a {kind} for {audience}, and has since gained {second_feature}.\n\n```sh\n{name} --help\n```\n"
    );
    // Most projects are small, and popular ones are more often alive.
    let fame = rng.f64().powi(2);
    let stars = 60_000f64.powf(fame) as i64 - 1;
    let idle = (rng.f64().powi(3) * (1.15 - fame) * 60_000.0) as i64;
    Fiction {
        id: 0,
        owner: format!("{}-{}", pick(rng, PRETENCES), pick(rng, ANIMALS)),
        name,
        description: (rng.u8(..40) > 0).then_some(description),
        topics: [field, kind, feature].into_iter().filter(|_| rng.u8(..3) > 0).map(slug).collect(),
        languages: [language, pick(rng, &["Shell", "Python", "C", "HTML"])].into(),
        license: (rng.u8(..8) > 0).then(|| pick(rng, LICENSES)),
        stars,
        forks: stars / rng.i64(6..30),
        size: rng.i64(10..40_000),
        contributors: 1 + stars / rng.i64(20..200),
        created: hours_before(now, idle + rng.i64(100..50_000)),
        updated: hours_before(now, idle / rng.i64(1..4)),
        pushed: hours_before(now, idle),
        released: (rng.f64() < 0.3 + fame).then(|| hours_before(now, idle + rng.i64(0..4000))),
        archived: idle > 15_000 && rng.u8(..4) == 0,
        template: rng.u8(..50) == 0,
        fork: rng.u8(..25) == 0,
        readme: (rng.u8(..25) > 0).then_some(readme),
        blocked: false,
        readme_path: "README.md",
        visibility: "public",
        heavy: false,
        refuses_tokens: false,
    }
}
