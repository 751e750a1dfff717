//! Asking work that is under way to end early.

use tokio::sync::watch;

/// A request to stop. Clones share it, so one thread can stop the work of another.
#[derive(Clone, Debug, Default)]
pub struct Stop(watch::Sender<bool>);

impl Stop {
    /// Asks the work to stop. It cannot be taken back.
    pub fn request(&self) {
        self.0.send_replace(true);
    }

    /// For work that never waits, to check between its batches.
    pub fn is_requested(&self) -> bool {
        *self.0.borrow()
    }

    /// The result of `work`, or `None` if it was dropped because a stop was requested.
    pub async fn unless_requested<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        let mut requests = self.0.subscribe();
        tokio::select! {
            biased;
            _ = requests.wait_for(|&requested| requested) => None,
            result = work => Some(result),
        }
    }
}
