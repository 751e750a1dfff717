//! The file: JSON Lines, with a heading, one line for each exchange, and a checksum of all before it.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Exchange;
use crate::github::Host;
use crate::text::hex;

/// The largest recording that is written or read.
pub const MOST_BYTES: usize = 256 << 20;

const FORMAT: u32 = 1;
/// Every recording starts with this, whatever its format.
const MAGIC: &[u8] = br#"{"gitquarry_recording":"#;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Everything that one run learnt from outside.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// The time that the run took for the present.
    pub time: Timestamp,
    /// The GitHub that it talked to.
    pub host: Host,
    /// Every try, in the order in which their results were handled.
    pub exchanges: Vec<Exchange>,
}

/// Why some bytes cannot be replayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Damage {
    /// They were never a recording.
    #[error("it is not a gitquarry recording")]
    Foreign,
    /// They have this later format.
    #[error("it has format {0}, and this gitquarry reads format {FORMAT}")]
    OtherFormat(u32),
    /// The closing checksum is not there.
    #[error("it is damaged: its end is missing")]
    CutShort,
    /// The checksum is wrong.
    #[error("it is damaged: it has changed since it was recorded")]
    Altered,
    /// The line with this number makes no sense.
    #[error("it is damaged: line {0} is unreadable")]
    Line(usize),
}

/// A recording passes [`MOST_BYTES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it is larger than the limit of {} MiB", MOST_BYTES >> 20)]
pub struct TooLarge;

#[derive(Serialize, Deserialize)]
struct Heading {
    #[serde(flatten)]
    format: Format,
    /// Of the gitquarry that recorded, for whoever reads a report.
    version: String,
    time: Timestamp,
    host: String,
}

#[derive(Serialize, Deserialize)]
struct Format {
    gitquarry_recording: u32,
}

#[derive(Serialize, Deserialize)]
struct Seal {
    sha256: String,
}

/// Whether a file that begins with `start` is a recording, even a damaged one. 64 bytes are enough to tell.
pub fn is_recording(start: &[u8]) -> bool {
    start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(start).starts_with(MAGIC)
}

impl Recording {
    /// The contents of the file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, TooLarge> {
        let heading = Heading {
            format: Format { gitquarry_recording: FORMAT },
            version: env!("CARGO_PKG_VERSION").into(),
            time: self.time,
            host: self.host.argument(),
        };
        let mut bytes = Vec::new();
        append(&mut bytes, &heading)?;
        for exchange in &self.exchanges {
            append(&mut bytes, exchange)?;
        }
        let seal = Seal { sha256: checksum(&lines(&bytes)) };
        append(&mut bytes, &seal)?;
        Ok(bytes)
    }

    /// Reads a file's contents, all of which are checked before any is used.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Damage> {
        let lines = lines(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes));
        let (Some(first), true) = (lines.first(), is_recording(bytes)) else { return Err(Damage::Foreign) };
        let Format { gitquarry_recording } = serde_json::from_slice(first).map_err(|_| Damage::Line(1))?;
        if gitquarry_recording != FORMAT {
            return Err(Damage::OtherFormat(gitquarry_recording));
        }
        let [_, exchanges @ .., last] = &lines[..] else { return Err(Damage::CutShort) };
        let Seal { sha256 } = serde_json::from_slice(last).map_err(|_| Damage::CutShort)?;
        if sha256 != checksum(&lines[..lines.len() - 1]) {
            return Err(Damage::Altered);
        }
        let Heading { time, host, .. } = serde_json::from_slice(first).map_err(|_| Damage::Line(1))?;
        let host =
            Host::parse(&host).ok().filter(|_| time >= Timestamp::UNIX_EPOCH).ok_or(Damage::Line(1))?;
        let read = |(line, number): (&&[u8], usize)| {
            let exchange = serde_json::from_slice::<Exchange>(line).ok();
            exchange.filter(|exchange| exchange.outcome.restore().is_some()).ok_or(Damage::Line(number))
        };
        Ok(Self { time, host, exchanges: exchanges.iter().zip(2..).map(read).collect::<Result<_, _>>()? })
    }
}

fn append(bytes: &mut Vec<u8>, line: &impl Serialize) -> Result<(), TooLarge> {
    // Writing strings and numbers to memory cannot fail.
    let _ = serde_json::to_writer(&mut *bytes, line);
    bytes.push(b'\n');
    if bytes.len() > MOST_BYTES { Err(TooLarge) } else { Ok(()) }
}

/// Line ends are left out, since mail and git change them.
fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.trim_ascii_end().split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end).collect()
}

fn checksum(lines: &[&[u8]]) -> String {
    let mut hash = Sha256::new();
    for line in lines {
        hash.update(line);
        hash.update(b"\n");
    }
    hex(&hash.finalize())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::github::{Fault, FaultKind, Token};
    use crate::recording::{Asked, Outcome, Timing};

    fn sample() -> Recording {
        let time: Timestamp = "2026-03-31T12:00:00.123456789Z".parse().unwrap();
        let reply =
            |body: &[u8]| Ok(http::Response::builder().header("etag", "\"7\"").body(body.to_vec()).unwrap());
        let results = [
            reply(b"a\r\nb"),
            reply(b"\xFF\0"),
            Err(Fault { kind: FaultKind::Dropped, detail: "lost".into() }),
        ];
        let exchange = |result: &Result<_, _>| {
            let asked = Asked::of(&http::Request::new(String::new()));
            let timing = Timing { sent: time, ended: time, jitter: 7 };
            Exchange::new(asked, timing, Outcome::of(result.as_ref(), false), &Token::parse("t").unwrap())
        };
        Recording {
            time,
            host: Host::parse("http://127.0.0.1:9").unwrap(),
            exchanges: results.iter().map(exchange).collect(),
        }
    }

    #[test]
    fn it_reads_back_also_after_an_editor_saved_it() {
        let text = String::from_utf8(sample().to_bytes().unwrap()).unwrap();
        for text in [text.clone(), format!("\u{FEFF}{}\r\n", text.replace('\n', "\r\n"))] {
            assert_eq!(Recording::from_bytes(text.as_bytes()), Ok(sample()));
        }
    }

    #[test]
    fn every_cut_and_every_changed_byte_is_noticed() {
        let bytes = sample().to_bytes().unwrap();
        for place in 0..bytes.len() - 1 {
            assert!(Recording::from_bytes(&bytes[..place]).is_err(), "cut at {place}");
            let mut changed = bytes.clone();
            changed[place] ^= 1;
            assert!(Recording::from_bytes(&changed).is_err(), "changed at {place}");
        }
    }

    #[test]
    fn damage_is_told_from_other_files_and_formats() {
        let text = String::from_utf8(sample().to_bytes().unwrap()).unwrap();
        for (text, damage) in [
            ("", Damage::Foreign),
            ("{}", Damage::Foreign),
            (r#"{"gitquarry_recording":2}"#, Damage::OtherFormat(2)),
            (&text[..text.len() / 2], Damage::CutShort),
            (&text.replace("lost", "gone"), Damage::Altered),
        ] {
            assert_eq!(Recording::from_bytes(text.as_bytes()), Err(damage));
        }
    }
}
