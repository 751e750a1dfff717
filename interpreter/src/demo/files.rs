//! The files of the simulation's repositories: their trees, blobs and archives.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use flate2::Compression;
use flate2::write::GzEncoder;
use hyper::header::LOCATION;
use hyper::{Request, Response};
use serde_json::{Value, json};
use tar::{Builder, Header};

use super::rest::{json, not_found, object_id, status, with_header};
use super::{Fiction, Simulation};

/// Contents by path.
type Files = BTreeMap<String, String>;

/// How projects in one language are laid out and written. `NAME` stands for the project's.
struct Layout {
    language: &'static str,
    manifest: (&'static str, &'static str),
    extension: &'static str,
    comment: &'static str,
    /// The first line of a function called `FUNCTION`, the end of a statement, and the function's last line.
    function: [&'static str; 3],
}

const LAYOUTS: &[Layout] = &[
    Layout {
        language: "Rust",
        manifest: ("Cargo.toml", "[package]\nname = \"NAME\"\nedition = \"2024\"\n"),
        extension: "rs",
        comment: "//",
        function: ["fn FUNCTION() {", ";", "}\n"],
    },
    Layout {
        language: "Go",
        manifest: ("go.mod", "module demo.invalid/NAME\n"),
        extension: "go",
        comment: "//",
        function: ["func FUNCTION() {", "", "}\n"],
    },
    Layout {
        language: "Python",
        manifest: ("pyproject.toml", "[project]\nname = \"NAME\"\n"),
        extension: "py",
        comment: "#",
        function: ["def FUNCTION():", "", ""],
    },
    Layout { language: "TypeScript", extension: "ts", ..JAVASCRIPT },
    JAVASCRIPT,
];

const JAVASCRIPT: Layout = Layout {
    language: "JavaScript",
    manifest: ("package.json", "{\n  \"name\": \"NAME\"\n}\n"),
    extension: "js",
    comment: "//",
    function: ["function FUNCTION() {", ";", "}\n"],
};

/// For every other language.
const PLAIN: Layout = Layout {
    language: "C",
    manifest: ("Makefile", "NAME:\n\tcc -o NAME src/*.c\n"),
    extension: "c",
    comment: "//",
    function: ["void FUNCTION(void) {", ";", "}\n"],
};

/// A file with one function in it.
struct Source {
    /// Without its extension.
    path: &'static str,
    function: &'static str,
    comment: &'static str,
    statements: &'static [&'static str],
    /// One in so many projects lacks the file.
    lacking: Option<i64>,
}

const SOURCES: &[Source] = &[
    Source {
        path: "src/main",
        function: "main",
        comment: "NAME is fictional, and so is its code.",
        statements: &["load_config()", "run()"],
        lacking: None,
    },
    Source {
        path: "src/config",
        function: "load_config",
        comment: "TODO: let the user choose the file.",
        statements: &["read_file(\"NAME.toml\")"],
        lacking: None,
    },
    Source {
        path: "src/net/client",
        function: "connect",
        comment: "Gives up after a timeout.",
        statements: &["set_timeout(30)", "open_socket()"],
        lacking: Some(2),
    },
    Source {
        path: "tests/config",
        function: "test_config",
        comment: "A missing file is no error.",
        statements: &["load_config()", "check()"],
        lacking: Some(3),
    },
    Source {
        path: "examples/basic",
        function: "main",
        comment: "The shortest way to use NAME.",
        statements: &["run()"],
        lacking: Some(4),
    },
];

