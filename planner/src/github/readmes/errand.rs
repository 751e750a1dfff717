//! Fetching one repository's README through REST, believing only replies that GitHub must have written.
//!
//! Raw text could as well be a network's sign-in page, and a 404 could be an outage. So the README is
//! asked for as JSON, and its absence is checked against the repository's list of files.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;

use super::{Readme, ReadmeVersion, Wanted, choice};
use crate::github::{Answer, Failure, Reply, Request, api};

/// How far the fetch of one README has come.
#[derive(Debug)]
pub(super) struct Errand {
    pub(super) wanted: Wanted,
    step: Step,
}

#[derive(Debug)]
enum Step {
    Fetch,
    /// JSON has no content beyond 1 MB.
    FetchRaw {
        size: usize,
        version: ReadmeVersion,
    },
    ProveAbsence,
    /// Not even files were found. With no text to lose, it is enough that the repository is there.
    ProveLife,
}

impl Errand {
    pub(super) fn new(wanted: Wanted) -> Self {
        Self { wanted, step: Step::Fetch }
    }

    pub(super) fn request(&self) -> Request {
        let Wanted { name, have, .. } = &self.wanted;
        match self.step {
            Step::Fetch => Request::get(name.path("/readme"))
                .unless_tagged(have.etag.as_deref())
                .unless_dated(have.last_modified.as_deref()),
            Step::FetchRaw { .. } => api::readme(name),
            Step::ProveLife => api::repository(name),
            Step::ProveAbsence => Request::get(name.path("/git/trees/HEAD?recursive=1")),
        }
    }

    /// Whether a 404 is all that is known so far.
    pub(super) fn found_nothing(&self) -> bool {
        matches!(self.step, Step::ProveAbsence)
    }

    /// Takes the answer to the request. `None` means that there is another to send.
    pub(super) fn learn(&mut self, answer: Answer) -> Option<Readme> {
        let result = match (&self.step, answer) {
            (Step::Fetch, Err(Failure::NotFound)) => {
                self.step = Step::ProveAbsence;
                Ok(None)
            }
            (Step::Fetch, answer) => answer.and_then(|reply| self.read_file(&reply)),
            (Step::FetchRaw { size, version }, answer) => match answer {
                Ok(reply) if reply.body.len() == *size => Ok(Some(text_of(&reply.body, version.clone()))),
                Ok(_) => Err(Failure::Malformed { what: "a README of the size given", is_json: false }),
                Err(failure) => Err(failure),
            },
            (Step::ProveAbsence, Err(Failure::NotFound)) if !self.wanted.have.has_text() => {
                self.step = Step::ProveLife;
                Ok(None)
            }
            (Step::ProveAbsence | Step::ProveLife, Err(Failure::NotFound)) => {
                Err(unproven("the repository's files were not found either"))
            }
            (Step::ProveLife, answer) => api::read_any_repository(answer).map(|_| Some(Readme::Missing)),
            (Step::ProveAbsence, answer) => prove_absence(answer).map(|()| Some(Readme::Missing)),
        };
        result.unwrap_or_else(|failure| Some(Readme::Failed(failure)))
    }

    fn read_file(&mut self, reply: &Reply) -> Result<Option<Readme>, Failure> {
        #[derive(Deserialize)]
        struct File {
            sha: String,
            size: usize,
            encoding: String,
            content: String,
        }
        let have = &self.wanted.have;
        if reply.is_unchanged() && (have.etag.is_some() || have.last_modified.is_some()) {
            return Ok(Some(Readme::Unchanged));
        }
        let what = "a README";
        let mut file: File = reply.json(what)?;
        let version = ReadmeVersion {
            oid: Some(file.sha),
            etag: reply.header("etag").map(str::to_owned),
            last_modified: reply.header("last-modified").map(str::to_owned),
            ..have.of_nothing()
        };
        if version.oid == have.oid {
            self.wanted.have = version;
            return Ok(Some(Readme::Unchanged));
        }
        if file.encoding != "base64" {
            self.step = Step::FetchRaw { size: file.size, version };
            return Ok(None);
        }
        file.content.retain(|c| !c.is_ascii_whitespace());
        match STANDARD.decode(file.content) {
            Ok(bytes) if !bytes.is_empty() || file.size == 0 => Ok(Some(text_of(&bytes, version))),
            _ => Err(Failure::Malformed { what, is_json: true }),
        }
    }
}

