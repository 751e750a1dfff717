//! The one driver that carries every run to GitHub and back.

mod archive;
mod client;
mod connector;
mod http;
mod recording;
mod transport;
mod wire;

pub use client::Client;
pub(crate) use http::Http;
#[doc(hidden)]
pub use recording::{Player, Recorder, RecordingError};
pub use transport::Transport;

/// Locks `mutex`. Nothing here is left half changed by a panic, so a poisoned one is as good as any.
fn locked<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
