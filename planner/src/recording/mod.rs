//! The exchanges of one run, saved so that it can be repeated without a network.
//!
//! A [`Recording`] notes every try of every request, with the times and the jitter that the scheduler was
//! given. A [`Replay`] gives the scheduler the same again, so that it retries and gives up just as it did.

mod exchange;
mod format;
mod replay;

pub use exchange::{Asked, Exchange, Outcome, Timing};
pub use format::{Damage, MOST_BYTES, Recording, TooLarge, is_recording};
pub use replay::{Missing, Replay};
