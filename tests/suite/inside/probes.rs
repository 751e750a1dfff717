//! Probes of the rows that a search shows.

use serde_json::Value;

use crate::support::{GitHub, User, items, names, reply};

#[test]
fn transcript() {
    let transcript = User::demo().transcript(&[
        "search 'http client' --limit 3 --probe-path 'tests/*' --probe-path '*/client.*' --probe-code timeout",
        "search 'http client' --limit 2 --probe-path 'src/*' --probe-limit 1 --format table",
        "search 'http client' --limit 2 --probe-path 'src/*' --probe-code TODO --plan",
        "search 'http client' --limit 2 --probe-code TODO --plan --format compact",
    ]);
    snapshot!("probes", transcript);
}

#[test]
fn probes_only_add_to_the_shown_rows_and_cost_what_the_plan_says() {
    let github = GitHub::new(200, 0);
    let user = User::of(&github);
    let plain = user.json("search terminal --limit 3");
    assert_eq!(items(&plain)[0].get("probe"), None);
    for probe in ["--probe-path 'src/*'", "--probe-code load_config --probe-code TODO --probe-context 1"] {
        let line = format!("search terminal --limit 3 {probe}");
        let plan = user.json(&format!("{line} --plan"));
        github.requests();
        let mut probed = user.json(&line);
        assert_eq!(plan["steps"][1]["cost"]["requests"], github.requests().len() - 1);
        for item in probed["items"].as_array_mut().unwrap() {
            let probe = item.as_object_mut().unwrap().shift_remove("probe").unwrap();
            assert!(probe["matched_paths"][1].is_string() || probe["code_matches"][2].is_object(), "{probe}");
        }
        assert_eq!(probed, plain);
    }
}

#[test]
fn a_probe_finds_what_code_does_and_adds_the_last_columns() {
    let user = User::demo();
    let line = "search terminal --limit 1 --probe-path 'src/*' --probe-code 'load_|run' --probe-mode regex";
    let found = user.json(line);
    let code = user.json(&format!("code {} 'load_|run' --mode regex --path 'src/*'", names(&found)[0]));
    assert_eq!(items(&found)[0]["probe"]["code_matches"], code["items"]);
    let csv = user.run(&format!("{line} --format csv")).ok();
    let [header, row] = csv.lines().collect::<Vec<_>>()[..] else { panic!("{csv}") };
    assert!(header.ends_with(",probe_paths,probe_code_matches") && row.ends_with(",3"), "{csv}");
}

#[test]
fn one_failure_is_a_warning_and_a_spent_quota_ends_the_probing() {
    let github = GitHub::new(200, 0);
    let user = User::of(&github);
    let line = "search terminal --limit 4 --probe-path 'src/*'";
    let probed =
        |result: &Value| items(result).iter().map(|item| !item["probe"].is_null()).collect::<Vec<_>>();
    let second = names(&user.json(line))[1].to_owned();

    github.script(&format!("{second}/git/trees"), [reply(409, &[], "{}")]);
    let result = user.json(line);
    assert_eq!(probed(&result), [true, false, true, true]);
    assert_eq!(result["warnings"][0], format!("{second} was not probed: repository {second} is empty"));

    github.script(&format!("{second}/git/trees"), [reply(429, &[("retry-after", "3600")], "")]);
    let result = user.json(line);
    assert_eq!(probed(&result), [true, false, false, false]);
    assert_eq!(result["warnings"].as_array().unwrap().len(), 2);
}
