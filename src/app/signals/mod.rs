//! Signals: hearing a request that the process end, and changing for a while what one does.

#[cfg(unix)]
mod action;

use std::io;

#[cfg(unix)]
pub(crate) use action::{Action, Override, RESIZED, stop_job};

/// Resolves at the next Ctrl-C, a request to terminate, or the loss of the terminal. It listens from the
/// moment it is called, so that none is lost, and needs a runtime.
#[cfg(unix)]
pub(crate) fn termination() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    // A handler of ours would undo `nohup`.
    let mut hangup =
        if Action::current(libc::SIGHUP).ignores() { None } else { Some(signal(SignalKind::hangup())?) };
    Ok(async move {
        tokio::select! {
            Some(()) = async { hangup.as_mut()?.recv().await } => {}
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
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
