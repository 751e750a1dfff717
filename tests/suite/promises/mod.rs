//! A program that was written against a release keeps working. `.ci/public_api.py` does the same for the Rust items.

use serde_json::{Value, json};

use crate::support::server::{Api, converse, handshake, request};
use crate::support::{User, assert_has};

/// The subject and the parts of each promise of this `kind`.
fn promised(kind: &str) -> Vec<(&'static str, Vec<&'static str>)> {
    let promise = |line: &'static str| {
        let (subject, parts) = line.strip_prefix(kind)?.strip_prefix('\t')?.split_once('\t')?;
        Some((subject, parts.split(',').filter(|part| !part.is_empty()).collect()))
    };
    let promises: Vec<_> = include_str!("release-1.tsv").lines().filter_map(promise).collect();
    assert!(!promises.is_empty(), "{kind}");
    promises
}

/// Whether `value` has a field at `path`, in which `*` stands for any entry of a list.
fn has(value: &Value, path: &str) -> bool {
    match path.split_once("/*") {
        Some((list, rest)) => value
            .pointer(list)
            .and_then(Value::as_array)
            .is_some_and(|all| all.iter().any(|one| has(one, rest))),
        None => value.pointer(path).is_some(),
    }
}

#[track_caller]
fn assert_fields(subject: &str, value: &Value, paths: &[&str]) {
    let gone: Vec<_> = paths.iter().filter(|path| !has(value, path)).collect();
    assert!(gone.is_empty(), "{subject} has lost {gone:?}");
}

#[test]
fn every_command_keeps_its_flags_and_their_words() {
    let user = User::offline().with("COLUMNS", "300");
    for (command, flags) in promised("flags") {
        let help = user.run(&format!("{command} --help")).ok();
        assert_has(&help, &format!("Usage: gitquarry {command} "));
        for flag in flags {
            let (name, words) = flag.split_once(' ').unwrap_or((flag, ""));
            let mut lines =
                help.lines().map(|line| line.split_whitespace().skip_while(|word| word.ends_with(',')));
            let values = lines
                .find_map(|mut line| (line.next() == Some(name)).then(|| line.next().unwrap_or_default()));
            let values: Vec<_> =
                values.unwrap_or_else(|| panic!("{command} has lost {name}")).split('|').collect();
            assert!(
                words.split_terminator('|').all(|word| values.contains(&word)),
                "{command} {flag}: {values:?}"
            );
        }
    }
    User::demo().run("stars list --lang go").ok();
    User::demo().run("serve").ok();
}

#[test]
fn json_keeps_its_fields() {
    for (line, paths) in promised("json") {
        assert_fields(line, &User::demo().json(line), &paths);
    }
    for (line, paths) in promised("account") {
        let printed = User::offline().with("GITQUARRY_TOKEN", "t").run(line).ok();
        assert_fields(line, &serde_json::from_str(&printed).unwrap(), &paths);
    }
}

#[test]
fn csv_keeps_its_columns_in_their_places() {
    for (line, columns) in promised("csv") {
        let printed = User::demo().run(&format!("{line} --format csv")).ok();
        let header: Vec<_> = printed.lines().next().unwrap().split(',').collect();
        assert!(header.starts_with(&columns), "{line}: {header:?}");
    }
}

#[test]
fn every_tool_keeps_its_arguments() {
    let replies = converse(&User::offline(), &[handshake(), request(1, "tools/list", json!({}))]);
    let tools = replies[1]["result"]["tools"].as_array().unwrap();
    for (name, arguments) in promised("tool") {
        let tool = tools.iter().find(|tool| tool["name"] == name).unwrap_or_else(|| panic!("{name} is gone"));
        for argument in arguments {
            assert!(tool["inputSchema"]["properties"][argument].is_object(), "{name} has lost {argument}");
        }
    }
}

#[test]
fn every_route_answers() {
    let api = Api::start(&User::demo(), "");
    for (route, paths) in promised("route") {
        assert_fields(route, &api.get(route).body, &paths);
    }
}

/// The reference lists the codes that the binary has, and other tests provoke each.
#[test]
fn every_error_code_remains() {
    let reference = User::offline().run("--generate-manual markdown").ok();
    for code in promised("codes").into_iter().flat_map(|(_, codes)| codes) {
        assert_has(&reference, &format!("`{code}`"));
    }
}
