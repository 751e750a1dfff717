//! A thread for one kind of work, of which only the latest piece matters.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread;

use interpreter::Stop;

use super::event::Event;
use super::inbox::Postbox;
use super::listing::Ticket;
use crate::app::{Call, Context};

type Work = Box<dyn FnOnce(&Call<'_>) -> Option<Event> + Send>;

struct Job {
    /// Whose progress the work reports, if anybody is waiting to see it.
    ticket: Option<Ticket>,
    stop: Stop,
    work: Work,
}

/// The thread is never joined, so that a request which hangs cannot hold up the end.
pub(super) struct Lane {
    jobs: Sender<Job>,
    latest: Stop,
}

impl Lane {
    pub(super) fn new(context: &Arc<Context>, postbox: Postbox) -> Self {
        let (jobs, queue) = channel::<Job>();
        let context = Arc::clone(context);
        thread::spawn(move || {
            for Job { ticket, stop, work } in queue.iter().filter(|job| !job.stop.is_requested()) {
                let observer = |report| {
                    if let Some(ticket) = ticket {
                        postbox.send(Event::Reported(ticket, report));
                    }
                };
                let outcome = work(&Call { context: &context, observer: &observer, stop: &stop });
                if let Some(outcome) = outcome.filter(|_| !stop.is_requested()) {
                    postbox.send(outcome);
                }
            }
        });
        Self { jobs, latest: Stop::default() }
    }

    /// Does `work` in place of whatever came before, and posts its outcome.
    pub(super) fn run(
        &mut self,
        ticket: Option<Ticket>,
        work: impl FnOnce(&Call<'_>) -> Option<Event> + Send + 'static,
    ) {
        self.cancel();
        self.latest = Stop::default();
        // The thread outlives every job: a panic on it ends the process.
        let _ = self.jobs.send(Job { ticket, stop: self.latest.clone(), work: Box::new(work) });
    }

    pub(super) fn cancel(&self) {
        self.latest.request();
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        self.cancel();
    }
}
