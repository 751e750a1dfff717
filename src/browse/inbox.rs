//! One queue for all that can wake the view: keys, signals, finished work and timers.
//!
//! Every thread here blocks until it has something to say, so an idle view uses no CPU.

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use interpreter::Stop;

use super::event::{Event, Timer};
use super::keys;
#[cfg(unix)]
use crate::app::signals::{Override, RESIZED};

/// The most keys that are taken in before the screen is drawn again.
const LONGEST_BURST: usize = 2048;

pub(super) enum Letter {
    /// No more keys are read until the receipt is dropped, so that an editor can have them instead.
    Keys(Vec<Event>, Receipt),
    Event(Event),
    #[cfg(unix)]
    Resized,
    /// A signal that asks the process to end.
    #[cfg(unix)]
    Signal(u8),
    KeyboardLost(io::Error),
}

/// Holds up the thread that reads keys for as long as it lives.
pub(super) struct Receipt {
    _hangs_up: Sender<()>,
}

/// Lets another thread send events.
#[derive(Clone)]
pub(super) struct Postbox(Sender<Letter>);

impl Postbox {
    /// Nobody is left to mind if the view has ended.
    pub(super) fn send(&self, event: Event) {
        let _ = self.0.send(Letter::Event(event));
    }
}

pub(super) struct Inbox {
    sender: Sender<Letter>,
    letters: Receiver<Letter>,
    deadlines: BTreeMap<Timer, Instant>,
    ending: Stop,
    #[cfg(unix)]
    diverted_resizes: Option<Override>,
}

impl Inbox {
    /// From now on, signals arrive as letters.
    pub(super) fn open() -> io::Result<Self> {
        let (sender, letters) = channel();
        let inbox = Self {
            sender,
            letters,
            deadlines: BTreeMap::new(),
            ending: Stop::default(),
            #[cfg(unix)]
            diverted_resizes: None,
        };
        #[cfg(unix)]
        inbox.forward_signals()?;
        Ok(inbox)
    }

    pub(super) fn postbox(&self) -> Postbox {
        Postbox(self.sender.clone())
    }

    /// Is requested once a signal has asked the process to end.
    pub(super) fn ending(&self) -> &Stop {
        &self.ending
    }

    pub(super) fn start(&mut self, timer: Timer) {
        self.deadlines.insert(timer, Instant::now() + timer.duration());
    }

    /// Waits for the next letter, or for the earliest timer.
    pub(super) fn next(&mut self) -> io::Result<Letter> {
        let Some((&timer, &deadline)) = self.deadlines.iter().min_by_key(|&(_, deadline)| deadline) else {
            return self.letters.recv().map_err(io::Error::other);
        };
        let letter = self.letters.recv_timeout(deadline.saturating_duration_since(Instant::now()));
        Ok(letter.unwrap_or_else(|_| {
            self.deadlines.remove(&timer);
            Letter::Event(Event::Rang(timer))
        }))
    }

    /// From now on, keys and changes of size arrive as letters.
    pub(super) fn forward_keys(&mut self) -> io::Result<()> {
        // The first look makes crossterm listen for changes of size. When one comes together with a key,
        // it loses one of the two, so it is not left to hear of them.
        crossterm::event::poll(Duration::ZERO)?;
        #[cfg(unix)]
        {
            self.diverted_resizes = Some(Override::divert_resizes());
        }
        let sender = self.sender.clone();
        thread::spawn(move || {
            if let Err(failure) = send_keys(&sender) {
                let _ = sender.send(Letter::KeyboardLost(failure));
            }
        });
        Ok(())
    }

    #[cfg(unix)]
    fn forward_signals(&self) -> io::Result<()> {
        use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2};

        let handled = [RESIZED, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2];
        let mut signals = signal_hook::iterator::Signals::new(handled)?;
        let sender = self.sender.clone();
        let ending = self.ending.clone();
        thread::spawn(move || {
            for signal in &mut signals {
                let letter = match signal {
                    RESIZED => Letter::Resized,
                    SIGTSTP => Letter::Event(Event::Action(super::event::Action::Suspend)),
                    _ => {
                        ending.request();
                        Letter::Signal(signal as u8)
                    }
                };
                let _ = sender.send(letter);
            }
        });
        Ok(())
    }
}

/// Sends each burst of keys once the last one has been dealt with, until the view ends.
fn send_keys(sender: &Sender<Letter>) -> io::Result<()> {
    loop {
        let events = keys::read(read_burst()?);
        let (receipt, dropped) = channel();
        if sender.send(Letter::Keys(events, Receipt { _hangs_up: receipt })).is_err() {
            return Ok(());
        }
        let _ = dropped.recv();
    }
}

/// Waits for the terminal to send something, and reads all that came with it.
fn read_burst() -> io::Result<Vec<crossterm::event::Event>> {
    let mut burst = vec![crossterm::event::read()?];
    while burst.len() < LONGEST_BURST && crossterm::event::poll(Duration::ZERO)? {
        burst.push(crossterm::event::read()?);
    }
    Ok(burst)
}
