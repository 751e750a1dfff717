//! The MCP tools `list_files` and `search_code`.

use serde_json::{Value, json};

use super::Project;
use crate::support::server::{assert_small, call};
use crate::support::{GitHub, User, assert_has, items};

/// The rows of every page, each of which must be small.
fn all_pages(user: &User, tool: &str, mut arguments: Value) -> Vec<Value> {
    let mut rows = Vec::new();
    loop {
        let result = call(user, tool, arguments.clone());
        assert_small(&result);
        let page = &result["structuredContent"];
        rows.extend_from_slice(items(page));
        if page["has_more"] == false {
            return rows;
        }
        arguments["offset"] = page["next_offset"].clone();
    }
}

#[test]
fn the_pages_add_up_to_what_the_command_line_gives() {
    let api = GitHub::new(1, 0);
    let _storage = Project::generated(130, 3).serve(&api);
    let user = User::of(&api);
    let tree = user.json("tree acme/tool");
    let code = user.json("code acme/tool needle --path dir000 --path dir001 --context 1");
    for tool in ["list_files", "gitquarry_tree"] {
        assert_eq!(all_pages(&user, tool, json!({"repository": "acme/tool"})), items(&tree));
    }
    for (tool, limit) in [("search_code", json!(null)), ("gitquarry_code", json!(500))] {
        let arguments = json!({
            "repository": "acme/tool", "pattern": "needle", "paths": ["dir000", "dir001"], "context": 1, "limit": limit,
        });
        assert_eq!(all_pages(&user, tool, arguments), items(&code));
    }
}

#[test]
fn a_match_that_is_too_large_loses_its_context_but_not_its_line() {
    let filler = format!("{}\n", "\"x\\".repeat(300)).repeat(200);
    let api = GitHub::new(1, 0);
    let _storage = Project::of(&[("a", format!("{filler}needle\n{filler}").as_bytes())]).serve(&api);
    let arguments = json!({"full_name": "acme/tool", "pattern": "needle", "context": 150});
    let rows = all_pages(&User::of(&api), "search_code", arguments);
    assert!(
        rows[0]["lines"]
            .as_array()
            .unwrap()
            .contains(&json!({"line": 201, "text": "needle", "matched": true}))
    );
}

#[test]
fn errors_name_the_tools_arguments() {
    for (arguments, part) in [
        (
            json!({"full_name": "a/b", "pattern": "x", "max_file_bytes": 0}),
            "max_file_bytes=0 is out of range",
        ),
        (json!({"full_name": "a/b", "pattern": "x", "path": "["}), "invalid path value"),
        (json!({"full_name": "a/b", "pattern": "(", "mode": "regex"}), "invalid pattern value"),
    ] {
        let result = call(&User::offline(), "search_code", arguments);
        assert_eq!(result["isError"], true);
        assert_has(&result.to_string(), part);
    }
}
