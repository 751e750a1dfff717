//! What the targets share.

#[path = "../../tests/suite/support/rehearsal.rs"]
mod rehearsal;

use arbitrary::Arbitrary;
use hyper::Response;
use jiff::Timestamp;
use planner::Run;
use planner::github::{Fault, Repo};

type Request = hyper::Request<String>;

pub fn now() -> Timestamp {
    Timestamp::constant(1_774_958_400, 0)
}

/// Drives `run` to its end, and checks that the token never leaves its host.
pub fn drive<R: Run>(run: R, mut answer: impl FnMut() -> Result<Response<Vec<u8>>, Fault>) -> R::Output {
    rehearsal::rehearse(run, 0, |_, request| {
        assert!(request.uri().to_string().starts_with("https://github.example/"), "{request:?}");
        answer()
    })
}

/// Text made of a target's own words and of noise, so that the fuzzer gets past the first check.
#[derive(Arbitrary, Debug)]
pub struct Text(Vec<Result<u8, char>>);

impl Text {
    pub fn spell(&self, words: &[&str]) -> String {
        let piece = |piece: &Result<u8, char>| {
            piece.map_or_else(String::from, |n| words[usize::from(n) % words.len()].into())
        };
        self.0.iter().map(piece).collect()
    }
}

pub fn repo(description: &str) -> Repo {
    let record = serde_json::json!({
        "full_name": "a/b", "html_url": "", "description": description, "topics": [],
        "stars": 0, "forks": 0, "open_issues": 0, "size": 0, "archived": false, "is_template": false, "fork": false,
    });
    serde_json::from_value(record).unwrap()
}
