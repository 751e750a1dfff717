//! Changing for a while what a signal does. The standard library cannot, and signal-hook cannot undo it.
#![expect(unsafe_code, reason = "only the C library sets a signal's action")]

use std::ffi::c_int;

/// A signal that nothing else here uses, and that is harmless if nobody handles it.
pub(crate) const RESIZED: c_int = libc::SIGURG;

/// What the process does when a signal arrives.
#[derive(Clone, Copy)]
pub(crate) struct Action {
    signal: c_int,
    action: libc::sigaction,
}

/// An [`Action`] that holds until this is dropped.
pub(crate) struct Override(Action);

impl Action {
    /// What `signal` does now.
    pub(crate) fn current(signal: c_int) -> Self {
        // SAFETY: all zeros are a valid `sigaction`, and a null action only asks for the current one.
        let action = unsafe {
            let mut action = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            action
        };
        Self { signal, action }
    }

    /// Whether the signal is thrown away, as `nohup` arranges.
    pub(super) fn ignores(&self) -> bool {
        self.action.sa_sigaction == libc::SIG_IGN
    }

    /// Puts this action back in force for a while.
    pub(crate) fn resume(self) -> Override {
        let previous = Self::current(self.signal);
        self.install();
        Override(previous)
    }

    fn install(&self) {
        // SAFETY: the action came from the system, and its handler is unchanged or one of those below.
        unsafe { libc::sigaction(self.signal, &self.action, std::ptr::null_mut()) };
    }
}

impl Override {
    /// Makes `signal` do nothing. Unlike ignoring it, this is not handed down to a child.
    pub(in crate::app) fn disregard(signal: c_int) -> Self {
        extern "C" fn do_nothing(_: c_int) {}
        Self::with_handler(signal, do_nothing)
    }

    /// Makes a change of the terminal's size arrive as [`RESIZED`], unseen by those who listen for it now.
    pub(crate) fn divert_resizes() -> Self {
        extern "C" fn divert(_: c_int) {
            // SAFETY: `raise` takes no pointers, and may be called from a handler.
            unsafe { libc::raise(RESIZED) };
        }
        Self::with_handler(libc::SIGWINCH, divert)
    }

    fn with_handler(signal: c_int, handler: extern "C" fn(c_int)) -> Self {
        let mut replaced = Action::current(signal);
        replaced.action.sa_sigaction = handler as libc::sighandler_t;
        replaced.action.sa_flags = libc::SA_RESTART;
        replaced.resume()
    }
}

impl Drop for Override {
    fn drop(&mut self) {
        self.0.install();
    }
}

/// Does what Ctrl-Z does: asks this process and the rest of its pipeline to stop.
pub(crate) fn stop_job() {
    // SAFETY: `kill` takes no pointers. Zero stands for our own process group.
    unsafe { libc::kill(0, libc::SIGTSTP) };
}
