//! The archive reader, fed directly.

use planner::inside::{ArchiveError, CodeOptions, CodeSearch, Error, Findings, Limits, Tree};
use proptest::prelude::*;
use tar::{Builder, EntryType, Header};

use super::Project;
use super::project::{append, gzip, needle};
use crate::support::{rehearse, seeded};

/// What a search finds in `archive` when that comes in pieces of `size`, and how many it took.
fn search_in_pieces(
    archive: &[u8],
    size: usize,
    options: &CodeOptions,
    limits: Limits,
) -> (Result<Findings, Error>, usize) {
    let mut search =
        CodeSearch::new(Project::default().revision(), options.query().unwrap(), &Tree::default());
    let mut download = search.download(limits).unwrap();
    let taken = archive.chunks(size).take_while(|piece| download.feed(piece).is_continue()).count();
    let findings = search
        .absorb(download, Ok(()))
        .and_then(|()| rehearse(search, 0, |_, request| panic!("{request:?}")));
    (findings, taken)
}

fn search(archive: &[u8]) -> Result<Findings, Error> {
    search_in_pieces(archive, 1000, &needle(), Limits::default()).0
}

fn paths(findings: &Findings) -> Vec<&str> {
    findings.matches.iter().map(|found| found.path.as_str()).collect()
}

fn tar_of(fill: impl FnOnce(&mut Builder<Vec<u8>>)) -> Vec<u8> {
    let mut builder = Builder::new(Vec::new());
    fill(&mut builder);
    builder.into_inner().unwrap()
}

#[test]
fn no_cut_of_an_archive_is_taken_for_a_whole_answer() {
    let tar = Project::generated(3, 1).tar();
    let archive = gzip(&tar);
    assert_eq!(search(&archive).unwrap().matches.len(), 3);
    for length in 0..archive.len() {
        assert!(search(&archive[..length]).is_err(), "{length} of {}", archive.len());
    }
    // Here gzip is content, and only the tar file's end marker is missing.
    for length in (0..=tar.len() - 1024).step_by(256) {
        assert_eq!(search(&gzip(&tar[..length])), Err(ArchiveError::CutShort.into()), "{length}");
    }
}

#[test]
fn what_is_not_an_archive_is_damaged() {
    let tar = Project::generated(3, 1).tar();
    let mut wrong_checksum = gzip(&tar);
    *wrong_checksum.iter_mut().nth_back(6).unwrap() ^= 1;
    let endless_name = tar_of(|builder| append(builder, EntryType::GNULongName, "x", &[b'a'; 100_000]));
    for archive in
        [b"<html>Sign in</html>".into(), gzip(&[b'1'; 2048]), tar, wrong_checksum, gzip(&endless_name)]
    {
        assert_eq!(search(&archive), Err(ArchiveError::Damaged.into()));
    }
}

#[test]
fn links_and_paths_that_lead_outside_are_passed_over() {
    let tar = tar_of(|builder| {
        for name in ["/etc/passwd", "../escape", "top/../../escape", "top//x", "loose", "top/kept"] {
            append(builder, EntryType::Regular, name, b"needle");
        }
        for kind in [EntryType::Symlink, EntryType::Link, EntryType::Fifo, EntryType::Directory] {
            append(builder, kind, "top/odd", b"needle");
        }
    });
    let findings = search(&gzip(&tar)).unwrap();
    assert_eq!((paths(&findings), findings.searched_files), (vec!["kept"], 1));
}

#[test]
fn long_names_are_read_in_both_notations_and_apply_once() {
    let long = "é".repeat(150);
    let posix = Project::of(&[(&long, b"needle"), ("ñ", b"needle")]).tar();
    let gnu = tar_of(|builder| {
        for name in [&long, "ñ"] {
            let mut header = Header::new_gnu();
            header.set_size(6);
            builder.append_data(&mut header, format!("top/{name}"), &b"needle"[..]).unwrap();
        }
    });
    for tar in [posix, gnu] {
        assert_eq!(paths(&search(&gzip(&tar)).unwrap()), [&long, "ñ"]);
    }
}

#[test]
fn binary_and_oversized_files_are_counted_and_other_text_is_read() {
    let huge = "needle\n".repeat(200_000);
    let project = Project::of(&[
        ("binary", b"needle\0"),
        ("crlf", b"a\r\nneedle\r\n"),
        ("empty", b""),
        ("huge", huge.as_bytes()),
        ("latin", b"caf\xE9 needle"),
    ]);
    let findings = search(&gzip(&project.tar())).unwrap();
    let lines: Vec<_> =
        findings.matches.iter().map(|found| (found.line, found.lines[0].text.as_str())).collect();
    assert_eq!(lines, [(2, "needle"), (1, "café needle")]);
    assert_eq!((findings.searched_files, findings.skipped_files), (3, 2));
}

#[test]
fn reading_stops_when_the_limit_is_met() {
    let archive = gzip(&Project::generated(300, 1).tar());
    let (findings, taken) =
        search_in_pieces(&archive, 100, &CodeOptions { limit: Some(2), ..needle() }, Limits::default());
    let findings = findings.unwrap();
    assert_eq!((findings.matches.len(), findings.searched_files, findings.limit_reached), (2, 2, true));
    assert!(taken * 100 < archive.len() / 5, "{taken} pieces of {} bytes", archive.len());
}

#[test]
fn each_limit_on_size_ends_the_search_early() {
    let tar = Project::generated(300, 1).tar();
    let padded = [&Project::generated(1, 1).tar()[..], &vec![0; 1 << 20]].concat();
    for (tar, limits, error) in [
        (&tar, Limits { read: 1000, ..Limits::default() }, ArchiveError::TooLarge(1000)),
        (&tar, Limits { unpacked: 9000, ..Limits::default() }, ArchiveError::UnpacksTooLarge(9000)),
        (&padded, Limits { unpacked: 9000, ..Limits::default() }, ArchiveError::UnpacksTooLarge(9000)),
    ] {
        let archive = gzip(tar);
        let (findings, taken) = search_in_pieces(&archive, 100, &needle(), limits);
        assert_eq!(findings, Err(error.into()));
        assert!(taken * 100 < archive.len() / 2);
    }
}

#[test]
fn a_member_that_would_pass_the_limit_is_refused_by_its_header() {
    let mut header = Header::new_gnu();
    header.set_size(u64::MAX >> 1);
    header.set_cksum();
    let error = search(&gzip(header.as_bytes())).unwrap_err();
    assert_eq!(error.to_string(), "the archive unpacks to more than the limit of 8 GiB");
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn the_matches_are_those_of_a_plain_search_however_the_archive_is_split(
        files in prop::collection::btree_map("[a-c]{1,2}/[d-f]{1,120}", "(needle|x{1,300}|\n|\r\n){0,9}", 0..6),
        size in 1..700_usize,
        limit in 1..9_usize,
    ) {
        let matching = |(path, text): (&String, &String)| {
            let lines = text.lines().zip(1..).filter(|(line, _)| line.contains("needle"));
            lines.map(|(_, number)| (path.clone(), number)).collect::<Vec<_>>()
        };
        let expected: Vec<_> = files.iter().flat_map(matching).take(limit).collect();
        let files = files.into_iter().map(|(path, text)| (path, text.into())).collect();
        let archive = gzip(&Project { files, ..Project::default() }.tar());
        let options = CodeOptions { limit: Some(limit), ..needle() };

        let findings = search_in_pieces(&archive, size, &options, Limits::default()).0.unwrap();

        let found: Vec<_> = findings.matches.into_iter().map(|found| (found.path, found.line)).collect();
        prop_assert_eq!(found, expected);
    }
}
