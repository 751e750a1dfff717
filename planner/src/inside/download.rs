//! Searching a gzipped archive while it arrives.

use std::io::Write;
use std::ops::ControlFlow;

use flate2::write::MultiGzDecoder;

use super::ArchiveError;
use super::scan::Scan;
use super::unpack::Unpacker;
use crate::github::Request;
use crate::{Phase, Progress, Round};

/// How large an archive may be, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// As it is sent.
    pub read: u64,
    /// Once it is decompressed.
    pub unpacked: u64,
}

impl Default for Limits {
    /// Several times what the Linux kernel needs.
    fn default() -> Self {
        Self { read: 2 << 30, unpacked: 8 << 30 }
    }
}

/// The search of one archive, which is fed in pieces of any size. It keeps one file in memory at a time.
#[derive(Debug)]
pub struct Download {
    request: Request,
    /// The search as it was before the first byte, for when the download has to start again.
    start: Scan,
    limits: Limits,
    bytes_read: u64,
    decoder: MultiGzDecoder<Unpacker>,
}

impl Download {
    pub(super) fn new(request: Request, start: Scan, limits: Limits) -> Self {
        let decoder = MultiGzDecoder::new(Unpacker::new(start.clone(), limits.unpacked));
        Self { request, start, limits, bytes_read: 0, decoder }
    }

    /// The one request whose reply is to be fed in.
    pub fn round(&self) -> Round {
        Round::single(self.request.clone(), self.progress())
    }

    /// How many files have been searched.
    pub fn progress(&self) -> Progress {
        Phase::Code.at(self.decoder.get_ref().scan().findings.searched_files, None)
    }

    /// Forgets all that was fed, since another try sends the archive from its start.
    pub fn restart(&mut self) {
        *self = Self::new(self.request.clone(), self.start.clone(), self.limits);
    }

    /// Takes the next bytes of the archive, and says whether more are wanted.
    pub fn feed(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.bytes_read += bytes.len() as u64;
        if self.bytes_read > self.limits.read {
            self.decoder.get_mut().fail(ArchiveError::TooLarge(self.limits.read));
        } else if self.inflate(bytes).is_err() {
            self.decoder.get_mut().fail(ArchiveError::Damaged);
        }
        if self.decoder.get_ref().has_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn inflate(&mut self, mut bytes: &[u8]) -> std::io::Result<()> {
        // Each write yields little, so that a stop is noticed however well the rest compresses.
        while !bytes.is_empty() && !self.decoder.get_ref().has_stopped() {
            match self.decoder.write(bytes)? {
                0 => return Err(std::io::ErrorKind::WriteZero.into()),
                taken => bytes = &bytes[taken..],
            }
        }
        // What is held back may meet the limit, and the result must not depend on the size of the pieces.
        self.decoder.flush()
    }

    pub(super) fn finish(mut self) -> Result<Scan, ArchiveError> {
        let is_sealed = self.decoder.try_finish().is_ok();
        self.decoder.get_ref().conclude(is_sealed)
    }
}
