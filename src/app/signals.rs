//! The system's requests that the process end.

use std::io;

/// Resolves at the next Ctrl-C, a request to terminate, or the loss of the terminal. It listens from the moment it is called, so
/// that none is lost, and needs a runtime.
#[cfg(unix)]
pub(crate) fn termination() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    let mut hangup = if ignores_hangup() { None } else { Some(signal(SignalKind::hangup())?) };
    Ok(async move {
        tokio::select! {
            Some(()) = async { hangup.as_mut()?.recv().await } => {}
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

/// Whether the process was started under `nohup`, which a handler of ours would undo.
#[cfg(unix)]
#[expect(unsafe_code, reason = "the standard library cannot ask how a signal is handled")]
fn ignores_hangup() -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only reads the current one.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

/// Resolves at the next Ctrl-C. It listens from the moment it is called, and needs a runtime.
#[cfg(windows)]
pub(crate) fn termination() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}

/// Turns the first such signal into a request to `stop`, so that work can close its files. A second one
/// ends the process at once.
pub(crate) fn stop_on_termination(stop: interpreter::Stop) -> io::Result<()> {
    // A runtime of its own, since the work may keep the main one from running.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let first = runtime.block_on(async { termination().map(Box::pin) })?;
    std::thread::spawn(move || {
        runtime.block_on(async {
            first.await;
            let second = termination();
            stop.request();
            if let Ok(second) = second {
                second.await;
                std::process::exit(INTERRUPTED.into());
            }
        });
    });
    Ok(())
}

/// The exit status of a process that its user ended.
pub(crate) const INTERRUPTED: u8 = 130;
