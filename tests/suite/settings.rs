use serde_json::{Value, json};

use crate::support::{GitHub, User, assert_has, items};

fn saved(user: &User) -> Value {
    serde_json::from_str::<Value>(&user.run("config show").ok()).unwrap()["data"].take()
}

#[test]
fn a_file_acts_the_same_however_an_editor_saved_it() {
    let (user, clean) = (User::offline(), "format = \"csv\"\nlimit = 3\n");
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{clean}").encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 6] = [
        clean.into(),
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        [b"# caf\xE9\n", clean.as_bytes()].concat(),
        "Format = 'CSV'\nLIMIT\u{A0}= \"3\"".into(),
    ];
    for bytes in variants {
        user.write("config/config.toml", &bytes);
        assert_eq!(
            saved(&user),
            json!({"host": null, "format": "csv", "limit": 3, "progress": null, "color": null}),
            "{bytes:?}"
        );
    }
    user.write("config/config.toml", "");
    assert_eq!(saved(&user)["format"], Value::Null);
}

#[test]
fn every_setting_applies_and_a_flag_beats_it() {
    let github = GitHub::new(50, 0);
    let mut user = User::of(&github);
    user.write(
        "config/config.toml",
        format!("\u{FEFF}host = '{}'\r\nformat = 'csv'\r\nlimit = 3\r\nprogress = 'on'\r\n", github.url),
    );
    // The saved host must be known to apply before a run relies on it.
    assert_eq!(saved(&user)["host"], github.url);
    user.target.clear();
    assert_eq!(user.run("search a").warns("searching").lines().count(), 1 + 3);
    assert_eq!(items(&user.json("search a --limit 5")).len(), 5);
}

#[test]
fn a_mistake_is_reported_with_its_place_and_its_fix() {
    let user = User::offline();
    let mistakes = [
        "limit = 5\nformat = json",
        "mode = 'discover'",
        "token = 'hunter2'",
        "colour = 'never'",
        "format = 'yaml'",
        "limit = 0",
        "host = 'a b'",
    ];
    let report = |text: &str| {
        user.write("config/config.toml", text);
        format!("{text}\n{}", user.transcript(&["config show"]).replace("\\config\\", "/config/"))
    };
    snapshot!("errors_config", mistakes.map(report).join("\n"));
    user.write("config/config.toml", "#".repeat(70_000));
    user.run("config show").fails("E_CONFIG_IO", "64 KiB");
}

#[test]
fn help_version_and_the_path_work_with_a_broken_file() {
    let user = User::offline();
    user.write("config/config.toml", "[[[");
    for (line, part) in [
        ("--help", "Usage"),
        ("version", "gitquarry 0"),
        ("--version", "gitquarry 0"),
        ("config path", "config.toml"),
    ] {
        assert_has(&user.run(line).ok(), part);
    }
}

#[test]
fn a_saved_table_does_not_hide_an_explanation() {
    let github = GitHub::new(5, 0);
    let user = User::of(&github);
    user.write("config/config.toml", "format = 'table'");
    assert!(user.run("search http").ok().contains('\t'));
    assert!(user.run("search http --mode discover --explain").ok().contains("blended"));
}
