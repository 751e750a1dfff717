//! Any bytes may be an archive: the result does not depend on how they are split, stays within the limits,
//! names no path outside the repository, and is never whole once the end is cut off.
#![no_main]

use std::io::Write;

use arbitrary::Arbitrary;
use flate2::Compression;
use flate2::write::GzEncoder;
use gitquarry_fuzz::{Text, drive, repo};
use planner::inside::{CodeOptions, CodeSearch, Error, Findings, Limits, PatternMode, Revision, Tree};

const NAMES: &[&str] = &["top/", "/", "..", ".", "a", "\0", "14 path=top/b\n"];
const CONTENTS: &[&str] = &["needle", "\n", "\r\n", "\0", "é", "\u{FEFF}", "14 path=top/b\n", "top/c"];
const PATTERNS: &[&str] = &["needle", ".", "*", "^", "$", "\\b", "é", "(", ")", "|"];
const KINDS: &[u8] = b"00000xgLK1257S";
const BLOCK: usize = 512;
const LIMIT: usize = 5;

#[derive(Arbitrary, Debug)]
struct Input {
    pattern: Text,
    members: Vec<Member>,
    /// Bytes of the tar file to overwrite.
    noise: Vec<(u16, u8)>,
    piece: u8,
    cut: u16,
    /// What to read as it is, for the gzip layer.
    raw: Vec<u8>,
}

/// A member with a valid checksum, which the fuzzer would not find by itself.
#[derive(Arbitrary, Debug)]
struct Member {
    kind: u8,
    name: Text,
    contents: Text,
    repeats: u8,
    false_size: Option<[u8; 12]>,
}

impl Member {
    fn bytes(&self) -> Vec<u8> {
        let name = self.name.spell(NAMES);
        let contents = self.contents.spell(CONTENTS).repeat(1 + usize::from(self.repeats));
        let mut bytes = vec![0; BLOCK];
        bytes.splice(..name.len().min(100), name.bytes().take(100));
        let size = format!("{:011o}\0", contents.len());
        bytes[124..136].copy_from_slice(self.false_size.as_ref().map_or(size.as_bytes(), |size| size));
        bytes[148..156].fill(b' ');
        bytes[156] = KINDS[usize::from(self.kind) % KINDS.len()];
        let checksum: u32 = bytes.iter().copied().map(u32::from).sum();
        bytes[148..155].copy_from_slice(format!("{checksum:06o}\0").as_bytes());
        bytes.extend(contents.bytes());
        bytes.resize(bytes.len().next_multiple_of(BLOCK), 0);
        bytes
    }
}

fn search(options: &CodeOptions, archive: &[u8], piece: usize) -> Option<Result<Findings, Error>> {
    let mut search = CodeSearch::new(Revision::of(&repo("")), options.query().ok()?, &Tree::default());
    let mut download = search.download(Limits { read: u64::MAX, unpacked: 1 << 20 })?;
    let _ = archive.chunks(piece).try_for_each(|piece| download.feed(piece));
    Some(
        search
            .absorb(download, Ok(()))
            .and_then(|()| drive(search, || unreachable!("no file is left to fetch"))),
    )
}

libfuzzer_sys::fuzz_target!(|input: Input| {
    let options = CodeOptions {
        patterns: vec![input.pattern.spell(PATTERNS)],
        mode: Some(PatternMode::Regex),
        context: Some(1),
        limit: Some(LIMIT),
        max_file_bytes: Some(4000),
        ..CodeOptions::default()
    };
    let piece = 1 + usize::from(input.piece);
    search(&options, &input.raw, piece);

    let mut tar: Vec<u8> = input.members.iter().flat_map(Member::bytes).chain([0; 2 * BLOCK]).collect();
    for &(place, byte) in &input.noise {
        let place = usize::from(place) % tar.len();
        tar[place] = byte;
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&tar).unwrap();
    let archive = encoder.finish().unwrap();

    let whole = search(&options, &archive, archive.len());
    assert_eq!(search(&options, &archive, piece), whole);
    if let Some(Ok(findings)) = search(&options, &archive[..usize::from(input.cut) % archive.len()], piece) {
        assert!(findings.limit_reached);
    }
    let Some(Ok(findings)) = whole else { return };
    assert!(findings.matches.len() <= LIMIT);
    for found in findings.matches {
        assert!(found.path.split('/').all(|part| !matches!(part, "" | "." | "..")));
        for line in found.lines {
            assert!(line.text.len() < 600);
            assert!(line.spans.into_iter().all(|span| line.text.get(span).is_some()));
        }
    }
});