fn files(repo: &Fiction) -> Files {
    let layout =
        LAYOUTS.iter().find(|layout| repo.languages.first() == Some(&layout.language)).unwrap_or(&PLAIN);
    let mut files = Files::new();
    let mut add = |path: &str, text: &str| files.insert(path.into(), text.replace("NAME", &repo.name));
    add(layout.manifest.0, layout.manifest.1);
    for source in SOURCES {
        if source.lacking.is_none_or(|one_in| repo.id % one_in != 0) {
            add(&format!("{}.{}", source.path, layout.extension), &text(source, layout));
        }
    }
    if let Some(license) = repo.license {
        add("LICENSE", &format!("NAME is offered under the {license} licence.\n"));
    }
    if repo.stars >= 100 {
        add(".github/workflows/test.yml", "name: Test NAME\non: [push, pull_request]\n");
        add("docs/logo.png", "PNG\0This stands for a picture.");
    }
    files.extend(repo.readme.clone().map(|readme| (repo.readme_path.into(), readme)));
    files
}

fn text(Source { function, comment, statements, .. }: &Source, layout: &Layout) -> String {
    let [opening, ending, closing] = layout.function;
    let body: String = statements.iter().map(|statement| format!("    {statement}{ending}\n")).collect();
    format!("{} {comment}\n\n{}\n{body}{closing}", layout.comment, opening.replace("FUNCTION", function))
}

/// The reply to a request for `rest`, under the repository's own path, if that names its files.
pub(super) fn answer(repo: &Fiction, rest: &[&str], request: &Request<String>) -> Option<Response<Vec<u8>>> {
    let files = files(repo);
    match rest {
        ["git", "trees", name] => {
            let folders = folders(&files);
            let prefix = folders.iter().find(|prefix| object_id(prefix) == *name).map(String::as_str);
            let prefix = if is_head(name) { "" } else { prefix? };
            let rows = tree(&files, prefix, request.uri().query().is_some());
            Some(json(200, &json!({"sha": object_id(prefix), "tree": rows, "truncated": false})))
        }
        ["git", "blobs", id] => files
            .into_values()
            .find(|contents| object_id(contents) == *id)
            .map(|contents| status(200, contents.into())),
        ["tarball", name] if is_head(name) => {
            Some(with_header(status(302, Vec::new()), LOCATION, &format!("/_archive/{}", repo.id)))
        }
        _ => None,
    }
}

/// The reply to a request for an archive, which lives outside the API.
pub(super) fn archive(simulation: &Simulation, request: &Request<String>) -> Option<Response<Vec<u8>>> {
    let id = request.uri().path().strip_prefix("/_archive/")?;
    let repo = simulation.repos.iter().find(|repo| repo.id.to_string() == id);
    Some(repo.and_then(|repo| pack(repo).ok()).map_or_else(not_found, |bytes| status(200, bytes)))
}

/// Every repository has one branch.
fn is_head(name: &str) -> bool {
    matches!(name, "HEAD" | "main")
}

/// The path of every folder, with a slash at its end.
fn folders(files: &Files) -> BTreeSet<String> {
    files
        .keys()
        .flat_map(|path| path.match_indices('/').map(|(slash, _)| path[..=slash].to_owned()))
        .collect()
}

fn tree(files: &Files, prefix: &str, recursive: bool) -> Vec<Value> {
    let mut paths = folders(files);
    paths.extend(files.keys().cloned());
    let row = |path: &String| {
        let name = path.strip_prefix(prefix)?.trim_end_matches('/');
        let is_listed = !name.is_empty() && (recursive || !name.contains('/'));
        is_listed.then(|| match files.get(path) {
            Some(contents) => {
                json!({"path": name, "mode": "100644", "type": "blob", "sha": object_id(contents), "size": contents.len()})
            }
            None => json!({"path": name, "mode": "040000", "type": "tree", "sha": object_id(path)}),
        })
    };
    paths.iter().filter_map(row).collect()
}

fn pack(repo: &Fiction) -> io::Result<Vec<u8>> {
    let mut builder = Builder::new(GzEncoder::new(Vec::new(), Compression::fast()));
    for (path, contents) in files(repo) {
        let mut header = Header::new_gnu();
        header.set_size(contents.len() as u64);
        builder.append_data(
            &mut header,
            format!("{}-{}-0000000/{path}", repo.owner, repo.name),
            contents.as_bytes(),
        )?;
    }
    builder.into_inner()?.finish()
}
