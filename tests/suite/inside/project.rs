//! A repository with files of a test's own choosing, and the GitHub that serves it.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use hyper::Response;
use planner::github::RepoName;
use planner::inside::{CodeOptions, Locate, Revision};
use planner::text::hex;
use serde_json::{Value, json};
use tar::{Builder, EntryType, Header};

use crate::support::{Act, GitHub, Request, rehearse};

/// `acme/tool`, which was once `acme/old`. Its default branch is `trunk`, and it also has `fix/#7`.
#[derive(Clone, Default)]
pub(crate) struct Project {
    pub(crate) files: BTreeMap<String, Vec<u8>>,
    /// What GitHub gives as its size.
    pub(crate) kilobytes: u32,
    /// A recursive tree with more entries than this is cut.
    pub(crate) tree_limit: Option<usize>,
    /// The archive lacks the paths that start with this.
    pub(crate) export_ignore: Option<&'static str>,
    /// The origin that serves the archive, if it is not the API's.
    pub(crate) archive_origin: String,
}

/// The token in the address of the archive.
pub(crate) const LINK_TOKEN: &str = "l1nk-t0ken";

impl Project {
    pub(crate) fn of(files: &[(&str, &[u8])]) -> Self {
        let files = files.iter().map(|&(path, contents)| (path.into(), contents.into())).collect();
        Self { files, ..Self::default() }
    }

    /// `count` files in `folders` folders. Each has the word `needle` on its second line.
    pub(crate) fn generated(count: usize, folders: usize) -> Self {
        let file =
            |n| (format!("dir{:03}/file{n:03}.rs", n % folders), format!("// {n}\nneedle({n});\n").into());
        Self { files: (0..count).map(file).collect(), ..Self::default() }
    }

    /// Lets `api` answer for the project, after the rules that it already has. Returns the archive's server.
    pub(crate) fn serve(self, api: &GitHub) -> GitHub {
        let storage = GitHub::new(1, 0);
        self.serve_from(api, &storage);
        storage
    }

    /// The same, with a given server for the archive.
    pub(crate) fn serve_from(mut self, api: &GitHub, storage: &GitHub) {
        self.archive_origin.clone_from(&storage.url);
        for server in [api, storage] {
            let project = self.clone();
            server.rule(move |request, _| Some(Act::Reply(project.answer(request))));
        }
    }

    pub(crate) fn answer(&self, request: &Request) -> Response<Vec<u8>> {
        let reply = |status, body: Vec<u8>| Response::builder().status(status).body(body).unwrap();
        let redirect = |status, to: &str| {
            Response::builder().status(status).header("location", to).body(vec![]).unwrap()
        };
        let path = request.uri().path().trim_start_matches("/api/v3");
        let is_branch = |name| matches!(name, "trunk" | "fix/%237");
        let found = match path.strip_prefix("/repos/acme/tool").map(|rest| rest.trim_start_matches("/git")) {
            None if path == "/repos/acme/old" => return redirect(301, "/api/v3/repos/acme/tool"),
            None => (path == "/_codeload/tool").then(|| gzip(&self.tar())),
            Some("") => Some(self.record().to_string().into()),
            Some(rest) => match rest[1..].split_once('/').unwrap() {
                ("tarball", name) if is_branch(name) => {
                    return redirect(
                        302,
                        &format!("{}/_codeload/tool?token={LINK_TOKEN}", self.archive_origin),
                    );
                }
                ("trees", _) if self.files.is_empty() => {
                    return reply(409, br#"{"message": "Git Repository is empty."}"#.into());
                }
                ("trees", name) => {
                    let folder = self.paths().into_iter().find(|path| hex(path.as_bytes()) == name);
                    let prefix = if is_branch(name) { Some(String::new()) } else { folder };
                    prefix
                        .map(|prefix| self.tree(&prefix, request.uri().query().is_some()).to_string().into())
                }
                (_, id) => self
                    .files
                    .iter()
                    .find(|(path, _)| hex(path.as_bytes()) == id)
                    .map(|(_, file)| file.clone()),
            },
        };
        found.map_or_else(|| reply(404, b"{}".into()), |body| reply(200, body))
    }

    /// The head of its default branch.
    pub(crate) fn revision(&self) -> Revision {
        let locate =
            Locate { name: RepoName::parse("acme/tool").unwrap(), reference: None, include_internal: false };
        rehearse(locate, 0, |_, request| Ok(self.answer(&request))).unwrap()
    }

    pub(crate) fn record(&self) -> Value {
        json!({"id": 7, "full_name": "acme/tool", "default_branch": "trunk", "size": self.kilobytes})
    }

    /// Files, and folders with a slash at their end, in git's order.
    pub(crate) fn paths(&self) -> Vec<String> {
        let with_folders = |path: &String| {
            let folders = path.match_indices('/').map(|(slash, _)| path[..=slash].to_owned());
            folders.chain([path.clone()]).collect::<Vec<_>>()
        };
        let mut paths: Vec<_> = self.files.keys().flat_map(with_folders).collect();
        paths.sort();
        paths.dedup();
        paths
    }

    fn tree(&self, prefix: &str, recursive: bool) -> Value {
        let row = |path: &String| {
            let name = path.strip_prefix(prefix)?.trim_end_matches('/');
            let size = self.files.get(path).map(Vec::len);
            let kind = if size.is_some() { "blob" } else { "tree" };
            (!name.is_empty() && (recursive || !name.contains('/')))
                .then(|| json!({"path": name, "type": kind, "sha": hex(path.as_bytes()), "size": size}))
        };
        let rows: Vec<_> = self.paths().iter().filter_map(row).collect();
        let kept = self.tree_limit.filter(|_| recursive).unwrap_or(usize::MAX).min(rows.len());
        json!({"tree": rows[..kept], "truncated": kept < rows.len()})
    }

    /// The archive before it is gzipped, which starts with the commit's id as git's do.
    pub(crate) fn tar(&self) -> Vec<u8> {
        let mut builder = Builder::new(Vec::new());
        append(&mut builder, EntryType::XGlobalHeader, "pax_global_header", b"18 comment=abc123\n");
        for path in self.paths() {
            if self.export_ignore.is_some_and(|ignored| path.starts_with(ignored)) {
                continue;
            }
            let (kind, contents) = match self.files.get(&path) {
                Some(contents) => (EntryType::Regular, &contents[..]),
                None => (EntryType::Directory, &[][..]),
            };
            let name = format!("acme-tool-abc123/{path}");
            if name.len() > 100 {
                builder.append_pax_extensions([("path", name.as_bytes())]).unwrap();
            }
            append(&mut builder, kind, &name, contents);
        }
        builder.into_inner().unwrap()
    }
}

/// Adds a member under any name, even one that the `tar` crate would refuse.
pub(crate) fn append(builder: &mut Builder<Vec<u8>>, kind: EntryType, name: &str, contents: &[u8]) {
    let mut header = Header::new_ustar();
    let name = &name.as_bytes()[..name.len().min(100)];
    header.as_old_mut().name[..name.len()].copy_from_slice(name);
    header.set_entry_type(kind);
    header.set_size(contents.len() as u64);
    header.set_cksum();
    builder.append(&header, contents).unwrap();
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A reply of 200 with `body`.
pub(crate) fn sending(body: Vec<u8>) -> Act {
    Act::Reply(Response::new(body))
}

/// A search for the word that generated projects hold.
pub(crate) fn needle() -> CodeOptions {
    CodeOptions { patterns: vec!["needle".into()], ..CodeOptions::default() }
}
