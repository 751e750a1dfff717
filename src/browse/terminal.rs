//! The terminal itself: taking it over, drawing on it, and giving it back on every way out.

use std::fs::File;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossterm::terminal::{
    BeginSynchronizedUpdate, Clear, ClearType, DisableLineWrap, EnableLineWrap, EndSynchronizedUpdate,
    EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode,
};
use crossterm::{cursor, queue};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Size};

use crate::app::programs;
#[cfg(unix)]
use crate::app::signals::Action;

/// Asks for clicks and the wheel, but not for each move of the mouse, and has pasted text marked.
const REPORTS_ON: &[u8] = b"\x1b[?1000h\x1b[?1006h\x1b[?2004h";
const REPORTS_OFF: &[u8] = b"\x1b[?2004l\x1b[?1006l\x1b[?1000l";
/// For a terminal that does not know its size.
const USUAL_SIZE: Size = Size::new(80, 24);
/// The status with which Rust ends after a panic.
const PANICKED: i32 = 101;

/// The terminal, while the view is on it. It is global so that a panic on any thread can give it back.
static TAKEN: Mutex<Option<File>> = Mutex::new(None);

/// The user's terminal. Dropping this leaves it as it was found.
pub(super) struct Terminal {
    device: File,
    /// What is on the screen.
    shown: Buffer,
    /// What Ctrl-Z did when the process started. A shell makes it do nothing within `$(…)`.
    #[cfg(unix)]
    inherited_stop: Action,
}

impl Terminal {
    /// Finds the terminal, and changes nothing yet.
    pub(super) fn find() -> io::Result<Self> {
        Ok(Self {
            device: programs::terminal()?,
            shown: Buffer::default(),
            #[cfg(unix)]
            inherited_stop: Action::current(libc::SIGTSTP),
        })
    }

    pub(super) fn size(&self) -> Size {
        terminal_size::terminal_size_of(&self.device)
            .map_or(USUAL_SIZE, |(width, height)| Size::new(width.0, height.0))
    }

    /// Takes the terminal over, until this is dropped or any thread panics.
    pub(super) fn take(&mut self) -> io::Result<()> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
            // The view cannot go on without any one of its threads.
            std::process::exit(PANICKED);
        }));
        // Whether there is colour has been decided, and crossterm would drop bold along with it.
        crossterm::style::force_color_output(true);
        self.enter()
    }

    /// Gives the terminal back while `work` runs. Ctrl-Z then does what it would do to any program.
    pub(super) fn lend<T>(&mut self, work: impl FnOnce() -> T) -> io::Result<T> {
        give_back();
        let result = {
            #[cfg(unix)]
            let _stoppable = self.inherited_stop.resume();
            work()
        };
        self.enter()?;
        Ok(result)
    }

    /// Sends what differs between `frame` and the screen, in one write.
    pub(super) fn show(&mut self, frame: Buffer, cursor: Option<Position>) -> io::Result<()> {
        let mut output = Vec::new();
        queue!(output, BeginSynchronizedUpdate, cursor::Hide)?;
        if self.shown.area != frame.area {
            queue!(output, Clear(ClearType::All))?;
            self.shown = Buffer::empty(frame.area);
        }
        CrosstermBackend::new(&mut output).draw(self.shown.diff(&frame).into_iter())?;
        if let Some(Position { x, y }) = cursor {
            queue!(output, cursor::MoveTo(x, y), cursor::Show)?;
        }
        queue!(output, EndSynchronizedUpdate)?;
        self.shown = frame;
        taken().as_mut().map_or(Ok(()), |device| device.write_all(&output))
    }

    /// Makes the next frame start from a cleared screen, since a resized terminal moves its text about.
    pub(super) fn forget(&mut self) {
        self.shown = Buffer::default();
    }

    fn enter(&mut self) -> io::Result<()> {
        let device = self.device.try_clone()?;
        let mut taken = taken();
        enable_raw_mode()?;
        let device = taken.insert(device);
        self.forget();
        // A character that turns out wider than expected must not wrap and scroll the screen.
        queue!(device, EnterAlternateScreen, DisableLineWrap)?;
        #[cfg(windows)]
        queue!(device, crossterm::event::EnableMouseCapture)?;
        device.write_all(REPORTS_ON)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

fn taken() -> MutexGuard<'static, Option<File>> {
    TAKEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Each step is tried whatever became of the last, since the terminal may be half gone.
fn give_back() {
    let mut taken = taken();
    let Some(mut device) = taken.take() else { return };
    let _ = device.write_all(REPORTS_OFF);
    #[cfg(windows)]
    let _ = queue!(device, crossterm::event::DisableMouseCapture);
    let _ = queue!(device, EnableLineWrap, LeaveAlternateScreen, cursor::Show);
    let _ = disable_raw_mode();
}

#[cfg(test)]
#[cfg(unix)]
#[allow(dead_code, reason = "the suite uses the rest")]
#[path = "../../tests/suite/terminal/pty.rs"]
mod pty;

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// No input makes the program panic, so this test runs itself again on a terminal, and panics there.
    #[test]
    fn a_panic_on_any_thread_leaves_the_terminal_sound_and_its_message_readable() {
        const IS_CHILD: &str = "GITQUARRY_TEST_CHILD";
        if std::env::var_os(IS_CHILD).is_some() {
            let mut terminal = Terminal::find().unwrap();
            terminal.take().unwrap();
            let _ = std::thread::spawn(|| panic!("first line\nsecond line")).join();
            return;
        }
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        command.args([std::thread::current().name().unwrap(), "--exact", "--nocapture"]);
        command.env(IS_CHILD, "1").env("RUST_BACKTRACE", "0");
        let mut pty = pty::Pty::run(command, 100, 24);
        assert_eq!(pty.end().0.code(), Some(PANICKED));
        assert!(pty.written().contains("\x1b[?1049h") && pty.is_restored());
        assert!(pty.text().contains("\nfirst line\nsecond line"), "{}", pty.text());
    }
}