fn text_of(bytes: &[u8], version: ReadmeVersion) -> Readme {
    api::readme_text(bytes).map_or(Readme::Missing, |text| Readme::Text(text, version))
}

/// A 404 that is not believed, for this reason.
fn unproven(reason: &str) -> Failure {
    Failure::Status { status: 404, reason: reason.into() }
}

/// Succeeds if `answer` lists the repository's files, and no README is among them.
fn prove_absence(answer: Answer) -> Result<(), Failure> {
    #[derive(Deserialize)]
    struct Tree {
        tree: Vec<Item>,
        truncated: bool,
    }
    #[derive(Deserialize)]
    struct Item {
        path: String,
        mode: String,
    }
    let files: Tree = match answer {
        // "Git Repository is empty."
        Err(Failure::Status { status: 409, reason }) if reason.contains("empty") => return Ok(()),
        answer => answer?.json("a list of files")?,
    };
    // A symbolic link, whose mode starts with 120, may lead nowhere.
    let is_readme = |item: &Item| item.mode.starts_with("100") && choice::may_be_readme(&item.path);
    if files.tree.iter().any(is_readme) {
        return Err(unproven("yet the repository has a README"));
    }
    if files.truncated {
        return Err(unproven("the repository has too many files to be sure"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::github::RepoName;
    use crate::github::fixtures::reply;

    fn outcome<const N: usize>(answers: [Answer; N]) -> String {
        let name = RepoName::parse("a/b").unwrap();
        let have = ReadmeVersion { oid: Some("old".into()), ..ReadmeVersion::default() };
        let mut errand = Errand::new(Wanted { key: 1, name, node_id: None, have });
        let mut results: Vec<_> = answers.into_iter().map(|answer| errand.learn(answer)).collect();
        let last = results.pop().flatten().unwrap();
        assert!(results.iter().all(Option::is_none));
        match last {
            Readme::Text(text, _) => text,
            Readme::Failed(_) => "Failed".into(),
            readme => format!("{readme:?}"),
        }
    }

    fn ok(body: impl ToString) -> Answer {
        Ok(reply(200, &[], body))
    }

    fn file(sha: &str, size: usize, encoding: &str, content: &str) -> Answer {
        ok(json!({"sha": sha, "size": size, "encoding": encoding, "content": content}))
    }

    fn files(path: &str, mode: &str, truncated: bool) -> Answer {
        ok(json!({"tree": [{"path": path, "mode": mode}], "truncated": truncated}))
    }

    #[test]
    fn a_file_is_decoded_whatever_its_size_and_encoding() {
        assert_eq!(outcome([file("new", 4, "base64", "Y2Fm\n6Q==\n")]), "café");
        assert_eq!(outcome([file("new", 5, "none", ""), ok("large")]), "large");
        assert_eq!(outcome([file("new", 3, "base64", "AAAA")]), "Missing");
        assert_eq!(outcome([file("old", 4, "base64", "Y2Fm6Q==")]), "Unchanged");
    }

    #[test]
    fn a_page_that_github_did_not_write_is_no_readme() {
        for body in ["<html>Sign in to the guest network</html>", "", "{}", "[]"] {
            assert_eq!(outcome([ok(body)]), "Failed");
            assert_eq!(outcome([file("new", 2_000_000, "none", ""), ok(body)]), "Failed");
            assert_eq!(outcome([Err(Failure::NotFound), ok(body)]), "Failed");
        }
        assert_eq!(outcome([file("new", 9, "base64", "")]), "Failed");
        assert_eq!(outcome([Ok(reply(304, &[], ""))]), "Failed", "nothing asked for a 304");
    }

    #[test]
    fn a_404_is_believed_only_when_the_files_agree() {
        let empty = Failure::Status { status: 409, reason: "Git Repository is empty.".into() };
        for (second, expected) in [
            (files("main.rs", "100644", false), "Missing"),
            (files("README.md", "120000", false), "Missing"),
            (Err(empty), "Missing"),
            (files("docs/README.md", "100644", false), "Failed"),
            (files("main.rs", "100644", true), "Failed"),
            (Err(Failure::NotFound), "Failed"),
        ] {
            assert_eq!(outcome([Err(Failure::NotFound), second]), expected);
        }
    }
}
