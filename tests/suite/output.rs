//! The four formats, and what they do with other people's text.

use serde_json::{Value, json};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::support::{GitHub, Ran, User, assert_has, items, reply};

/// A user of a GitHub with one repository, which is starred and has `text` as description and README.
fn describing(text: &str) -> (User, Vec<String>) {
    let github = GitHub::new(1, 1);
    let name = github.name(0);
    {
        let repo = &mut github.state().simulation.repos[0];
        (repo.description, repo.readme, repo.topics) =
            (Some(text.into()), Some(text.into()), vec!["x".into()]);
    }
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    (user, commands(&name))
}

/// Every command that prints a description.
fn commands(name: &str) -> Vec<String> {
    let fixed = [
        "search x --readme",
        "search x --mode discover --explain",
        "stars search x --explain",
        "stars list",
        "stars diff --since 1y",
    ];
    fixed
        .map(String::from)
        .into_iter()
        .chain([format!("inspect {name} --readme"), format!("stars show {name}")])
        .collect()
}

#[test]
fn search_in_each_format() {
    snapshot!(
        "search",
        User::demo().transcript(&[
            "search http client --limit 3",
            "search http client --limit 1 --format json",
            "search http client --limit 1 --format compact",
            "search http client --limit 2 --format csv",
            "search nothing like this",
        ])
    );
}

#[test]
fn an_explained_search() {
    let line = "search 'terminal file manager' --mode discover --depth deep --explain";
    snapshot!("explain", User::demo().transcript(&[&format!("{line} --limit 2 --readme")]));
    let mut result = User::demo().json(&format!("{line} --limit 1"));
    round(&mut result);
    snapshot!("explain_json", format!("{result:#}"));
}

/// Logarithms differ between systems in their last digits.
fn round(value: &mut Value) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(round),
        Value::Object(fields) => fields.values_mut().for_each(round),
        Value::Number(number) if number.is_f64() => {
            *value = json!((number.as_f64().unwrap() * 1e6).round() / 1e6)
        }
        _ => {}
    }
}

#[test]
fn inspect_in_each_format() {
    let github = GitHub::new(1, 0);
    let lines = ["--readme", "--format compact", "--format csv"]
        .map(|flags| format!("inspect {} {flags}", github.name(0)));
    snapshot!("inspect", User::of(&github).transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn colour_is_electric_blue_and_only_where_wanted() {
    let (user, _) = describing("x");
    assert_has(&user.run("search x --color always").ok(), "38;5;27m");
    user.write("config/config.toml", "color = \"always\"");
    assert!(!user.run("search x --color never").ok().contains('\x1B'));
    assert!(!user.with("NO_COLOR", "1").run("search x").ok().contains('\x1B'));
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let (user, commands) = describing("x \x1B[2J bell\x07 \u{9B}1m back\rspace \u{202E}end");
    let formats = commands
        .iter()
        .flat_map(|line| ["pretty", "json", "csv"].map(|format| format!("{line} --format {format}")));
    for line in formats
        .chain(["markdown", "opml", "csv", "json"].map(|format| format!("stars export --format {format}")))
    {
        let text = user.run(&line).ok();
        assert!(
            text.contains("bell") && !text.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}'),
            "{line}: {text:?}"
        );
    }
}

#[test]
fn csv_keeps_text_whole_and_starts_no_formula() {
    for (description, cell) in
        [("a, \"b\"\nc", "a, \"b\"\nc"), ("=1+1", "'=1+1"), ("\t@x", "' @x"), ("-2", "'-2")]
    {
        let (user, commands) = describing(description);
        for line in commands {
            let text = user.run(&format!("{line} --format csv")).ok();
            let records: Vec<_> =
                csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap).collect();
            assert_eq!((records.len(), &records[0][2]), (1, cell), "{line}");
        }
    }
}

#[test]
fn lines_fit_by_display_width_and_no_character_is_split() {
    let family = "👨‍👩‍👧";
    let (mut user, commands) =
        describing(&format!("x {} {}", "高性能的终端文件管理器".repeat(6), family.repeat(40)));
    for columns in [20, 60, 140] {
        user = user.with("COLUMNS", columns.to_string());
        for text in commands.iter().map(|line| user.run(line).ok()) {
            assert!(text.lines().all(|line| line.width() <= columns), "{text}");
            assert!(text.graphemes(true).filter(|&grapheme| grapheme == family).count() >= 40, "{text}");
        }
    }
}

#[test]
fn a_row_of_nulls_is_kept_by_every_command() {
    let github = GitHub::new(0, 0);
    let row = json!({"id": 1, "full_name": "a/x", "description": null, "language": null, "homepage": null, "license": null, "pushed_at": null});
    github.always("/search", reply(200, &[], json!({"total_count": 1, "items": [row]})));
    github.always("/starred", reply(200, &[], json!([{"starred_at": "2026-03-01T00:00:00Z", "repo": row}])));
    github.rule(move |request, _| request.uri().path().ends_with("/a/x").then(|| reply(200, &[], &row)));
    let user = User::of(&github);
    user.run("stars sync --with-readmes").ok();
    for line in commands("a/x") {
        assert_has(&user.run(&line).ok(), "a/x");
        assert_has(&user.run(&format!("{line} --format csv")).ok(), "\na/x,,,0,0,,,,,,,false");
        assert_has(&user.json(&line).to_string(), r#""description":null"#);
    }
    assert!(items(&user.json("search x --mode discover --explain"))[0]["explain"]["blended"].is_f64());
}

#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let github = GitHub::new(300, 0);
    for format in ["pretty", "json", "compact", "csv"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = User::of(&github)
            .command(&format!("search a --limit 1000 --format {format}"))
            .stdout(writer)
            .output();
        let ran = Ran::from(output.unwrap());
        assert_eq!((ran.status, ran.stderr.as_str()), (Some(0), ""));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let full = std::fs::File::create("/dev/full").unwrap();
    Ran::from(User::offline().command("version").stdout(full).output().unwrap())
        .fails("E_OUTPUT", "No space");
}

#[test]
fn the_demo_says_that_it_is_fictional_and_touches_no_files() {
    let user = User::demo();
    user.write("config/config.toml", "broken");
    user.run("stars stats").warns("fictional");
    assert_eq!(std::fs::read_dir(user.path("")).unwrap().count(), 1);
}
