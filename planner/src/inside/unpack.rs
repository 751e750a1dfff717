//! Splits a tar stream into its files, for a search of them. Nothing is written anywhere.
//!
//! The `tar` crate decodes the headers, but its own reader is not used: that pulls from a blocking source,
//! takes the end of the input for the end of the archive, and reads a name of any length into memory.

use std::io;

use tar::{EntryType, Header, PaxExtensions};

use super::ArchiveError;
use super::scan::Scan;

/// Everything in a tar file starts at a multiple of this.
const BLOCK: u64 = 512;
/// The most that a member's long name and other attributes may take.
const ATTRIBUTE_BYTES: u64 = 64 << 10;

/// Takes a tar stream as it is written, and hands the wanted files to a [`Scan`].
#[derive(Debug)]
pub(super) struct Unpacker {
    scan: Scan,
    part: Part,
    /// How much of the current part is still to come.
    missing: u64,
    /// What has come of it, if it is needed.
    held: Vec<u8>,
    /// The name of the next member, where that is too long for its header.
    long_name: Option<Vec<u8>>,
    /// The bytes of all the parts so far, the current one included.
    unpacked: u64,
    limit: u64,
    error: Option<ArchiveError>,
}

/// A stretch of the stream.
#[derive(Debug, PartialEq, Eq)]
enum Part {
    Header,
    /// The contents of the file at this path.
    File(String),
    /// POSIX's attributes for the next member.
    Attributes,
    /// GNU's name for the next member.
    LongName,
    /// Padding, and contents that are not wanted.
    Skipped,
    /// A block after the end marker.
    Trailer,
}

impl Unpacker {
    pub(super) fn new(scan: Scan, limit: u64) -> Self {
        Self {
            scan,
            part: Part::Header,
            missing: BLOCK,
            held: Vec::new(),
            long_name: None,
            unpacked: BLOCK,
            limit,
            error: None,
        }
    }

    pub(super) fn scan(&self) -> &Scan {
        &self.scan
    }

    /// Whether nothing that follows can change the result.
    pub(super) fn has_stopped(&self) -> bool {
        self.error.is_some() || self.scan.is_over()
    }

    pub(super) fn fail(&mut self, error: ArchiveError) {
        if !self.has_stopped() {
            self.error = Some(error);
        }
    }

    /// The result, now that the stream has ended. `is_sealed` says whether gzip's checksum came and was right.
    pub(super) fn conclude(&self, is_sealed: bool) -> Result<Scan, ArchiveError> {
        match self.error {
            Some(error) => Err(error),
            None if self.scan.is_over() => Ok(self.scan.clone()),
            None if self.part != Part::Trailer => Err(ArchiveError::CutShort),
            None if !is_sealed => Err(ArchiveError::Damaged),
            None => Ok(self.scan.clone()),
        }
    }

    fn take(&mut self, mut bytes: &[u8]) -> Result<(), ArchiveError> {
        while !bytes.is_empty() && !self.has_stopped() {
            let length = usize::try_from(self.missing).unwrap_or(usize::MAX).min(bytes.len());
            let (now, later) = bytes.split_at(length);
            if !matches!(self.part, Part::Skipped | Part::Trailer) {
                self.held.extend_from_slice(now);
            }
            self.missing -= length as u64;
            bytes = later;
            while self.missing == 0 && !self.has_stopped() {
                self.advance()?;
            }
        }
        Ok(())
    }

    /// Acts on the part that is now whole, and begins the next.
    fn advance(&mut self) -> Result<(), ArchiveError> {
        let padding = (Part::Skipped, self.unpacked.next_multiple_of(BLOCK) - self.unpacked);
        let (part, length) = match &self.part {
            Part::Header => self.read_header()?,
            Part::File(path) => {
                self.scan.search(path, &self.held);
                padding
            }
            Part::Attributes => {
                let mut attributes = PaxExtensions::new(&self.held).map_while(Result::ok);
                let path = attributes.find(|attribute| attribute.key_bytes() == b"path");
                self.long_name = path.map(|path| path.value_bytes().to_vec());
                padding
            }
            Part::LongName => {
                self.long_name = self.held.split(|&byte| byte == 0).next().map(<[u8]>::to_vec);
                padding
            }
            Part::Skipped if padding.1 > 0 => padding,
            Part::Skipped => (Part::Header, BLOCK),
            Part::Trailer => (Part::Trailer, BLOCK),
        };
        self.unpacked = self.unpacked.saturating_add(length);
        if self.unpacked > self.limit {
            return Err(ArchiveError::UnpacksTooLarge(self.limit));
        }
        self.part = part;
        self.missing = length;
        self.held.clear();
        Ok(())
    }

    /// What the header in `held` announces, and its length.
    fn read_header(&mut self) -> Result<(Part, u64), ArchiveError> {
        if self.held.iter().all(|&byte| byte == 0) {
            return Ok((Part::Trailer, BLOCK));
        }
        let header = checked(&self.held).ok_or(ArchiveError::Damaged)?;
        let size = header.entry_size().map_err(|_| ArchiveError::Damaged)?;
        let part = match header.entry_type() {
            EntryType::XHeader | EntryType::GNULongName if size > ATTRIBUTE_BYTES => {
                return Err(ArchiveError::Damaged);
            }
            EntryType::XHeader => Part::Attributes,
            EntryType::GNULongName => Part::LongName,
            // git puts the commit's id in a global header.
            EntryType::XGlobalHeader | EntryType::GNULongLink => Part::Skipped,
            _ => self.member(&header, size),
        };
        Ok((part, size))
    }

    fn member(&mut self, header: &Header, size: u64) -> Part {
        let name = self.long_name.take().unwrap_or_else(|| header.path_bytes().into());
        let name = String::from_utf8_lossy(&name);
        let Some(path) = in_repository(&name) else { return Part::Skipped };
        self.scan.meet(path);
        // A link is never followed: its target is either searched under its own name, or no part of the archive.
        if header.entry_type().is_file() && self.scan.admits(path, size) {
            Part::File(path.to_owned())
        } else {
            Part::Skipped
        }
    }
}

impl io::Write for Unpacker {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(error) = self.take(bytes) {
            self.fail(error);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The header in `block`, if its checksum is right.
fn checked(block: &[u8]) -> Option<Header> {
    let mut header = Header::new_old();
    *header.as_mut_bytes() = block.try_into().ok()?;
    let stated = header.cksum().ok()?;
    header.set_cksum();
    (header.cksum().ok()? == stated).then_some(header)
}

/// A member's path without the folder that holds the whole archive, unless it is a path that git cannot have.
fn in_repository(name: &str) -> Option<&str> {
    let name = name.strip_suffix('/').unwrap_or(name);
    let (_, path) = name.split_once('/')?;
    let is_sound = !name.starts_with('/')
        && !name.starts_with("../")
        && path.split('/').all(|part| !matches!(part, "" | "." | ".."));
    is_sound.then_some(path)
}
