//! Every example in the docs and on the start page is run. Each page has a user of its own, who has a library
//! of the demo's stars from a loopback GitHub, and who runs its lines in order.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use interpreter::demo::Simulation;

use super::{page, pages};
use crate::support::server::Api;
use crate::support::{GitHub, TOKEN, User, model_folder, now};
use crate::terminal::Pty;

/// The docs' stand-ins for what only the reader has.
const PLACEHOLDERS: [(&str, &str); 4] = [
    ("--host acme.ghe.com", ""),
    ("--bind 127.0.0.1:7879", ""),
    ("$GITHUB_REPOSITORY_OWNER", "fictional-you"),
    ("LOGIN", "fictional-you"),
];

#[test]
fn those_that_need_no_model_work() {
    for_each_page(None);
}

#[test]
#[ignore = "needs the model"]
fn those_that_search_by_meaning_work_too() {
    for_each_page(Some(model_folder()));
}

fn for_each_page(model: Option<PathBuf>) {
    let start_page = format!("```\n{}```", User::offline().run("").ok());
    let texts: Vec<String> = pages().iter().map(page).chain([start_page]).collect();
    let needs_model = |example: &&str| {
        ["embed", "similar", "semantic", "hybrid", "suggest", "alternatives"]
            .iter()
            .any(|word| example.contains(word))
    };
    let github = GitHub::start(Simulation::demo(now()), None);
    let first = Reader::new(&github, model.clone());
    let embed = if model.is_some() { "--embed" } else { "" };
    let path =
        first.user.shell("sh", &format!("gitquarry stars sync --with-readmes {embed} --jq .path")).ok();
    let library = Path::new(path.trim_end());
    let place = library.strip_prefix(first.user.path("")).unwrap().to_str().unwrap();

    let mut count = 0;
    for examples in texts.iter().map(|text| examples(text)) {
        if examples.is_empty() || model.is_some() && !examples.iter().any(needs_model) {
            continue;
        }
        let reader = Reader::new(&github, model.clone());
        reader.user.write(place, std::fs::read(library).unwrap());
        for example in examples {
            reader.follow(example, model.is_none() && needs_model(&example));
            count += 1;
        }
    }
    assert!(count > 20, "{count}");
}

fn examples(text: &str) -> Vec<&str> {
    let lines = text.split("```").skip(1).step_by(2).flat_map(str::lines).map(str::trim);
    let is_example = |line: &&str| {
        let is_usage = line.contains("[OPTIONS]") || line.contains("lists every command");
        (line.starts_with("gitquarry ") || line.starts_with("mkdir ") || line.contains("$(gitquarry "))
            && !is_usage
    };
    lines.filter(is_example).collect()
}

struct Reader<'a> {
    github: &'a GitHub,
    user: User,
}

impl<'a> Reader<'a> {
    fn new(github: &'a GitHub, model: Option<PathBuf>) -> Self {
        let mut user = User::of(github).with("GITQUARRY_ALLOW_INSECURE_STORAGE", "1");
        // Unoptimised, one suggestion by meaning can take a minute.
        let binary = std::env::var("GITQUARRY_OPTIMISED").unwrap_or(env!("CARGO_BIN_EXE_gitquarry").into());
        let programs = [
            ("gitquarry", format!("exec '{binary}' --host {} \"$@\"", github.url)),
            ("gh", format!("echo {TOKEN}")),
            ("recorder", "echo \"$@\" >>recorded".into()),
        ];
        for (name, body) in programs {
            user.script(&format!("bin/{name}"), &body);
        }
        let mut path = OsString::from(user.path("bin"));
        path.extend([":".into(), std::env::var_os("PATH").unwrap()]);
        user = user
            .with("PATH", path)
            .with("BROWSER", "recorder")
            .with("EDITOR", "recorder")
            .with("GITQUARRY_PAGER", "");
        user = match model {
            Some(folder) => user.with("GITQUARRY_MODEL_DIR", folder),
            None => user.with("HF_HUB_OFFLINE", "1"),
        };
        Self { github, user }
    }

    fn follow(&self, example: &str, may_lack_model: bool) {
        let line = self.filled_in(example);
        let arguments =
            line.split_once("gitquarry ").map_or("", |(_, rest)| rest.split([')', '#']).next().unwrap());
        let words: Vec<&str> = arguments.split_whitespace().filter(|word| *word != "--demo").collect();
        match words[..] {
            // Elsewhere these would reach the real credential store.
            ["auth", ..] if !cfg!(target_os = "linux") => {}
            ["auth", "login"] => {
                let mut terminal = Pty::run(self.user.command(arguments), 100, 30);
                terminal.shows("Paste the token").press(&format!("{TOKEN}\r")).shows("Logged in");
            }
            ["browse", ..] => {
                let mut terminal = Pty::run(self.user.command(arguments), 100, 30);
                assert_eq!(terminal.shows("★").press("\r").end().0.code(), Some(0), "{example}");
            }
            ["api", ..] => {
                assert_eq!(Api::start(&self.user, &words[1..].join(" ")).get("health").status, 200)
            }
            _ => {
                let ran = self.user.shell("sh", &line);
                let lacked_model = may_lack_model && ran.stderr.contains("E_MODEL: ");
                assert!(
                    ran.status == Some(0) && !ran.stderr.contains("E_") || lacked_model,
                    "{example}: {ran:?}"
                );
            }
        }
    }

    /// Each `OWNER/REPO` becomes another of the stars.
    fn filled_in(&self, example: &str) -> String {
        let mut line =
            PLACEHOLDERS.iter().fold(example.to_owned(), |line, (written, real)| line.replace(written, real));
        assert!(!line.contains("--host"), "{example} would reach a real host");
        for index in 0..line.matches("OWNER/REPO").count() {
            line = line.replacen("OWNER/REPO", &self.github.name(index), 1);
        }
        line
    }
}
