//! Replies that the real GitHub once gave. They belong to other projects, so they are not kept here:
//! `GITQUARRY_RECORDINGS` names a folder of `{request, status, headers, body}` files.

use serde_json::{Value, json};

use crate::support::{GitHub, User, assert_has, items, names, reply};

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
    let (user, inspect) = (User::of(&github), format!("inspect {}", github.name(0)));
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
    let (path, message) = (request["path"].as_str().unwrap(), body["message"].as_str().unwrap_or_default());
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
        // gitquarry asks for a README's raw text, which this recording is not.
        (200, Some("/readme")) => assert_eq!(body["encoding"], "base64"),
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
            assert_eq!(user.json("stars sync")["added"], body.as_array().unwrap().len());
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
