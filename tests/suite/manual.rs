//! Help, and the docs that must agree with the binary.

use std::fs;
use std::path::Path;

use crate::support::{GitHub, User, assert_has};

fn page(name: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

#[test]
fn help() {
    snapshot!(
        "help",
        User::offline().transcript(&["", "--help", "search --help", "help stars", "stars sync -h"])
    );
}

#[test]
fn the_reference_is_current() {
    let generated = User::offline().run("--generate-manual markdown").ok();
    assert!(
        generated == page("docs/reference.md"),
        "run: cargo run -- --generate-manual markdown > docs/reference.md"
    );
}

#[test]
fn the_output_in_the_readme_is_real() {
    let readme = page("README.md");
    let (_, block) = readme.split_once("```console\n$ gitquarry --demo ").unwrap();
    let (line, shown) = block.split_once("```").unwrap().0.split_once('\n').unwrap();
    let printed = User::demo().run(line).ok();
    shown.split("…\n").for_each(|part| assert_has(&printed, part));
}

/// Commands that need a terminal, a browser or the model, or that do not end, are only parsed.
#[test]
fn every_example_works() {
    let github = GitHub::new(200, 20);
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    let docs = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages: String = docs.chain(["README.md".into()]).map(page).chain([user.run("--help").ok()]).collect();
    let code = pages.split("```").skip(1).step_by(2).chain(pages.split("Examples:").last());
    let examples: Vec<_> = code
        .flat_map(str::lines)
        .filter_map(|line| line.trim().strip_prefix("gitquarry "))
        .filter(|line| !line.contains("[OPTIONS]"))
        .collect();
    assert!(examples.len() > 20, "{examples:?}");
    for example in examples {
        let line =
            example.split(" > ").next().unwrap().replace("OWNER/REPO", &github.name(0)).replace('$', "");
        let only_parsed =
            ["auth", "api", "mcp", "embed", "similar", "semantic", "hybrid", "open", "host", "user", "db"];
        if line.split(' ').any(|word| only_parsed.contains(&word.trim_start_matches("--"))) {
            user.run(&format!("--version {line}")).ok();
        } else {
            user.run(&line).ok();
        }
    }
}

#[test]
fn completions_hold_subcommands_flags_and_keyword_values() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = User::offline().run(&format!("--generate-completion {shell}")).ok();
        ["login status logout", "--min-stars --max-stars", "quick balanced deep"]
            .into_iter()
            .for_each(|words| assert_has(&script, words));
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_by_position() {
    let script = User::offline().run("--generate-completion bash").ok();
    for (typed, offered) in [
        ("st", "stars"),
        ("--host x stars s", "sync search similar show stats"),
        ("search x --de", "--depth --demo"),
        ("search --mode ''", "native discover"),
        ("stars search --mode = h", "hybrid"),
    ] {
        let test = format!(
            "{script}\nCOMP_WORDS=(gitquarry {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _gitquarry; echo ${{COMPREPLY[*]}}"
        );
        let output = std::process::Command::new("bash").args(["-c", &test]).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), offered);
    }
}
