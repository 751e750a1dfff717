//! Progress on stderr: a live line in a terminal, and one line for each phase elsewhere.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use interpreter::Event;
use interpreter::model::DOWNLOAD_BYTES;
use planner::{Phase, Progress};

use crate::view::screen::say;

/// Shows the events of one operation.
pub(crate) struct Meter {
    enabled: bool,
    /// Whether stderr is a terminal on which one line can be redrawn.
    live: bool,
    current: Mutex<Option<(Phase, ProgressBar)>>,
}

impl Meter {
    pub(crate) fn new(enabled: bool, live: bool) -> Self {
        Self { enabled, live, current: Mutex::default() }
    }

    /// Waits and a download that nobody named are announced even when progress is off.
    pub(crate) fn report(&self, event: Event) {
        let notice = match event {
            Event::Progress(progress) if self.enabled => return self.advance(progress),
            Event::Waiting { time, rate_limited } => {
                format!("{} (Ctrl-C stops)", waiting(time, rate_limited))
            }
            Event::Unlocking => "waiting for the keyring to be unlocked (Ctrl-C stops)".into(),
            Event::FetchingModel => {
                let megabytes = DOWNLOAD_BYTES / 1_000_000;
                format!(
                    "downloading the embedding model ({megabytes} MB), this once; --literal ranks without it"
                )
            }
            _ => return,
        };
        self.clear();
        say(&notice);
    }

    /// Takes the live line away.
    pub(crate) fn clear(&self) {
        *self.current.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }

    fn advance(&self, Progress { phase, done, total, .. }: Progress) {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        current.take_if(|(shown, _)| *shown != phase);
        let (_, bar) = current.get_or_insert_with(|| (phase, self.start(phase, done, total)));
        let template = format!("{{spinner:.27}} {{msg}} {}", figures(phase, done, total));
        if let Ok(style) = ProgressStyle::with_template(&template) {
            bar.set_style(style);
        }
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

/// Why nothing is being sent, and for how long.
pub(crate) fn waiting(time: Duration, rate_limited: bool) -> String {
    let reason = if rate_limited { "GitHub's rate limit is reached" } else { "the request failed" };
    format!("{reason}; waiting {} s", time.as_secs_f64().round())
}

/// The part of indicatif's template that follows the name of the phase.
fn figures(phase: Phase, done: u64, total: Option<u64>) -> &'static str {
    match (phase, total) {
        (Phase::Downloading, Some(_)) => "{bar:20.27} {decimal_bytes}/{decimal_total_bytes}",
        // Only these loops are long and even enough for an estimate.
        (Phase::Readmes | Phase::Embedding, Some(_)) if done > 0 => {
            "{bar:20.27} {human_pos}/{human_len}, {eta} left"
        }
        (_, Some(_)) => "{bar:20.27} {human_pos}/{human_len}",
        _ if done == 0 => "",
        (Phase::Downloading, None) => "{decimal_bytes}",
        (Phase::Code, None) => "(files: {human_pos})",
        (Phase::Files, None) => "(requests: {human_pos})",
        (_, None) => "{human_pos}",
    }
}
