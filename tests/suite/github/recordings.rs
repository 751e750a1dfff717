//! Replies that the real GitHub once gave. They belong to other projects, so they are not kept here:
//! `GITQUARRY_RECORDINGS` names a folder of `{request, status, headers, body}` files.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{GitHub, User, assert_has, items, names, now, reply};

#[test]
#[ignore = "needs GITQUARRY_RECORDINGS"]
fn each_decodes_or_gives_the_right_error() {
    let files = std::fs::read_dir(std::env::var("GITQUARRY_RECORDINGS").unwrap())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|extension| extension == "json")).collect();
    assert!(!files.is_empty());
    for path in files {
        println!("{}", path.display());
        check(&serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap());
    }
}

fn check(Recorded { request, status, headers, body }: &Recorded) {
    let github = GitHub::new(1, 0);
    let user = User::of(&github);
    let inspect = format!("inspect {}", github.name(0));
    let kept = headers
        .iter()
        .flatten()
        .filter(|(name, _)| !name.starts_with("content-") && *name != "transfer-encoding");
    let mut headers: Vec<_> = kept.map(|(name, value)| (name.as_str(), value.as_str().unwrap())).collect();
    let serve = |part: &str, headers: &[_]| {
        github.always(
            part,
            reply(*status, headers, if body.is_null() { String::new() } else { body.to_string() }),
        )
    };
    let path = request["path"].as_str().unwrap();
    let message = body["message"].as_str().unwrap_or_default();
    let detail =
        ["/contributors", "/releases/latest", "/readme"].into_iter().find(|part| path.ends_with(part));

    match (*status, detail) {
        (403, _) if !message.contains("blocked") => {
            serve("", &headers);
            let mut child = user.command("search x").spawn().unwrap();
            let said = std::io::BufRead::lines(std::io::BufReader::new(child.stderr.take().unwrap())).next();
            child.kill().and_then(|()| child.wait()).unwrap();
            assert_has(&said.unwrap().unwrap(), "rate limit is reached");
        }
        (200, Some("/readme")) => {
            serve("/readme", &headers);
            github.always("/graphql", reply(404, &[], ""));
            github.state().simulation.stars.push((0, now()));
            assert_eq!(user.json("stars sync --with-readmes")["fetched"], 1);
            let shown = user.json(&format!("stars show {}", github.name(0)));
            assert_eq!(shown["readme"].as_str().unwrap().len(), body["size"]);
            github.requests();
            // After a push, the recorded validators go back just as they came.
            github.state().simulation.repos[0].pushed = now();
            assert_eq!(user.json("stars sync --with-readmes")["unchanged"], 1);
            let sent =
                github.requests().into_iter().find(|sent| sent.uri().path().ends_with("/readme")).unwrap();
            assert!(headers.contains(&("etag", sent.headers()["if-none-match"].to_str().unwrap())));
        }
        (_, Some(part)) => {
            serve(part, &headers);
            let result = user.json(&format!("{inspect} --readme"));
            let repository = &result["repository"];
            match part {
                "/contributors" => assert_eq!(repository["contributor_count"] == 0, *status == 204),
                "/readme" => assert_eq!(repository["readme"], Value::Null),
                _ => assert_eq!(repository["latest_release"]["html_url"], body["html_url"]),
            }
            assert_eq!(result["warnings"], json!([]));
        }
        (200, _) if path.starts_with("/search") => {
            serve("/search", &headers);
            let result = user.json("search x --limit 100");
            assert_eq!((names(&result), &result["total_count"]), (names(body), &body["total_count"]));
        }
        (200, _) if path.contains("/starred") => {
            headers.retain(|(name, _)| *name != "link");
            serve("/starred", &headers);
            user.run("stars sync").ok();
            let rows = body.as_array().unwrap().iter().map(|row| row.get("repo").unwrap_or(row));
            let recorded: BTreeSet<&str> = rows.map(|repo| repo["full_name"].as_str().unwrap()).collect();
            assert_eq!(BTreeSet::from_iter(names(&user.json("stars list"))), recorded);
        }
        (200, _) if path == "/graphql" => {
            serve("/graphql", &headers);
            let result = user.json("search --mode discover --fork true --explain");
            assert_eq!(items(&result).len(), 1);
            assert_has(&result["warnings"].to_string(), "fell back to REST");
        }
        (200, _) => {
            github.script("/repos", [reply(200, &headers, body)]);
            let result = user.json(&inspect);
            for field in ["full_name", "description", "language", "stargazers_count", "pushed_at", "topics"] {
                assert_eq!(result["repository"][field], body[field]);
            }
        }
        (301, _) => {
            let location = body["url"].as_str().unwrap().replace("https://api.github.com", &github.url);
            serve(&format!("/repos/{}", github.name(0)), &[("location", &location)]);
            github.script("/repositories/", [reply(200, &[], json!({"full_name": "new/name"}))]);
            assert_eq!(user.json(&inspect)["repository"]["full_name"], "new/name");
        }
        (status, _) => {
            serve("", &headers);
            let reason = body["errors"][0]["message"].as_str().unwrap_or(message);
            let ran = user.run(if path.starts_with("/search") { "search x" } else { &inspect });
            ran.fails(if status == 401 { "E_AUTH_INVALID" } else { "E_GITHUB_API" }, reason);
        }
    }
}

#[derive(serde::Deserialize)]
struct Recorded {
    request: Value,
    status: u16,
    headers: Option<serde_json::Map<String, Value>>,
    body: Value,
}
