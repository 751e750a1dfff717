//! Progress on stderr: a live line in a terminal, and one line for each phase elsewhere.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use interpreter::Event;
use planner::{Phase, Progress};

use crate::view::screen::say;

pub(crate) struct Meter {
    enabled: bool,
    live: bool,
    current: Mutex<Option<(Phase, ProgressBar)>>,
}

impl Meter {
    pub(crate) fn new(enabled: bool, live: bool) -> Self {
        Self { enabled, live, current: Mutex::default() }
    }

    /// Waits are announced even when progress is off, so that gitquarry never seems to hang.
    pub(crate) fn report(&self, event: Event) {
        let notice = match event {
            Event::Progress(progress) if self.enabled => return self.advance(progress),
            Event::Waiting { time, rate_limited } => {
                let reason =
                    if rate_limited { "GitHub's rate limit is reached" } else { "the request failed" };
                format!("{reason}; waiting {} s (Ctrl-C stops)", time.as_secs_f64().round())
            }
            Event::Unlocking => "waiting for the keyring to be unlocked (Ctrl-C stops)".into(),
            _ => return,
        };
        self.clear();
        say(&notice);
    }

    pub(crate) fn clear(&self) {
        *self.current.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    fn advance(&self, Progress { phase, done, total, .. }: Progress) {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        current.take_if(|(shown, _)| *shown != phase);
        let (_, bar) = current.get_or_insert_with(|| (phase, self.start(phase, done, total)));
        let template = match (phase, total) {
            (Phase::Downloading, _) => {
                "{spinner:.27} {msg} {bar:20.27} {decimal_bytes}/{decimal_total_bytes}"
            }
            // Only these loops are long and even enough for an estimate.
            (Phase::Readmes | Phase::Embedding, _) if done > 0 => {
                "{spinner:.27} {msg} {bar:20.27} {human_pos}/{human_len}, {eta} left"
            }
            (_, Some(_)) => "{spinner:.27} {msg} {bar:20.27} {pos}/{len}",
            _ if done > 0 => "{spinner:.27} {msg} {pos}",
            _ => "{spinner:.27} {msg}",
        };
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        bar.set_length(total.unwrap_or(0));
        bar.set_position(done);
    }

    fn start(&self, phase: Phase, done: u64, total: Option<u64>) -> ProgressBar {
        if !self.live {
            say(&total.map_or_else(|| phase.to_string(), |total| format!("{phase} {done}/{total}")));
            return ProgressBar::hidden();
        }
        let bar =
            ProgressBar::new_spinner().with_message(phase.to_string()).with_finish(ProgressFinish::AndClear);
        bar.enable_steady_tick(Duration::from_millis(100));
        bar
    }
}
