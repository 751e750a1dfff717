//! `stars import`, as a whole. The planner's own tests cover each shape of file.

use std::fs;

use serde_json::json;

use super::marks;
use crate::support::{GitHub, User, library, names};

const TABLE: &str = "url,note,tags\n\
    https://github.com/a/kit,theirs,\"b, A\"\n\
    https://github.com/A/Saw/issues/3,soon,later\n\
    https://github.com/a/unknown,,\n\
    https://example.com/blog/post,,news\n";

#[test]
fn an_import_merges_and_reports_and_a_second_one_changes_nothing() {
    let (_github, user) = library(&[("kit", "")]);
    user.run("stars note kit mine").ok();
    user.run("stars tag kit a").ok();
    user.write("raindrop.csv", TABLE);
    user.write("broken.json", "{\"apiKey\": \"SECRET\",\n oops}");
    snapshot!(
        "import",
        user.transcript(&[
            "stars import raindrop.csv --dry-run",
            "stars note kit",
            "stars import raindrop.csv",
            "stars import raindrop.csv --format json",
            "stars import raindrop.csv --format csv",
            "stars import broken.json",
        ])
    );
    assert_eq!(marks(&user, "kit"), json!(["mine\n\ntheirs", ["a", "b"]]));
}

#[test]
fn a_file_without_a_note_takes_none_away() {
    let (_github, user) = library(&[("kit", "")]);
    user.run("stars note kit mine").ok();
    user.run("stars tag kit a").ok();
    for _ in 0..2 {
        user.pipe(
            r#"[{"full_name": "a/kit", "custom_tags": ["b"], "custom_description": ""}]"#,
            "stars import -",
        )
        .ok();
        assert_eq!(marks(&user, "kit"), json!(["mine", ["a", "b"]]));
    }
}

#[test]
fn what_waits_by_name_or_by_id_goes_to_the_star_when_it_comes() {
    let (github, user) = library(&[("kit", ""), ("saw", "")]);
    let all = github.state().simulation.stars.clone();
    github.state().simulation.stars.retain(|star| star.0 == 0);
    user.run("stars sync --prune").ok();
    let astral = json!([{"id": 1, "repo_id": github.state().simulation.repos[1].id, "notes": "wombat"}]);
    user.pipe(&astral.to_string(), "stars import -").ok();
    user.pipe(TABLE, "stars import -").ok();
    assert_eq!(user.json("stars stats")["waiting"], 2);

    github.state().simulation.stars = all;
    user.run("stars sync").ok();
    assert_eq!(marks(&user, "saw"), json!(["wombat\n\nsoon", ["later"]]));
    assert_eq!(names(&user.json("stars search wombat")), ["a/saw"]);
    assert_eq!(user.json("stars stats")["waiting"], 0);
}

#[test]
fn whole_records_start_a_library_that_the_first_sync_takes_over() {
    let github = GitHub::new(3, 3);
    let source = User::of(&github);
    source.run("stars sync").ok();
    source.run(&format!("stars tag {} cli", github.name(0))).ok();
    let export = source.run("stars export --format json").ok();

    let user = User::of(&github).with("GITQUARRY_TOKEN", "");
    github.requests();
    user.pipe(TABLE, "stars import -").fails("E_LIBRARY", "stars sync");
    user.pipe(&export, "stars import - --dry-run").ok();
    assert!(!user.path("data").exists());
    user.pipe(&export, "stars import -").ok();
    assert_eq!(user.json("stars export")["items"], source.json("stars export")["items"]);
    assert!(github.requests().is_empty());

    let user = user.with("GITQUARRY_TOKEN", crate::support::TOKEN);
    assert_eq!(user.json("stars sync")["added"], 0);
    assert_eq!(user.json("stars stats")["login"], source.json("stars stats")["login"]);
    assert_eq!(marks(&user, &github.name(0)), json!([null, ["cli"]]));
}

#[test]
fn records_add_no_star_to_a_synced_library() {
    let (_github, user) = library(&[("kit", "")]);
    user.pipe(
        r#"{"id": 987654321, "full_name": "a/kit", "stargazers_count": 1, "note": "x"}"#,
        "stars import -",
    )
    .ok();
    assert_eq!(marks(&user, "kit"), json!([null, []]), "the name has passed to another repository");
    let stats = user.json("stars stats");
    assert_eq!([&stats["count"], &stats["waiting"]], [1, 1]);
}

#[test]
fn our_csv_export_brings_notes_and_tags_back() {
    let (_github, user) = library(&[("kit", "")]);
    user.run("stars backup blank.db").ok();
    user.run("stars note kit -- '- one; =two, \"three\"\n- four'").ok();
    user.run("stars tag kit c++ 'to read' 'a|b'").ok();
    user.pipe(&user.run("stars export --format csv --bom").ok(), "stars import - --db blank.db").ok();
    assert_eq!(marks(&user, "kit --db blank.db"), marks(&user, "kit"));
}

#[test]
fn a_file_that_is_missing_or_too_large_is_refused() {
    let (_github, user) = library(&[("kit", "")]);
    user.run("stars import nowhere.csv").fails("E_NOT_FOUND", "nowhere.csv");
    fs::File::create(user.path("huge.json")).unwrap().set_len((256 << 20) + 1).unwrap();
    user.run("stars import huge.json").fails("E_FLAG_PARSE", "256 MiB");
}
