//! Any file may be a recording. One that is accepted reads back as itself, and every replay of it ends.
#![no_main]

use arbitrary::Arbitrary;
use gitquarry_fuzz::Text;
use jiff::Timestamp;
use planner::github::{RepoName, Scheduler, Token};
use planner::recording::{Recording, Replay};
use planner::search::Inspect;
use planner::text::sha256;
use planner::{Next, Run};
use serde_json::{Value, json};

const HEADING: &str =
    r#"{"gitquarry_recording":1,"version":"0","time":"2026-03-31T12:00:00Z","host":"github.com"}"#;
const PATHS: &[&str] =
    &["/repos/a/b", "/repos/a/b/releases/latest", "/repos/a/b/contributors?per_page=1&anon=1"];
const STATUSES: &[u16] = &[200, 200, 301, 403, 404, 429, 502, 0, 1000];
const HEADERS: &[&str] =
    &["location", "retry-after", "x-ratelimit-remaining", "x-ratelimit-reset", "date", "link"];
const WORDS: &[&str] =
    &["/repos/a/b", "0", "9", r#"{"full_name":"a/b"}"#, "[]", "dropped", "timeout", "QQ=="];

#[derive(Arbitrary, Debug)]
enum Line {
    Exchange { path: u8, seconds: [i64; 2], jitter: u16, outcome: Outcome },
    Other(String),
}

#[derive(Arbitrary, Debug)]
enum Outcome {
    Reply { status: u8, headers: Vec<(u8, Text)>, body: Text, is_base64: bool },
    Fault(Text),
}

fn pick<T: Copy>(choices: &[T], number: u8) -> T {
    choices[usize::from(number) % choices.len()]
}

impl Outcome {
    fn json(&self) -> Value {
        match self {
            Self::Fault(kind) => json!({"fault": {"kind": kind.spell(WORDS), "detail": ""}}),
            Self::Reply { status, headers, body, is_base64 } => {
                let headers: Vec<_> =
                    headers.iter().map(|(name, value)| (pick(HEADERS, *name), value.spell(WORDS))).collect();
                let encoding = if *is_base64 { "base64" } else { "text" };
                let body = json!({encoding: body.spell(WORDS)});
                json!({"reply": {"status": pick(STATUSES, *status), "headers": headers, "body": body}})
            }
        }
    }
}

impl Line {
    fn text(&self) -> String {
        match self {
            Self::Other(text) => text.clone(),
            Self::Exchange { path, seconds, jitter, outcome } => {
                let [sent, ended] =
                    seconds.map(|second| Timestamp::from_second(second >> 25).unwrap_or(Timestamp::MAX));
                let request = json!({"method": "GET", "path": pick(PATHS, *path), "accept": "application/vnd.github+json"});
                let timing = json!({"sent": sent, "ended": ended, "jitter": jitter});
                json!({"request": request, "timing": timing, "outcome": outcome.json()}).to_string()
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: (Vec<Line>, Vec<u8>)| {
    let _ = Recording::from_bytes(&input.1);

    // Anyone can seal a file, so the checksum protects none of what follows.
    let lines: String = input.0.iter().map(|line| line.text() + "\n").collect();
    let text = format!("{HEADING}\n{lines}");
    let sealed = format!("{text}{}\n", json!({"sha256": sha256(text.as_bytes())}));
    let Ok(recording) = Recording::from_bytes(sealed.as_bytes()) else { return };
    assert_eq!(Recording::from_bytes(&recording.to_bytes().unwrap()).as_ref(), Ok(&recording));

    let mut scheduler = Scheduler::new(recording.host.clone());
    let mut replay = Replay::new(recording);
    let mut run = Inspect::new(RepoName::parse("a/b").unwrap(), false);
    let mut answers = Vec::new();
    while let Next::Send(round) = run.advance(answers) {
        let asked = round.requests.len();
        scheduler.begin(round);
        answers = replay.play(&mut scheduler, &Token::parse("t").unwrap(), None);
        assert_eq!(answers.len(), asked);
    }
});
