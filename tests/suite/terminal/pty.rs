//! A pseudo-terminal with a program on it, and what a person would see there.
#![expect(unsafe_code, reason = "the standard library has no pseudo-terminals")]

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Pty {
    child: Child,
    controller: File,
    /// Kept open, so that its modes can be read after the program has ended.
    _device: File,
    parser: vt100::Parser,
    /// All that the program has written.
    bytes: Vec<u8>,
}

impl Pty {
    /// Runs `command` with all of its streams on a terminal of this size.
    pub(crate) fn run(command: Command, columns: u16, rows: u16) -> Self {
        Self::start(command, columns, rows, None)
    }

    /// Runs `command` as `$(…)` would, with its stdout in a pipe.
    pub(crate) fn capture(command: Command, columns: u16, rows: u16) -> Self {
        Self::start(command, columns, rows, Some(Stdio::piped()))
    }

    fn start(mut command: Command, columns: u16, rows: u16, stdout: Option<Stdio>) -> Self {
        let (controller, device) = open(columns, rows);
        let stream = || Stdio::from(device.try_clone().unwrap());
        command.env_remove("COLUMNS").stdin(stream()).stderr(stream()).stdout(stdout.unwrap_or_else(stream));
        // SAFETY: these calls are async-signal-safe, so they may run between fork and exec.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                for signal in [libc::SIGINT, libc::SIGQUIT, libc::SIGTSTP, libc::SIGHUP] {
                    libc::signal(signal, libc::SIG_DFL);
                }
                Ok(())
            });
        }
        let parser = vt100::Parser::new(nonzero(rows), nonzero(columns), 0);
        Self { child: command.spawn().unwrap(), controller, _device: device, parser, bytes: Vec::new() }
    }

    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        self.controller.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub(crate) fn resize(&mut self, columns: u16, rows: u16) {
        self.parser.set_size(nonzero(rows), nonzero(columns));
        // SAFETY: this request reads one `winsize`.
        let status =
            unsafe { libc::ioctl(self.controller.as_raw_fd(), libc::TIOCSWINSZ, &size(columns, rows)) };
        assert_eq!(status, 0);
    }

    pub(crate) fn signal(&self, signal: i32) {
        // SAFETY: `kill` takes no pointers, and the child has not been waited for, so the id is still its own.
        assert_eq!(unsafe { libc::kill(self.child.id().cast_signed(), signal) }, 0);
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen's rows, without the spaces at their ends.
    pub(crate) fn text(&self) -> String {
        let rows = self.screen().rows(0, self.screen().size().1.get());
        rows.map(|row| row.trim_end().to_owned()).collect::<Vec<_>>().join("\n").trim_end().to_owned()
    }

    /// All that has been written, escape sequences included.
    pub(crate) fn written(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    /// Waits until the screen shows `part`.
    #[track_caller]
    pub(crate) fn shows(&mut self, part: &str) -> &mut Self {
        self.until(part, |pty| pty.text().contains(part))
    }

    /// Waits until `holds` is true of a whole frame.
    #[track_caller]
    pub(crate) fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while self.read(0) || self.is_in_a_frame() || !holds(self) {
            assert!(
                start.elapsed() < PATIENCE,
                "waited in vain for {what:?}, on this screen:\n{}",
                self.text()
            );
            self.read(20);
        }
        self
    }

    /// Waits for the program to end, and returns its status and whatever was captured.
    #[track_caller]
    pub(crate) fn end(&mut self) -> (ExitStatus, String) {
        let start = Instant::now();
        while self.child.try_wait().unwrap().is_none() {
            assert!(start.elapsed() < PATIENCE, "the program goes on, with this screen:\n{}", self.text());
            self.read(20);
        }
        while self.read(0) {}
        let captured = self.child.stdout.take().map(|stdout| std::io::read_to_string(stdout).unwrap());
        (self.child.wait().unwrap(), captured.unwrap_or_default())
    }

    /// Whether the modes, the screen and the cursor are as a shell expects them.
    pub(crate) fn is_restored(&self) -> bool {
        // SAFETY: all zeros are a valid `termios`, which the call fills in.
        let modes = unsafe {
            let mut modes: libc::termios = std::mem::zeroed();
            assert_eq!(libc::tcgetattr(self.controller.as_raw_fd(), &mut modes), 0);
            modes.c_lflag
        };
        let cooked = libc::ECHO | libc::ICANON | libc::ISIG;
        let screen = self.screen();
        modes & cooked == cooked
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }

    /// Whether a synchronised update has begun and not ended.
    fn is_in_a_frame(&self) -> bool {
        let written = self.written();
        written.rfind("\x1b[?2026h") > written.rfind("\x1b[?2026l")
    }

    /// Takes in what arrives within `milliseconds`, and returns whether anything did.
    fn read(&mut self, milliseconds: i32) -> bool {
        let mut wanted = libc::pollfd { fd: self.controller.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`, as the count says.
        if unsafe { libc::poll(&mut wanted, 1, milliseconds) } <= 0 {
            return false;
        }
        let mut chunk = [0; 8192];
        let length = self.controller.read(&mut chunk).unwrap_or(0);
        self.parser.process(&chunk[..length]);
        self.bytes.extend(&chunk[..length]);
        length > 0
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// Both ends of a new pseudo-terminal.
fn open(columns: u16, rows: u16) -> (File, File) {
    let (mut controller, mut device) = (0, 0);
    let mut size = size(columns, rows);
    // SAFETY: the pointers are valid or null, and on success nothing else owns the two descriptors.
    let (controller, device) = unsafe {
        let opened = libc::openpty(
            &mut controller,
            &mut device,
            std::ptr::null_mut(),
            std::ptr::null_mut(),
            &raw mut size,
        );
        assert_eq!(opened, 0);
        (File::from_raw_fd(controller), File::from_raw_fd(device))
    };
    // Unlike the originals, copies are not inherited by the programs of other tests.
    (controller.try_clone().unwrap(), device.try_clone().unwrap())
}

fn size(columns: u16, rows: u16) -> libc::winsize {
    libc::winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 }
}

fn nonzero(length: u16) -> NonZeroU16 {
    NonZeroU16::new(length).unwrap()
}
